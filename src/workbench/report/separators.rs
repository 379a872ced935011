//! The cost and the yield of each family of cuts.

use super::digest::{Digest, Family};
use super::html::{note, seconds, share, table};
use crate::workbench::chart::COLOURS;

pub fn section(digest: &Digest) -> Option<String> {
    let mut families: Vec<_> = digest.families.iter().collect();
    families.sort_by(|a, b| b.1.root_gain.total_cmp(&a.1.root_gain));
    let whole = families.iter().map(|(_, family)| family.root_gain).reduce(|sum, gain| sum + gain)?;
    let cells = |family: &Family| {
        vec![
            family.calls.to_string(),
            seconds(family.seconds),
            family.found.to_string(),
            family.applied.to_string(),
            digest.cost(family.root_gain),
            share(family.root_gain, whole, COLOURS[1]),
            digest.cost(family.tree_gain),
        ]
    };
    let header =
        ["Family", "Calls", "Time", "Found", "Applied", "Gain at root", "Share at root", "Gain in tree"];
    let explanation = note(
        "A family's gain is its share of the rise of the LP bound in each round of cuts. \
         Gains in the tree are summed over its nodes, so they exceed the rise of the overall bound.",
    );
    Some(
        table(&header, families.into_iter().map(|(name, family)| (name.as_str(), cells(family))))
            + &explanation,
    )
}
