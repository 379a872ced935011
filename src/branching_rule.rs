//! The plug-in interface of a branching rule.

use gtsp_separators::{Call, NodeSet, Point};

/// Proposes what to branch on, when cuts no longer pay.
///
/// A rule changes how fast a proof comes, never what is proved: every [`Branch`] divides all routes.
///
/// ```
/// use std::sync::Arc;
///
/// use graphical_tsp::separators::{Call, Point};
/// use graphical_tsp::workbench::generate;
/// use graphical_tsp::{Branch, BranchingRule, Family, Settings, Status, solve};
///
/// /// The costliest edge whose `y` is fractional.
/// struct Costliest;
///
/// impl BranchingRule for Costliest {
///     fn name(&self) -> &str {
///         "costliest"
///     }
///
///     fn candidates(&self, point: &Point, call: &Call) -> Vec<Branch> {
///         let fractional = point.edges().iter().filter(|edge| 0.1 < edge.y && edge.y < 0.9);
///         let cost = |u, v| call.prices.edge(u, v).and_then(|edge| edge.y).map(|price| price.cost);
///         let costliest = fractional.max_by_key(|edge| cost(edge.u, edge.v));
///         Vec::from_iter(costliest.map(|edge| Branch::Once(edge.u, edge.v)))
///     }
/// }
///
/// let mut settings = Settings::default();
/// settings.cuts = Some(vec![Family::Subtour]);
/// settings.branching_rule = Some(Arc::new(Costliest));
/// let outcome = solve(&generate::uniform(60, 1)?.instance, &settings)?;
/// assert_eq!(outcome.status, Status::Optimal);
/// # Ok::<(), graphical_tsp::Error>(())
/// ```
pub trait BranchingRule: Send + Sync {
    /// The rule's name in error messages.
    fn name(&self) -> &str;

    /// One candidate is taken as it is. Among several, the solver chooses as it does among its own, by
    /// estimates and strong branching. Those on which `point` is already decided are skipped, and if none
    /// is left, [`Settings::branching`](crate::Settings::branching) decides.
    fn candidates(&self, point: &Point, call: &Call) -> Vec<Branch>;
}

/// A way to divide a subproblem in two. The nodes are those of the [`Point`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Branch {
    /// The `y` of the edge between these nodes is 0, or it is 1.
    Once(u32, u32),
    /// Its `z` is 0, or it is 1.
    Twice(u32, u32),
    /// `x(δ(set))` is at most the even number below its value, or at least the one above. A set of one
    /// node gives the paper's branching on a degree sum.
    Boundary(NodeSet),
}
