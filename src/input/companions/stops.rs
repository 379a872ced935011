//! The file of stops: names of nodes, or positions near them.

use super::node_list;
use super::node_list::NodeList;
use crate::input::network::snap::Placing;
use crate::input::number::is_number;
use crate::input::readers::json;
use crate::input::table::header;
use crate::input::{
    Content, Draft, Fault, Found, Frame, Lookup, NamedStop, Notes, Options, Parsed, Places, Request, Role,
    Setting, Sheet, Values, listed, quoted, readers, say, table,
};

/// A file of stops, which is read as positions before the graph is, as it may be the one that flags refer to.
pub(crate) struct StopFile {
    content: Content,
    request: Request<'static>,
    /// The stops as positions, and what their reader noted.
    places: Parsed<(Places, Notes)>,
}

impl StopFile {
    pub fn new(content: Content, options: Options) -> Self {
        let (request, mut notes) = (Request { options, role: Role::Stops, insists: false }, Notes::default());
        let places = readers::read(&content, &request, &mut notes).and_then(|found| match found {
            Found::Places(places) if are_credible(&places) => Ok((places, notes)),
            Found::Places(_) => Err(Fault::new(say!(
                "if these are positions, name their columns with {} and {}",
                Setting::X,
                Setting::Y
            ))
            .unrecognised()),
            Found::Graph(format, _) => Err(Fault::new(format!("this is {format}, and no list of stops"))),
        });
        Self { content, request, places }
    }

    pub fn has_positions(&self) -> bool {
        self.places.is_ok()
    }

    /// Whether options name columns of its points.
    pub fn takes_options(&self) -> bool {
        let takes = |notes: &Notes| [Setting::X, Setting::Name].iter().any(|it| notes.taken.contains(it));
        self.places.as_ref().is_ok_and(|(_, notes)| takes(notes))
    }

    /// Sets the stops of `draft`: by name if the file names nodes and its positions, if any, agree.
    pub fn apply(self, draft: &mut Draft, options: &Options, notes: &mut Notes) -> Parsed<()> {
        let mut name_notes = Notes::default();
        let lookup = Lookup::new(&draft.names, &draft.aliases);
        let listed = self.by_name(&lookup, &mut name_notes);
        // A list of names with a slip in it, beside two columns of other numbers.
        let is_node = |label: &String| !is_number(label) && lookup.find(label).is_some();
        let is_by_name =
            |places: &Places| places.frame == Frame::Unsaid && places.labels.first().is_some_and(is_node);
        let list = match (listed, self.places) {
            (Ok(list), _) if header::is_node(&list.heading) => list,
            (Ok(list), Ok((places, place_notes))) if places.frame != Frame::Unsaid => {
                notes.taken.extend(&place_notes.taken);
                match Placing::new(&places, draft).map(|placing| (placing.misplaced(&list.nodes), placing)) {
                    Ok((misplaced, placing)) if 2 * misplaced.len() >= list.nodes.len() => {
                        notes.warn(
                            "the stops' names are also nodes, but their positions lie elsewhere and are \
                             used; to go by the names, head their column `node`",
                        );
                        notes.absorb(place_notes);
                        return placing.apply(|index| label(&places, index), draft, options, notes);
                    }
                    Ok((misplaced, _)) => keep_labels(&places, &list, &misplaced, draft)?,
                    Err(_) if draft.layout.is_none() && !header::is_row_number(&list.heading) => {}
                    Err(_) => {
                        let finding = format!(
                            "the stops go by {}, as the graph has no positions like theirs",
                            quoted(&list.heading)
                        );
                        notes.warn(say!("{}; {} gives those", finding, Setting::Coordinates));
                    }
                }
                list
            }
            (Ok(list), Err(fault)) if !fault.is_unrecognised && draft.layout.is_some() => {
                notes.warn(say!(
                    "the stops go by their names, as their positions do not serve: {}",
                    fault.cause
                ));
                list
            }
            (Ok(list), _) => list,
            (Err(fault), Ok((places, place_notes))) if fault.is_unrecognised && !is_by_name(&places) => {
                notes.absorb(place_notes);
                return Placing::new(&places, draft)?.apply(
                    |index| label(&places, index),
                    draft,
                    options,
                    notes,
                );
            }
            (Err(fault), Err(other))
                if fault.is_unrecognised && !(other.is_unrecognised && readers::is_table(&self.content)) =>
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
        let read = |sheet: &Sheet, notes: &mut Notes| {
            node_list::read(sheet, lookup, self.request.options.name.as_deref(), notes)
                .map_err(|it| sheet.locate(it))
        };
        match &self.content {
            Content::Values(Values::Names(names)) if names.is_empty() => {
                Err(Fault::new("the list names no node"))
            }
            Content::Values(Values::Names(names)) => {
                let node = |name: &String| lookup.find(name).ok_or_else(|| Fault::new(lookup.unknown(name)));
                Ok(NodeList { nodes: names.iter().map(node).collect::<Parsed<_>>()?, heading: String::new() })
            }
            Content::Sheets(sheets) => table::choose_sheet(sheets, &self.request, notes, read),
            Content::Text(text) if json::is_opened(text) => match json::list(text, &self.request.options) {
                Some(sheet) => read(&sheet, notes),
                None => Err(Fault::new("it has points").unrecognised()),
            },
            Content::Text(text) if readers::is_table(&self.content) || self.places.is_err() => {
                read(&Sheet::of_text(text), notes)
            }
            _ => Err(Fault::new("it has points").unrecognised()),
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
