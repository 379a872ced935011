//! The solver against exhaustive search, on seeded random instances.

mod altered_proofs;
mod audit;
mod check;
mod coincident;
mod directed;
mod faults;
mod generate;
mod larger;
mod limits;
mod oracle;
mod placeholders;
mod plug_ins;
mod postman;
mod proofs;
mod random;
mod reductions;
mod requests;
mod root_bound;
mod separators;
mod small_cases;
