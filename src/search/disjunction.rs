//! What the search branches on.
//!
//! A route has whole `y` and `z`, and it crosses the boundary of every set an even number of times. So it lies
//! on exactly one side of each disjunction here, and the two children together hold every route of their parent.

use gtsp_separators::NodeSet;

/// A quantity that no route has strictly between two values.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Disjunction {
    /// An edge's `y`, or its `z` if `twice`, is at most `most`, or more. That is 0, but for the count of an arc.
    Variable { u: u32, v: u32, twice: bool, most: u32 },
    /// `x(δ(set))` is at most `even`, or at least `even + 2`. On one node this is the paper's branching on
    /// degree sums (2.2).
    Sum { set: NodeSet, even: i32 },
}

impl Disjunction {
    /// The kind and the subject, for traces.
    pub fn describe(&self) -> (&'static str, String) {
        match self {
            Self::Variable { u, v, twice, .. } => (if *twice { "z" } else { "y" }, format!("edge {u}-{v}")),
            Self::Sum { set, .. } => match set.members() {
                [node] => ("degree", format!("node {node}")),
                members => ("set", format!("{} nodes", members.len())),
            },
        }
    }
}
