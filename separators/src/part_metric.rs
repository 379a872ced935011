//! The coefficients of a cut that has no structure but a table of them.

/// Distances between the parts of a partition of the nodes. An edge's coefficient is that between the parts of its ends.
///
/// Part 0 is the *outside*, and holds every node that is not listed. No two parts are further apart than the way
/// through the outside, on which the pricing of a complete graph rests.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct PartMetric {
    members: Box<[(u32, u8)]>,
    part_count: usize,
    /// A symmetric matrix, by rows.
    distances: Box<[u16]>,
}

impl PartMetric {
    /// From the nodes of each part but the outside, and the `distance` from a part to one of a lower number.
    ///
    /// `None` if there are over 255 parts, one is empty or two share a node, or if a distance is over 65,535 or longer
    /// than the way through the outside.
    pub fn new(parts: &[Vec<u32>], distance: impl Fn(u8, u8) -> u32) -> Option<Self> {
        let mut members = Vec::new();
        for (index, nodes) in parts.iter().enumerate() {
            let part = u8::try_from(index + 1).ok().filter(|_| !nodes.is_empty())?;
            members.extend(nodes.iter().map(|&node| (node, part)));
        }
        members.sort_unstable();
        if members.windows(2).any(|pair| pair[0].0 == pair[1].0) {
            return None;
        }
        let part_count = parts.len() + 1;
        let mut distances = vec![0; part_count * part_count];
        for high in 0..part_count {
            for low in 0..high {
                let between = u16::try_from(distance(high as u8, low as u8)).ok()?;
                if low > 0 && u32::from(between) > u32::from(distances[high]) + u32::from(distances[low]) {
                    return None;
                }
                distances[high * part_count + low] = between;
                distances[low * part_count + high] = between;
            }
        }
        Some(Self { members: members.into(), part_count, distances: distances.into() })
    }

    /// The nodes that are not outside, in ascending order, each with its part.
    pub fn members(&self) -> &[(u32, u8)] {
        &self.members
    }

    /// With the outside.
    pub fn part_count(&self) -> usize {
        self.part_count
    }

    /// The nodes of each part but the outside.
    pub fn parts(&self) -> Vec<Vec<u32>> {
        let mut parts = vec![Vec::new(); self.part_count - 1];
        for &(node, part) in &self.members {
            parts[usize::from(part) - 1].push(node);
        }
        parts
    }

    /// The part that holds `node`.
    pub fn part_of(&self, node: u32) -> u8 {
        self.members.binary_search_by_key(&node, |member| member.0).map_or(0, |index| self.members[index].1)
    }

    /// The coefficient of `x` on the edges between two parts.
    #[inline]
    pub fn distance(&self, from: u8, to: u8) -> i32 {
        self.distances[usize::from(from) * self.part_count + usize::from(to)].into()
    }
}
