//! The graph and the kind of route that a proof is about.
//!
//! A *route* is a walk along the edges that passes every stop, and has the ends that the problem asks for. Its cost is the
//! sum over its steps.

use crate::reader::{Checked, Reader, require};

/// Where a route ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum End {
    /// Where it started.
    Start,
    /// At any node.
    Any,
    /// At this node.
    At(usize),
}

/// An undirected graph with whole costs, its stops, and the kind of route. Nodes are numbered from 0.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Instance {
    /// A cost of 1 stands for `10^-decimals`.
    pub decimals: u8,
    /// Each node's name as it is written. No rule depends on it.
    pub names: Vec<String>,
    /// Whether no node may be visited twice. Every node is then a stop.
    pub visit_once: bool,
    /// The first node of a route, if that is fixed. It is a stop.
    pub start: Option<usize>,
    /// The last. A fixed one is a stop.
    pub end: End,
    pub(crate) is_stop: Vec<bool>,
    /// Each node's neighbours in ascending order, with the cost of the cheapest edge to each. No route gains by a costlier
    /// parallel edge or by a loop.
    pub(crate) neighbours: Vec<Vec<(usize, i64)>>,
}

impl Instance {
    pub(crate) fn read(reader: &mut Reader) -> Checked<Self> {
        reader.expect("decimals")?;
        let decimals = reader.number("at most 255 decimals")?;
        let (mut names, mut is_stop) = (Vec::new(), Vec::new());
        loop {
            let stop = reader.takes("stop")?;
            if !stop && !reader.takes("node")? {
                break;
            }
            names.push(reader.name()?);
            is_stop.push(stop);
        }
        let count = names.len();
        let neighbours = read_edges(reader, count)?;

        reader.expect("problem")?;
        let visit_once = reader.takes_word("visit-once");
        require(visit_once || reader.takes_word("revisits"), || {
            reader.unexpected("`revisits` or `visit-once`")
        })?;
        let start = if reader.takes_word("any") { None } else { Some(reader.index("a node", count)?) };
        let end = if reader.takes_word("start") {
            End::Start
        } else if reader.takes_word("any") {
            End::Any
        } else {
            End::At(reader.index("a node", count)?)
        };
        let instance = Self { decimals, names, visit_once, start, end, is_stop, neighbours };
        require(instance.stops().next().is_some(), || "there is no stop".into())?;
        require(start.into_iter().chain(instance.fixed_ends()).all(|node| instance.is_stop[node]), || {
            "a fixed start or end must be a stop".into()
        })?;
        require(!visit_once || instance.stops().count() == count, || {
            "with `visit-once` every node must be a stop".into()
        })?;
        Ok(instance)
    }

    /// The number of nodes.
    pub fn node_count(&self) -> usize {
        self.names.len()
    }

    /// In ascending order.
    pub fn stops(&self) -> impl Iterator<Item = usize> {
        (0..self.node_count()).filter(|&node| self.is_stop[node])
    }

    /// `(u, v, cost)` with `u < v`, for the cheapest edge between each two neighbours.
    pub fn edges(&self) -> impl Iterator<Item = (usize, usize, i64)> {
        let all = self
            .neighbours
            .iter()
            .enumerate()
            .flat_map(|(u, list)| list.iter().map(move |&(v, c)| (u, v, c)));
        all.filter(|&(u, v, _)| u < v)
    }

    /// That of the cheapest edge between two different nodes, if they have one.
    pub fn cost(&self, u: usize, v: usize) -> Option<i64> {
        let list = self.neighbours.get(u)?;
        list.binary_search_by_key(&v, |&(node, _)| node).ok().map(|index| list[index].1)
    }

    /// Whether a route must end where it starts.
    pub fn is_closed(&self) -> bool {
        self.end == End::Start || self.start.is_some_and(|start| self.end == End::At(start))
    }

    /// The nodes at which an open route must start or end: none, one, or two different ones.
    pub fn fixed_ends(&self) -> Vec<usize> {
        let end = if let End::At(end) = self.end { Some(end) } else { None };
        if self.is_closed() { Vec::new() } else { self.start.into_iter().chain(end).collect() }
    }

    pub(crate) fn lower_costs_to(&mut self, cap: i64) {
        self.neighbours.iter_mut().flatten().for_each(|(_, cost)| *cost = cap.min(*cost));
    }

    /// The most that a route can cost if it refutes `bound`, where `None` claims that there is no route. The result is `None`
    /// if plainly no route refutes it.
    pub(crate) fn budget(&self, bound: Option<i64>) -> Checked<Option<i128>> {
        let first_stop = self.stops().next().unwrap_or(0);
        let depths = self.depths_from(first_stop);
        if self.stops().any(|stop| depths[stop].is_none()) {
            return Ok(None);
        }
        let most = match bound {
            Some(bound) => i128::from(bound) - 1,
            // A route that repeats none of three or more nodes repeats no edge.
            None if self.visit_once && self.node_count() >= 3 => {
                self.edges().map(|(_, _, cost)| i128::from(cost)).sum()
            }
            None => return Err("the stops are connected, so there is a route".into()),
        };
        let budget = most - most.rem_euclid(self.granularity(&depths));
        // No cost is negative.
        Ok(Some(budget).filter(|&budget| budget >= 0))
    }

    /// For each node that `root` reaches, the cost of some path to it.
    fn depths_from(&self, root: usize) -> Vec<Option<i128>> {
        let mut depths = vec![None; self.node_count()];
        depths[root] = Some(0);
        let mut pending = vec![(root, 0)];
        while let Some((node, depth)) = pending.pop() {
            for &(next, cost) in &self.neighbours[node] {
                if depths[next].is_none() {
                    depths[next] = Some(depth + i128::from(cost));
                    pending.push((next, depth + i128::from(cost)));
                }
            }
        }
        depths
    }

    /// A positive number that divides the cost of every route, which stays among the nodes that have `depths`.
    ///
    /// Any common divisor of the edges' costs will do. For a closed route so will any `g` that divides both `2 c(uv)` and
    /// `c(uv) + depth(u) - depth(v)` for every edge. Then, modulo `g`, a step in either direction costs what the depth
    /// changes by, and a closed route ends at the depth where it began.
    fn granularity(&self, depths: &[Option<i128>]) -> i128 {
        let mut divisor = 0;
        for (u, v, cost) in self.edges() {
            let (Some(at_u), Some(at_v), cost) = (depths[u], depths[v], i128::from(cost)) else { continue };
            divisor = match self.is_closed() {
                true => gcd(gcd(divisor, 2 * cost), (cost + at_u - at_v).abs()),
                false => gcd(divisor, cost),
            };
            if divisor == 1 {
                break;
            }
        }
        divisor.max(1)
    }
}

fn read_edges(reader: &mut Reader, count: usize) -> Checked<Vec<Vec<(usize, i64)>>> {
    let mut neighbours = vec![Vec::new(); count];
    let mut join = |u: usize, v: usize, cost: i64| {
        if u != v {
            neighbours[u].push((v, cost));
            neighbours[v].push((u, cost));
        }
    };
    loop {
        if reader.takes("edge")? {
            join(reader.index("a node", count)?, reader.index("a node", count)?, reader.cost()?);
        } else if reader.takes("row")? {
            let u = reader.index("a node", count)?;
            for v in 0..u {
                join(u, v, reader.cost()?);
            }
        } else {
            break;
        }
    }
    for list in &mut neighbours {
        list.sort_unstable();
        list.dedup_by_key(|&mut (node, _)| node);
    }
    Ok(neighbours)
}

fn gcd(a: i128, b: i128) -> i128 {
    if a == 0 { b } else { gcd(b % a, a) }
}
