//! Proofs that a separate program checks: [`Settings::proof`](crate::Settings::proof) writes one, and [`verify`] checks it.
//!
//! ```
//! use graphical_tsp::{Instance, Settings, proof, solve};
//!
//! let instance = Instance::from_edges([(0, 1, 2.0), (1, 2, 3.0), (2, 0, 4.0), (2, 3, 1.0)])?;
//! let folder = tempfile::tempdir()?;
//! let mut settings = Settings::default();
//! settings.proof = Some(folder.path().join("proof.gz"));
//! solve(&instance, &settings)?;
//!
//! let file = std::fs::File::open(folder.path().join("proof.gz"))?;
//! let verdict = proof::verify(&instance, &settings.problem, file)?;
//! assert_eq!((verdict.cost, verdict.bound), (Some(11), Some(11)));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The checker is the crate `gtsp-check`, and `docs/proofs.md` has the format.

mod argument;
mod forms;
mod lines;
mod statement;
mod verify;
mod writer;

pub use gtsp_check::{Fault, Verdict};
pub use verify::{Rejection, is_proof, verify};

pub(crate) use self::argument::ModelKind;
pub(crate) use self::writer::{ProofWriter, with_writer};
