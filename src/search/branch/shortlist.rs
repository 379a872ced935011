//! Narrows the candidates to the few that are worth strong branching: first by their guessed gains, and then by
//! [estimates](super::penalties) from the tableau.

use rustc_hash::FxHashSet;

use super::candidates::Candidate;
use super::penalties::estimate_gains;
use crate::search::disjunction::Disjunction;
use crate::search::lp::NodeLp;
use crate::search::params;

/// The most promising come first.
pub(super) fn shortlist(lp: &mut NodeLp, mut candidates: Vec<Candidate>) -> Vec<Candidate> {
    let mut seen = FxHashSet::default();
    candidates.retain(|candidate| seen.insert(candidate.disjunction.clone()));
    let wanted = params::strong_candidates(lp.row_count());
    if candidates.len() <= wanted {
        return candidates;
    }
    // The guesses for variables and for sums are not on one scale, so each kind gets its share.
    candidates.sort_by(|a, b| b.score().total_cmp(&a.score()));
    let (variables, sums): (Vec<_>, Vec<_>) = candidates
        .into_iter()
        .partition(|candidate| matches!(candidate.disjunction, Disjunction::Variable { .. }));
    let best_of = |kind: Vec<Candidate>| kind.into_iter().take(params::ESTIMATED_CANDIDATES_OF_A_KIND);
    let mut candidates = Vec::from_iter(best_of(variables).chain(best_of(sums)));

    estimate_gains(lp, &mut candidates);
    let product = |candidate: &Candidate| candidate.gains[0] * candidate.gains[1];
    candidates.sort_by(|a, b| product(b).total_cmp(&product(a)));
    candidates.dedup_by(|a, b| product(a) > params::SAME_ESTIMATE * product(b));
    candidates.truncate(wanted);
    candidates
}
