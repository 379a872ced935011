//! Reads what a program holds. It takes the same way as a file's content, so every option applies to it.

mod costs;
mod graph;

use std::ops::Range;
use std::{panic, thread};

use super::description::Notes;
use super::error::{Fault, Parsed, counted};
use super::file::Content;
use super::found::Found;
use super::grid::{Grid, Part};
use super::layout::is_on_globe;
use super::names::numbered;
use super::places::{Frame, Places};
use super::request::Request;
use super::table::sheet::{Origin, Sheet};
use super::values::{Costs, Values};
use super::{Format, limits, zeros};
use crate::Instance;
use crate::instance::Decimal;

pub(super) fn content(values: Values) -> Parsed<Content> {
    let Values::Table { headings, columns, row_names } = values else { return Ok(Content::Values(values)) };
    let row_count = columns.first().map_or(0, Vec::len);
    if row_count == 0 {
        return Err(Fault::new("the table has no rows"));
    }
    let has_headings = !headings.is_empty();
    if (has_headings && headings.len() != columns.len())
        || columns.iter().any(|column| column.len() != row_count)
    {
        return Err(Fault::new(
            "each column needs as many cells as the first, and a heading if that has one",
        ));
    }
    let mut sheet = Sheet { row_names, ..Sheet::empty("", Origin::Columns { has_headings }) };
    if has_headings {
        sheet.push_filled_row(&Vec::from_iter(headings.iter().map(String::as_str)))?;
    }
    for row in 0..row_count {
        sheet.push_filled_row(&Vec::from_iter(columns.iter().map(|column| column[row].as_str())))?;
    }
    Ok(Content::Workbook(vec![sheet]))
}

pub(super) fn read(values: &Values, request: &Request, notes: &mut Notes) -> Parsed<Found> {
    match values {
        Values::Graph(graph) => Ok(Found::Graph(Format::Edges, graph.draft(&request.options, notes)?)),
        Values::Matrix { names, costs } => {
            let (grid, part) = grid(names, costs, request)?;
            let draft = grid.into_draft(part, names.clone(), request.options.undirected);
            notes.taken.absent = true;
            zeros::check(&draft, &request.options, notes)?;
            Ok(Found::Graph(Format::Matrix, draft))
        }
        Values::Points { names, points, is_geographic } => {
            places(names, points, *is_geographic).map(Found::Places)
        }
        Values::Table { .. } | Values::Names(_) | Values::Pairs(_) => {
            Err(Fault::unrecognised(None, "this only names nodes, and has no costs or positions"))
        }
    }
}

/// Of a symmetric matrix, half is read.
fn grid(names: &[String], costs: &Costs, Request { options, .. }: &Request) -> Parsed<(Grid, Part)> {
    let count = names.len();
    limits::check(count, limits::MAX_MATRIX_NODES, "rows", 0).map_err(|fault| Fault::new(fault.cause))?;
    if count == 0 || costs.len() != count * count {
        return Err(Fault::new(format!(
            "there are {} for {}",
            counted(costs.len(), "cost"),
            counted(count, "row")
        )));
    }
    let absent = options
        .absent
        .as_deref()
        .filter(|&absent| absent != zeros::NOTHING_ABSENT)
        .map(|absent| absent.trim().parse::<f64>());
    let absent = absent.transpose().map_err(|_| Fault::new("--absent must be a number, as the costs are"))?;
    let absent = absent.map(|absent| costs.nearest(absent));
    let is_absent = |value: f64| {
        value == f64::INFINITY
            || (options.unit_costs && value == 0.0)
            || absent.is_some_and(|absent| absent == value || (absent.is_nan() && value.is_nan()))
    };
    let is_symmetric =
        (0..count).all(|u| (0..u).all(|v| costs.value(u * count + v) == costs.value(v * count + u)));
    let at_cell = |u: usize, v: usize, fault: Fault| {
        let advice = "if it stands for no edge, name it with --absent";
        Fault::new(format!("row {}, column {}: {}; {advice}", names[u], names[v], fault.cause))
    };
    let read_rows = |rows: Range<usize>| {
        let mut grid = Grid::default();
        for u in rows {
            for v in (0..if is_symmetric { u } else { count }).filter(|&v| v != u) {
                let cost = (!is_absent(costs.value(u * count + v)))
                    .then(|| costs.decimal(u * count + v))
                    .transpose();
                let cost = cost.map_err(|fault| at_cell(u, v, fault))?;
                grid.push(cost.map(|cost| if options.unit_costs { Decimal::ONE } else { cost }));
            }
        }
        Parsed::Ok(grid)
    };
    // Two threads take about half of the cells each.
    let (middle, part) = if is_symmetric { (count * 7 / 10, Part::Lower) } else { (count / 2, Part::Full) };
    thread::scope(|scope| {
        let second = scope.spawn(|| read_rows(middle..count));
        let mut grid = read_rows(0..middle)?;
        grid.append(second.join().unwrap_or_else(|cause| panic::resume_unwind(cause))?);
        Ok((grid, part))
    })
}

fn places(names: &[String], points: &[[f64; 3]], is_geographic: bool) -> Parsed<Places> {
    if !(1..=Instance::MAX_NODES).contains(&points.len()) {
        return Err(Fault::new(format!(
            "there must be 1 to {} points, not {}",
            Instance::MAX_NODES,
            points.len()
        )));
    }
    let labels = if names.is_empty() { numbered(0, points.len()) } else { names.to_vec() };
    if labels.len() != points.len() {
        return Err(Fault::new(format!(
            "there are {} for {}",
            counted(labels.len(), "name"),
            counted(points.len(), "point")
        )));
    }
    for (label, &[x, y, z]) in labels.iter().zip(points) {
        if ![x, y, z].iter().all(|value| value.is_finite()) {
            return Err(Fault::new(format!("point {label}: a coordinate is not a finite number")));
        }
        if is_geographic && !is_on_globe([x, y]) {
            return Err(Fault::new(format!(
                "point {label}: latitude {y} and longitude {x} are not on the globe"
            )));
        }
    }
    let frame = if is_geographic { Frame::Degrees } else { Frame::Plane };
    let (points, lines) = (points.to_vec(), (1..=points.len()).collect());
    Ok(Places { frame, points, lines, labels, has_name_heading: true })
}
