//! TSPLIB 95: TSP and ATSP instances, and tours.

mod document;
mod weights;

pub(crate) use document::is_keyword_line;
use document::{Document, Section};

use crate::input::names::numbered;
use crate::input::network::derive::Networks;
use crate::input::network::layout::{extent, is_on_globe};
use crate::input::text::filled_lines;
use crate::input::{
    Draft, Fault, Layout, Notation, Notes, Options, Parsed, Setting, coordinate, counted, limits, number,
    quoted, say,
};
use crate::instance::Source;
use crate::{Edge, Metric, Network, Points};

pub(crate) fn read(text: &str, options: &Options, notes: &mut Notes) -> Parsed<Draft> {
    let document = Document::parse(text)?;
    check_problem(&document, options)?;
    let dimension = document.require("DIMENSION")?;
    let count = number::whole(dimension.text, "DIMENSION", dimension.line)?;
    limits::check_declared_nodes(count, text, dimension.line)?;
    if let Some(section) = document.get("EDGE_DATA_SECTION").filter(|_| options.unit_costs) {
        let edges =
            listed_pairs(&document, section, count, 1)?.into_iter().map(|(u, v)| Edge { u, v, cost: 1 });
        return Ok(of_network(1, count, Network::Sparse(edges.collect())));
    }
    if options.unit_costs {
        return Err(Fault::new(say!(
            "{} applies to graphs that list their edges, and this one is complete",
            Setting::UnitCosts
        )));
    }
    let weight_type = document.require("EDGE_WEIGHT_TYPE")?;
    let kind = weight_type.word();
    notes.details.push(kind.clone());
    notes.unit = (kind == "GEO").then_some("km");
    let scale = scale(&document, &kind)?;

    let (mut draft, first) = if kind == "EXPLICIT" {
        let mut draft = weights::explicit(&document, count, options.undirected, notes)?;
        draft.layout = drawn_from(document.get("NODE_COORD_SECTION"), count, notes);
        (draft, 1)
    } else {
        let rule = Rule::named(&kind).ok_or_else(|| {
            Fault::at(weight_type.line, format!("the weight type {} has no standard formula", quoted(&kind)))
        })?;
        let section = document.require("NODE_COORD_SECTION")?;
        let is_solid = kind.ends_with("3D") || kind.starts_with("XRAY");
        let (mut coordinates, first) = read_coordinates(section, count, if is_solid { 3 } else { 2 })?;
        let layout = layout_of(&coordinates, kind == "GEO");
        coordinates.iter_mut().flatten().for_each(|value| *value *= scale);
        let network = match rule {
            Rule::Formula(metric) => {
                warn_of_coarse_rounding(&coordinates, &kind, notes);
                Network::Points(Points::new(coordinates, metric)?)
            }
            Rule::Xray(speeds) => Network::Matrix(weights::xray(coordinates, speeds, dimension.line)?),
        };
        (Draft { layout: Some(layout), ..of_network(first, count, network) }, first)
    };
    draft.layout = drawn_from(document.get("DISPLAY_DATA_SECTION"), count, notes).or(draft.layout);
    if let Some((section, networks)) = document.get("EDGE_DATA_SECTION").zip(draft.networks.as_mut()) {
        let pairs = listed_pairs(&document, section, count, first)?;
        for costed in networks.each() {
            costed.network = only_between(&pairs, &costed.network);
        }
    }
    Ok(draft)
}

fn of_network(first: usize, count: usize, network: Network) -> Draft {
    Draft::of_networks(numbered(first, count), Networks::new(network, Source::default()))
}

/// The node numbers of a tour file, with their lines.
pub(crate) fn tour_words(text: &str) -> Parsed<Vec<(usize, &str)>> {
    let document = Document::parse(text)?;
    let mut words = document.require("TOUR_SECTION")?.words();
    let tour = words.by_ref().take_while(|&(_, word)| word != "-1").collect();
    match words.find(|&(_, word)| word != "-1") {
        Some((line, _)) => Err(Fault::at(line, "a second tour starts here; give one at a time")),
        None => Ok(tour),
    }
}

fn check_problem(document: &Document, options: &Options) -> Parsed<()> {
    if let Some(problem) = document.get("TYPE") {
        match problem.word().as_str() {
            "TSP" | "STSP" | "ATSP" => {}
            "HCP" if options.unit_costs => {}
            "HCP" => {
                return Err(Fault::at(
                    problem.line,
                    say!("this graph has no costs; with {} each edge costs 1", Setting::UnitCosts),
                ));
            }
            "TOUR" => return Err(Fault::at(problem.line, "this is a tour, not an instance")),
            other => {
                let cause =
                    format!("the problem type is {}, but only TSP and ATSP are solved", quoted(other));
                return Err(Fault::at(problem.line, cause));
            }
        }
    }
    for keyword in ["SALESMEN", "VEHICLES", "DISTANCE"] {
        if let Some(part) = document.get(keyword).filter(|part| keyword == "DISTANCE" || part.word() != "1") {
            let cause = format!(
                "{keyword} is not supported, as gtsp plans one route of any length; delete it to get that"
            );
            return Err(Fault::at(part.line, cause));
        }
    }
    match document.get("FIXED_EDGES_SECTION") {
        Some(section) if section.words().any(|(_, word)| word != "-1") => Err(Fault::at(
            section.line,
            "fixed edges are not supported; delete the FIXED_EDGES_SECTION to solve without them",
        )),
        _ => Ok(()),
    }
}

/// LKH's factor on the distances, before they are rounded.
fn scale(document: &Document, kind: &str) -> Parsed<f64> {
    let Some(part) = document.get("SCALE") else { return Ok(1.0) };
    let factor = number::whole(part.text, "SCALE", part.line)?;
    let is_linear = kind.ends_with("_2D") || kind.ends_with("_3D") || kind == "ATT";
    if factor == 0 || (factor > 1 && !is_linear) {
        return Err(Fault::at(
            part.line,
            format!("a SCALE of {factor} is not supported with {}", quoted(kind)),
        ));
    }
    Ok(factor as f64)
}

enum Rule {
    Formula(Metric),
    /// The speeds of a diffractometer's three motors.
    Xray([f64; 3]),
}

impl Rule {
    fn named(kind: &str) -> Option<Self> {
        Some(match kind {
            "EUC_2D" | "EUC_3D" => Self::Formula(Metric::Euclidean),
            "MAN_2D" | "MAN_3D" => Self::Formula(Metric::Manhattan),
            "MAX_2D" | "MAX_3D" => Self::Formula(Metric::Maximum),
            "CEIL_2D" => Self::Formula(Metric::EuclideanCeiling),
            "ATT" => Self::Formula(Metric::PseudoEuclidean),
            "GEO" => Self::Formula(Metric::TsplibGeo),
            "XRAY1" => Self::Xray([1.0, 1.0, 1.0]),
            "XRAY2" => Self::Xray([1.25, 1.5, 1.15]),
            _ => return None,
        })
    }
}

/// The coordinates in the order of the nodes' numbers, and the first number, which may be 0.
fn read_coordinates(section: Section, count: usize, axes: usize) -> Parsed<(Vec<[f64; 3]>, usize)> {
    let rows = filled_lines(section.text).map(|(offset, row)| (section.line + offset - 1, row));
    let first = usize::from(!rows.clone().any(|(_, row)| row.split_whitespace().next() == Some("0")));
    let mut coordinates = vec![None; count];
    for (line, row) in rows {
        let mut words = row.split_whitespace();
        let node = number::node_index(words.next().unwrap_or(""), first, count, line)?;
        let mut point = [0.0; 3];
        for value in &mut point[..axes] {
            *value = coordinate::value(words.next().unwrap_or(""), Notation::Unsure, line)?;
        }
        if words.next().is_some() {
            return Err(Fault::at(
                line,
                format!("expected a node number and {axes} coordinates, and no more"),
            ));
        }
        if coordinates[node as usize].replace(point).is_some() {
            return Err(Fault::at(line, format!("node {} is listed twice", node as usize + first)));
        }
    }
    let found: Vec<_> = coordinates.into_iter().flatten().collect();
    if found.len() < count {
        let cause = format!("DIMENSION is {count}, but this section has {}", counted(found.len(), "node"));
        return Err(Fault::at(section.line, cause));
    }
    Ok((found, first))
}

/// Coordinates that serve only for drawing are no reason to refuse a file.
fn drawn_from(section: Option<Section>, count: usize, notes: &mut Notes) -> Option<Layout> {
    let section = section?;
    match read_coordinates(section, count, 2)
        .or_else(|fault| read_coordinates(section, count, 3).or(Err(fault)))
    {
        Ok((coordinates, _)) => Some(layout_of(&coordinates, false)),
        Err(fault) => {
            let line = fault.line.unwrap_or(section.line);
            notes.warn(say!("the coordinates for drawing are ignored: line {}: {}", line, fault.cause));
            None
        }
    }
}

fn layout_of(coordinates: &[[f64; 3]], is_geo: bool) -> Layout {
    let degrees = |degrees_minutes: f64| degrees_minutes.trunc() + degrees_minutes.fract() * 5.0 / 3.0;
    let position = |&[a, b, _]: &[f64; 3]| if is_geo { [degrees(b), degrees(a)] } else { [a, b] };
    let geographic = is_geo && coordinates.iter().map(position).all(is_on_globe);
    Layout::new(coordinates.iter().map(position).map(Some).collect(), geographic)
}

fn warn_of_coarse_rounding(coordinates: &[[f64; 3]], kind: &str, notes: &mut Notes) {
    let span = (0..3).map(|axis| extent(coordinates.iter().map(|point| point[axis]))).fold(0.0, f64::max);
    let has_fractions = coordinates.iter().flatten().any(|value| value.fract() != 0.0);
    if kind != "GEO" && has_fractions && span > 0.0 && span < 3.0 * (coordinates.len() as f64).sqrt() {
        notes.warn(format!(
            "{kind} rounds each distance to a whole number, and these points lie so close that little is \
             left of it; scale them up, or give them as a CSV file of x,y"
        ));
    }
}

/// The edges between `pairs`, at their costs in a complete graph.
fn only_between(pairs: &[(u32, u32)], complete: &Network) -> Network {
    let edge = |(u, v): (u32, u32)| match complete {
        Network::Matrix(matrix) => Edge { u, v, cost: matrix.cost(u, v) },
        Network::Points(points) => Edge { u, v, cost: points.cost(u, v) },
        Network::Sparse(_) | Network::Arcs(_) => unreachable!("TSPLIB has no word for an absent cost"),
    };
    match complete {
        Network::Matrix(matrix) if !matrix.is_symmetric() => {
            Network::Arcs(pairs.iter().flat_map(|&(u, v)| [(u, v), (v, u)]).map(edge).collect())
        }
        _ => Network::Sparse(pairs.iter().copied().map(edge).collect()),
    }
}

fn listed_pairs(
    document: &Document,
    section: Section,
    count: usize,
    first: usize,
) -> Parsed<Vec<(u32, u32)>> {
    let format = document.require("EDGE_DATA_FORMAT")?;
    let is_adjacency = match format.word().as_str() {
        "ADJ_LIST" => true,
        "EDGE_LIST" => false,
        _ => return Err(Fault::at(format.line, "the EDGE_DATA_FORMAT must be EDGE_LIST or ADJ_LIST")),
    };
    // A third number would be a cost, which the format does not have.
    let is_odd = |(_, row): &(usize, &str)| {
        !is_adjacency && row.split_whitespace().filter(|&word| word != "-1").count() == 3
    };
    if let Some((offset, _)) = filled_lines(section.text).find(is_odd) {
        let cause = "this line has three numbers, but an edge is two nodes; give \
         edges with costs as a table of from,to,cost";
        return Err(Fault::at(section.line + offset - 1, cause));
    }
    let (mut pairs, mut from) = (Vec::new(), None);
    for (line, word) in section.words() {
        if word == "-1" && (is_adjacency || from.is_none()) {
            from = None;
            continue;
        }
        let node = number::node_index(word, first, count, line)?;
        pairs.extend(from.map(|from: u32| (from.min(node), from.max(node))));
        from = if is_adjacency { from.or(Some(node)) } else { from.xor(Some(node)) };
    }
    if section.words().last().is_none_or(|(_, word)| word != "-1") {
        return Err(Fault::at(section.line, "this section is cut short: it does not end with -1"));
    }
    pairs.sort_unstable();
    pairs.dedup();
    Ok(pairs)
}
