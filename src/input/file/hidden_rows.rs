//! Finds the rows of an `.xlsx` workbook that a filter or a user has hidden. The workbook reader does not tell them.

use rustc_hash::FxHashMap;

use super::xml;
use super::xml::{Step, Tag};
use crate::input::Parsed;

/// For the name of a sheet, the numbers of its hidden rows, from 1.
pub(crate) type HiddenRows = FxHashMap<String, Vec<usize>>;

/// `parts` are the files of the archive, under their paths in lower case.
pub(super) fn find(parts: &[(String, Vec<u8>)]) -> Parsed<HiddenRows> {
    let text_of = |ending: &str| {
        let part = parts.iter().find(|(path, _)| path.ends_with(ending));
        part.and_then(|(_, content)| str::from_utf8(content).ok()).unwrap_or("")
    };
    let mut paths = FxHashMap::default();
    for_each_tag(text_of("workbook.xml.rels"), "Relationship", |tag| {
        paths.extend(tag.optional("id")?.zip(tag.optional("target")?));
        Ok(())
    })?;
    let mut hidden = HiddenRows::default();
    for_each_tag(text_of("workbook.xml"), "sheet", |tag| {
        let Some(path) = tag.optional("r:id")?.and_then(|id| paths.remove(&id)) else { return Ok(()) };
        hidden
            .insert(tag.required("name")?, of_sheet(text_of(&path.trim_start_matches('/').to_lowercase()))?);
        Ok(())
    })?;
    Ok(hidden)
}

fn of_sheet(text: &str) -> Parsed<Vec<usize>> {
    let (mut rows, mut number) = (Vec::new(), 0usize);
    if text.contains(r#"hidden="1""#) || text.contains(r#"hidden="true""#) {
        for_each_tag(text, "row", |tag| {
            number =
                tag.optional("r")?.and_then(|stated| stated.parse().ok()).unwrap_or(number.saturating_add(1));
            if matches!(tag.optional("hidden")?.as_deref(), Some("1" | "true")) {
                rows.push(number);
            }
            Ok(())
        })?;
    }
    Ok(rows)
}

fn for_each_tag(text: &str, name: &str, mut visit: impl FnMut(&Tag) -> Parsed<()>) -> Parsed<()> {
    xml::walk(text, |step| match step {
        Step::Open(tag) if tag.name() == name => visit(&tag),
        _ => Ok(()),
    })
}
