//! Splits a TSPLIB file into its keywords and sections.

use crate::input::number::starts_with_digit;
use crate::input::{Fault, Parsed, quoted};

/// The last four are those of LKH that change the problem.
const KEYWORDS: &str = "NAME TYPE COMMENT DIMENSION CAPACITY EDGE_WEIGHT_TYPE EDGE_WEIGHT_FORMAT EDGE_DATA_FORMAT \
    NODE_COORD_TYPE DISPLAY_DATA_TYPE NODE_COORD_SECTION DEPOT_SECTION DEMAND_SECTION EDGE_DATA_SECTION \
    FIXED_EDGES_SECTION DISPLAY_DATA_SECTION TOUR_SECTION EDGE_WEIGHT_SECTION EOF \
    SCALE SALESMEN VEHICLES DISTANCE";

/// The value of a keyword or the body of a section, and the line on which it starts.
#[derive(Clone, Copy)]
pub(super) struct Section<'a> {
    pub line: usize,
    pub text: &'a str,
}

impl<'a> Section<'a> {
    /// The first word in capitals. Some files put a remark after it.
    pub fn word(self) -> String {
        self.text.split_whitespace().next().unwrap_or("").to_ascii_uppercase()
    }

    pub fn words(self) -> impl Iterator<Item = (usize, &'a str)> {
        let rows = (self.line..).zip(self.text.lines());
        rows.flat_map(|(line, row)| row.split_ascii_whitespace().map(move |word| (line, word)))
    }
}

pub(super) struct Document<'a> {
    parts: Vec<(&'static str, Section<'a>)>,
}

impl<'a> Document<'a> {
    pub fn parse(text: &'a str) -> Parsed<Self> {
        let mut document = Self { parts: Vec::new() };
        let (mut end, mut section_start) = (0, None);
        for (line, row) in (1..).zip(text.split_inclusive('\n')) {
            end += row.len();
            let Some((keyword, value)) = split_keyword(row) else {
                let row = row.trim();
                let first_word = row.split([':', ' ', '\t']).next().unwrap_or("");
                // An unknown section may hold a constraint, so it is not skipped.
                if first_word.ends_with("_SECTION") || first_word.eq_ignore_ascii_case("FIXED_EDGES") {
                    return Err(Fault::at(
                        line,
                        format!("the section {} is not supported", quoted(first_word)),
                    ));
                }
                let is_stray = || starts_with_digit(row) && document.get("DIMENSION").is_some();
                if section_start.is_none() && is_stray() {
                    return Err(Fault::at(
                        line,
                        "these numbers are in no section, such as NODE_COORD_SECTION",
                    ));
                }
                if let (Some(start), Some((_, part))) = (section_start, document.parts.last_mut()) {
                    part.text = &text[start..end];
                }
                continue;
            };
            if keyword == "EOF" {
                break;
            }
            section_start = keyword.ends_with("_SECTION").then_some(end - value.len());
            if matches!(keyword, "NAME" | "COMMENT") {
                continue;
            }
            if document.get(keyword).is_some() {
                return Err(Fault::at(line, format!("{keyword} is given twice")));
            }
            document.parts.push((
                keyword,
                Section { line, text: if section_start.is_some() { value } else { value.trim() } },
            ));
        }
        Ok(document)
    }

    pub fn get(&self, keyword: &str) -> Option<Section<'a>> {
        self.parts.iter().find(|(known, _)| *known == keyword).map(|&(_, part)| part)
    }

    pub fn require(&self, keyword: &str) -> Parsed<Section<'a>> {
        self.get(keyword).ok_or_else(|| Fault::new(format!("this TSPLIB file has no {keyword}")))
    }
}

/// The keyword that starts a row, and all that follows it and its colon.
fn split_keyword(row: &str) -> Option<(&'static str, &str)> {
    let row = row.trim_start();
    let (word, rest) =
        row.split_at(row.find(|c: char| !c.is_ascii_alphabetic() && c != '_').unwrap_or(row.len()));
    if word.is_empty() {
        return None;
    }
    let keyword = KEYWORDS.split(' ').find(|keyword| keyword.eq_ignore_ascii_case(word))?;
    let is_whole_word = rest.chars().next().is_none_or(|next| next == ':' || next.is_whitespace());
    is_whole_word.then(|| (keyword, rest.trim_start_matches([' ', '\t', '\u{a0}', ':'])))
}

/// Whether a row could hardly be from any other format.
pub(crate) fn is_keyword_line(row: &str) -> bool {
    split_keyword(row).is_some_and(|(keyword, value)| match keyword {
        "DIMENSION" => value.trim().parse::<u128>().is_ok(),
        "TYPE" => value.trim() == "TSP",
        _ => keyword.contains('_'),
    })
}
