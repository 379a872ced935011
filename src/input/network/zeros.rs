//! In a table of all pairs, zero may be a cost or stand for no edge.

use super::derive::Costed;
use crate::input::options::NOTHING_ABSENT;
use crate::input::{Choice, Fault, Notes, Options, Parsed, Setting, quoted};
use crate::{Cost, Network};

/// Zeros are many from one cost in this many.
const MANY: usize = 10;
/// Fewer nodes may have all their pairs listed by chance.
const FEWEST_LISTED_NODES: usize = 4;

/// Refuses many zeros, unless they are the distances between places that coincide, or those of one dummy node.
pub(crate) fn check(
    Costed { network, source }: &Costed,
    names: &[String],
    options: &Options,
    notes: &mut Notes,
) -> Parsed<()> {
    if options.absent.is_some() || options.unit_costs {
        return Ok(());
    }
    let (mut zero_count, mut count) = (0, 0);
    network.stored_edges().filter(|edge| edge.u != edge.v).for_each(|edge| {
        zero_count += usize::from(edge.cost == 0);
        count += 1;
    });
    if zero_count == 0 || zero_count * MANY < count {
        return Ok(());
    }
    let node_count = names.len();
    // In a table of zeros and ones, even nodes with the same row may just have the same neighbours.
    let is_adjacency =
        source.scale.decimals == 0 && network.stored_edges().all(|edge| edge.cost <= 1) && zero_count < count;
    let odd_pair = match network {
        Network::Matrix(matrix) => {
            pair_apart(node_count, is_adjacency, |u, v| matrix.cost(u as u32, v as u32))
        }
        _ => {
            match all_pairs(network, node_count, count) {
                Some(costs) => pair_apart(node_count, is_adjacency, |u, v| costs[u * node_count + v]),
                None => {
                    if zero_count > 1 {
                        notes.warn(format!("{zero_count} of the {count} edges have the cost zero, which is not read as no edge"));
                    }
                    None
                }
            }
        }
    };
    let Some([from, to]) = odd_pair.map(|pair| pair.map(|node| quoted(&names[node]))) else {
        return Ok(());
    };
    let cause = format!(
        "{zero_count} of the {count} costs are zero, as from {from} to {to}, which may not be one place"
    );
    let choices = [("zero as no edge", "0"), ("zero as a cost", NOTHING_ABSENT)];
    Err(Fault::new(cause)
        .offering(choices.map(|(meaning, value)| Choice::new(meaning, [Setting::Absent.with(value)]))))
}

/// The costs row by row, if a list of `count` edges has one from each node to each other.
fn all_pairs(network: &Network, node_count: usize, count: usize) -> Option<Vec<Cost>> {
    if node_count < FEWEST_LISTED_NODES || 2 * count < node_count * (node_count - 1) {
        return None;
    }
    let mut costs = vec![None; node_count * node_count];
    costs.iter_mut().step_by(node_count + 1).for_each(|diagonal| *diagonal = Some(0));
    for edge in network.stored_edges() {
        let (u, v) = (edge.u as usize, edge.v as usize);
        costs[u * node_count + v] = Some(edge.cost);
        if !matches!(network, Network::Arcs(_)) {
            costs[v * node_count + u] = Some(edge.cost);
        }
    }
    costs.into_iter().collect()
}

/// Two nodes at the cost zero whose other costs show that they are different places.
fn pair_apart(count: usize, are_all_apart: bool, cost: impl Fn(usize, usize) -> Cost) -> Option<[usize; 2]> {
    let others = |node: usize| (0..count).filter(move |&other| other != node);
    // A node that is reached or left for nothing is how people ask for an open route.
    let is_dummy = |&node: &usize| {
        others(node).all(|other| cost(other, node) == 0) || others(node).all(|other| cost(node, other) == 0)
    };
    let dummy = (0..count).find(is_dummy);
    let is_real = |node: &usize| Some(*node) != dummy;
    // Routing servers put places that nearly coincide at zero.
    let differ = |a: Cost, b: Cost| (a - b).abs() > a.max(b) / 20;
    (0..count).filter(is_real).find_map(|u| {
        let v = others(u).filter(is_real).find(|&v| cost(u, v) == 0)?;
        let mut thirds = others(u).filter(is_real).filter(|&w| w != v);
        let is_apart = are_all_apart
            || differ(0, cost(v, u))
            || thirds.any(|w| differ(cost(u, w), cost(v, w)) || (cost(u, w) == 0) != (cost(v, w) == 0));
        is_apart.then_some([u, v])
    })
}
