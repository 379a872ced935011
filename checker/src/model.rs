//! The model in which the rest of a proof argues.
//!
//! A model has *links* between nodes, at most one for each pair, and at least two stops. A *solution* takes each link once
//! (`y = 1`), twice (`z = 1`) or not at all. With `x = y + 2z`,
//!
//! - the `x` at each node add up to an even number, and
//! - the links taken join all stops.
//!
//! So a solution holds a closed walk through the stops, and perhaps other cycles. [`crate::tour`] and [`crate::walk`] each
//! show the one thing that a model must have: **for every route there is a solution that costs at most the route's cost plus
//! the model's [`surcharge`](Model::surcharge)**. The converse is not needed.
//!
//! # Open routes
//!
//! If only the end is fixed, reverse the route. Then cut off the steps before the first stop if the start is free, and those
//! after the last new stop if the end is free. What is left costs no more, and runs between two different stops. One more stop,
//! the *depot*, closes it by a link to each of the two. The link to a fixed end costs nothing, and that to a free end the
//! proof's *toll*. Any toll is sound, as the surcharge counts it.

use crate::instance::Instance;
use crate::reader::{Checked, Reader, require};
use crate::tour::Tour;
use crate::walk::Walk;

/// The `y` or the `z` of a link.
#[derive(Clone, Copy, Debug)]
pub struct Variable {
    /// The ends of the link, with `u < v`.
    pub u: usize,
    pub v: usize,
    pub is_twice: bool,
    pub cost: i128,
}

impl Variable {
    pub fn new(u: usize, v: usize, is_twice: bool, cost: i128) -> Self {
        Self { u: u.min(v), v: u.max(v), is_twice, cost }
    }
}

/// What is known of a variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Value {
    Free,
    Zero,
    One,
}

pub enum Kind {
    Tour(Tour),
    /// With all its variables.
    Walk(Vec<Variable>),
}

pub struct Model {
    /// For each node of the instance, and last for the depot. A node that has no part in the model has no links.
    pub is_stop: Vec<bool>,
    /// In ascending order.
    pub stops: Vec<usize>,
    pub surcharge: i128,
    pub kind: Kind,
}

impl Model {
    pub fn read(reader: &mut Reader, instance: Instance) -> Checked<Self> {
        require(instance.stops().count() >= 2, || "a model needs two stops".into())?;
        let is_tour = reader.takes_word("tour");
        require(is_tour || reader.takes_word("walk"), || reader.unexpected("`tour` or `walk`"))?;
        let toll = i128::from(reader.cost()?);

        let fixed_ends = instance.fixed_ends();
        let free_ends = if instance.is_closed() { 0 } else { 2 - fixed_ends.len() as i128 };
        let may_be_end = |stop: &usize| free_ends > 0 || fixed_ends.contains(stop);
        let with_cost = |stop| (stop, if fixed_ends.contains(&stop) { 0 } else { toll });
        let to_depot = Vec::from_iter(instance.stops().filter(may_be_end).map(with_cost));
        let mut is_stop = [&instance.is_stop[..], &[!instance.is_closed()]].concat();

        let mut surcharge = free_ends * toll;
        let kind = if is_tour {
            Kind::Tour(Tour::new(instance, to_depot))
        } else {
            let mut walk = Walk::new(&instance, is_stop, &to_depot, toll);
            while reader.takes("fold")? {
                walk.fold(reader.index("a node", walk.is_stop.len())?)?;
            }
            surcharge -= walk.paid;
            let variables = walk.variables();
            is_stop = walk.is_stop;
            Kind::Walk(variables)
        };
        let stops = Vec::from_iter((0..is_stop.len()).filter(|&node| is_stop[node]));
        Ok(Self { is_stop, stops, surcharge, kind })
    }

    /// The nodes of the instance, and the depot.
    pub fn node_count(&self) -> usize {
        self.is_stop.len()
    }
}
