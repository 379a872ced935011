//! Makes the end of a line meet the lines that it nearly touches.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Drawn;
use crate::input::network::layout::{distance, position_key};
use crate::input::network::nearby::{Nearby, Spot};
use crate::input::{Fault, Parsed, Position, Setting, say};

/// How many segments may be looked at for each position of the map. It bounds the work of a reach that is far too wide.
const LOOKS_PER_POSITION: usize = 100;
const FEWEST_LOOKS: usize = 1_000_000;

/// Moves each end onto any line within `reach` that it does not meet there already. Returns how many gaps were closed.
pub(crate) fn join_ends(streets: &mut [Drawn], reach: f64, geographic: bool) -> Parsed<usize> {
    let lines = Vec::from_iter(streets.iter().flat_map(|street| &street.lines).map(Vec::as_slice));
    let nearby = Nearby::new(&lines, geographic);
    let looks_left = FEWEST_LOOKS + LOOKS_PER_POSITION * lines.iter().map(|line| line.len()).sum::<usize>();
    let mut joiner = Joiner { lines: &lines, reach, geographic, looks_left, mends: Mends::default() };
    let mut seen = FxHashSet::default();
    for end in lines.iter().flat_map(|line| [line[0], line[line.len() - 1]]) {
        if seen.insert(position_key(end)) {
            let spots = nearby.within(end, reach);
            // Nearly all ends have only their own lines near them.
            if spots.iter().any(|spot| !lines[spot.line][spot.step..][..2].contains(&end)) {
                joiner.join(end, spots)?;
            }
        }
    }
    let mends = joiner.mends;
    let gap_count = mends.moves.len();
    if gap_count > 0 {
        mends.apply(streets);
    }
    Ok(gap_count)
}

struct Joiner<'a> {
    lines: &'a [&'a [Position]],
    reach: f64,
    geographic: bool,
    looks_left: usize,
    mends: Mends,
}

impl Joiner<'_> {
    /// `unmet` are the spots within reach of `end`.
    fn join(&mut self, end: Position, mut unmet: Vec<Spot>) -> Parsed<()> {
        let (lines, reach, geographic) = (self.lines, self.reach, self.geographic);
        let away = |position: &Position| distance(end, *position, geographic);
        let close_corners = |spot: &Spot| {
            lines[spot.line][spot.step..][..2]
                .iter()
                .copied()
                .filter(|corner| *corner == end || away(corner) <= reach)
        };
        let mut met = FxHashSet::from_iter([self.mends.key(end)]);
        loop {
            let count = unmet.len();
            let too_wide = || {
                Fault::new(say!(
                    "too many lines lie within the distance of {}; give a shorter one, or 0",
                    Setting::Join
                ))
            };
            self.looks_left = self.looks_left.checked_sub(count).ok_or_else(too_wide)?;
            // A segment is met already if a way leads to it that stays within reach.
            unmet.retain(|spot| {
                let corners = Vec::from_iter(close_corners(spot).map(|corner| self.mends.key(corner)));
                let is_met = corners.iter().any(|corner| met.contains(corner));
                if is_met {
                    met.extend(corners);
                }
                !is_met
            });
            if unmet.len() < count {
                continue;
            }
            let foot = |spot: &Spot| spot.position(lines[spot.line], geographic);
            let gap = |index: &usize| away(&foot(&unmet[*index]));
            let Some(nearest) = (0..count).min_by(|a, b| gap(a).total_cmp(&gap(b))) else { return Ok(()) };
            let spot = unmet.swap_remove(nearest);
            let target =
                close_corners(&spot).min_by(|a, b| away(a).total_cmp(&away(b))).unwrap_or_else(|| {
                    self.mends.insertions.entry(spot.line).or_default().push((spot, foot(&spot)));
                    foot(&spot)
                });
            self.mends.merge(end, target);
            met.extend(close_corners(&spot).chain([target]).map(|corner| self.mends.key(corner)));
        }
    }
}

#[derive(Default)]
struct Mends {
    /// Where a position goes, from which it may go on.
    moves: FxHashMap<[u64; 2], Position>,
    /// For a line, the positions that it gains.
    insertions: FxHashMap<usize, Vec<(Spot, Position)>>,
}

impl Mends {
    fn destination(&mut self, start: Position) -> Position {
        let mut position = start;
        while let Some(&next) = self.moves.get(&position_key(position)) {
            position = next;
        }
        if let Some(shortcut) = self.moves.get_mut(&position_key(start)) {
            *shortcut = position;
        }
        position
    }

    /// The same for all positions that have been merged.
    fn key(&mut self, position: Position) -> [u64; 2] {
        position_key(self.destination(position))
    }

    fn merge(&mut self, moving: Position, staying: Position) {
        let (key, target) = (self.key(moving), self.destination(staying));
        if key != position_key(target) {
            self.moves.insert(key, target);
        }
    }

    fn apply(mut self, streets: &mut [Drawn]) {
        for (index, line) in streets.iter_mut().flat_map(|street| &mut street.lines).enumerate() {
            if let Some(mut gained) = self.insertions.remove(&index) {
                gained.extend(
                    (0..)
                        .zip(&*line)
                        .map(|(step, &position)| (Spot { line: index, step, share: -1.0 }, position)),
                );
                gained.sort_by(|(a, _), (b, _)| a.step.cmp(&b.step).then(a.share.total_cmp(&b.share)));
                *line = gained.into_iter().map(|(_, position)| position).collect();
            }
            for position in line.iter_mut() {
                *position = self.destination(*position);
            }
            line.dedup();
        }
        for street in streets {
            street.lines.retain(|line| line.len() > 1);
        }
    }
}
