//! Finds light sets of vectors over GF(2) that add up to zero, and hold an odd number of marked ones.
//!
//! That is the decoding of a linear code, which is NP-hard. As in information-set decoding (Prange 1962), light
//! vectors are made a basis, and each other vector is tried with those of the basis that cancel it.

use fastrand::Rng;

const UNUSED: u32 = u32::MAX;

/// Vectors of one length, side by side.
pub(super) struct Vectors {
    width: usize,
    words: Vec<u64>,
}

impl Vectors {
    pub fn zeros(count: usize, bits: usize) -> Self {
        let width = bits.div_ceil(64).max(1);
        Self { width, words: vec![0; count * width] }
    }

    pub fn get(&self, index: usize) -> &[u64] {
        &self.words[index * self.width..][..self.width]
    }

    pub fn flip(&mut self, index: usize, bit: usize) {
        self.words[index * self.width + bit / 64] ^= 1 << (bit % 64);
    }

    /// Adds the vector `from` to the vector `to`, which is another.
    pub fn add(&mut self, to: usize, from: usize) {
        let [to, from] = [to, from].map(|index| index * self.width..(index + 1) * self.width);
        let [to, from] = self.words.get_disjoint_mut([to, from]).expect("they are two of the vectors");
        add(to, from);
    }
}

/// A vector that a set may hold.
pub(super) struct Item {
    pub vector: usize,
    pub weight: f64,
    /// Counts as weight in the choice of a basis alone.
    pub toll: f64,
    pub is_marked: bool,
}

/// Such sets, of a weight below `limit`, each as ascending indices into `items`. Each call finds others.
pub(super) fn odd_circuits(
    vectors: &Vectors,
    items: &[Item],
    limit: f64,
    rng: &mut Rng,
    should_stop: &dyn Fn() -> bool,
) -> Vec<Vec<u32>> {
    // Each weight is taken to be up to twice what it is.
    let mut order = Vec::from_iter(0..items.len() as u32);
    order.sort_by_cached_key(|&item| {
        let Item { weight, toll, .. } = items[item as usize];
        (((weight + toll) * (1.0 + rng.f64())) as f32).to_bits()
    });
    // The basis has at most one member for each bit. The row of a bit is a vector whose lowest bit that is, and then
    // the bits of the members that add up to it.
    let width = vectors.width;
    let (mut rows, mut members) = (vec![0; 64 * width * 2 * width], vec![UNUSED; 64 * width]);
    let (mut row, mut found) = (vec![0; 2 * width], Vec::new());
    for (_, item) in order.into_iter().enumerate().take_while(|(rank, _)| rank % 256 != 0 || !should_stop()) {
        row[..width].copy_from_slice(vectors.get(items[item as usize].vector));
        row[width..].fill(0);
        let (mut word, mut free_bit) = (0, None);
        while word < width && free_bit.is_none() {
            let bit = 64 * word + row[word].trailing_zeros() as usize;
            if row[word] == 0 {
                word += 1;
            } else if members[bit] == UNUSED {
                free_bit = Some(bit);
            } else {
                add(&mut row[word..], &rows[bit * 2 * width + word..]);
            }
        }
        if let Some(bit) = free_bit {
            members[bit] = item;
            row[width + bit / 64] ^= 1 << (bit % 64);
            rows[bit * 2 * width..][..2 * width].copy_from_slice(&row);
            continue;
        }
        let circuit = || ones(&row[width..]).map(|bit| members[bit]).chain([item]);
        let (mut weight, mut is_odd) = (0.0, false);
        let is_light = circuit().all(|member| {
            weight += items[member as usize].weight;
            is_odd ^= items[member as usize].is_marked;
            weight < limit
        });
        if is_light && is_odd {
            let mut circuit = Vec::from_iter(circuit());
            circuit.sort_unstable();
            found.push(circuit);
        }
    }
    found
}

fn add(sum: &mut [u64], other: &[u64]) {
    sum.iter_mut().zip(other).for_each(|(word, other)| *word ^= other);
}

fn ones(words: &[u64]) -> impl Iterator<Item = usize> {
    (0..).step_by(64).zip(words).flat_map(|(first, &word)| {
        let rests = std::iter::successors(Some(word), |rest| Some(rest & rest.wrapping_sub(1)));
        rests.take_while(|&rest| rest != 0).map(move |rest| first + rest.trailing_zeros() as usize)
    })
}
