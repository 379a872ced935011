//! The forms that a cut may have, each with the reason why every [solution](crate::model) obeys it.
//!
//! Two facts serve throughout. As all degrees are even, `x(δ(S))` is even for every set `S`. And as the stops are joined, it
//! is at least 2 if `S` has a stop inside and one outside. A pair of nodes that has no link counts as a link not taken.

use crate::model::Model;
use crate::reader::{Checked, Reader, require};
use crate::row::{Links, Row, Set, X};

/// One side of a split on a set: `sign · x(δ(set)) >= rhs`.
#[derive(Clone, PartialEq, Eq)]
pub struct Side {
    pub set: Set,
    pub sign: i128,
    pub rhs: i128,
}

pub struct Cut {
    pub row: Row,
    /// If there is one, the row is this side itself, and holds only in the cases that lie on it.
    pub assumes: Option<Side>,
}

/// Reads the rest of a `set` line.
pub fn read_set(reader: &mut Reader, model: &Model) -> Checked<Set> {
    let mut nodes = Vec::new();
    while reader.has_more() {
        nodes.push(reader.index("a node", model.node_count())?);
    }
    require(nodes.is_sorted_by(|a, b| a < b), || "the nodes of a set must ascend".into())?;
    Ok(nodes.into())
}

/// Reads the rest of a `cut` line.
pub struct CutReader<'a, 'input> {
    pub reader: &'a mut Reader<'input>,
    pub model: &'a Model,
    pub sets: &'a [Set],
}

impl CutReader<'_, '_> {
    pub fn read(mut self) -> Checked<Cut> {
        let rhs = i128::from(self.reader.number::<i32>("a right-hand side")?);
        for (form, sign) in [("at-least", 1), ("at-most", -1)] {
            if self.reader.takes_word(form) {
                let set = self.set()?;
                let terms = vec![(X.map(|weight| sign * weight), Links::leaving(&set))];
                return Ok(Cut {
                    row: Row { terms, rhs, ..Row::default() },
                    assumes: Some(Side { set, sign, rhs }),
                });
            }
        }
        let row = if self.reader.takes_word("subtour") {
            self.subtour()
        } else if self.reader.takes_word("partition") {
            self.partition()
        } else if self.reader.takes_word("once-or-twice") {
            self.once_or_twice()
        } else if self.reader.takes_word("half-z") {
            self.half_z()
        } else if self.reader.takes_word("parity") {
            self.parity()
        } else if self.reader.takes_word("path") {
            self.path()
        } else {
            Err(self.reader.unexpected("the form of a cut"))
        }?;
        require(rhs == row.rhs, || format!("this cut's right-hand side is {}, not {rhs}", row.rhs))?;
        Ok(Cut { row, assumes: None })
    }

    /// `x(δ(S)) >= 2`, which is the second fact above.
    fn subtour(&mut self) -> Checked<Row> {
        let set = self.set()?;
        self.require_parts_with_stops(std::slice::from_ref(&set))?;
        Ok(Row { terms: vec![(X, Links::leaving(&set))], rhs: 2, ..Row::default() })
    }

    /// `(y + z)(links across the parts) >= k`, for `k` disjoint parts such that each of them, and the rest, has a stop.
    ///
    /// It takes `k` different links to join `k + 1` parts.
    fn partition(&mut self) -> Checked<Row> {
        let parts = self.remaining_sets()?;
        self.require_parts_with_stops(&parts)?;
        Ok(Row { rhs: parts.len() as i128, terms: vec![([1, 1], Links::Across(parts))], ..Row::default() })
    }

    /// `-y(uv) - z(uv) >= -1`: no link is taken both once and twice.
    fn once_or_twice(&mut self) -> Checked<Row> {
        let [u, v] = self.pair()?;
        Ok(Row { terms: vec![([-1, -1], Links::Between(u, v))], rhs: -1, ..Row::default() })
    }

    /// `x(δ(u)) + x(δ(v)) - 2 z(uv) >= 4`, for two stops when there is a third.
    ///
    /// With `z(uv) = 0`, each stop gives 2. With `z(uv) = 1`, that link gives 2 at each stop, and `δ({u, v})` another 2.
    fn half_z(&mut self) -> Checked<Row> {
        let [u, v] = self.pair()?;
        self.require_parts_with_stops(&[u.clone(), v.clone()])?;
        let terms = vec![(X, Links::leaving(&u)), (X, Links::leaving(&v)), ([0, -2], Links::Between(u, v))];
        Ok(Row { terms, rhs: 4, ..Row::default() })
    }

    /// `Σ_dominoes (x(links across A and B) - 3) + Σ_F (1 - y) + y(R) >= 1`, with any set `H` and an odd number of *teeth*.
    ///
    /// A tooth is a link of `F`, or a *domino*: two disjoint sets such that `A`, `B` and the rest each have a stop. `R` holds
    /// the links that are in an odd number of `δ(H)`, the `A : B`, and the links of `F`. Blossoms, combs and domino-parity
    /// inequalities all have this form.
    ///
    /// No term is negative, as the links across a domino have half of `x(δ(A)) + x(δ(B)) + x(δ(A ∪ B)) >= 6`. They are those
    /// of `δ(A ∪ B)` and of `A : B`, so modulo 2 a domino's term is `y(A : B) + 1`. Hence, modulo 2, the sum counts each
    /// `A : B` and each link of `F` twice, and leaves `y(δ(H))`, which is even, and the number of teeth. So the sum is odd.
    fn parity(&mut self) -> Checked<Row> {
        let mut row = Row { terms: Vec::new(), odd: vec![Links::leaving(&self.set()?)], rhs: 1 };
        for _ in 0..self.reader.number::<u32>("the number of dominoes")? {
            let halves = vec![self.set()?, self.set()?];
            self.require_parts_with_stops(&halves)?;
            row.odd.push(Links::Between(halves[0].clone(), halves[1].clone()));
            row.terms.push((X, Links::Across(halves)));
            row.rhs += 3;
        }
        while self.reader.has_more() {
            let [u, v] = self.pair()?;
            row.odd.push(Links::Between(u.clone(), v.clone()));
            row.terms.push(([-1, 0], Links::Between(u, v)));
            row.rhs -= 1;
        }
        require(row.terms.len() % 2 == 1, || "a parity cut needs an odd number of teeth".into())?;
        Ok(row)
    }

    /// `Σ_i x(δ(H_i)) + Σ_j w_j x(δ(T_j)) >= h (t + 1) + 2 Σ_j w_j`.
    ///
    /// There are `t` disjoint teeth `T_j` that hold only stops, with `t` odd and at least 3, and `h` handles
    /// `H_1 ⊆ … ⊆ H_h`. Each handle splits each tooth in two, and at most `w_j` handles split `T_j` in the same way.
    ///
    /// Say that a handle is *spared* at a tooth if the solution takes no link within the tooth that leaves the handle. The
    /// teeth are disjoint, so a handle that is spared `s` times has `x(δ(H)) >= t - s`. That gives `x(δ(H)) >= t + 1 - 2s`: at
    /// once if `s >= 1`, and for `s = 0` because `t` is odd and `x(δ(H))` even.
    ///
    /// If the handles that are spared at `T_j` split it in `k` ways, they slice it into `k + 1` layers with no link taken between
    /// them. Each layer has a stop, so `x(δ(T_j)) >= 2 + 2k`. So the tooth's term gains `2k w_j`, while at most `k w_j` handles
    /// lose 2 each.
    fn path(&mut self) -> Checked<Row> {
        let (mut teeth, mut weights) = (Vec::new(), Vec::new());
        for _ in 0..self.reader.number::<u32>("the number of teeth")? {
            teeth.push(self.set()?);
            weights.push(self.reader.number::<u16>("a tooth's weight")?);
        }
        let handles = self.remaining_sets()?;
        require(teeth.len() >= 3 && teeth.len() % 2 == 1, || "a path cut needs 3, 5, 7, … teeth".into())?;
        self.require_disjoint(&teeth)?;
        require(handles.is_sorted_by(|inner, outer| common_count(inner, outer) == inner.len()), || {
            "each handle must lie within the next".into()
        })?;
        require(!handles.is_empty(), || "a path cut needs a handle".into())?;

        let mut row = Row { rhs: handles.len() as i128 * (teeth.len() as i128 + 1), ..Row::default() };
        for (tooth, weight) in teeth.iter().zip(weights) {
            require(self.stop_count(tooth) == tooth.len(), || "a tooth may hold only stops".into())?;
            // The handles are nested, so two split the tooth in the same way just if they take equally many of its nodes.
            let shares = Vec::from_iter(handles.iter().map(|handle| common_count(tooth, handle)));
            require(shares.iter().all(|&share| 0 < share && share < tooth.len()), || {
                "each handle must split each tooth".into()
            })?;
            require(shares.chunk_by(|a, b| a == b).all(|same| same.len() <= weight.into()), || {
                format!("more than {weight} handles split a tooth of that weight in the same way")
            })?;
            row.terms.push((X.map(|x| x * i128::from(weight)), Links::leaving(tooth)));
            row.rhs += 2 * i128::from(weight);
        }
        row.terms.extend(handles.iter().map(|handle| (X, Links::leaving(handle))));
        Ok(row)
    }

    fn set(&mut self) -> Checked<Set> {
        Ok(self.sets[self.reader.index("a set", self.sets.len())?].clone())
    }

    fn remaining_sets(&mut self) -> Checked<Vec<Set>> {
        std::iter::from_fn(|| self.reader.has_more().then(|| self.set())).collect()
    }

    /// Two different nodes, each as a set.
    fn pair(&mut self) -> Checked<[Set; 2]> {
        let count = self.model.node_count();
        let (u, v) = (self.reader.index("a node", count)?, self.reader.index("a node", count)?);
        require(u != v, || format!("a link needs two different nodes, not {u} twice"))?;
        Ok([[u].into(), [v].into()])
    }

    fn stop_count(&self, set: &Set) -> usize {
        set.iter().filter(|&&node| self.model.is_stop[node]).count()
    }

    /// The `parts` must be disjoint, and each of them and the rest must have a stop.
    fn require_parts_with_stops(&self, parts: &[Set]) -> Checked {
        self.require_disjoint(parts)?;
        let counts = Vec::from_iter(parts.iter().map(|part| self.stop_count(part)));
        require(!counts.contains(&0), || "a set of this cut has no stop".into())?;
        require(counts.iter().sum::<usize>() < self.model.stops.len(), || {
            "this cut leaves no stop outside its sets".into()
        })
    }

    fn require_disjoint(&self, sets: &[Set]) -> Checked {
        // One node more than the model has is sure to show an overlap.
        let mut nodes =
            Vec::from_iter(sets.iter().flat_map(|set| set.iter()).take(self.model.node_count() + 1));
        nodes.sort();
        require(nodes.is_sorted_by(|a, b| a < b), || "sets of this cut overlap that must not".into())
    }
}

fn common_count(a: &Set, b: &Set) -> usize {
    a.iter().filter(|node| b.binary_search(node).is_ok()).count()
}
