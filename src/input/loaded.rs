//! An instance with all else that its files told.

use super::description::{Description, Notes};
use super::draft::{Draft, NamedStop};
use super::error::Parsed;
use super::layout::Layout;
use super::options::{Format, Options};
use super::required::Roads;
use super::{arcs, component};
use crate::instance::Source;
use crate::{Instance, Network};

/// An instance with all else that its files told.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Loaded {
    /// The graph and its stops.
    pub instance: Instance,
    /// How the file was understood.
    pub description: Description,
    /// Things that the user may not have meant, a sentence each.
    pub warnings: Vec<String>,
    /// Present if any node has coordinates.
    pub layout: Option<Layout>,
    /// If [`Options::undirected`] ignored directions that differ, the same nodes and stops with those directions.
    /// [`direction_warning`](crate::output::direction_warning) says how a route fares there.
    pub directed: Option<Instance>,
    /// Every stop, in the order of its file, if the stops have names other than their nodes'. Otherwise none.
    /// [`Report::with_named_stops`](crate::output::Report::with_named_stops) shows them.
    pub named_stops: Vec<NamedStop>,
}

impl Loaded {
    pub(super) fn new(
        format: Format,
        mut draft: Draft,
        mut roads: Option<Roads>,
        options: &Options,
        mut notes: Notes,
    ) -> Parsed<Self> {
        component::close_zones(&mut draft, roads.as_mut());
        let kind = if matches!(draft.network, Network::Arcs(_)) { "strongly connected " } else { "" };
        let dropped = if options.largest_component {
            component::keep_largest(&mut draft, roads.as_mut())
        } else {
            None
        };
        notes.warnings.extend(
            dropped.map(|dropped| format!("only the largest {kind}component is kept, which drops {dropped}")),
        );
        let required = roads.map(|roads| roads.lay(&mut draft, options)).transpose()?;
        let Draft {
            names,
            aliases,
            shows_aliases,
            network,
            mut source,
            directed,
            stops,
            mut named_stops,
            layout,
            ..
        } = draft;
        notes.warnings.extend(source.scale.warning.take());
        let unit = source.unit.or(notes.unit).filter(|_| !options.unit_costs);
        let build = |names: Vec<String>, aliases, network, source, required: Option<_>| -> Parsed<Instance> {
            let network = if required.is_some() { network } else { arcs::simplified(network, &names) };
            let mut instance = Instance::from_source(names, network, Source { aliases, unit, ..source })?;
            required.map_or(Ok(()), |required| instance.set_required(required))?;
            // The largest component may have required edges alone.
            stops
                .clone()
                .filter(|stops| !stops.is_empty())
                .map_or(Ok(()), |stops| instance.set_stops(stops))?;
            Ok(instance)
        };
        let directed = directed
            .map(|directed| build(names.clone(), aliases.clone(), directed.network, directed.source, None));
        let directed = directed.transpose()?.filter(Instance::is_directed);
        let instance = build(names, aliases, network, source, required)?;
        if shows_aliases && named_stops.is_empty() {
            let named = |&node: &u32| NamedStop {
                name: instance.aliases()[node as usize].clone(),
                node,
                position: None,
            };
            named_stops = instance.stops().iter().map(named).collect();
        }
        let mut layout = layout.filter(|layout| layout.placed().next().is_some());
        if let Some(layout) = layout.as_mut().filter(|_| !options.requires_edges()) {
            layout.set_courses(std::iter::empty());
        }
        let Notes { cost_column, name_columns, stop_name_column, details, guesses, warnings, .. } = notes;
        let description = Description {
            format,
            cost_column,
            name_columns,
            stop_name_column,
            resolution: instance.resolution(),
            dropped,
            details,
            guesses,
            alterations: notes.alterations,
            has_made_up_names: notes.has_made_up_names,
        };
        Ok(Self { instance, description, warnings, layout, directed, named_stops })
    }
}
