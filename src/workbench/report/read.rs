//! The lines of a trace file, checked.

use std::io::{BufRead, Read};

use super::digest::Digest;
use crate::workbench::trace::record::{FORMAT, Record, VERSION};

/// Far above any record, and small enough that a file with no line ends is refused at once.
const MAX_LINE_BYTES: u64 = 4 << 20;

pub fn digest(mut input: impl BufRead) -> Result<Digest, String> {
    let mut line = Vec::new();
    let mut next = |line: &mut Vec<u8>| {
        line.clear();
        input.by_ref().take(MAX_LINE_BYTES).read_until(b'\n', line).map_err(|cause| cause.to_string())
    };
    next(&mut line)?;
    let mut digest = Digest::default();
    digest.header = match serde_json::from_slice(&line) {
        Ok(Record::Header(header)) if header.format == FORMAT => header,
        _ => return Err("line 1: not the header of a trace; gtsp solve --trace writes one".into()),
    };
    if digest.header.version != VERSION {
        let version = digest.header.version;
        return Err(format!(
            "line 1: the trace has version {version}, and this gtsp reads version {VERSION}"
        ));
    }
    for number in 2u64.. {
        match next(&mut line)? as u64 {
            0 => break,
            MAX_LINE_BYTES => return Err(format!("line {number}: longer than {MAX_LINE_BYTES} bytes")),
            _ if line.trim_ascii().is_empty() => continue,
            _ => {}
        }
        match serde_json::from_slice(&line) {
            Ok(record) => digest.add(record),
            // A copy of a growing file may end within a line.
            Err(_) if !line.ends_with(b"\n") => break,
            Err(cause) => {
                let cause = cause.to_string();
                return Err(format!(
                    "line {number}: {}",
                    cause.split(" at line ").next().unwrap_or_default()
                ));
            }
        }
    }
    digest.close_open_spans();
    Ok(digest)
}
