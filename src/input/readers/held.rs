//! Reads what a program holds. It takes the same way as a file's content, so every option applies to it.

use rayon::prelude::*;

use crate::Instance;
use crate::input::names::numbered;
use crate::input::network::grid::{Grid, Part};
use crate::input::network::layout::is_on_globe;
use crate::input::network::roads::Listing;
use crate::input::network::ways;
use crate::input::network::ways::Dialect;
use crate::input::table::sheet::{Origin, flat};
use crate::input::{
    Cell, Column, Content, Costs, Draft, Fault, Format, Found, Frame, Graph, Notes, Options, Parsed, Places,
    Position, Road, Roads, Setting, Sheet, Values, counted, limits, number, quoted, say,
};
use crate::instance::Decimal;

pub(crate) fn content(values: Values) -> Parsed<Content> {
    let (headings, columns, row_names) = match values {
        Values::Table { headings, columns, row_names } => {
            (headings, columns.into_iter().map(Column::Texts).collect(), row_names)
        }
        Values::Frame { headings, columns, row_names } => (headings, columns, row_names),
        values => return Ok(Content::Values(values)),
    };
    let length = |column: &Column| match column {
        Column::Texts(cells) => cells.len(),
        Column::Wholes(cells) => cells.len(),
        Column::Floats(cells) => cells.len(),
    };
    let row_count = columns.first().map_or(0, length);
    if row_count == 0 {
        return Err(Fault::new("the table has no rows"));
    }
    let has_headings = !headings.is_empty();
    if (has_headings && headings.len() != columns.len())
        || columns.iter().any(|column| length(column) != row_count)
    {
        return Err(Fault::new(
            "each column needs as many cells as the first, and a heading if that has one",
        ));
    }
    let mut sheet = Sheet::empty("", Origin::Columns { has_headings });
    sheet.headings = headings.iter().map(|heading| flat(heading).trim().into()).collect();
    sheet.row_names = row_names;
    for row in 0..row_count {
        for (index, column) in columns.iter().enumerate() {
            match column {
                Column::Texts(cells) => sheet.put(index, &cells[row].as_str().into()),
                Column::Wholes(cells) => {
                    sheet.put(index, &Cell::Number(itoa::Buffer::new().format(cells[row])))
                }
                Column::Floats(cells) if cells.value(row).is_nan() => {}
                Column::Floats(Costs::Double(cells)) => {
                    sheet.put(index, &Cell::Number(&cells[row].to_string()))
                }
                Column::Floats(Costs::Single(cells)) => {
                    sheet.put(index, &Cell::Number(&cells[row].to_string()))
                }
            }
        }
        sheet.end_row(row + 1, columns.len())?;
    }
    Ok(Content::Sheets(vec![sheet]))
}

pub(crate) fn read(values: &Values, options: &Options, notes: &mut Notes) -> Parsed<Found> {
    match values {
        Values::Graph(graph) => Ok(Found::Graph(Format::Edges, graph.draft(options, notes)?)),
        Values::Matrix { names, costs } => {
            let (grid, part) = grid(names, costs, options)?;
            notes.taken.insert(Setting::Absent);
            Ok(Found::Graph(Format::Matrix, grid.into_draft(part, names.clone(), options.undirected)))
        }
        Values::Points { names, points, is_geographic } => {
            places(names, points, *is_geographic).map(Found::Places)
        }
        _ => Err(Fault::new("this only names nodes, and has no costs or positions").unrecognised()),
    }
}

impl Costs {
    fn len(&self) -> usize {
        match self {
            Self::Double(costs) => costs.len(),
            Self::Single(costs) => costs.len(),
        }
    }

    fn value(&self, index: usize) -> f64 {
        match self {
            Self::Double(costs) => costs[index],
            Self::Single(costs) => costs[index].into(),
        }
    }

    /// `None` for infinity, which is no edge.
    #[inline]
    fn decimal(&self, index: usize) -> Parsed<Option<Decimal>> {
        match self {
            _ if self.value(index) == f64::INFINITY => Ok(None),
            Self::Double(costs) => number::of_float(costs[index]).map(Some),
            Self::Single(costs) => number::of_float(costs[index]).map(Some),
        }
    }
}

impl Graph {
    fn draft(&self, options: &Options, notes: &mut Notes) -> Parsed<Draft> {
        let count = self.names.len();
        if !(1..=Instance::MAX_NODES).contains(&count) {
            return Err(Fault::new(format!("a graph has 1 to {} nodes, not {count}", Instance::MAX_NODES)));
        }
        let has_costs = options.unit_costs || self.costs.len() == self.ends.len();
        if !has_costs || self.ends.iter().flatten().any(|&end| end as usize >= count) {
            return Err(Fault::new("each edge needs two of the graph's nodes, and a cost"));
        }
        let mut roads = Roads { courses: self.courses.clone(), ..Roads::default() };
        for (edge, ends) in self.ends.iter().enumerate() {
            self.road(edge, options).and_then(|road| roads.push(road, 0)).map_err(|fault| {
                let [from, to] = ends.map(|end| quoted(&self.names[end as usize]));
                fault.within(format!("the edge from {from} to {to}"))
            })?;
        }
        notes.unit = self.unit;
        notes.taken.extend([Setting::Required, Setting::Directed]);
        let placed = |positions: &[Position]| {
            let is_finite = |position: &Position| position.iter().all(|value| value.is_finite());
            Vec::from_iter((0..count).map(|node| positions.get(node).copied().filter(is_finite)))
        };
        let mut draft = Draft::of_roads(self.names.clone(), roads);
        draft.draw(placed(&self.positions), [placed(&self.degrees)], &self.crs);
        Ok(draft)
    }

    fn road(&self, edge: usize, options: &Options) -> Parsed<Road> {
        let cost = if options.unit_costs { Some(Decimal::ONE) } else { self.costs.decimal(edge)? };
        let mut road = Road::new(self.ends[edge], cost, self.is_directed);
        if self.one_way.get(edge).is_some_and(|cell| ways::says_one_way(cell, Dialect::default())) {
            road.listing = Listing::Street;
        }
        self.marks
            .get(edge)
            .filter(|_| options.requires_edges())
            .map_or(Ok(road), |mark| road.marked(mark, 0))
    }
}

/// Of a symmetric matrix, half is read.
fn grid(names: &[String], costs: &Costs, options: &Options) -> Parsed<(Grid, Part)> {
    let count = names.len();
    limits::check(count, limits::MAX_MATRIX_NODES, "rows", 0).map_err(|fault| Fault::new(fault.cause))?;
    if count == 0 || costs.len() != count * count {
        return Err(Fault::new(format!(
            "there are {} for {}",
            counted(costs.len(), "cost"),
            counted(count, "row")
        )));
    }
    let absent = options.absent_word().map(str::parse::<f64>).transpose();
    let absent =
        absent.map_err(|_| Fault::new(say!("{} must be a number, as the costs are", Setting::Absent)))?;
    let absent = absent.map(|it| if matches!(costs, Costs::Single(_)) { f64::from(it as f32) } else { it });
    let is_absent =
        |value: f64| absent.is_some_and(|absent| absent == value || (absent.is_nan() && value.is_nan()));
    let is_symmetric =
        (0..count).all(|u| (0..u).all(|v| costs.value(u * count + v) == costs.value(v * count + u)));
    let row = |u: usize| {
        let cell = |v: usize| match costs.decimal(u * count + v) {
            _ if is_absent(costs.value(u * count + v)) => Ok(None),
            Ok(cost) => Ok(options.in_matrix(cost)),
            Err(fault) => {
                let advice = say!("; if it stands for no edge, name it with {}", Setting::Absent);
                Err(fault.adding(advice).within(format!("row {}, column {}", names[u], names[v])))
            }
        };
        (0..if is_symmetric { u } else { count }).filter(|&v| v != u).map(cell).collect::<Parsed<Vec<_>>>()
    };
    // Collecting all rows first makes the fault that is reported the first.
    let rows: Vec<_> = (0..count).into_par_iter().map(row).collect();
    let grid = Grid(rows.into_iter().collect::<Parsed<Vec<_>>>()?.concat());
    Ok((grid, if is_symmetric { Part::Lower } else { Part::Full }))
}

pub(crate) fn places(names: &[String], points: &[[f64; 3]], is_geographic: bool) -> Parsed<Places> {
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
    Ok(Places {
        frame,
        points: points.to_vec(),
        lines: (1..=points.len()).collect(),
        labels,
        has_name_heading: true,
    })
}
