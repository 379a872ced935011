//! Leaves out parts of a graph: all but its largest component, and the zones that no route may cross.

use rustc_hash::FxHashSet;

use super::derive::Networks;
use crate::input::{Draft, Dropped, Layout, Notes, Options, Roads};
use crate::instance::{connected_components, strong_components};
use crate::{Edge, Network};

/// Keeps the component with the most stops and required edges, and says what that drops. Ties go to more nodes, then to the first.
pub(crate) fn keep_largest(
    draft: &mut Draft,
    networks: &mut Networks,
    options: &Options,
    notes: &mut Notes,
) -> Option<Dropped> {
    let node_count = draft.names.len();
    let roots = roots(&networks.main.network, node_count);
    let mut is_stop = vec![draft.stops.is_none() && !options.requires_edges(); node_count];
    for &stop in draft.stops.iter().flatten() {
        is_stop[stop as usize] = true;
    }
    // For each root, its demands and its nodes.
    let mut sizes = vec![(0, 0); node_count];
    for (&root, &is_stop) in roots.iter().zip(&is_stop) {
        sizes[root as usize].0 += usize::from(is_stop);
        sizes[root as usize].1 += 1;
    }
    let required =
        |roads: &Roads| Vec::from_iter(roads.all.iter().filter(|it| it.is_required()).map(|it| it.ends));
    let all_required = required(&draft.roads);
    for [u, v] in all_required.iter().map(|ends| ends.map(|end| roots[end as usize])) {
        sizes[u as usize].0 += usize::from(u == v);
    }
    let largest = (0..node_count as u32).rev().max_by_key(|&root| sizes[root as usize])?;
    let kept = Vec::from_iter((0..node_count as u32).filter(|&node| roots[node as usize] == largest));
    if kept.len() == node_count {
        return None;
    }

    let mut numbers = vec![None; node_count];
    for (number, &node) in (0..).zip(&kept) {
        numbers[node as usize] = Some(number);
    }
    let number = |node: u32| numbers[node as usize];
    let edges = renumber(draft, networks, number);
    for names in [&mut draft.names, &mut draft.aliases].into_iter().filter(|names| !names.is_empty()) {
        *names = kept.iter().map(|&node| std::mem::take(&mut names[node as usize])).collect();
    }
    draft.named_stops.retain_mut(|stop| number(stop.node).map(|node| stop.node = node).is_some());
    draft.stops = draft.stops.take().map(|stops| stops.into_iter().filter_map(number).collect());
    if let Some(layout) = &mut draft.layout {
        *layout =
            Layout::new(kept.iter().map(|&node| layout.position(node)).collect(), layout.is_geographic());
    }
    for costed in networks.each() {
        costed.source.positions = Some(kept.clone());
    }
    let stops = (0..node_count).filter(|&node| is_stop[node] && numbers[node].is_none()).count();
    let required = all_required.len() - required(&draft.roads).len();
    let dropped = Dropped { nodes: node_count - kept.len(), edges, stops, required };
    let kind = if matches!(networks.main.network, Network::Arcs(_)) { "strongly connected " } else { "" };
    notes.warn(format!("only the largest {kind}component is kept, which drops {dropped}"));
    Some(dropped)
}

/// Drops the edges at each of the draft's zones that a route need not visit.
pub(crate) fn close_zones(draft: &mut Draft, networks: &mut Networks, options: &Options) {
    if draft.zones.is_empty() || (draft.stops.is_none() && !options.requires_edges()) {
        return;
    }
    let mut closed = FxHashSet::from_iter(draft.zones.iter().copied());
    let served = draft.roads.all.iter().filter(|road| road.is_required()).flat_map(|road| &road.ends);
    for node in served.chain(draft.stops.iter().flatten()) {
        closed.remove(node);
    }
    renumber(draft, networks, |node| (!closed.contains(&node)).then_some(node));
}

/// Keeps the roads and the listed edges whose ends have new numbers. Returns how many edges the main network has lost.
fn renumber(draft: &mut Draft, networks: &mut Networks, number: impl Fn(u32) -> Option<u32>) -> usize {
    draft.roads.renumber(&number);
    let mut losses = Vec::new();
    for costed in networks.each() {
        if let Network::Sparse(edges) | Network::Arcs(edges) = &mut costed.network {
            let count = edges.len();
            *edges = edges
                .iter()
                .filter_map(|it| Some(Edge { u: number(it.u)?, v: number(it.v)?, ..*it }))
                .collect();
            losses.push(count - edges.len());
        }
    }
    losses.first().copied().unwrap_or(0)
}

/// The lowest node of each node's component; of a directed graph, of its strong component.
pub(crate) fn roots(network: &Network, node_count: usize) -> Vec<u32> {
    match network {
        Network::Sparse(edges) => connected_components(node_count, edges),
        Network::Arcs(arcs) => {
            let mut lowest = vec![None; node_count];
            let components = (0..).zip(strong_components(node_count, arcs));
            components.map(|(node, component)| *lowest[component as usize].get_or_insert(node)).collect()
        }
        Network::Matrix(_) | Network::Points(_) => vec![0; node_count],
    }
}
