//! The rules against brute force, on small random graphs.

use std::collections::BTreeMap;

use fastrand::Rng;

use crate::cut::CutReader;
use crate::instance::Instance;
use crate::model::{Kind, Model, Value, Variable};
use crate::reader::Reader;
use crate::row::{Expander, Set};
use crate::step::Step;

/// The lines from `decimals` to `problem` for a connected graph with at least two stops.
fn any_instance(rng: &mut Rng, nodes: usize, edges: usize, may_be_open: bool) -> String {
    let (mut text, stop_share) = (String::from("decimals 0\n"), rng.choice([0.5, 1.0]).unwrap());
    (0..nodes).for_each(|node| text += if node < 2 || rng.f64() < stop_share { "stop\n" } else { "node\n" });
    for edge in 1..=edges {
        let u = if edge < nodes { edge } else { rng.usize(1..nodes) };
        text += &format!("edge {u} {} {}\n", rng.usize(..u), rng.u8(..9));
    }
    let ends = rng.choice(["any any", "0 any", "any 1", "0 1"]).filter(|_| may_be_open && rng.bool());
    text + &format!("problem revisits {}\n", ends.unwrap_or("any start"))
}

/// `model` is what follows the keyword.
fn read_model(instance: &str, model: &str) -> Option<Model> {
    let text = format!("{instance}model {model}");
    let mut reader = Reader::new(text.as_bytes()).unwrap();
    let instance = Instance::read(&mut reader).unwrap();
    reader.expect("model").unwrap();
    Model::read(&mut reader, instance).ok()
}

fn variables(model: &Model) -> &[Variable] {
    let Kind::Walk(variables) = &model.kind else { panic!("the model is no walk") };
    variables
}

/// Every solution of a walk, as the value of each variable.
fn solutions(model: &Model) -> Vec<Vec<i128>> {
    let links = Vec::from_iter(variables(model).iter().step_by(2).map(|link| 1u32 << link.u | 1 << link.v));
    let stops = model.stops.iter().map(|stop| 1 << stop).sum::<u32>();
    let all = (0..3usize.pow(links.len() as u32))
        .map(|code| Vec::from_iter((0..links.len() as u32).map(|link| code / 3usize.pow(link) % 3)));
    let is_solution = |times: &Vec<usize>| {
        let taken =
            |least, most| links.iter().zip(times).filter(move |(_, times)| (least..=most).contains(*times));
        let grow =
            |reached| taken(1, 2).fold(reached, |to, (ends, _)| if to & ends != 0 { to | ends } else { to });
        taken(1, 1).fold(0, |odd, (ends, _)| odd ^ ends) == 0
            && links.iter().fold(1 << model.stops[0], |reached, _| grow(reached)) & stops == stops
    };
    let values = |times: Vec<usize>| {
        times.iter().flat_map(|&times| [times == 1, times == 2].map(i128::from)).collect()
    };
    all.filter(is_solution).map(values).collect()
}

/// The least cost of a solution, less the surcharge.
fn optimum(model: &Model) -> i128 {
    let cost = |values: Vec<i128>| {
        values.iter().zip(variables(model)).map(|(value, it)| value * it.cost).sum::<i128>()
    };
    solutions(model).into_iter().map(cost).min().unwrap() - model.surcharge
}

/// Sets that often have the shapes that cuts need: first three pairs of nodes, and then two that often split them all.
fn any_sets(rng: &mut Rng, count: usize) -> Vec<Set> {
    let mut order = Vec::from_iter(0..count - 1);
    rng.shuffle(&mut order);
    let mut sets = Vec::from_iter(order.chunks(2).take(3).map(Vec::from));
    sets[0].extend(order.get(6));
    let handle = Vec::from_iter(order.iter().copied().step_by(2).take(3));
    sets.extend([handle.clone(), handle.into_iter().chain(order.get(6).copied()).collect()]);
    for size in [0, 1, 1, 1, 1, 2, 2, 3] {
        sets.push(rng.choose_multiple(0..count, size));
    }
    sets.iter_mut().for_each(|set| set.sort_unstable());
    sets.into_iter().map(Set::from).collect()
}

/// A form, and words for it that need not make it valid.
fn any_cut(rng: &mut Rng, node_count: usize, set_count: usize) -> (&'static str, Vec<usize>) {
    let form =
        rng.choice(["subtour", "partition", "once-or-twice", "half-z", "parity", "parity", "path"]).unwrap();
    let (dominoes, links, count) = (rng.usize(..3), rng.usize(..4), rng.usize(1..4));
    let mut any = |count: usize, below: usize| Vec::from_iter((0..count).map(|_| rng.usize(..below)));
    let mut words = match form {
        "subtour" => any(1, set_count),
        "partition" => any(count, set_count),
        "parity" => {
            [any(1, set_count), vec![dominoes], any(2 * dominoes, set_count), any(2 * links, node_count)]
                .concat()
        }
        "path" => {
            let teeth = (0..3).zip(any(3, 2)).flat_map(|(tooth, weight)| [tooth, 1 + weight]);
            [3].into_iter().chain(teeth).chain(any(count, 2).into_iter().map(|handle| 3 + handle)).collect()
        }
        _ => any(2, node_count),
    };
    if rng.u8(..4) == 0 {
        let index = rng.usize(..words.len());
        words[index] = rng.usize(..set_count);
    }
    (form, words)
}

#[test]
fn every_cut_that_is_accepted_holds_for_every_solution() {
    let mut tight = BTreeMap::new();
    for mut rng in (0..500).map(Rng::with_seed) {
        let nodes = rng.usize(5..=7);
        let model = read_model(&any_instance(&mut rng, nodes, 10, false), "walk 0").unwrap();
        let (solutions, mut expander) =
            (solutions(&model), Expander::new(model.node_count(), variables(&model)));
        for _ in 0..200 {
            let sets = any_sets(&mut rng, model.node_count());
            let (form, words) = any_cut(&mut rng, model.node_count(), sets.len());
            let words = String::from_iter(words.iter().map(|word| format!(" {word}")));
            let read = |rhs| {
                let line = format!("cut {rhs} {form}{words}");
                let mut reader = Reader::new(line.as_bytes()).unwrap();
                reader.expect("cut").unwrap();
                CutReader { reader: &mut reader, model: &model, sets: &sets }.read()
            };
            // The fault names the right-hand side that would be accepted, if any would.
            let Err(fault) = read(-99) else { panic!("{form}{words} takes any right-hand side") };
            let Some(rhs) = fault.split([' ', ',']).nth(5).and_then(|rhs| rhs.parse().ok()) else { continue };
            let Ok(cut) = read(rhs) else { continue };
            let entries = expander.expand(&cut.row);
            let activity =
                |values: &Vec<i128>| entries.iter().map(|&(index, a)| a * values[index]).sum::<i128>();
            let least = solutions.iter().map(activity).min().unwrap();
            assert!(least >= rhs, "{form}{words} >= {rhs} on {sets:?}, {:?}", variables(&model));
            *tight.entry(form).or_insert(0) += usize::from(least == rhs);
        }
    }
    assert!(tight.len() == 6 && tight.values().all(|&count| count > 20), "{tight:?}");
}

#[test]
fn no_folding_raises_the_optimum() {
    let (mut folds, mut exact) = (0, 0);
    for mut rng in (0..1500).map(Rng::with_seed) {
        let nodes = rng.usize(2..=6);
        let edges = if nodes > 4 { 7 } else { 4 };
        let (instance, mut lines) =
            (any_instance(&mut rng, nodes, edges, nodes <= 4), format!("walk {}\n", rng.u8(..20)));
        let mut before = optimum(&read_model(&instance, &lines).unwrap());
        for _ in 0..12 {
            let longer = format!("{lines}fold {}\n", rng.usize(..=nodes));
            let Some(model) = read_model(&instance, &longer) else { continue };
            let after = optimum(&model);
            assert!(after <= before, "{instance}{longer}");
            (folds, exact) = (folds + 1, exact + usize::from(after == before));
            (before, lines) = (after, longer);
        }
    }
    assert!(exact > 5000 && exact < folds, "{exact} of {folds}");
}

#[test]
fn potentials_hide_no_link_that_a_step_would_keep() {
    let mut hidden = 0;
    for mut rng in (0..3000).map(Rng::with_seed) {
        let model = read_model(&any_instance(&mut rng, 7, 14, true), "tour 5").unwrap();
        let (Kind::Tour(tour), sets) = (&model.kind, any_sets(&mut rng, model.node_count())) else {
            unreachable!()
        };
        let lines = [
            "2 subtour 0",
            "2 partition 1 2",
            "4 parity 3 1 0 1",
            "-2 parity 4 0 0 1 2 3 4 5",
            "-4 at-most 3",
        ];
        let cuts = Vec::from_iter(lines.into_iter().filter_map(|line| {
            let line = format!("cut {line}");
            let mut reader = Reader::new(line.as_bytes()).unwrap();
            reader.expect("cut").unwrap();
            CutReader { reader: &mut reader, model: &model, sets: &sets }.read().ok()
        }));
        let of_stops = Vec::from_iter(model.stops.iter().map(|_| rng.i128(-2..5) << 31));
        let step =
            Step::new(&model, &of_stops, cuts.iter().map(|cut| (&cut.row, rng.i128(0..3) << 31)).collect())
                .unwrap();
        let (mut all, budget) = (Vec::new(), rng.i128(0..20));
        let keep = |links: Vec<Variable>| {
            all.extend(links);
            Ok(())
        };
        tour.cheap_links(1, &[0; 8], 1000, keep).unwrap();
        let stop_count = model.stops.iter().filter(|&&stop| stop < 7).count();
        assert_eq!(all.iter().filter(|link| link.v < 7).count(), stop_count * (stop_count - 1) / 2);
        let kept = |links: &[Variable]| {
            let values = step.narrow(links, vec![Value::Free; links.len()], budget).unwrap()?;
            let live = links.iter().zip(values).filter(|&(_, value)| value != Value::Zero);
            Some(BTreeMap::from_iter(live.map(|(link, value)| ((link.u, link.v), (link.cost, value)))))
        };
        let listed = step.list_links(tour, budget).unwrap();
        assert_eq!(listed.as_deref().and_then(kept), kept(&all));
        hidden += usize::from(listed.is_some_and(|listed| listed.len() < all.len()));
    }
    assert!(hidden > 100, "{hidden}");
}
