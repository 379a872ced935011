//! Coarse views of a point, in which clusters of nodes are merged.
//!
//! Most of a clustered instance's gap lies between its clusters. A comb that parts a cluster is evaded there at little
//! cost, by moving an edge to another of the cluster's nodes. One that takes each cluster whole is not.

use crate::{DisjointSets, Point};

/// A set is merged if the point crosses its boundary less often than this.
const MAX_BOUNDARY: f64 = 2.5;

/// A comb needs six parts.
const MIN_PARTS: usize = 6;

/// Ever coarser partitions of the nodes, into components of the support's cheaper edges that it visits about once.
/// The first has at most a quarter as many parts as there are nodes, and each other half as many as the one before.
pub(super) fn coarse_views(point: &Point, costs: &[i64]) -> Vec<DisjointSets> {
    let node_count = point.node_count();
    let mut edges: Vec<_> = costs.iter().zip(point.edges()).collect();
    edges.sort_by_key(|&(cost, _)| cost);
    let (mut components, mut merged) = (DisjointSets::new(node_count), DisjointSets::new(node_count));
    let (mut component_count, mut next_look) = (node_count, node_count * 3 / 4);
    let (mut part_count, mut last_part_count) = (node_count, node_count / 2);
    let mut views = Vec::new();
    for (_, edge) in edges {
        component_count -= usize::from(components.union(edge.u, edge.v));
        if component_count > next_look {
            continue;
        }
        if component_count < MIN_PARTS {
            break;
        }
        // A look takes a pass over the point, so it waits until a quarter of the components are gone.
        next_look = component_count * 3 / 4;
        part_count -= merge_tight(point, &mut components, &mut merged);
        if 2 * part_count <= last_part_count {
            last_part_count = part_count;
            views.push(merged.clone());
        }
    }
    views
}

/// Merges each of `components` that has a light boundary. Returns by how many the parts have become fewer.
fn merge_tight(point: &Point, components: &mut DisjointSets, merged: &mut DisjointSets) -> usize {
    let mut boundaries = vec![0.0; point.node_count()];
    for edge in point.edges() {
        let ends = [edge.u, edge.v].map(|end| components.find(end));
        if ends[0] != ends[1] {
            ends.iter().for_each(|&end| boundaries[end as usize] += edge.x());
        }
    }
    let joins = |&node: &u32| {
        let component = components.find(node);
        boundaries[component as usize] < MAX_BOUNDARY && merged.union(node, component)
    };
    (0..point.node_count() as u32).filter(joins).count()
}
