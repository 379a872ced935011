//! Packing, encodings and limits of size.

use std::io::{self, Read};

use encoding_rs::{Encoding, GBK, SHIFT_JIS, WINDOWS_1250, WINDOWS_1251};

use super::writers::{gzip, utf16};
use super::*;
use crate::input::error::Fault;
use crate::input::file::{gunzip, read_within};

const TEXT: &str = "from,to,cost\nZürich,Café,2\n";

#[test]
fn every_encoding_gives_the_same_names() {
    let marked = format!("\u{feff}{TEXT}");
    let saved = [
        (marked.clone().into_bytes(), "edge list"),
        (TEXT.replace('\n', "\r\n").into_bytes(), "edge list"),
        ((TEXT.replace('\n', "\r") + "\x1a").into_bytes(), "edge list"),
        (TEXT.replace('é', "e\u{301}").into_bytes(), "edge list"),
        (utf16(&marked, u16::to_le_bytes), "UTF-16LE"),
        (utf16(&marked, u16::to_be_bytes), "UTF-16BE"),
        (b"from,to,cost\nZ\xfcrich,Caf\xe9,2\n".to_vec(), "windows-1252"),
        ([gzip(&TEXT.as_bytes()[..9]), gzip(&TEXT.as_bytes()[9..])].concat(), "gzip"),
    ];
    for (bytes, detail) in saved {
        let loaded = read(bytes);
        assert_eq!(shown(&loaded), "Café-Zürich:2");
        assert_has(&loaded.description.to_string(), &[detail]);
    }
}

#[test]
fn what_is_not_text_is_named() {
    let unmarked = utf16("a b 2\n", u16::to_le_bytes);
    assert_refused(&unmarked, &["--encoding `utf-16le`"]);
    assert_eq!(shown(&read_as(&unmarked, &flags("encoding=utf-16le"))), "a-b:2");
    assert_refused("", &["main: the file is empty"]);
    assert_refused("\u{feff} \n\n", &["empty"]);
    assert_refused("# nothing\n", &["only comments"]);
    assert_refused(b"PK\x03\x04rest", &["workbook", "cut short"]);
    assert_refused("a b 1\nb c 2\0\n", &["line 2", "not text"]);
    assert_refused(b"\xe9 b 1\n\xc3\xa9 c 2\n", &["line 1", "not UTF-8"]);
    assert_refused("{\"nodes\": []}", &["JSON"]);
    let packed = gzip(TEXT.as_bytes());
    assert_refused(&packed[..packed.len() - 6], &["gzip", "cut short"]);
}

#[test]
fn endless_input_stops_at_a_limit() {
    let cause = |source: &mut dyn Read| said(read_within(source, 4 << 20, 2 << 20, |_| Fault::new("")));
    assert_has(&cause(&mut io::repeat(b'\n')), &["text is over the limit of 4 MiB"]);
    let endless_line = cause(&mut b"a b 1\n".chain(io::repeat(b'x')));
    assert_eq!(endless_line, "main, line 2: the line is over the limit of 2 MiB");
}

#[test]
fn gzip_data_is_read_whole_up_to_the_limit_however_well_it_packs() {
    let text = b"a b 1\n".repeat(1 << 19);
    let twice = [gzip(&text), gzip(&text)].concat();
    assert!(gunzip(&twice, 2 * text.len()).unwrap() == text.repeat(2));
    assert_has(&said(gunzip(&twice, 2 * text.len() - 1)), &["over the limit of 5 MiB"]);
    assert_has(&said(gunzip(&twice[..twice.len() - 6], 2 * text.len())), &["cut short"]);
}

#[test]
fn messages_hold_nothing_that_a_terminal_obeys() {
    assert_refused("a b 1\nb c \x1b[2J\n", &["`\\u{1b}[2J`"]);
    assert_refused(format!("a b 1\nb c {}\n", "x".repeat(1000)), &["xxx...`"]);
}

#[test]
fn files_are_opened_by_path() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("roads.tsp");
    let refusal = crate::input::read(&path, &Options::default()).unwrap_err().to_string();
    assert_has(&refusal, &["roads.tsp: cannot be read"]);
    std::fs::write(&path, "a b 7").unwrap();
    assert_eq!(shown(&crate::input::read(&path, &Options::default()).unwrap()), "a-b:7");
    let twice = Options { stops: Some("-".into()), ..Options::default() };
    assert_has(
        &crate::input::read("-".as_ref(), &twice).unwrap_err().to_string(),
        &["standard input", "only one"],
    );
}

#[test]
fn other_scripts_are_detected_and_any_encoding_can_be_named() {
    let saved = |encoding: &'static Encoding, [a, b]: [&str; 2]| {
        encoding.encode(&format!("from,to,cost\n{a},{b},2\n")).0.into_owned()
    };
    for (encoding, names) in [
        (SHIFT_JIS, ["東京ソラマチ", "おおさか駅"]),
        (WINDOWS_1251, ["Москва", "Новосибирск"]),
        (GBK, ["北京市", "上海市"]),
    ] {
        let loaded = read(saved(encoding, names));
        assert_eq!(loaded.instance.names(), names);
        assert_warns(&loaded, encoding.name());
    }
    let polish = saved(WINDOWS_1250, ["Łódź", "Gdańsk"]);
    assert_warns(&read(&polish), "--encoding");
    assert_eq!(read_as(&polish, &flags("encoding=cp1250")).instance.names(), ["Łódź", "Gdańsk"]);
    assert_refused_as(&polish, &flags("encoding=polish"), &["`polish` is unknown"]);
}
