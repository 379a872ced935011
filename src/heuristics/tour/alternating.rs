//! Splits the difference of two tours into cycles that take edges from each in turn.

use fastrand::Rng;

const UNSEEN: u32 = u32::MAX;

/// Storage that is reused from one pair of tours to the next.
pub(super) struct AlternatingCycles {
    /// For each node and tour, the ends of the edges that the other tour lacks and no cycle has yet.
    unused: Vec<[Ends; 2]>,
    /// For each node, its even and its odd index on the walk.
    on_walk: Vec<[u32; 2]>,
}

#[derive(Clone, Copy, Default)]
struct Ends {
    nodes: [u32; 2],
    count: u8,
}

impl Ends {
    fn only_in(mine: [u32; 2], theirs: [u32; 2]) -> Self {
        let mut ends = Self { nodes: mine, count: 2 };
        mine.into_iter().filter(|node| theirs.contains(node)).for_each(|node| ends.remove(node));
        ends
    }

    fn remove(&mut self, node: u32) {
        self.count -= 1;
        if self.nodes[0] == node {
            self.nodes[0] = self.nodes[1];
        }
    }
}

impl AlternatingCycles {
    pub fn new(node_count: usize) -> Self {
        Self { unused: vec![Default::default(); node_count], on_walk: vec![[UNSEEN; 2]; node_count] }
    }

    /// A random split. Each cycle is its nodes in order, and begins with an edge of `first`.
    pub fn split(&mut self, first: &[[u32; 2]], second: &[[u32; 2]], rng: &mut Rng) -> Vec<Vec<u32>> {
        let mut differing = Vec::new();
        for (node, (&mine, &theirs)) in first.iter().zip(second).enumerate() {
            if (mine != theirs) & (mine != [theirs[1], theirs[0]]) {
                self.unused[node] = [Ends::only_in(mine, theirs), Ends::only_in(theirs, mine)];
                differing.push(node as u32);
            }
        }
        rng.shuffle(&mut differing);
        let (mut cycles, mut walk) = (Vec::new(), Vec::new());
        for start in differing {
            let mut node = start;
            loop {
                let side = walk.len() % 2;
                let earlier = self.on_walk[node as usize][side];
                if earlier != UNSEEN {
                    let mut cycle = walk.split_off(earlier as usize);
                    for (index, &left) in (side..).zip(&cycle) {
                        self.on_walk[left as usize][index % 2] = UNSEEN;
                    }
                    cycle.rotate_left(side);
                    cycles.push(cycle);
                }
                // Each node has as many unused edges of one tour as of the other, so only an empty walk ends.
                let ends = &mut self.unused[node as usize][side];
                if ends.count == 0 {
                    break;
                }
                let next = ends.nodes[usize::from(ends.count == 2 && rng.bool())];
                ends.remove(next);
                self.unused[next as usize][side].remove(node);
                self.on_walk[node as usize][side] = walk.len() as u32;
                walk.push(node);
                node = next;
            }
        }
        cycles
    }
}
