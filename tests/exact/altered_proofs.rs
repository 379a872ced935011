//! Whatever is altered in a proof, the checker accepts no bound above the optimum of the instance that the proof then holds.

use std::collections::BTreeMap;

use fastrand::Rng;
use graphical_tsp::{Branching, Cost, Ends, Family, Problem, Variant};
use gtsp_check::{End, Proof};

use crate::check::any_settings;
use crate::generate::{complete, listed, pick, problem, seeds, sparse};
use crate::oracle::optimum;
use crate::proofs::{assert_certified, provable};
use crate::random::with_few_stops;

type Line = Vec<String>;

const KEYWORDS: [&str; 13] = [
    "stop", "node", "edge", "row", "problem", "route", "bound", "model", "fold", "set", "cut", "step",
    "split",
];

/// Words that may stand in each other's place.
const ALTERNATIVES: [&[&str]; 6] = [
    &["stop", "node"],
    &["revisits", "visit-once"],
    &["any", "start", "0", "1"],
    &["tour", "walk"],
    &["y", "z", "sum"],
    &["subtour", "partition", "once-or-twice", "half-z", "parity", "path", "at-least", "at-most"],
];

fn altered_word(rng: &mut Rng, word: &str) -> String {
    let Ok(number) = word.parse::<i128>() else {
        let alternatives = ALTERNATIVES.iter().find(|words| words.contains(&word));
        return alternatives.map_or("0", |words| pick(rng, words)).into();
    };
    let extremes = [i32::MAX.into(), i32::MIN.into(), i64::MAX.into(), 1 << 96, i128::MAX, i128::MIN];
    match rng.u8(..8) {
        0 | 1 => number.saturating_add(pick(rng, &[-2, -1, 1, 2])),
        2 => number.saturating_add(pick(rng, &[-2, -1, 1, 2]) << 31),
        3 => number.saturating_mul(pick(rng, &[-1, 2, 1000])),
        4 => number / 2,
        5 | 6 => rng.i128(0..12),
        _ => pick(rng, &extremes),
    }
    .to_string()
}

/// Alters, drops or repeats a word or a line of some kind, which is returned.
fn alter(rng: &mut Rng, lines: &mut Vec<Line>) -> Option<&'static str> {
    let keyword = pick(rng, &KEYWORDS);
    let index = rng.choice(Vec::from_iter((0..lines.len()).filter(|&index| lines[index][0] == keyword)))?;
    let (line, other) = (lines[index].clone(), rng.usize(..lines.len()));
    let word = rng.usize(..line.len());
    match rng.u8(..10) {
        0 => drop(lines.remove(index)),
        1 => lines.insert(index, line),
        2 => lines.swap(index, other),
        3 if word > 0 => drop(lines[index].remove(word)),
        4 => lines[index].insert(word + 1, altered_word(rng, &line[word])),
        _ => lines[index][word] = altered_word(rng, &line[word]),
    }
    Some(keyword)
}

/// The optimum of what an altered proof is about. The oracle's sums need some room, so it is `None` for huge costs.
fn stated_optimum(stated: &gtsp_check::Instance) -> Option<Option<Cost>> {
    let edges = Vec::from_iter(stated.edges().map(|(u, v, cost)| (u as u32, v as u32, cost)));
    if edges.iter().any(|edge| edge.2 > graphical_tsp::Instance::MAX_COST) {
        return None;
    }
    let mut instance = listed(stated.node_count() as u32, &edges);
    instance.set_stops(stated.stops().map(|stop| stop as u32).collect()).unwrap();
    let mut problem = Problem::default();
    problem.variant = if stated.visit_once { Variant::VisitOnce } else { Variant::Revisits };
    problem.start = stated.start.map(|start| start as u32);
    problem.ends = match stated.end {
        End::Start => Ends::Closed,
        End::Any => Ends::Open,
        End::At(end) => Ends::At(end as u32),
    };
    Some(optimum(&instance, &problem))
}

fn is_accepted_soundly(lines: &[Line]) -> bool {
    let text = String::from_iter(lines.iter().map(|line| line.join(" ") + "\n"));
    let Ok(proof) = Proof::open(text.as_bytes()) else { return false };
    let stated = proof.instance().clone();
    let Ok(verdict) = proof.check() else { return false };
    match stated_optimum(&stated) {
        Some(Some(optimum)) => {
            let is_sound = verdict.bound.is_some_and(|bound| bound <= optimum);
            assert!(
                is_sound && verdict.cost.is_none_or(|cost| cost >= optimum),
                "the optimum is {optimum}:\n{text}"
            );
        }
        Some(None) => assert_eq!(verdict.cost, None, "{text}"),
        None => {}
    }
    true
}

#[test]
fn no_altered_proof_is_accepted_for_a_bound_above_the_optimum() {
    // For each kind of line, how many alterations were refused and accepted.
    let mut counts = BTreeMap::from(KEYWORDS.map(|keyword| (keyword, [0; 2])));
    for mut rng in seeds(700) {
        let variant = pick(&mut rng, &[Variant::Revisits, Variant::Revisits, Variant::VisitOnce]);
        let mut instance = if rng.u8(..3) > 0 { sparse(&mut rng, 9, 20) } else { complete(&mut rng, 9) };
        if variant == Variant::Revisits && rng.bool() {
            instance = with_few_stops(&mut rng, instance);
        }
        let problem = problem(&mut rng, &instance, variant);
        let mut settings = provable(&instance, &any_settings(&mut rng, &instance, problem)).unwrap();
        if rng.bool() {
            // So small an instance branches only on weak cuts.
            (settings.cuts, settings.branching) = (Some(vec![Family::Subtour]), Branching::Degree);
        }
        let (outcome, text) = assert_certified(&instance, &settings);
        let genuine =
            Vec::from_iter(text.lines().map(|line| Line::from_iter(line.split(' ').map(String::from))));
        // The route would give a false bound away at once.
        let claiming = |bound: String| {
            let mut lines = genuine.clone();
            lines.retain(|line| line[0] != "route");
            lines.iter_mut().filter(|line| line[0] == "bound").for_each(|line| line[1].clone_from(&bound));
            lines
        };
        let mut bases = vec![genuine.clone()];
        if let Some(optimum) = outcome.lower_bound {
            bases.extend([optimum.to_string(), (optimum + 1).to_string(), "none".into()].map(claiming));
            assert!(!is_accepted_soundly(&bases[2]) && !is_accepted_soundly(&bases[3]), "{text}");
        }
        for _ in 0..200 {
            let mut lines = bases[rng.usize(..bases.len())].clone();
            let altered = Vec::from_iter(
                (0..pick(&mut rng, &[1, 1, 2, 4])).filter_map(|_| alter(&mut rng, &mut lines)),
            );
            let is_accepted = is_accepted_soundly(&lines);
            altered
                .into_iter()
                .for_each(|keyword| counts.get_mut(keyword).unwrap()[usize::from(is_accepted)] += 1);
        }
    }
    assert!(counts.values().all(|&[refused, accepted]| refused > 300 && accepted > 0), "{counts:?}");
}

#[test]
fn dropped_branches_and_leaves_are_missed() {
    let (mut leaves, mut needed) = (0, 0);
    for seed in 0..20 {
        let instance = graphical_tsp::workbench::generate::uniform(45, seed).unwrap().instance;
        let mut settings = crate::check::settings(Problem::default());
        settings.cuts = Some(vec![Family::Subtour]);
        let (_, text) = assert_certified(&instance, &settings);
        let is_accepted_without = |is_dropped: &dyn Fn(&str) -> bool| {
            let text = String::from_iter(text.split_inclusive('\n').filter(|line| !is_dropped(line)));
            Proof::open(text.as_bytes()).and_then(Proof::check).is_ok()
        };
        for split in text.lines().filter(|line| line.starts_with("split")) {
            assert!(!is_accepted_without(&|line| line.trim_end() == split), "{split}");
            for child in
                split.split(' ').skip(2).take(2).filter(|child| !text.contains(&format!("split {child} ")))
            {
                // A leaf that the final bound refutes in an ancestor needs no step.
                leaves += 1;
                needed +=
                    usize::from(!is_accepted_without(&|line| line.starts_with(&format!("step {child} "))));
            }
        }
    }
    assert!(leaves > 20 && 2 * needed > leaves, "{needed} of {leaves}");
}
