//! What one file holds.

use super::Format;
use super::draft::Draft;
use super::places::Places;

#[expect(clippy::large_enum_variant, reason = "there is one for each file")]
pub(super) enum Found {
    Graph(Format, Draft),
    /// Points, which may become a graph, its stops or its positions.
    Places(Places),
}
