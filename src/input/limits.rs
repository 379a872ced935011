//! Sizes past which a file is refused. Each is far above real use.

use super::{Fault, Parsed, counted};
use crate::Instance;

/// The size of a file, once unpacked.
pub(crate) const MAX_BYTES: usize = 2 << 30;
pub(crate) const MAX_LINE_BYTES: usize = 256 << 20;
pub(crate) const MAX_COLUMNS: usize = 1_000_000;
pub(crate) const MAX_EDGES: usize = 100_000_000;
pub(crate) const MAX_MATRIX_NODES: usize = 20_000;
/// The size of a workbook or another zip archive, once unpacked, and of a workbook's cells as text.
pub(crate) const MAX_ARCHIVE_BYTES: usize = 512 << 20;
pub(crate) const MAX_ARCHIVE_FILES: usize = 10_000;
/// The cells that the sheets of an `.xls` workbook span, blank ones too.
pub(crate) const MAX_XLS_CELLS: usize = 1 << 23;
/// The attributes that GraphML declares or uses.
pub(crate) const MAX_KEYS: usize = 5_000;
/// The depth of XML elements and JSON values.
pub(crate) const MAX_NESTING: usize = 100;
/// How many more nodes than bytes a file may declare, so that memory stays in proportion to its size.
pub(crate) const MAX_UNLISTED_NODES: usize = 10_000;

/// Refuses more than `limit` of `things`.
pub(crate) fn check(count: usize, limit: usize, things: &str, line: usize) -> Parsed<()> {
    if count > limit {
        return Err(Fault::at(line, format!("{count} {things} are over the limit of {limit}")));
    }
    Ok(())
}

/// Checks the number of nodes that a header claims, before anything is allocated for them.
pub(crate) fn check_declared_nodes(count: usize, text: &str, line: usize) -> Parsed<()> {
    check(count, Instance::MAX_NODES, "nodes", line)?;
    if count == 0 {
        return Err(Fault::at(line, "there must be at least one node"));
    }
    if count > text.len() + MAX_UNLISTED_NODES {
        return Err(Fault::at(
            line,
            format!("{count} nodes are declared, but the file is far too short for them"),
        ));
    }
    Ok(())
}

/// Refuses a number of things other than the one that a header has promised.
pub(crate) fn check_declared(declared: usize, found: usize, thing: &str, line: usize) -> Parsed<()> {
    if declared != found {
        return Err(Fault::at(
            line,
            format!("this declares {}, but the file has {found}", counted(declared, thing)),
        ));
    }
    Ok(())
}
