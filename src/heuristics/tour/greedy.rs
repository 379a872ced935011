//! Builds a tour from a ranking of edges.

use gtsp_separators::{DisjointSets, Graph};

use super::Costs;

/// Bounds the cost lookups spent on chaining paths, of which there can be nearly one for each node.
const MAX_LOOKUPS: usize = 20_000_000;

/// Takes the fixed edges and then each edge, lowest rank first, that still fits in a tour, then chains the resulting paths.
pub(in crate::heuristics) fn greedy_tour(mut ranked: Vec<(f32, u32, u32)>, costs: &impl Costs) -> Vec<u32> {
    let node_count = costs.node_count();
    ranked.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
    let mut degree = vec![0_u8; node_count];
    let mut joined = DisjointSets::new(node_count);
    let fixed = (0..node_count as u32).map_while(|node| Some((node, costs.mate(node)?)));
    let taken = fixed.chain(ranked.into_iter().map(|(_, u, v)| (u, v))).filter(|&(u, v)| {
        let fits = degree[u as usize] < 2 && degree[v as usize] < 2 && joined.union(u, v);
        degree[u as usize] += u8::from(fits);
        degree[v as usize] += u8::from(fits);
        fits
    });
    chain(paths(&Graph::new(node_count, taken)), costs)
}

fn paths(forest: &Graph) -> Vec<Vec<u32>> {
    let mut seen = vec![false; forest.node_count()];
    let mut paths = Vec::new();
    for end in 0..forest.node_count() as u32 {
        if !seen[end as usize] && forest.incident(end).len() < 2 {
            let onward = |&node: &u32| {
                seen[node as usize] = true;
                forest.incident(node).iter().map(|&(to, _)| to).find(|&to| !seen[to as usize])
            };
            paths.push(std::iter::successors(Some(end), onward).collect());
        }
    }
    paths
}

/// Goes from the end of each path to the nearest end of another.
fn chain(mut paths: Vec<Vec<u32>>, costs: &impl Costs) -> Vec<u32> {
    let window = (MAX_LOOKUPS / paths.len()).max(2);
    let mut order = paths.pop().unwrap_or_default();
    let mut ends: Vec<_> = paths.iter().flat_map(|path| [path[0], path[path.len() - 1]]).collect();
    while let Some(&last) = order.last()
        && let Some(end) =
            (ends.len().saturating_sub(window)..ends.len()).min_by_key(|&end| costs.between(last, ends[end]))
    {
        let mut path = paths.swap_remove(end / 2);
        ends.swap_remove(end | 1);
        ends.swap_remove(end & !1);
        if end % 2 == 1 {
            path.reverse();
        }
        order.append(&mut path);
    }
    order
}
