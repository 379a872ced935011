//! Refuses options that would otherwise be ignored.

use super::options::AXES;
use super::{Fault, Format, Notes, Options, Parsed, Setting, say};

/// Refuses options that contradict each other.
pub(crate) fn check_together(options: &Options) -> Parsed<()> {
    if options.join.is_some_and(|reach| !(reach >= 0.0 && reach.is_finite())) {
        return Err(Fault::new(say!("{} takes a distance of zero or more", Setting::Join)));
    }
    let frame_of = |axis| AXES.iter().position(|&known| known == axis).map(|index| index / 2);
    let conflict = match (options.axes().next(), options.axes().last()) {
        _ if options.directed && options.undirected => [Setting::Directed, Setting::Undirected],
        _ if options.unit_costs && options.weight.is_some() => [Setting::UnitCosts, Setting::Weight],
        (Some((first, _)), Some((last, _))) if frame_of(first) != frame_of(last) => [first, last],
        _ => return Ok(()),
    };
    Err(Fault::new(say!("it cannot be read with both {} and {}", conflict[0], conflict[1])))
}

/// Refuses an option that means nothing for the format that the graph was read as.
pub(crate) fn check_format(options: &Options, format: Format, notes: &Notes) -> Parsed<()> {
    const ATTRIBUTES: &str = "edge lists, GraphML and the lines of GeoJSON";
    let is_left = |setting| options.text(setting).is_some() && !notes.taken.contains(&setting);
    let is_map = notes.taken.contains(&Setting::Join);
    let scopes = [
        (Setting::Absent, is_left(Setting::Absent) && options.absent_word().is_some(), "tables of costs"),
        (Setting::Oneway, is_left(Setting::Oneway), ATTRIBUTES),
        (Setting::Required, is_left(Setting::Required), ATTRIBUTES),
        (Setting::Weight, is_left(Setting::Weight), "edge lists, GraphML and JSON with several matrices"),
        (Setting::Join, options.join.is_some() && !is_map, "the lines of GeoJSON"),
        (Setting::Profile, options.profile.is_some() && !is_map, "the lines of GeoJSON"),
        (Setting::UnitCosts, options.unit_costs && format == Format::Points, "graphs that list their edges"),
        (Setting::From, is_left(Setting::From), "edge lists"),
        (Setting::To, is_left(Setting::To), "edge lists"),
    ];
    if let Some((setting, _, scope)) = scopes.into_iter().find(|&(_, is_misplaced, _)| is_misplaced) {
        return Err(Fault::new(say!("{} applies to {}, but the data is read as {}", setting, scope, format)));
    }
    Ok(())
}

/// Refuses an option that has found no file to apply to.
pub(crate) fn check_taken(options: &Options, notes: &Notes) -> Parsed<()> {
    let mut left =
        AXES.into_iter().chain([Setting::Name, Setting::Sheet]).filter(|it| !notes.taken.contains(it));
    match left.find_map(|setting| Some(setting.with(options.text(setting)?))) {
        Some(given) => Err(Fault::new(say!(
            "{} names nothing that is read here, nor in the stops or coordinates",
            given
        ))),
        None => Ok(()),
    }
}
