//! The file of `--stops`: names of nodes, or positions near them.

use super::description::Notes;
use super::draft::{Draft, NamedStop};
use super::error::{Fault, Parsed, listed, quoted};
use super::file::Content;
use super::found::Found;
use super::names::Lookup;
use super::node_list::{self, NodeList};
use super::number::is_number;
use super::places::{Frame, Places};
use super::request::{Request, Role};
use super::required::Roads;
use super::snap::Placing;
use super::table::{self, header};
use super::values::Values;
use super::{Options, formats};

/// A file of stops, which is read as positions before the graph is, as it may be the one that flags refer to.
pub(super) struct StopFile {
    content: Content,
    request: Request<'static>,
    /// The stops as positions, and what their reader noted.
    places: Parsed<(Places, Notes)>,
}

impl StopFile {
    pub fn new(content: Content, options: Options) -> Self {
        let (request, mut notes) = (Request { options, role: Role::Stops, insists: false }, Notes::default());
        let places = formats::read(&content, &request, &mut notes).and_then(|found| match found {
            Found::Places(places) if are_credible(&places) => Ok((places, notes)),
            Found::Places(_) => {
                Err(Fault::unrecognised(None, "if these are positions, name their columns with --x and --y"))
            }
            Found::Graph(format, _) => Err(Fault::new(format!("this is {format}, and no list of stops"))),
        });
        Self { content, request, places }
    }

    pub fn has_positions(&self) -> bool {
        self.places.is_ok()
    }

    /// Whether flags name columns of its points.
    pub fn takes_flags(&self) -> bool {
        self.places.as_ref().is_ok_and(|(_, notes)| notes.taken.axes || notes.taken.name)
    }

    /// Sets the stops of `draft`: by name if the file names nodes and its positions, if any, agree.
    pub fn apply(
        self,
        draft: &mut Draft,
        roads: Option<&mut Roads>,
        options: &Options,
        notes: &mut Notes,
    ) -> Parsed<()> {
        let mut name_notes = Notes::default();
        let lookup = Lookup::new(&draft.names, &draft.aliases);
        let listed = self.by_name(&lookup, &mut name_notes);
        // A list of names with a slip in it, beside two columns of other numbers.
        let is_by_name = |places: &Places| {
            places.frame == Frame::Unsaid
                && places
                    .labels
                    .first()
                    .is_some_and(|first| !is_number(first) && lookup.find(first).is_some())
        };
        let list = match (listed, self.places) {
            (Ok(list), Ok((places, place_notes)))
                if places.frame != Frame::Unsaid && !header::is_node(&list.heading) =>
            {
                notes.taken = place_notes.taken;
                match Placing::new(&places, draft).map(|snap| (snap.misplaced(&list.nodes), snap)) {
                    Ok((misplaced, snap)) if 2 * misplaced.len() >= list.nodes.len() => {
                        notes.warnings.push(
                            "the stops' names are also nodes, but their positions lie elsewhere and are \
                             used; to go by the names, head their column `node`"
                                .into(),
                        );
                        notes.absorb(place_notes);
                        return snap.apply(|index| label(&places, index), draft, roads, options, notes);
                    }
                    Ok((misplaced, _)) => keep_labels(&places, &list, &misplaced, draft)?,
                    Err(_) if draft.layout.is_none() && !header::is_row_number(&list.heading) => {}
                    Err(_) => notes.warnings.push(format!(
                        "the stops go by {}, as the graph has no positions \
                         like theirs; --coordinates gives those",
                        quoted(&list.heading)
                    )),
                }
                list
            }
            (Ok(list), places) => {
                let fault = places.err().filter(|fault| {
                    !fault.is_unrecognised && draft.layout.is_some() && !header::is_node(&list.heading)
                });
                notes.warnings.extend(fault.map(|fault| {
                    format!("the stops go by their names, as their positions do not serve: {}", fault.cause)
                }));
                list
            }
            (Err(fault), Ok((places, place_notes))) if fault.is_unrecognised && !is_by_name(&places) => {
                notes.absorb(place_notes);
                return Placing::new(&places, draft)?.apply(
                    |index| label(&places, index),
                    draft,
                    roads,
                    options,
                    notes,
                );
            }
            (Err(fault), Err(other))
                if fault.is_unrecognised && !(other.is_unrecognised && formats::is_table(&self.content)) =>
            {
                return Err(other);
            }
            (Err(fault), _) => return Err(fault),
        };
        notes.absorb(name_notes);
        draft.stops = Some(list.nodes);
        Ok(())
    }

    fn by_name(&self, lookup: &Lookup, notes: &mut Notes) -> Parsed<NodeList> {
        let column = self.request.options.name.as_deref();
        match &self.content {
            Content::Values(Values::Names(names)) if names.is_empty() => {
                Err(Fault::new("the list names no node"))
            }
            Content::Values(Values::Names(names)) => {
                let node = |name: &String| lookup.find(name).ok_or_else(|| Fault::new(lookup.unknown(name)));
                Ok(NodeList { nodes: names.iter().map(node).collect::<Parsed<_>>()?, heading: String::new() })
            }
            Content::Values(_) => Err(Fault::unrecognised(None, "it has points")),
            Content::Text(_) if !formats::is_table(&self.content) && self.places.is_ok() => {
                Err(Fault::unrecognised(None, "it has points"))
            }
            Content::Text(text) => node_list::read(text, lookup, column, notes),
            Content::Workbook(sheets) => table::choose_sheet(sheets, &self.request, notes, |sheet, notes| {
                let read = if sheet.is_headed() { node_list::read_headed } else { node_list::read };
                read(&sheet.text, lookup, column, notes).map_err(|fault| sheet.locate(fault))
            }),
        }
    }
}

/// Whole numbers with no headings and no names beside them are likelier to be row numbers and nodes.
fn are_credible(places: &Places) -> bool {
    places.frame != Frame::Unsaid
        || places.positions().flatten().any(|value| value.fract() != 0.0)
        || places.labels.iter().any(|label| !is_number(label))
}

fn label(places: &Places, index: usize) -> String {
    places
        .labels
        .get(index)
        .filter(|label| !label.is_empty())
        .cloned()
        .unwrap_or_else(|| (index + 1).to_string())
}

/// For stops that go by the nodes that they name: keeps any other names that they have, and refuses any that lie elsewhere.
fn keep_labels(places: &Places, list: &NodeList, misplaced: &[usize], draft: &mut Draft) -> Parsed<()> {
    if !misplaced.is_empty() {
        let stops = listed(misplaced.iter().map(|&index| label(places, index)));
        return Err(Fault::new(format!(
            "the positions of {stops} lie elsewhere than the nodes in {}; to go by the nodes head that column `node`, \
             and to go by the positions delete it",
            quoted(&list.heading)
        )));
    }
    let node_names = list.nodes.iter().map(|&node| &draft.names[node as usize]);
    if places.labels.len() == list.nodes.len() && !places.labels.iter().eq(node_names) {
        let named = |(index, &node)| NamedStop { name: label(places, index), node, position: None };
        draft.named_stops = list.nodes.iter().enumerate().map(named).collect();
    }
    Ok(())
}
