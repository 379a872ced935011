//! The list of an input's streets, and which of them a route must walk: `--every-edge`, `--required` and `--required-edges`.

mod roads;

use rustc_hash::FxHashMap;

pub(super) use self::roads::Road;
use self::roads::{Demand, Laid};
use super::description::Notes;
use super::draft::Draft;
use super::edge_rows::EdgeRow;
use super::error::{Fault, Parsed, quoted};
use super::file::Content;
use super::layout::Layout;
use super::names::Lookup;
use super::request::{Request, Role};
use super::table::sheet::Sheet;
use super::values::Values;
use super::{Options, formats, json, table};
use crate::instance::scale::Travel;
use crate::instance::{Decimal, Source};
use crate::{Edge, Network, Street};

/// The most nodes of a complete graph whose every edge is listed.
const MAX_LISTED_NODES: usize = 2000;

const NO_PAIRS: &str = "this is no table of edges, with two nodes in each row";

/// The streets of an input.
pub(super) struct Roads {
    pub all: Vec<Road>,
    /// Whether they are the file's rows, with the costs as written, and not just the edges of its network.
    are_rows: bool,
    pub row_count: usize,
}

impl Roads {
    /// With the demands of `--every-edge` and `--required`.
    pub fn new(draft: &mut Draft, options: &Options) -> Parsed<Self> {
        let are_rows = draft.rows.is_some();
        let rows = draft.rows.take().map_or_else(|| rows_of_network(draft), Ok)?;
        if let Some(row) = rows.iter().find(|row| row.is_marked && row.costs == [None; 2]) {
            return Err(Fault::at(row.line, "this edge is required, but closed in both directions"));
        }
        if let Some(column) = options.required.as_ref().filter(|_| options.required_edges.is_none())
            && !rows.iter().any(|row| row.is_marked)
        {
            return Err(Fault::new(format!("no edge has a true value in {}", quoted(column))));
        }
        let mut all = roads::of_rows(&rows, draft.source.scale.decimals);
        all.iter_mut().filter(|_| options.every_edge).for_each(|road| road.demand = Demand::AnyOpenWay);
        Ok(Self { all, are_rows, row_count: rows.len() })
    }

    /// Requires the streets between the pairs of nodes that `content` lists. Of one-way streets in both directions, those
    /// that lead from the first node of a pair are meant.
    pub fn require_pairs(
        &mut self,
        content: &Content,
        lookup: &Lookup,
        options: &Options,
        notes: &mut Notes,
    ) -> Parsed<()> {
        let mut leading = FxHashMap::<[u32; 2], Vec<usize>>::default();
        for (index, &Road { ends: [u, v], costs, .. }) in self.all.iter().enumerate() {
            let open = [[u, v], [v, u]].into_iter().zip(costs).filter(|(_, cost)| cost.is_some());
            open.for_each(|(ends, _)| leading.entry(ends).or_default().push(index));
        }
        for roads in listed_roads(content, lookup, options, &leading, notes)? {
            roads.iter().for_each(|&index| self.all[index].demand = Demand::AnyOpenWay);
        }
        Ok(())
    }

    /// Whether they are streets that a stop could lie along, and not just the distances between all pairs of nodes.
    pub fn are_streets(&self, node_count: usize, layout: &Layout) -> bool {
        let are_all_pairs = node_count > 4 && 2 * self.all.len() >= node_count * (node_count - 1);
        self.are_rows && (!are_all_pairs || layout.has_courses())
    }

    /// Makes the network of `draft` and the streets of `layout` anew, once roads have changed.
    pub fn redraw(&self, draft: &mut Draft, layout: &mut Layout, options: &Options) {
        let Laid { listing, courses, .. } = Laid::new(&self.all, true);
        let is_one_way = vec![true; listing.len()];
        let Draft { names, network, source, directed, .. } =
            listing.draft(&is_one_way, std::mem::take(&mut draft.names));
        (draft.names, draft.network, draft.source, draft.directed) = (names, network, source, directed);
        if !options.undirected {
            draft.obey_directions();
        }
        let arcs = listing.edges(draft.source.scale.decimals);
        let lines =
            Vec::from_iter(arcs.iter().zip(courses).map(|(arc, course)| layout.course_from(course, arc.u)));
        layout.set_streets(&arcs, &is_one_way, !options.undirected, |arc| lines[arc].clone());
    }

    /// Makes them the network of `draft`, and gives the required ones.
    pub fn lay(self, draft: &mut Draft, options: &Options) -> Parsed<Vec<Street>> {
        let decimals = draft.source.scale.decimals;
        let is_directed = !options.undirected && roads::are_directed(&self.all, decimals);
        let Laid { listing, rows, courses, required } = Laid::new(&self.all, is_directed);
        if required.is_empty() {
            return Err(Fault::new(match options.largest_component {
                true => "no required street lies within the largest component",
                false => "there is no edge to walk",
            }));
        }
        let mut edges = listing.edges(decimals);
        if self.are_rows {
            let travel = if is_directed { Travel::Arcs } else { Travel::BothWays };
            let (scaled, Source { scale, unrounded, .. }) = listing.scaled(draft.names.len(), travel);
            (edges, draft.source.scale, draft.source.unrounded) = (scaled, scale, unrounded);
            draft.layout.iter_mut().for_each(|layout| layout.assign_courses(&edges, &courses));
            draft.source.edge_positions = Some(rows);
        }
        draft.network = if is_directed { Network::Arcs(edges) } else { Network::Sparse(edges) };
        Ok(required)
    }
}

/// For each pair that `content` lists, the roads that are `leading` from its first node to its second, or else back.
fn listed_roads<'a>(
    content: &Content,
    lookup: &Lookup,
    options: &Options,
    leading: &'a FxHashMap<[u32; 2], Vec<usize>>,
    notes: &mut Notes,
) -> Parsed<Vec<&'a [usize]>> {
    let options = Options { separator: options.separator, ..Options::default() };
    let roads_between = |[u, v]: [u32; 2]| {
        leading.get(&[u, v]).or_else(|| leading.get(&[v, u])).map(Vec::as_slice).ok_or_else(|| {
            let [from, to] = [u, v].map(|node| quoted(&lookup.names()[node as usize]));
            format!("no edge joins {from} and {to}")
        })
    };
    let read = |sheet: &Sheet, notes: &mut Notes| {
        let mut listed = Vec::new();
        let list = |ends, line| {
            roads_between(ends).map(|roads| listed.push(roads)).map_err(|cause| Fault::at(line, cause))
        };
        table::pairs::for_each(sheet, lookup, &options, notes, |ends| roads_between(ends).is_ok(), list)
            .map_err(|fault| sheet.locate(fault))?;
        Ok(listed)
    };
    match content {
        Content::Text(text) => match json::literal::rows(text) {
            Some(sheet) => read(&sheet, notes),
            None if formats::is_table(content) => read(&Sheet::of_text(text), notes),
            None => Err(Fault::new(NO_PAIRS)),
        },
        Content::Values(Values::Pairs(pairs)) => {
            let node = |name: &String| lookup.find(name).ok_or_else(|| lookup.unknown(name));
            let listed = pairs.iter().map(|[from, to]| roads_between([node(from)?, node(to)?]));
            listed.collect::<Result<_, _>>().map_err(Fault::new)
        }
        Content::Values(_) => Err(Fault::new(NO_PAIRS)),
        Content::Workbook(sheets) => {
            let request = Request { options: Options::default(), role: Role::Stops, insists: false };
            table::choose_sheet(sheets, &request, notes, read)
        }
    }
}

/// For a format that has no rows of edges.
fn rows_of_network(draft: &Draft) -> Parsed<Vec<EdgeRow>> {
    let count = draft.names.len();
    if count > MAX_LISTED_NODES && matches!(draft.network, Network::Matrix(_) | Network::Points(_)) {
        return Err(Fault::new(format!(
            "required edges take a complete graph of at most {MAX_LISTED_NODES} nodes, not {count}; list the edges instead"
        )));
    }
    let (edges, are_arcs): (Vec<_>, _) = match &draft.network {
        Network::Points(points) => {
            let pairs = (0..count as u32).flat_map(|u| (0..u).map(move |v| (u, v)));
            (pairs.map(|(u, v)| Edge { u, v, cost: points.cost(u, v) }).collect(), false)
        }
        Network::Matrix(matrix) => (matrix.entries().collect(), !matrix.is_symmetric()),
        network => (network.stored_edges().collect(), matches!(network, Network::Arcs(_))),
    };
    let cost = |edge: &Edge| Decimal::from_units(edge.cost, draft.source.scale.decimals);
    Ok(edges.iter().map(|edge| EdgeRow::new([edge.u, edge.v], cost(edge), are_arcs)).collect())
}
