//! The sheets of workbooks.

use fastrand::Rng;
use quick_xml::escape::escape;

use super::{Graph, decimal, utf16};
use crate::Cost;

/// The XML of a sheet. Cells that are numbers are stored as such, and empty ones are left out.
pub fn worksheet(rows: &[Vec<String>]) -> String {
    let mut xml = String::from("<worksheet><sheetData>");
    for (row, cells) in (1..).zip(rows) {
        xml += &format!(r#"<row r="{row}">"#);
        for (column, cell) in (0u8..).zip(cells).filter(|(_, cell)| !cell.is_empty()) {
            let letters = [(column / 26).checked_sub(1), Some(column % 26)]
                .into_iter()
                .flatten()
                .map(|letter| char::from(b'A' + letter));
            let place = format!("{}{row}", String::from_iter(letters));
            xml += &match cell.parse::<f64>() {
                Ok(number) if number.is_finite() => format!(r#"<c r="{place}"><v>{cell}</v></c>"#),
                _ => format!(r#"<c r="{place}" t="inlineStr"><is><t>{}</t></is></c>"#, escape(cell)),
            };
        }
        xml += "</row>";
    }
    xml + "</sheetData></worksheet>"
}

/// The same as the records of an old workbook.
pub fn records(rows: &[Vec<String>]) -> Vec<u8> {
    let words = |words: &[u16]| Vec::from_iter(words.iter().flat_map(|word| word.to_le_bytes()));
    let record = |kind, data: &[u8]| [&words(&[kind, data.len() as u16]), data].concat();
    let begin = |kind| record(0x0809, &words(&[0x0600, kind, 0, 0, 0, 0, 0, 0]));
    let head = |length| {
        [begin(5), record(0x0085, &[&words(&[length, 0, 0, 1])[..], b"S"].concat()), record(0x000a, b"")]
            .concat()
    };
    let mut bytes = [head(head(0).len() as u16), begin(16)].concat();
    for (row, cells) in (0..=u16::MAX).zip(rows) {
        for (column, cell) in (0..).zip(cells).filter(|(_, cell)| !cell.is_empty()) {
            let (place, text) = (words(&[row, column, 0]), utf16(cell, u16::to_le_bytes));
            bytes.extend(match cell.parse::<f64>() {
                Ok(number) if number.is_finite() => {
                    record(0x0203, &[&place[..], &number.to_le_bytes()].concat())
                }
                _ => record(0x0204, &[place, words(&[text.len() as u16 / 2]), vec![1], text].concat()),
            });
        }
    }
    [bytes, record(0x000a, b"")].concat()
}

/// The cells of a labelled matrix, or of an edge list, under a title and beside blank columns.
pub fn sheet(rng: &mut Rng, graph: &Graph, is_matrix: bool) -> Vec<Vec<String>> {
    let (names, mut rows) = (&graph.names, Vec::new());
    if is_matrix {
        rows.push([&[String::new()], &names[..]].concat());
        let costs = |(u, costs): (usize, Vec<Option<Cost>>)| {
            let cells = costs
                .into_iter()
                .enumerate()
                .map(|(v, cost)| cost.or((u == v).then_some(0)).map_or("NA".into(), decimal));
            [names[u].clone()].into_iter().chain(cells).collect()
        };
        rows.extend(graph.table().into_iter().enumerate().map(costs));
    } else {
        rows.push(["From", "To", "Distance"].map(Into::into).into());
        rows.extend(
            graph.edges.iter().map(|&(u, v, cost)| vec![names[u].clone(), names[v].clone(), decimal(cost)]),
        );
    }
    let (margin, title) = (vec![String::new(); rng.usize(..3)], vec![vec!["Survey".into()], Vec::new()]);
    title
        .into_iter()
        .take(rng.usize(..3))
        .chain(rows.into_iter().map(|row| [margin.clone(), row].concat()))
        .collect()
}
