//! The file of required edges.

use rustc_hash::FxHashMap;

use crate::input::network::roads::Demand;
use crate::input::table::pairs;
use crate::input::{
    Content, Draft, Fault, Lookup, Notes, Options, Parsed, Request, Role, Sheet, Values, quoted, readers,
    table,
};

/// Requires the streets between the pairs of nodes that `content` lists. Of one-way streets in both directions, those that lead from the
/// first node of a pair are meant.
pub(crate) fn read(content: &Content, draft: &mut Draft, options: Options, notes: &mut Notes) -> Parsed<()> {
    let lookup = Lookup::new(&draft.names, &draft.aliases);
    let mut leading = FxHashMap::<[u32; 2], Vec<usize>>::default();
    for (index, road) in draft.roads.all.iter().enumerate() {
        for (ends, _) in road.arcs() {
            leading.entry(ends).or_default().push(index);
        }
    }
    let roads_between = |[u, v]: [u32; 2]| {
        leading.get(&[u, v]).or_else(|| leading.get(&[v, u])).ok_or_else(|| {
            let [from, to] = [u, v].map(|node| quoted(&lookup.names()[node as usize]));
            format!("no edge joins {from} and {to}")
        })
    };
    let options = Options { separator: options.separator, sheet: options.sheet, ..Options::default() };
    let read = |sheet: &Sheet, notes: &mut Notes| {
        let mut listed = Vec::new();
        let list = |ends, line| {
            roads_between(ends).map(|roads| listed.push(roads)).map_err(|cause| Fault::at(line, cause))
        };
        let is_edge = |ends| roads_between(ends).is_ok();
        pairs::for_each(sheet, &lookup, &options, notes, is_edge, list)
            .map_err(|fault| sheet.locate(fault))?;
        Ok(listed)
    };
    let listed = match content {
        Content::Text(text) if readers::is_table(content) || !readers::sheet_of(text).is_text() => {
            read(&readers::sheet_of(text), notes)?
        }
        Content::Sheets(sheets) => {
            let request = Request { options: options.clone(), role: Role::Stops, insists: false };
            table::choose_sheet(sheets, &request, notes, read)?
        }
        Content::Values(Values::Pairs(pairs)) => {
            let node = |name: &String| lookup.find(name).ok_or_else(|| lookup.unknown(name));
            let listed = pairs.iter().map(|[from, to]| roads_between([node(from)?, node(to)?]));
            listed.collect::<Result<_, _>>().map_err(Fault::new)?
        }
        _ => return Err(Fault::new("this is no table of edges, with two nodes in each row")),
    };
    for &index in listed.into_iter().flatten() {
        draft.roads.all[index].demand = Demand::AnyOpenWay;
    }
    Ok(())
}
