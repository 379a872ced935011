//! Excel workbooks, and other zip archives.

use zip::CompressionMethod;

use super::exercise::{xls, xlsx, zipped};
use super::writers::{records, worksheet};
use super::*;
use crate::input::file::archive;

/// Rows with bars between their cells.
fn cells(text: &str) -> Vec<Vec<String>> {
    text.lines().map(|row| row.split('|').map(Into::into).collect()).collect()
}

pub fn workbook(sheets: &[(&str, &str)]) -> Vec<u8> {
    let parts = Vec::from_iter(sheets.iter().map(|(_, text)| worksheet(&cells(text))));
    xlsx(
        &Vec::from_iter(sheets.iter().zip(&parts).map(|((name, _), part)| (*name, part.as_bytes()))),
        b"<sst/>",
    )
}

#[test]
fn a_sheet_is_read_as_a_table_wherever_it_lies() {
    for (text, format, edges) in [
        ("Round 7\n\n|name|x|y\n|a|0|0\n\n|b|3|4", Format::Points, "a-b:5"),
        ("|Distances\n||a|b|c\n|a|0\n|b|1.125|0\n|c|2,5|3|0", Format::Matrix, "a-b:1.125 a-c:2.5 b-c:3"),
        ("FROM|TO|KM\n#a|\"b\"|1,5\n\"b\"|c d|2", Format::Edges, "\"b\"-#a:1.5 \"b\"-c d:2"),
        ("from,to,km\na,b,1.5", Format::Edges, "a-b:1.5"),
    ] {
        for bytes in [workbook(&[("Data", text)]), xls(&records(&cells(text)))] {
            let loaded = read(bytes);
            assert_eq!((loaded.description.format, shown(&loaded).as_str()), (format, edges), "{text}");
        }
    }
}

#[test]
fn the_sheet_is_the_only_one_that_serves_or_is_asked_for() {
    let (points, edges) = (("Shops", "x|y\n0|0\n3|4"), ("Roads", "from|to|km\na|b|1"));
    let loaded = read(workbook(&[("Notes", "Made in May"), ("Blank", ""), points]));
    assert_warns(&loaded, "only `Shops` is read, as `Notes` cannot be");
    let slip = workbook(&[points, ("Roads", "from|to|km\na|b|1\nb|c|l2")]);
    assert_readings(slip, "`Roads`, row 3", &["1-2:5"]);
    let both = workbook(&[points, edges]);
    assert_refused(&both, &["--sheet `Shops`", "--sheet `Roads`"]);
    for given in ["sheet=roads", "sheet=2", "format=edges", "from=from"] {
        assert_eq!(shown(&read_as(&both, &flags(given))), "a-b:1", "{given}");
    }
    assert_refused_as(&both, &flags("sheet=Towns"), &["`Towns`", "`Shops`"]);
    assert_refused(
        workbook(&[("Notes", "May"), ("Shops", "x|y\n\n0|0\n1|1\n3|far")]),
        &["`Shops`, row 5", "`far`"],
    );
}

#[test]
fn a_formula_without_a_value_is_not_a_blank() {
    let sheet = worksheet(&cells("0|1|2\n1|0|7\n2|3|0")).replace("<v>7</v>", "<f>B3</f>");
    assert_refused(xlsx(&[("Data", sheet.as_bytes())], b"<sst/>"), &["row 2", "`=formula`"]);
}

#[test]
fn sizes_are_checked_before_memory_is_taken() {
    let packed =
        zipped(&[("a.csv", &[b' '; 2 << 20]), ("b.csv", &[b' '; 2 << 20])], CompressionMethod::Deflated);
    assert_has(&said(archive::open(&packed, 3 << 20)), &["unpacked", "limit of 3 MiB"]);
    assert_refused(&packed, &["`a.csv`, `b.csv`", "unpack"]);
    assert_refused(
        xlsx(&[("Data", b"<worksheet/>")], b"<sst uniqueCount='99999999999'/>"),
        &["more strings"],
    );
    let with_cell = |cell: &str| {
        let sheet = worksheet(&cells("a|b|1")).replace("</row>", &format!("{cell}</row>"));
        xlsx(&[("Data", sheet.as_bytes())], b"<sst/>")
    };
    for place in ["A400000000", "ZZZZZZ1"] {
        assert_refused(with_cell(&format!("<c r='{place}'><v>1</v></c>")), &["outside its sheet"]);
    }
    let shared = with_cell("<c r='D1'><f t='shared' si='99999999999' ref='D1:D2'>1</f><v>1</v></c>");
    assert_eq!(shown(&read_as(shared, &weight("3"))), "a-b:1");
    let mut corners = vec![Vec::new(); 60_000];
    corners[0] = vec!["1".into(); 200];
    corners[59_999] = vec!["1".into()];
    assert_refused(xls(&records(&corners)), &["within 8388608 cells"]);
}

#[test]
fn other_archives_are_unpacked_or_named() {
    let packed = |name| zipped(&[(name, b"a b 1\n"), ("__MACOSX/x", b"")], CompressionMethod::Deflated);
    assert_eq!(shown(&read(packed("roads.txt"))), "a-b:1");
    assert_refused(packed("content.xml"), &["OpenDocument", ".xlsx"]);
    let whole = workbook(&[("Data", "a|b|1")]);
    assert_refused(&whole[..whole.len() / 2], &["cut short"]);
    assert_refused(b"\xd0\xcf\x11\xe0 and no more", &["no sound Excel workbook"]);
}

#[test]
fn a_hidden_row_is_refused_in_either_kind_of_workbook() {
    let rows = cells("a|b|1\nb|c|2\nc|a|3");
    let sheet = worksheet(&rows).replace(r#"<row r="2">"#, r#"<row r="2" hidden="1">"#);
    assert_refused(xlsx(&[("Data", sheet.as_bytes())], b"<sst/>"), &["row 2", "hidden"]);
    let mut old = records(&rows);
    let hidden_row = [8, 2, 16, 0, 1, 0, 0, 0, 3, 0, 255, 0, 0, 0, 0, 0, 0x20, 1, 0, 0];
    old.splice(old.len() - 4..old.len() - 4, hidden_row);
    assert_refused(xls(&old), &["row 2", "hidden"]);
}
