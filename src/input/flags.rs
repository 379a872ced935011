//! Refuses flags that would otherwise be ignored.

use super::description::Notes;
use super::draft::Draft;
use super::error::{Fault, Parsed, quoted};
use super::options::{Format, Options};
use super::zeros;

/// Refuses options that contradict each other.
pub(super) fn check_together(options: &Options) -> Parsed<()> {
    let is_given = |columns: [&Option<String>; 2]| columns.iter().any(|column| column.is_some());
    let conflicts = [
        (options.directed && options.undirected, "--directed and --undirected"),
        (options.unit_costs && options.weight.is_some(), "--unit-costs and --weight"),
        (
            is_given([&options.lat, &options.lon]) && is_given([&options.x, &options.y]),
            "degrees and --x or --y",
        ),
        (
            options.axes.is_some() && options.axis_flags().count() > 1,
            "--axes and other columns of coordinates",
        ),
    ];
    if options.join.is_some_and(|reach| !(reach >= 0.0 && reach.is_finite())) {
        return Err(Fault::new("--join takes a distance of zero or more"));
    }
    match conflicts.into_iter().find(|&(is_conflict, _)| is_conflict) {
        Some((_, flags)) => Err(Fault::new(format!("it cannot be read with both {flags}"))),
        None => Ok(()),
    }
}

/// Refuses a flag that has found no file to apply to.
pub(super) fn check_taken(options: &Options, notes: &Notes) -> Parsed<()> {
    let axis = options.axis_flags().next().filter(|_| !notes.taken.axes);
    let name = options.name.as_deref().filter(|_| !notes.taken.name).map(|column| ("--name", column));
    let sheet = options.sheet.as_deref().filter(|_| !notes.taken.sheet).map(|sheet| ("--sheet", sheet));
    match axis.or(name).or(sheet) {
        Some((flag, value)) => Err(Fault::new(format!(
            "{flag} {} names nothing that is read here, nor in the stops or coordinates",
            quoted(value)
        ))),
        None => Ok(()),
    }
}

/// Refuses a flag that means nothing for the format that the graph was read as.
pub(super) fn check_format(
    options: &Options,
    format: Format,
    draft: &Draft,
    notes: &mut Notes,
) -> Parsed<()> {
    let misplaced = [
        (
            options.absent.as_deref().is_some_and(|value| value != zeros::NOTHING_ABSENT)
                && !notes.taken.absent,
            "--absent applies to tables of costs",
        ),
        (
            options.oneway.is_some() && !notes.taken.oneway,
            "--oneway applies to edge lists and the lines of GeoJSON",
        ),
        (options.join.is_some() && !notes.taken.map, "--join applies to the lines of GeoJSON"),
        (options.profile.is_some() && !notes.taken.map, "--profile applies to the lines of GeoJSON"),
        (
            options.weight.is_some() && notes.cost_column.is_none() && format != Format::GraphMl,
            "--weight applies to edge lists, GraphML and JSON with several matrices",
        ),
        (
            options.required.is_some() && ![Format::Edges, Format::GraphMl].contains(&format),
            "--required applies to edge lists, GraphML and the lines of GeoJSON",
        ),
        (
            options.unit_costs && format == Format::Points,
            "--unit-costs applies to graphs that list their edges",
        ),
        (
            (options.from.is_some() || options.to.is_some()) && format != Format::Edges,
            "--from and --to apply to edge lists",
        ),
    ];
    if let Some((_, rule)) = misplaced.into_iter().find(|&(is_misplaced, _)| is_misplaced) {
        return Err(Fault::new(format!("{rule}, but this file is read as {format}")));
    }
    if options.directed && format != Format::Edges && draft.directed.is_none() {
        notes.warnings.push(format!(
            "--directed applies to edge lists; this file is read as {format}, and is the same in both directions"
        ));
    }
    Ok(())
}
