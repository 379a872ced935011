//! Checks a proof that no route through the stops of a graph costs less than a claimed bound.
//!
//! It shares no code with any solver, solves no LP, and computes only with integers. `docs/proofs.md` has the format.
//!
//! # The argument
//!
//! Suppose that some route costs less than the bound. The proof refutes that in four moves, and the modules are best
//! read in this order:
//!
//! | Module | Move |
//! |---|---|
//! | `instance`, `route` | The statement: a graph, a kind of route, one such route, and the bound |
//! | `model`, `tour`, `walk` | 1. The supposed route gives a *solution* of a model, within a *budget* |
//! | `cut`, `row` | 2. Every solution obeys the cuts that the proof lists |
//! | `step` | 3. A weighted sum of cuts shows what a solution costs at least, and which links it cannot afford |
//! | `tree` | 4. Splits divide the solutions into cases, and in each case that least cost passes the budget |
//!
//! `reader` splits the file into words, and `exact` turns an overflow into a fault.
//!
//! ```
//! let proof = "gtsp-proof 1\ndecimals 0\nstop a\nstop b\nedge 0 1 7\nproblem revisits any start\n\
//!              route 14 0 1 0\nbound 14\nmodel tour 0\nstep 0 0 0\nend\n";
//! let verdict = gtsp_check::Proof::open(proof.as_bytes())?.check()?;
//! assert_eq!(verdict.to_string(), "optimal: the route costs 14, and no route costs less than 14");
//! # Ok::<(), gtsp_check::Fault>(())
//! ```
#![warn(missing_docs)]
#![forbid(unsafe_code)]

mod cut;
mod exact;
mod instance;
mod model;
mod reader;
mod route;
mod row;
mod step;
#[cfg(test)]
mod tests;
mod tour;
mod tree;
mod verdict;
mod walk;

use std::io::Read;

pub use instance::{End, Instance};
pub use verdict::{Fault, Verdict};

use model::Model;
use reader::{Checked, Reader, require};
use tree::Tree;

/// The first word of every proof.
pub const MAGIC: &str = "gtsp-proof";

/// A proof of which only the instance has been read.
pub struct Proof<'a> {
    reader: Reader<'a>,
    instance: Instance,
}

impl<'a> Proof<'a> {
    /// Reads the instance from `input`, which is text, or text compressed with gzip.
    pub fn open(input: impl Read + 'a) -> Result<Self, Fault> {
        let mut reader = Reader::new(input).map_err(|message| Fault { line: 1, message })?;
        let instance = read_version(&mut reader).and_then(|()| Instance::read(&mut reader));
        Ok(Self { instance: instance.map_err(|message| reader.fault(message))?, reader })
    }

    /// What the proof is about.
    pub fn instance(&self) -> &Instance {
        &self.instance
    }

    /// Checks the rest, and returns what it proves.
    pub fn check(self) -> Result<Verdict, Fault> {
        let Self { mut reader, instance } = self;
        check_claims(&mut reader, instance).map_err(|message| reader.fault(message))
    }
}

fn read_version(reader: &mut Reader) -> Checked {
    require(reader.takes(MAGIC)?, || format!("this is no proof, as it does not begin with `{MAGIC}`"))?;
    let version: u64 = reader.number("a version")?;
    require(version == 1, || {
        format!("this proof has version {version}, and this checker knows only version 1")
    })
}

fn check_claims(reader: &mut Reader, mut instance: Instance) -> Checked<Verdict> {
    let cost = if reader.takes("route")? { Some(route::check(reader, &instance)?) } else { None };
    reader.expect("bound")?;
    let bound = reader.number_or("none", "a bound")?;
    let verdict = Verdict { bound, cost, decimals: instance.decimals };
    require(cost.is_none_or(|cost| bound.is_some_and(|bound| bound <= cost)), || {
        "the proof's own route refutes its bound".into()
    })?;

    // Lowering costs makes no route costlier, so a bound on the lowered costs holds for the true ones.
    if reader.takes("cap")? {
        instance.lower_costs_to(reader.cost()?);
    }
    let budget = instance.budget(bound)?;
    if reader.takes("model")? {
        Tree::new(Model::read(reader, instance)?, budget).check(reader)?;
    } else {
        reader.expect("end")?;
        require(budget.is_none(), || "the bound needs a model and steps to prove it".into())?;
    }
    reader.expect_end_of_file()?;
    Ok(verdict)
}
