//! The file of `--stops`: names of nodes, or positions near them.

use super::description::Notes;
use super::draft::{Draft, NamedStop};
use super::error::{Fault, Parsed};
use super::file::Content;
use super::found::Found;
use super::names::Lookup;
use super::node_list::{self, NodeList};
use super::places::{Frame, Places};
use super::request::{Request, Role};
use super::snap::Snap;
use super::{Options, formats, table};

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
            // Two columns of whole numbers are likelier to be an index and a node.
            Found::Places(places)
                if places.frame != Frame::Unsaid
                    || places.positions().flatten().any(|value| value.fract() != 0.0) =>
            {
                Ok((places, notes))
            }
            Found::Places(_) => {
                Err(Fault::unrecognised(None, "if these are positions, name their columns with --x and --y"))
            }
            Found::Graph(format, _) => Err(Fault::new(format!("this is {format}, and no list of stops"))),
        });
        Self { content, request, places }
    }

    /// Whether flags name its columns of coordinates.
    pub fn takes_flags(&self) -> bool {
        self.places.as_ref().is_ok_and(|(_, notes)| notes.taken.axes)
    }

    /// Sets the stops of `draft`: by name if the file names nodes and its positions, if any, agree.
    pub fn apply(self, draft: &mut Draft, notes: &mut Notes) -> Parsed<()> {
        let mut name_notes = Notes::default();
        let listed = self.by_name(&Lookup::new(&draft.names, &draft.aliases), &mut name_notes);
        let snap = self.places.and_then(|(places, notes)| Ok((Snap::new(&places, draft)?, places, notes)));
        let (snap, places, place_notes) = match (listed, snap) {
            (Ok(list), Ok((snap, places, place_notes)))
                if !list.is_of_nodes && !snap.agrees_with(&list.nodes) =>
            {
                notes.warnings.push(
                    "the stops' names are also nodes, but their positions lie elsewhere and are used; to go by the names, head their column `node`".into(),
                );
                (snap, places, place_notes)
            }
            (Ok(list), snap) => {
                let fault = snap
                    .err()
                    .filter(|fault| !fault.is_unrecognised && draft.layout.is_some() && !list.is_of_nodes);
                notes.warnings.extend(fault.map(|fault| {
                    format!("the stops go by their names, as their positions do not serve: {}", fault.cause)
                }));
                notes.absorb(name_notes);
                draft.stops = Some(list.nodes);
                return Ok(());
            }
            (Err(_), Ok(snapped)) => snapped,
            (Err(fault), Err(other)) if other.is_unrecognised && formats::is_table(&self.content) => {
                return Err(fault);
            }
            (Err(_), Err(fault)) => return Err(fault),
        };
        notes.absorb(place_notes);
        let name = |index: usize| {
            places
                .labels
                .get(index)
                .filter(|label| !label.is_empty())
                .cloned()
                .unwrap_or_else(|| (index + 1).to_string())
        };
        let stops = snap.stops().enumerate().map(|(index, (position, node))| NamedStop {
            name: name(index),
            node,
            position: Some(position),
        });
        draft.named_stops = stops.collect();
        draft.stops = Some(draft.named_stops.iter().map(|stop| stop.node).collect());
        snap.finish(draft, notes);
        Ok(())
    }

    fn by_name(&self, lookup: &Lookup, notes: &mut Notes) -> Parsed<NodeList> {
        let column = self.request.options.name.as_deref();
        match &self.content {
            Content::Text(text) => node_list::read(text, lookup, column, notes),
            Content::Workbook(sheets) => table::choose_sheet(sheets, &self.request, notes, |sheet, notes| {
                node_list::read(&sheet.text, lookup, column, notes).map_err(|fault| sheet.locate(fault))
            }),
        }
    }
}
