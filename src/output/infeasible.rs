//! Why there is no route, and what to try.

use std::collections::HashSet;

use super::{plain_name, shortened};
use crate::input::Loaded;
use crate::message::{Message, Setting, say};
use crate::{Instance, Outcome, Problem, Variant};

const CUT_OFF_NAMES: usize = 10;
const CUT_OFF_POSITIONS: usize = 3;

/// A few lines on an outcome that is [infeasible](crate::Status::Infeasible), with any guess of the reader that may be to blame.
pub fn why_infeasible(loaded: &Loaded, problem: &Problem, outcome: &Outcome) -> String {
    let guesses = loaded.description.guesses.iter().map(|guess| format!("\nthis rests on a guess: {guess}"));
    cause(&loaded.instance, problem, outcome).spelt(loaded.spelling)
        + &whereabouts(loaded, outcome)
        + &String::from_iter(guesses)
}

/// A line for each of the first nodes that are cut off, if their names are not in the file.
fn whereabouts(loaded: &Loaded, outcome: &Outcome) -> String {
    let Some(layout) = loaded.layout.as_ref().filter(|_| loaded.description.has_made_up_names) else {
        return String::new();
    };
    let line = |&node: &u32| {
        let (name, [x, y]) = (plain_name(&loaded.instance.names()[node as usize]), layout.position(node)?);
        Some(match layout.is_geographic() {
            true => format!("\n{name} lies at latitude {y}, longitude {x}"),
            false => format!("\n{name} lies at x {x}, y {y}"),
        })
    };
    outcome.cut_off.iter().filter_map(line).take(CUT_OFF_POSITIONS).collect()
}

fn cause(instance: &Instance, problem: &Problem, outcome: &Outcome) -> Message {
    let count = match (outcome.cut_off.len(), problem.variant) {
        (0, Variant::VisitOnce) => {
            return say!(
                "no route visits every node exactly once; without {}, nodes may repeat",
                Setting::VisitOnce
            );
        }
        (0, Variant::NoDoubling) => {
            return say!("every route walks some edge twice, which {} forbids", Setting::NoDoubling);
        }
        (0, _) => return "no route reaches every stop".into(),
        (1, _) if !instance.required().is_empty() => "1 node that it must pass is".into(),
        (count, _) if !instance.required().is_empty() => format!("{count} nodes that it must pass are"),
        (1, _) => "1 stop is".into(),
        (count, _) => format!("{count} stops are"),
    };
    if !instance.is_directed() {
        let names = names(instance, &outcome.cut_off);
        let finding = format!("no route exists, as {count} cut off from the rest: {names}");
        return say!("{}\n{} drops what is cut off", finding, Setting::LargestComponent);
    }
    let (unreached, unleft) = (&outcome.cannot_be_reached, &outcome.cannot_be_left);
    let explained: HashSet<_> = unreached.iter().chain(unleft).collect();
    let aside = outcome.cut_off.iter().copied().filter(|stop| !explained.contains(stop)).collect();
    let lists = [
        ("cannot be reached", unreached),
        ("cannot be left for the rest", unleft),
        ("on a side branch", &aside),
    ];
    let lines = lists.into_iter().filter(|(_, stops)| !stops.is_empty());
    let lines = String::from_iter(lines.map(|(how, stops)| format!("{how}: {}\n", names(instance, stops))));
    let advice =
        say!("{} keeps the largest part in which each node can reach every other", Setting::LargestComponent);
    say!("no route obeys the one-way streets, as {} cut off from the rest\n{}{}", count, lines, advice)
}

fn names(instance: &Instance, nodes: &[u32]) -> String {
    shortened(nodes.iter().map(|&node| instance.names()[node as usize].as_str()), CUT_OFF_NAMES)
}
