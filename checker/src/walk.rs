//! The model `walk`: the graph's own edges, and what folding makes of them.
//!
//! At first each edge is a link that costs `c` once and `2c` twice. A route gives a solution that costs no more: take an edge
//! once if the route walks it an odd number of times, and twice if it walks it an even number above 0. An open route
//! also takes its two links to the depot once.
//!
//! A *fold* removes a node that has at most two links. Each rule turns any solution into one of the smaller model, which costs
//! no more once the amount *paid* is added to it. All rules keep `twice >= 0`, so giving up a doubled link never costs
//! anything; `once` may become negative.
//!
//! Nothing overflows, as `paid` and each link's costs stay within a small multiple of all first links' costs together. For a
//! link stands for some of the first links, and each way of taking it for one way of taking those. Its cost is that of this way,
//! less that of the way that has been paid for. And `paid` adds up such ways on different first links.

use std::collections::BTreeMap;

use crate::instance::Instance;
use crate::model::Variable;
use crate::reader::{Checked, require};

#[derive(Clone, Copy)]
struct Link {
    once: i128,
    twice: i128,
}

pub struct Walk {
    pub is_stop: Vec<bool>,
    pub paid: i128,
    stop_count: usize,
    /// For each node, its link to each neighbour.
    links: Vec<BTreeMap<usize, Link>>,
}

impl Walk {
    /// `is_stop` ends with the depot. A route takes no link to it twice, so any cost for that will do: it is two tolls.
    pub fn new(instance: &Instance, is_stop: Vec<bool>, to_depot: &[(usize, i128)], toll: i128) -> Self {
        let (stop_count, depot) = (is_stop.iter().filter(|&&is_stop| is_stop).count(), instance.node_count());
        let mut walk = Self { links: vec![BTreeMap::new(); is_stop.len()], is_stop, paid: 0, stop_count };
        for (u, v, cost) in instance.edges() {
            walk.join(u, v, Link { once: cost.into(), twice: 2 * i128::from(cost) });
        }
        for &(stop, once) in to_depot {
            walk.join(stop, depot, Link { once, twice: 2 * toll });
        }
        walk
    }

    /// The `y` and the `z` of every link.
    pub fn variables(&self) -> Vec<Variable> {
        let mut variables = Vec::new();
        for (u, links) in self.links.iter().enumerate() {
            for (&v, link) in links.range(u..) {
                variables
                    .extend([Variable::new(u, v, false, link.once), Variable::new(u, v, true, link.twice)]);
            }
        }
        variables
    }

    pub fn fold(&mut self, node: usize) -> Checked {
        let links = Vec::from_iter(std::mem::take(&mut self.links[node]));
        for &(neighbour, _) in &links {
            self.links[neighbour].remove(&node);
        }
        let was_stop = self.is_stop[node];
        self.set_stop(node, false);
        match (was_stop, &links[..]) {
            // The node's degree is even, so its link is taken twice or not at all, and leads to no stop.
            (false, [] | [_]) => {}
            // There is another stop, so the link is taken twice, and the neighbour is joined to that stop.
            (true, &[(neighbour, link)]) => {
                self.paid += link.twice;
                self.set_stop(neighbour, true);
            }
            // The node's degree is even. So both links are taken once, or both twice, and the new link is taken likewise; or
            // they do not join `u` to `v`, and the new link is not taken. At a stop, one of the two is then taken twice,
            // which costs at least `least`. The node only hangs from that neighbour, so removing it parts no other stops. If `u`
            // or `v` is no stop, the smaller model may have cheaper solutions than the larger, which does no harm.
            (_, &[(u, p), (v, q)]) => {
                let least = if was_stop { p.twice.min(q.twice) } else { 0 };
                self.paid += least;
                self.join(u, v, Link { once: p.once + q.once - least, twice: p.twice + q.twice - least });
            }
            _ => return Err(format!("node {node} cannot be folded, as it has {} links", links.len())),
        }
        require(self.stop_count >= 2, || format!("folding node {node} leaves fewer than two stops"))
    }

    fn set_stop(&mut self, node: usize, is_stop: bool) {
        self.stop_count = self.stop_count + usize::from(is_stop) - usize::from(self.is_stop[node]);
        self.is_stop[node] = is_stop;
    }

    /// Adds the link `p`, or merges it with the link `q` that `u` and `v` have.
    ///
    /// If just one of the two is taken once, the merged link is taken once; should the other be taken twice, that is given up.
    /// If neither is taken, nor is the merged link. In every other case they join `u` to `v` with an even `x`, and it is taken
    /// twice. That could cost less than 0, so `least` is paid whichever way it is taken, which only makes the untaken link cheaper.
    fn join(&mut self, u: usize, v: usize, p: Link) {
        let mut link = p;
        if let Some(&q) = self.links[u].get(&v) {
            let least = (p.once + q.once).min(0);
            self.paid += least;
            link.once = p.once.min(q.once) - least;
            link.twice = (p.once + q.once).min(p.twice).min(q.twice) - least;
        }
        self.links[u].insert(v, link);
        self.links[v].insert(u, link);
    }
}
