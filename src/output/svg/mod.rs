//! A picture of the graph, the stops and the route.

mod sheet;

use std::io::{self, Write};

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Report, describe, names};
use crate::{Edge, Network, Route};
use sheet::Sheet;

// Blue and orange stay apart for colour-blind readers; width tells them apart in grey.
const UNUSED: &str = "#b9c0c8";
const ONCE: &str = "#1f6fb5";
const TWICE: &str = "#e8730c";
const INK: &str = "#1c2430";
const START: &str = "#149447";
const END: &str = "#c4262e";

/// More names than this would hide the route. Every stop still has its name as a tooltip.
const MAX_LABELS: usize = 40;
/// The rough width and height of a letter.
const LETTER: [f64; 2] = [7.5, 14.0];
/// XML parsers limit the length of an attribute.
const LINES_PER_PATH: usize = 2000;

pub(super) fn write(report: &Report, route: &Route, out: &mut dyn Write) -> io::Result<()> {
    let sheet = Sheet::new(report, route);
    let placed: Vec<u32> = route.walk.iter().copied().filter(|&node| sheet.node(node).is_some()).collect();
    let legs: Vec<(u32, u32)> = placed.windows(2).map(|leg| (leg[0], leg[1])).collect();
    let edges = match report.instance.network() {
        Network::Sparse(edges) => edges.as_slice(),
        _ => &[],
    };
    let [unused, once, twice] = by_passes(edges, &legs);
    let stops = report.stops_in_order(route);
    let pen = (36.0 / (placed.len() as f64).sqrt()).clamp(0.4, 3.0);
    let mut picture = Picture { report, route, sheet, pen, out };

    picture.begin(!unused.is_empty(), !twice.is_empty())?;
    picture.lines(
        "unused",
        UNUSED,
        (0.5 * pen).min(60.0 / (unused.len() as f64).sqrt()).max(0.3),
        &unused,
    )?;
    picture.lines("once", ONCE, pen, &once)?;
    picture.lines("twice", TWICE, 1.7 * pen, &twice)?;
    picture.arrows(&once)?;
    picture.stops(&stops)?;
    if stops.len() <= MAX_LABELS {
        picture.labels(&stops)?;
    }
    writeln!(picture.out, "</svg>")
}

/// The edges that `legs` pass never, once (in the order and direction of travel) and more often.
fn by_passes(edges: &[Edge], legs: &[(u32, u32)]) -> [Vec<(u32, u32)>; 3] {
    let unordered = |(u, v): (u32, u32)| (u.min(v), u.max(v));
    let mut passes = FxHashMap::default();
    legs.iter().for_each(|&leg| *passes.entry(unordered(leg)).or_insert(0) += 1);
    let mut drawn = FxHashSet::default();
    let mut classes = [Vec::new(), Vec::new(), Vec::new()];
    for pair in legs.iter().copied().chain(edges.iter().map(|edge| (edge.u, edge.v))) {
        if drawn.insert(unordered(pair)) {
            classes[passes.get(&unordered(pair)).map_or(0, |&count| usize::min(count, 2))].push(pair);
        }
    }
    classes
}

struct Picture<'a> {
    report: &'a Report<'a>,
    route: &'a Route,
    sheet: Sheet,
    /// The width of the route's line, which sets the size of all else.
    pen: f64,
    out: &'a mut dyn Write,
}

impl Picture<'_> {
    fn begin(&mut self, any_unused: bool, any_twice: bool) -> io::Result<()> {
        let (report, out) = (self.report, &mut *self.out);
        let Sheet { width, height, .. } = self.sheet;
        let verdict = report.verdict(self.route);
        let mut caption = describe(report.instance, &report.problem);
        if self.sheet.schematic {
            caption += "; positions estimated from the costs";
        } else if self.route.walk.iter().any(|&node| self.sheet.node(node).is_none()) {
            caption += "; nodes without coordinates left out";
        }
        let caption = names::xml(&caption);
        writeln!(
            out,
            r#"<svg xmlns="http://www.w3.org/2000/svg" version="1.1" width="{width}" height="{height}" viewBox="0 0 {width} {height}" font-family="sans-serif" font-size="13" fill="{INK}">
<title>{verdict}</title>
<rect width="100%" height="100%" fill="white"/>
<text x="20" y="28" font-size="18" font-weight="bold">{verdict}</text>
<text x="20" y="47">{caption}</text>"#
        )?;
        let line = |colour, width| format!(r#"<path d="M0 0h18" stroke="{colour}" stroke-width="{width}"/>"#);
        let dot = |colour, radius| format!(r#"<circle cx="12" r="{radius}" fill="{colour}"/>"#);
        let keys = [
            (true, dot(START, 6), "start"),
            (self.route.walk.first() != self.route.walk.last(), dot(END, 6), "end"),
            (true, dot(INK, 3), "stop"),
            (true, line(ONCE, 3.0), "walked once"),
            (any_twice, line(TWICE, 5.0), "walked twice"),
            (any_unused, line(UNUSED, 1.5), "not walked"),
        ];
        let mut x = 14;
        for (_, symbol, meaning) in keys.into_iter().filter(|key| key.0) {
            writeln!(
                out,
                r#"<g transform="translate({x} 64)">{symbol}<text x="24" y="4">{meaning}</text></g>"#
            )?;
            x += 40 + 7 * meaning.len();
        }
        Ok(())
    }

    fn lines(&mut self, id: &str, colour: &str, width: f64, edges: &[(u32, u32)]) -> io::Result<()> {
        let style = r#"fill="none" stroke-linecap="round" stroke-linejoin="round""#;
        writeln!(self.out, r#"<g id="{id}" stroke="{colour}" stroke-width="{width:.2}" {style}>"#)?;
        for chunk in edges.chunks(LINES_PER_PATH) {
            write!(self.out, r#"<path d=""#)?;
            for line in chunk.iter().filter_map(|&(u, v)| self.sheet.line(u, v)) {
                for (index, [x, y]) in line.into_iter().enumerate() {
                    write!(self.out, "{}{x:.1} {y:.1}", if index == 0 { 'M' } else { 'L' })?;
                }
            }
            writeln!(self.out, r#""/>"#)?;
        }
        writeln!(self.out, "</g>")
    }

    /// Shows the direction of travel now and then, where a straight stretch has room for it.
    fn arrows(&mut self, legs: &[(u32, u32)]) -> io::Result<()> {
        let size = 1.5 + 1.4 * self.pen;
        let mut travelled = f64::INFINITY;
        writeln!(self.out, r#"<g id="direction" fill="{ONCE}">"#)?;
        for line in legs.iter().filter_map(|&(u, v)| self.sheet.line(u, v)) {
            for stretch in line.windows(2) {
                let [dx, dy] = [0, 1].map(|axis| stretch[1][axis] - stretch[0][axis]);
                let length = dx.hypot(dy);
                travelled += length;
                if length > 5.0 * size && travelled > 22.0 * size {
                    travelled = 0.0;
                    let (x, y, turn) = (stretch[0][0] + dx / 2.0, stretch[0][1] + dy / 2.0, dy.atan2(dx));
                    let pose =
                        format!("translate({x:.1} {y:.1})rotate({:.0})scale({size:.1})", turn.to_degrees());
                    writeln!(self.out, r#"<path d="M1 0L-1 .9V-.9z" transform="{pose}"/>"#)?;
                }
            }
        }
        writeln!(self.out, "</g>")
    }

    fn stops(&mut self, stops: &[u32]) -> io::Result<()> {
        // Stops that are a choice among the nodes deserve more notice than every junction does.
        let chosen = stops.len() < self.report.instance.node_count();
        let radius =
            if chosen { (50.0 / (stops.len() as f64).sqrt()).clamp(1.0, 5.0) } else { 1.1 * self.pen };
        writeln!(self.out, r#"<g id="stops">"#)?;
        for &stop in stops {
            self.dot(stop, &format!(r#"r="{radius:.1}""#))?;
        }
        writeln!(self.out, "</g>")?;
        let (start, end) = (self.route.walk[0], self.route.walk[self.route.walk.len() - 1]);
        if end != start {
            self.dot(end, &format!(r#"id="end" r="8" fill="{END}" stroke="white" stroke-width="2""#))?;
        }
        self.dot(start, &format!(r#"id="start" r="8" fill="{START}" stroke="white" stroke-width="2""#))
    }

    fn dot(&mut self, node: u32, style: &str) -> io::Result<()> {
        let Some([x, y]) = self.sheet.node(node) else { return Ok(()) };
        let name = names::xml(self.report.name(node));
        writeln!(self.out, r#"<circle cx="{x:.1}" cy="{y:.1}" {style}><title>{name}</title></circle>"#)
    }

    /// Names each stop at the first of its four corners that is free, if any is.
    fn labels(&mut self, stops: &[u32]) -> io::Result<()> {
        writeln!(self.out, r#"<g id="names" stroke="white" stroke-width="3" paint-order="stroke">"#)?;
        let mut taken: Vec<[f64; 3]> = Vec::new();
        for &stop in stops {
            let Some([x, y]) = self.sheet.node(stop) else { continue };
            let name = self.report.name(stop);
            let length = LETTER[0] * name.chars().count() as f64;
            let is_free = |&(left, base): &(f64, f64)| {
                let clear = |&[from, to, line]: &[f64; 3]| {
                    to < left || left + length < from || (line - base).abs() > LETTER[1]
                };
                left > 0.0 && left + length < self.sheet.width && taken.iter().all(clear)
            };
            let (right, left, above, below) = (x + 7.0, x - 7.0 - length, y - 7.0, y + 17.0);
            let corners = [(right, above), (right, below), (left, above), (left, below)];
            if let Some((x, y)) = corners.into_iter().find(is_free) {
                taken.push([x, x + length, y]);
                writeln!(self.out, r#"<text x="{x:.1}" y="{y:.1}">{}</text>"#, names::xml(name))?;
            }
        }
        writeln!(self.out, "</g>")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_edge_walked_twice_the_same_way_is_drawn_once_as_doubled() {
        let edges =
            [(0, 1), (0, 2), (1, 2), (0, 3), (1, 3), (2, 3), (3, 2)].map(|(u, v)| Edge { u, v, cost: 1 });
        let [unused, once, twice] = by_passes(&edges, &[(1, 0), (0, 2), (2, 1), (1, 0), (0, 3), (3, 1)]);
        assert_eq!((unused, twice), (vec![(2, 3)], vec![(1, 0)]));
        assert_eq!(once, [(0, 2), (2, 1), (0, 3), (3, 1)]);
    }
}
