//! The paper's own cut families, and its parity inequality on every cut.

mod cut_parity;
mod cut_tree;
mod flow;
mod half_z;
mod parity;
mod shrunk;
mod subtour;
mod tree;

pub use cut_parity::CutParity;
pub use half_z::HalfZ;
pub use parity::Parity;
pub use subtour::Subtour;
pub use tree::Tree;
