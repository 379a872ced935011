//! Checks a proof, and that it is about a given instance and problem.

use std::io::Read;

use flate2::read::MultiGzDecoder;
use gtsp_check::{End, Fault, MAGIC, Proof, Verdict};
use rustc_hash::FxHashMap;

use super::statement;
use crate::output::{Amount, is_closed};
use crate::{Cost, Ends, Instance, Network, Problem, Variant};

/// Why [`verify`] does not accept a proof.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Rejection {
    /// The checker has found a fault.
    #[error("{0}")]
    Faulty(#[from] Fault),
    /// The proof is about something else. This is the first difference.
    #[error("the proof is of another instance or problem: {0}")]
    Mismatch(String),
}

/// Whether a file that begins with these bytes is meant as a proof. A kilobyte is enough.
pub fn is_proof(beginning: &[u8]) -> bool {
    let (first_word, mut unpacked) = (format!("{MAGIC} "), Vec::new());
    // The bytes may well end within a block.
    let _ = MultiGzDecoder::new(beginning).take(first_word.len() as u64).read_to_end(&mut unpacked);
    [beginning, &unpacked].iter().any(|text| text.starts_with(first_word.as_bytes()))
}

/// Checks `proof` as `gtsp-check` does, once its nodes, stops, costs and kind of route have been found to be those of
/// `instance` and `problem`. Nodes are matched by name, so their order may differ.
pub fn verify(instance: &Instance, problem: &Problem, proof: impl Read) -> Result<Verdict, Rejection> {
    let proof = Proof::open(proof)?;
    compare(instance, problem, proof.instance()).map_err(Rejection::Mismatch)?;
    Ok(proof.check()?)
}

fn compare(instance: &Instance, problem: &Problem, stated: &gtsp_check::Instance) -> Result<(), String> {
    if instance.is_directed() || !instance.required().is_empty() {
        return Err("no proof has one-way arcs, asymmetric costs or required edges".into());
    }
    let numbers = match_nodes(instance, stated)?;
    let number = |node: u32| numbers.get(node as usize).copied().unwrap_or(usize::MAX);

    let variant = if stated.visit_once { Variant::VisitOnce } else { Variant::Revisits };
    if variant != problem.variant {
        return Err(format!(
            "its route {}",
            if stated.visit_once { "visits each node once" } else { "may revisit" }
        ));
    }
    let end = match problem.ends {
        _ if is_closed(problem) => End::Start,
        Ends::At(end) => End::At(number(end)),
        _ => End::Any,
    };
    let stated_end = if stated.is_closed() { End::Start } else { stated.end };
    if (stated.start, stated_end) != (problem.start.map(number), end) {
        let place = |node: usize| format!("at {:?}", name_in(&stated.names[node]));
        let end = match stated_end {
            End::Start => "there".into(),
            End::Any => "anywhere".into(),
            End::At(end) => place(end),
        };
        return Err(format!(
            "its route starts {} and ends {end}",
            stated.start.map_or("anywhere".into(), place)
        ));
    }
    let (stops, stated_stops) = (statement::stops(instance, problem), Vec::from_iter(stated.stops()));
    for (node, name) in instance.names().iter().enumerate() {
        let is_stated = stated_stops.binary_search(&numbers[node]).is_ok();
        if is_stated != stops.contains(node) {
            return Err(format!("{name:?} is {} stop in it", if is_stated { "a" } else { "no" }));
        }
    }
    compare_costs(instance, stated, &numbers)
}

/// The proof's number of each node of `instance`.
fn match_nodes(instance: &Instance, stated: &gtsp_check::Instance) -> Result<Vec<usize>, String> {
    if stated.node_count() != instance.node_count() {
        return Err(format!("it has {} nodes, not {}", stated.node_count(), instance.node_count()));
    }
    // Nodes that share a name are matched in their order.
    let mut named = FxHashMap::<String, Vec<usize>>::default();
    for (node, name) in stated.names.iter().enumerate().rev() {
        named.entry(name_in(name)).or_default().push(node);
    }
    let number = |name: &String| {
        named.get_mut(name).and_then(Vec::pop).ok_or_else(|| format!("it has no node {name:?}"))
    };
    instance.names().iter().map(number).collect()
}

/// A name is written as a JSON string, or as it is.
fn name_in(written: &str) -> String {
    serde_json::from_str(written).unwrap_or_else(|_| written.into())
}

fn compare_costs(
    instance: &Instance,
    stated: &gtsp_check::Instance,
    numbers: &[usize],
) -> Result<(), String> {
    if u32::from(stated.decimals) != instance.decimals() {
        return Err(format!("its costs have {} decimals, not {}", stated.decimals, instance.decimals()));
    }
    let (mut pair_count, count) = (0, instance.node_count() as u32);
    let mut compare_pair = |u: u32, v: u32, cost: Cost| {
        pair_count += 1;
        let found = stated.cost(numbers[u as usize], numbers[v as usize]);
        if found == Some(cost) {
            return Ok(());
        }
        let [u, v] = [u, v].map(|node| &instance.names()[node as usize]);
        let amount = |cost| Amount::new(cost, instance);
        Err(match found {
            Some(found) => {
                format!("its edge from {u:?} to {v:?} costs {}, not {}", amount(found), amount(cost))
            }
            None => format!("it has no edge from {u:?} to {v:?}"),
        })
    };
    let mut pairs = (0..count).flat_map(|u| (0..u).map(move |v| (u, v)));
    match instance.network() {
        Network::Matrix(matrix) => pairs.try_for_each(|(u, v)| compare_pair(u, v, matrix.cost(u, v)))?,
        Network::Points(points) => pairs.try_for_each(|(u, v)| compare_pair(u, v, points.cost(u, v)))?,
        Network::Sparse(_) | Network::Arcs(_) => {
            let cheapest = crate::reduce::as_given(instance, Variant::VisitOnce).links;
            cheapest.iter().try_for_each(|link| compare_pair(link.u, link.v, link.once))?;
        }
    }
    let stated_count = stated.edges().count();
    if stated_count == pair_count {
        Ok(())
    } else {
        Err(format!("it joins {stated_count} pairs of nodes by edges, not {pair_count}"))
    }
}
