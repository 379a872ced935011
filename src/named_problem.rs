//! A problem whose ends are given by name, as a user gives them.

use std::path::Path;

use crate::input::{self, InputError, ListedRoute, Loaded, NamedStop};
use crate::message::{Message, Setting, say};
use crate::output::plain_name;
use crate::{Ends, Error, Instance, Problem, Route, Variant, check_route};

/// The kind of route wanted, before the input is read. A name is that of a [stop](Loaded::named_stops), or else of a node.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct NamedProblem {
    /// What the route may repeat.
    pub variant: Variant,
    /// Where it starts.
    pub start: Option<String>,
    /// Where it ends, if not at its start.
    pub end: Option<String>,
    /// Whether it may end anywhere, if `end` does not say.
    pub open: bool,
}

impl NamedProblem {
    /// Whether the route comes back to its start.
    pub fn is_closed(&self) -> bool {
        if self.end.is_some() { self.end == self.start } else { !self.open }
    }

    /// The problem on the nodes of `loaded`. `warn` is told of a stop's name that is also a number made up for a node.
    ///
    /// # Errors
    ///
    /// If a name is neither a stop nor a node, or is a stop and another node.
    pub fn resolve(&self, loaded: &Loaded, mut warn: impl FnMut(String)) -> Result<Problem, Error> {
        let stops = loaded.named_stops.iter();
        let start = self
            .start
            .as_deref()
            .map(|name| find_node(Setting::Start, name, stops.clone(), loaded, &mut warn));
        let start = start.transpose()?;
        let ends = match &self.end {
            _ if self.is_closed() => Ends::Closed,
            Some(name) => Ends::At(find_node(Setting::End, name, stops.rev(), loaded, &mut warn)?),
            None => Ends::Open,
        };
        Ok(Problem { variant: self.variant, start, ends })
    }

    /// Like [`input::read_route`], but adds no return to an open route.
    pub fn read_route(&self, path: &Path, instance: &Instance) -> Result<ListedRoute, InputError> {
        let mut listed = input::read_route(path, instance)?;
        if listed.return_added && !self.is_closed() {
            listed.walk.pop();
            listed.return_added = false;
        }
        Ok(listed)
    }

    /// The named stops of `loaded` for a [report](crate::output::Report::with_named_stops), with the start first and the end
    /// last, as stops that share a node are served in this order.
    pub fn arranged_stops(&self, loaded: &Loaded) -> Vec<NamedStop> {
        let mut stops = loaded.named_stops.clone();
        if let Some(start) = stops.iter().position(|stop| Some(&stop.name) == self.start.as_ref()) {
            stops[..=start].rotate_right(1);
        }
        if let Some(end @ 1..) = stops.iter().rposition(|stop| Some(&stop.name) == self.end.as_ref()) {
            stops[end..].rotate_left(1);
        }
        stops
    }

    /// Turns a closed route with no given start to the first stop, if the stops were given as positions. A list of customers
    /// starts with the depot, whatever the number of its node.
    pub fn start_at_first_stop(&self, route: &mut Route, loaded: &Loaded) {
        let is_free_to_turn = self.start.is_none() && self.is_closed();
        let first = loaded.named_stops.first().filter(|stop| is_free_to_turn && stop.position.is_some());
        if let Some(turn @ 1..) =
            first.and_then(|first| route.walk.iter().position(|&node| node == first.node))
        {
            let walk = [&route.walk[turn..], &route.walk[1..=turn]].concat();
            let problem = Problem { variant: self.variant, ..Problem::default() };
            check_route(&loaded.instance, &problem, &walk).into_iter().for_each(|turned| *route = turned);
        }
    }
}

/// The node of the first of `stops` with this name, else the node with it.
fn find_node<'a>(
    setting: Setting,
    name: &str,
    mut stops: impl Iterator<Item = &'a NamedStop>,
    loaded: &Loaded,
    warn: &mut impl FnMut(String),
) -> Result<u32, Error> {
    let names = loaded.instance.names();
    let stop = stops.find(|stop| stop.name == name).map(|stop| stop.node);
    let node = loaded.instance.node(name).ok();
    let spelt = |message: Message| message.spelt(loaded.spelling);
    if stop.zip(node).is_some_and(|(stop, node)| stop != node) {
        if !loaded.description.has_made_up_names {
            return Err(Error::Invalid(spelt(say!(
                "{} is a stop, and also another node; rename the stop",
                setting.with(name)
            ))));
        }
        warn(spelt(say!("{} is taken as the stop, and not as the node of that number", setting.with(name))));
    }
    if let Some(node) = stop.or(node) {
        return Ok(node);
    }
    let mut known = loaded.named_stops.iter().map(|stop| &stop.name).chain(names);
    let hint = match known.find(|known| known.to_lowercase() == name.trim().to_lowercase()) {
        Some(close) => format!("; did you mean {}?", plain_name(close)),
        None if loaded.description.dropped.is_some() => " in the largest component".into(),
        None => format!("; the first is named {}", plain_name(&names[0])),
    };
    Err(Error::Invalid(spelt(say!("there is no node {} for {}{}", plain_name(name), setting, hint))))
}
