//! The subtour cuts of clusters of points, which the LP would need many rounds to find.

use gtsp_separators::{Cut, DisjointSets, NodeSet};

use crate::model::Model;
use crate::search::lp::{Domain, NodeLp, Row};
use crate::search::params;
use crate::{Cost, Error, Family};

/// For a tour's first LP, if subtours are separated at all.
pub(crate) fn add_cluster_cuts(lp: &mut NodeLp) -> Result<(), Error> {
    let Some(family) = lp.context.separators.find(Family::Subtour.name()) else { return Ok(()) };
    if !matches!(lp.context.model, Model::Paths(_)) || !lp.rows().is_empty() {
        return Ok(());
    }
    let cuts = clusters(&lp.domain).into_iter().map(Cut::subtour);
    let mut writer = lp.row_writer();
    let rows = cuts.map(|cut| writer.prepare(Row::new(cut.into(), Some(family)))).collect();
    lp.add_rows(rows)
}

/// A component of Kruskal's algorithm, as a chain of nodes from its least.
#[derive(Clone, Copy)]
struct Component {
    first: u32,
    last: u32,
    size: usize,
    /// The cost of the edge that formed it.
    formed_at: Cost,
}

/// The sets that Kruskal's algorithm keeps apart for longest.
fn clusters(domain: &Domain) -> Vec<NodeSet> {
    let node_count = domain.table.graph.node_count();
    let mut links: Vec<_> = domain.table.links.iter().collect();
    links.sort_by_key(|link| link.once);
    let (mut joined, mut next) = (DisjointSets::new(node_count), vec![0; node_count]);
    let single = |node| Component { first: node, last: node, size: 1, formed_at: 0 };
    let mut components: Vec<_> = (0..node_count as u32).map(single).collect();
    let mut clusters = Vec::new();
    for link in links {
        let (a, b) = (joined.find(link.u), joined.find(link.v));
        if !joined.union(a, b) {
            continue;
        }
        let [low, high] = [a.min(b), a.max(b)].map(|root| components[root as usize]);
        for part in [low, high] {
            // The cut of one or two nodes follows from the degree rows.
            let is_proper = part.size >= 3 && part.size + 3 <= node_count;
            if is_proper && link.once as f64 > part.formed_at as f64 * params::CLUSTER_SEPARATION {
                clusters.push((link.once - part.formed_at, part));
            }
        }
        next[low.last as usize] = high.first;
        components[low.first as usize] =
            Component { last: high.last, size: low.size + high.size, formed_at: link.once, ..low };
    }
    clusters.sort_by_key(|&(moat, _)| std::cmp::Reverse(moat));
    let (mut room, mut chosen) = (params::MAX_CLUSTERS_PER_NODE * node_count, Vec::new());
    for (_, cluster) in clusters.into_iter().take(node_count / params::NODES_PER_CLUSTER_CUT) {
        if cluster.size <= room {
            room -= cluster.size;
            let members = std::iter::successors(Some(cluster.first), |&node| Some(next[node as usize]));
            chosen.push(NodeSet::new(node_count, members.take(cluster.size)));
        }
    }
    chosen
}
