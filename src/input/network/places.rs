//! Points as a file lists them, and the complete graph that they make.

use rustc_hash::FxHashSet;

use super::derive::Networks;
use super::layout::{EARTH_RADIUS, extent, is_on_globe, range};
use crate::input::names::numbered;
use crate::input::{Draft, Fault, Layout, Lookup, Notes, Parsed, Position, Setting, names, quoted, say};
use crate::instance::scale::{Loss, Scale};
use crate::instance::{Source, Unrounded, scale};
use crate::{Metric, Network, Points};

/// Distances are rounded so that the span of the points is at least this many units.
const SPAN_UNITS: f64 = 1e7;

/// What coordinates mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Frame {
    /// Longitude and latitude.
    Degrees,
    /// What the file calls x and y.
    Plane,
    /// Two columns with no known headings, which are taken as x and y.
    Unsaid,
}

pub(crate) struct Places {
    pub frame: Frame,
    pub points: Vec<[f64; 3]>,
    /// The line of each point.
    pub lines: Vec<usize>,
    /// One for each point, or none. They may be empty, and may repeat.
    pub labels: Vec<String>,
    /// Whether a heading or a flag says that the labels are names.
    pub has_name_heading: bool,
}

impl Places {
    pub fn new(frame: Frame) -> Self {
        Self { frame, points: Vec::new(), lines: Vec::new(), labels: Vec::new(), has_name_heading: false }
    }

    pub fn positions(&self) -> impl Iterator<Item = [f64; 2]> + Clone {
        self.points.iter().map(|&[x, y, _]| [x, y])
    }

    /// Whether each point has a label of its own.
    pub fn has_distinct_labels(&self) -> bool {
        self.distinct_label_count() == self.points.len()
    }

    fn distinct_label_count(&self) -> usize {
        self.labels.iter().filter(|label| !names::is_missing(label)).collect::<FxHashSet<_>>().len()
    }

    pub fn into_draft(mut self, notes: &mut Notes) -> Parsed<Draft> {
        let is_degrees = self.frame == Frame::Degrees;
        notes.details.push(if is_degrees { "great-circle metres" } else { "straight-line distances" }.into());
        let layout = Layout::new(self.positions().map(Some).collect(), is_degrees);
        let (names, aliases) = self.names(notes);
        Ok(Draft { layout: Some(layout), aliases, ..complete_graph(self.points, is_degrees, names)? })
    }

    /// The names of the nodes, and their aliases. Where labels repeat or lack, each point keeps its number as an alias.
    fn names(&mut self, notes: &mut Notes) -> (Vec<String>, Vec<String>) {
        let distinct = self.distinct_label_count();
        let (labels, numbers) = (std::mem::take(&mut self.labels), || numbered(1, self.points.len()));
        if distinct == self.points.len() {
            return (labels, Vec::new());
        }
        let is_number = |label: &String| label.parse().is_ok_and(|number: usize| number <= self.points.len());
        let are_names = self.has_name_heading || 4 * distinct >= 3 * self.points.len();
        if !are_names || labels.iter().any(is_number) {
            if are_names {
                let finding = "some names repeat or lack, so the points are numbered from 1 instead";
                notes.warn(say!("{}; {} chooses another column", finding, Setting::Name));
            }
            return (numbers(), Vec::new());
        }
        notes.details.push("repeated or missing names numbered".into());
        (names::made_distinct(labels), numbers())
    }

    /// Places on a map have decimals. Points that are made up tend to fill a box that starts at zero or lies around it.
    pub fn could_be_degrees(&self) -> bool {
        let values = |axis: usize| self.points.iter().map(move |point| point[axis]);
        let ranges = [0, 1].map(|axis| (range(values(axis))[0], extent(values(axis))));
        let side = ranges[0].1.max(ranges[1].1);
        let is_boxed = |share: f64| {
            ranges
                .iter()
                .all(|&(low, _)| (low + share * side).abs() <= side / 4.0 && (share > 0.0 || low >= 0.0))
        };
        let all = || values(0).chain(values(1));
        (self.fits_globe([0, 1]) || self.fits_globe([1, 0]))
            && values(2).all(|height| height == 0.0)
            && all().any(|value| value.fract() != 0.0)
            && all().any(|value| value.abs() > 1.0)
            && !is_boxed(0.0)
            && !is_boxed(0.5)
    }

    /// Whether these two axes could be the longitude and the latitude.
    pub fn fits_globe(&self, [x, y]: [usize; 2]) -> bool {
        self.points.iter().all(|point| is_on_globe([point[x], point[y]]) && point[x].abs() <= 180.0)
    }

    /// Places the nodes that the labels name or, if none does, the nodes 1, 2, 3 in the order of the points.
    pub fn layout_of(&self, lookup: &Lookup, notes: &mut Notes) -> Parsed<Layout> {
        let mut positions = vec![None; lookup.names().len()];
        for ((name, position), &line) in self.labels.iter().zip(self.positions()).zip(&self.lines) {
            let Some(node) = lookup.find(name) else { continue };
            if positions[node as usize].replace(position).is_some_and(|earlier| earlier != position) {
                return Err(Fault::at(line, format!("node {} is given two positions", quoted(name))));
            }
        }
        if positions.iter().all(Option::is_none) {
            if lookup.names() != numbered(1, self.points.len()) {
                return Err(match self.labels.first() {
                    Some(first) => {
                        Fault::at(self.lines[0], format!("no row names a node: {}", lookup.unknown(first)))
                    }
                    None => Fault::new("no column names the nodes; expected name,x,y or name,lat,lon"),
                });
            }
            notes.warn("no row names a node, so the points are taken to be in the order of the nodes");
            positions = self.positions().map(Some).collect();
        }
        Ok(Layout::new(positions, self.frame == Frame::Degrees))
    }
}

/// The middle of the box around an outline, which is not empty. `None` if that holds most of `points`, and so is their region.
pub(crate) fn centre_of_outline(ring: &[[f64; 2]], points: &[[f64; 2]]) -> Option<[f64; 2]> {
    /// As many points as show whether it is a region.
    const SAMPLE: usize = 100;
    let ranges = [0, 1].map(|axis| range(ring.iter().map(|corner| corner[axis])));
    let sample = &points[..points.len().min(SAMPLE)];
    let is_inside =
        |point: &&Position| (0..2).all(|axis| (ranges[axis][0]..=ranges[axis][1]).contains(&point[axis]));
    let inside = sample.iter().filter(is_inside).count();
    (inside < 2 || 2 * inside <= sample.len()).then(|| ranges.map(|[low, high]| low.midpoint(high)))
}

/// The points are `[x, y, z]` or, if `geographic`, `[longitude, latitude, 0]`.
fn complete_graph(points: Vec<[f64; 3]>, geographic: bool, names: Vec<String>) -> Parsed<Draft> {
    let (points, decimals) = scaled(points, geographic)?;
    let scale = Scale { decimals, loss: Loss::Digits, ..Scale::default() };
    let source = Source { unit: geographic.then_some("m"), ..Source::new(scale, || Unrounded::Distances) };
    Ok(Draft::of_networks(names, Networks::new(Network::Points(points), source)))
}

/// Points whose rounded distances are in units of `10^-decimals`.
fn scaled(mut points: Vec<[f64; 3]>, geographic: bool) -> Parsed<(Points, u32)> {
    let widest = (0..3).map(|axis| extent(points.iter().map(|point| point[axis]))).fold(0.0, f64::max);
    let span = if geographic { widest.to_radians() * EARTH_RADIUS } else { widest };
    let finest = if geographic { 3 } else { scale::MAX_DECIMALS };
    let decimals = (0..finest)
        .find(|&decimals| span == 0.0 || span / scale::step(decimals) >= SPAN_UNITS)
        .unwrap_or(finest);
    let factor = 10u64.pow(decimals) as f64;
    if geographic {
        points.iter_mut().for_each(|point| point.swap(0, 1));
        return Ok((Points::new(points, Metric::GreatCircle { radius: EARTH_RADIUS * factor })?, decimals));
    }
    // Far from the origin, scaling alone would lose the last digits.
    let origin = [0, 1, 2].map(|axis| points.iter().map(|point| point[axis]).fold(f64::MAX, f64::min));
    points.iter_mut().for_each(|point| *point = [0, 1, 2].map(|axis| (point[axis] - origin[axis]) * factor));
    Ok((Points::new(points, Metric::Euclidean)?, decimals))
}
