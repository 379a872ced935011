//! An instance with all else that its files told.

use super::network::derive::{Costed, Networks};
use super::network::service::Service;
use super::network::{component, derive, zeros};
use super::{
    Description, Draft, Format, Layout, Message, NamedStop, Notes, Options, Parsed, Setting, Spelling, say,
};
use crate::Instance;
use crate::instance::Source;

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
    /// For later messages about it.
    pub(crate) spelling: Spelling,
}

impl Loaded {
    /// Derives the network, now that the streets and the stops are final.
    pub(crate) fn new(format: Format, mut draft: Draft, options: &Options, mut notes: Notes) -> Parsed<Self> {
        let are_roads_as_written = draft.networks.is_none();
        let mut networks = draft.networks.take().unwrap_or_else(|| draft.roads.networks(draft.names.len()));
        if notes.taken.contains(&Setting::Absent) {
            zeros::check(networks.obeyed(false), &draft.names, options, &mut notes)?;
        }
        note_directions(&networks, format, options, &mut notes);
        if !options.undirected {
            networks.obey_directions();
        }
        component::close_zones(&mut draft, &mut networks, options);
        let mut dropped = None;
        if options.largest_component {
            dropped = component::keep_largest(&mut draft, &mut networks, options, &mut notes);
        }
        let Networks { mut main, directed, .. } = networks;
        let mut service = None;
        if options.requires_edges() {
            service = Some(Service::lay(&draft, &mut main, are_roads_as_written, options)?);
        }
        notes.warnings.extend(main.source.scale.warning.take().map(Message::from));

        let unit = main.source.unit.or(notes.unit).filter(|_| !options.unit_costs);
        let directed =
            directed.map(|it| instance_of(it, draft.names.clone(), &draft, unit, None)).transpose()?;
        let names = std::mem::take(&mut draft.names);
        let instance = instance_of(main, names, &draft, unit, service.as_ref())?;
        let mut named_stops = draft.named_stops;
        if draft.shows_aliases && named_stops.is_empty() {
            let named =
                |&node: &u32| NamedStop { name: draft.aliases[node as usize].clone(), node, position: None };
            named_stops = instance.stops().iter().map(named).collect();
        }
        let mut layout = draft.layout.filter(|layout| layout.placed().next().is_some());
        if let Some(layout) = &mut layout {
            draft.roads.draw(layout, service.as_ref().map_or(&[], |it| &it.courses), options.undirected);
        }
        let spelt = |messages: &[Message]| messages.iter().map(|it| it.spelt(options.spelling)).collect();
        let description = Description {
            format,
            cost_column: notes.cost_column,
            name_columns: notes.name_columns,
            stop_name_column: notes.stop_name_column,
            resolution: instance.resolution(),
            dropped,
            details: notes.details,
            guesses: spelt(&notes.guesses),
            alterations: notes.alterations,
            has_made_up_names: notes.has_made_up_names,
        };
        let directed = directed.filter(Instance::is_directed);
        let warnings = spelt(&notes.warnings);
        Ok(Self {
            instance,
            description,
            warnings,
            layout,
            directed,
            named_stops,
            spelling: options.spelling,
        })
    }

    /// What to add to the `refusal` of a route or a checkpoint, which may have been made for another reading of the files.
    pub fn advice_on_misfit(&self, refusal: &str) -> Option<String> {
        if ["belongs to another problem", "belongs to another method"].iter().any(|it| refusal.contains(it)) {
            return None;
        }
        let mut advice = Vec::new();
        let as_drawn = Vec::from_iter(self.description.alterations.iter().flat_map(|it| it.options.clone()));
        if !as_drawn.is_empty() {
            advice.push(say!(
                "if it was made on the data as that is written, give {}",
                Message::of_options(&as_drawn)
            ));
        }
        if self.instance.is_directed() {
            advice.push(say!("if it was made with directions ignored, give {}", Setting::Undirected));
        }
        let advice = Vec::from_iter(advice.iter().map(|message| message.spelt(self.spelling)));
        (!advice.is_empty()).then(|| advice.join("; "))
    }
}

fn note_directions(networks: &Networks, format: Format, options: &Options, notes: &mut Notes) {
    let asymmetry = &networks.asymmetry;
    if networks.directed.is_none() {
        if options.directed && format != Format::Edges {
            let finding = format!("the data is read as {format}, and is the same in both directions");
            notes.warn(say!("{} applies to edge lists; {}", Setting::Directed, finding));
        }
        return;
    }
    notes.details.push(asymmetry.counts() + if options.undirected { " made undirected" } else { "" });
    // The class of a program's graph is no guess.
    let is_told = options.directed || options.undirected || notes.taken.contains(&Setting::Directed);
    if asymmetry.one_way == asymmetry.pairs && !is_told {
        let guess = "all edges are taken as one-way, as the data marks them so";
        notes.guesses.push(say!("{}; {} makes them two-way", guess, Setting::Undirected));
    }
}

fn instance_of(
    Costed { network, source }: Costed,
    names: Vec<String>,
    draft: &Draft,
    unit: Option<&'static str>,
    service: Option<&Service>,
) -> Parsed<Instance> {
    let network = if service.is_some() { network } else { derive::simplified(network) };
    let mut instance =
        Instance::from_source(names, network, Source { aliases: draft.aliases.clone(), unit, ..source })?;
    if let Some(service) = service {
        instance.set_required(service.required.clone())?;
    }
    // The largest component may have required edges alone.
    if let Some(stops) = draft.stops.clone().filter(|stops| !stops.is_empty()) {
        instance.set_stops(stops)?;
    }
    Ok(instance)
}
