//! An immutable set of nodes that is cheap to clone, compare and hash.

use std::hash::{BuildHasher, Hash, Hasher};
use std::sync::Arc;

use fixedbitset::FixedBitSet;
use rustc_hash::FxBuildHasher;

/// A set of nodes of a graph whose nodes are `0..universe`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NodeSet(Arc<Shared>);

#[derive(Debug, PartialEq, Eq)]
struct Shared {
    hash: u64,
    members: Box<[u32]>,
    bits: FixedBitSet,
}

impl NodeSet {
    /// The set of `members` among `universe` nodes.
    pub fn new(universe: usize, members: impl IntoIterator<Item = u32>) -> Self {
        let mut bits = FixedBitSet::with_capacity(universe);
        bits.extend(members.into_iter().map(|node| node as usize));
        bits.into()
    }

    /// Whether `node` is a member, in constant time.
    #[inline]
    pub fn contains(&self, node: u32) -> bool {
        self.0.bits.contains(node as usize)
    }

    /// Whether the edge between `u` and `v` has exactly one end in the set.
    pub fn separates(&self, u: u32, v: u32) -> bool {
        self.contains(u) != self.contains(v)
    }

    /// The nodes, in ascending order.
    #[inline]
    pub fn members(&self) -> &[u32] {
        &self.0.members
    }

    /// One bit for each node of the graph.
    pub fn bits(&self) -> &FixedBitSet {
        &self.0.bits
    }

    /// The set or its complement, whichever is smaller. Both have the same boundary.
    pub fn smaller_side(self) -> Self {
        let (size, universe) = (self.members().len(), self.bits().len());
        if 2 * size < universe || (2 * size == universe && !self.contains(0)) {
            return self;
        }
        let mut bits = self.bits().clone();
        bits.toggle_range(..);
        bits.into()
    }
}

impl From<FixedBitSet> for NodeSet {
    fn from(bits: FixedBitSet) -> Self {
        let members: Box<[u32]> = bits.ones().map(|node| node as u32).collect();
        let hash = FxBuildHasher.hash_one(&members);
        Self(Arc::new(Shared { hash, members, bits }))
    }
}

impl Hash for NodeSet {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.0.hash);
    }
}
