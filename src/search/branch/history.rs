//! What the branches that have been tried have gained.
//!
//! The gap of a large instance is a sum of small gaps in distant places. So a disjunction gains about the same in
//! every subproblem in which it is still open, and one trial of it serves them all.

use rustc_hash::FxHashMap;

use super::candidates::Candidate;
use crate::search::disjunction::Disjunction;
use crate::search::params;

/// The gains of a trial.
pub(crate) struct Lesson {
    pub candidate: Candidate,
    /// For each side, whether it passed the target, and so might have gained more.
    pub is_cut_off: [bool; 2],
}

#[derive(Default)]
pub(crate) struct History {
    /// For each side, the gain over the distance to it.
    rates: FxHashMap<Disjunction, [f64; 2]>,
    /// Of the scores of first trials.
    sum_of_logs: f64,
    first_trials: u32,
}

impl History {
    pub fn learn(&mut self, Lesson { candidate, is_cut_off }: Lesson) {
        let distances = candidate.distances();
        let measured = [0, 1].map(|side| candidate.gains[side] / distances[side]);
        let Some(rates) = self.rates.get_mut(&candidate.disjunction) else {
            if is_cut_off != [true; 2] {
                self.sum_of_logs += candidate.score().ln();
                self.first_trials += 1;
            }
            if self.rates.len() == params::HISTORY_CAPACITY {
                self.rates.clear();
            }
            self.rates.insert(candidate.disjunction, measured);
            return;
        };
        for side in 0..2 {
            if !is_cut_off[side] || measured[side] > rates[side] {
                rates[side] += params::WEIGHT_OF_A_TRIAL * (measured[side] - rates[side]);
            }
        }
    }

    /// Those that have had a trial, with the gains that it promises and the best first; and the others.
    pub(in crate::search) fn sort_out(&self, candidates: Vec<Candidate>) -> (Vec<Candidate>, Vec<Candidate>) {
        let mut known = Vec::new();
        let mut unknown = Vec::new();
        for candidate in candidates {
            match self.rates.get(&candidate.disjunction) {
                Some(rates) => {
                    let [down, up] = candidate.distances();
                    known.push(Candidate { gains: [down * rates[0], up * rates[1]], ..candidate });
                }
                None => unknown.push(candidate),
            }
        }
        known.sort_by(|a, b| b.score().total_cmp(&a.score()));
        (known, unknown)
    }

    /// The score to expect of a disjunction that has not been tried.
    pub fn usual_score(&self) -> f64 {
        (self.sum_of_logs / f64::from(self.first_trials.max(1))).exp()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn edge(u: u32, position: f64, gains: [f64; 2]) -> Candidate {
        Candidate { disjunction: Disjunction::Variable { u, v: 9, twice: false, most: 0 }, position, gains }
    }

    #[test]
    fn gains_follow_the_distance_and_do_not_fall_for_a_side_that_was_cut_off() {
        let mut history = History::default();
        history.learn(Lesson { candidate: edge(0, 0.5, [4.0, 8.0]), is_cut_off: [false; 2] });
        history.learn(Lesson { candidate: edge(0, 0.5, [2.0, 2.0]), is_cut_off: [false, true] });
        let (known, unknown) = history.sort_out(vec![edge(0, 0.25, [0.0; 2]), edge(1, 0.5, [0.0; 2])]);
        assert_eq!((known[0].gains, unknown.len()), ([1.5, 12.0], 1));
        assert!((history.usual_score() - 32.0).abs() < 0.01);
    }

    #[test]
    fn equal_gains_double_the_leaves_with_each_level() {
        assert!((edge(0, 0.5, [10.0, 10.0]).leaves(50.0) - 32.0).abs() < 0.01);
        assert!(edge(0, 0.5, [1.0, 19.0]).leaves(50.0) > 100.0);
    }
}
