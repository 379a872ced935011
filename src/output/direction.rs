//! How a route fares on the directions that were ignored in finding it.

use super::Amount;
use crate::input::Loaded;
use crate::message::{Setting, say};
use crate::route::leg_costs;
use crate::{Cost, Route};

/// If [`Options::undirected`](crate::input::Options::undirected) ignored directions, a sentence with the number of
/// legs that go the wrong way or, if none does, the route's cost as driven. `route` must be one of `loaded.instance`.
///
/// ```
/// use graphical_tsp::input::{Options, read_bytes};
/// use graphical_tsp::output::direction_warning;
/// use graphical_tsp::{Problem, check_route};
///
/// let mut options = Options::default();
/// options.undirected = true;
/// let loaded = read_bytes("from,to,km,oneway\nDepot,Mill,2,yes\n", &options)?;
/// let route = check_route(&loaded.instance, &Problem::default(), &[0, 1, 0])?;
/// assert!(direction_warning(&loaded, &route).is_some_and(|warning| warning.contains("1 of its 2 legs")));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn direction_warning(loaded: &Loaded, route: &Route) -> Option<String> {
    let directed = loaded.directed.as_ref()?;
    let mut legs = leg_costs(directed, &route.walk);
    // The directed instance leaves out the loops, which no direction forbids.
    legs.iter_mut()
        .zip(route.walk.windows(2))
        .filter(|(_, ends)| ends[0] == ends[1])
        .for_each(|(leg, _)| *leg = Some(0));
    let effect = match legs.iter().filter(|leg| leg.is_none()).count() {
        0 if !route.serves.is_empty() => "each leg has some street that leads its way".into(),
        0 => {
            let cost = legs.into_iter().flatten().fold(0, Cost::saturating_add);
            format!("as driven, it costs {}", Amount::new(cost, directed))
        }
        _ if legs.len() == 1 => "its only leg goes the wrong way".into(),
        1 => format!("1 of its {} legs goes the wrong way", legs.len()),
        wrong => format!("{wrong} of its {} legs go the wrong way", legs.len()),
    };
    Some(say!("with {} the route ignores direction: {}", Setting::Undirected, effect).spelt(loaded.spelling))
}
