//! The solver against exhaustive search, on seeded random instances.

mod check;
mod faults;
mod generate;
mod larger;
mod limits;
mod oracle;
mod random;
mod reductions;
mod small_cases;
