//! The checkpoint file.
//!
//! It is [`MAGIC`], the version (4 bytes), the body's length (8), the body, and the CRC-32 of
//! all that (4), with numbers in little-endian order. The body is an [`Index`] in the postcard
//! encoding, and then the state of each search that it lists. Version 2 has one more form of cut than version 1, and
//! is otherwise the same.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, Read, Write};
use std::path::Path;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::fingerprint::Fingerprint;
use crate::{Cost, Error};

const MAGIC: &[u8; 16] = b"gtsp checkpoint\n";
const VERSION: u32 = 2;
const HEAD_LENGTH: usize = MAGIC.len() + 4 + 8;

/// What is known of the whole instance. It holds however a release reduces the instance.
#[derive(Clone, Default, Serialize, Deserialize)]
pub(crate) struct Summary {
    pub bound: Cost,
    pub walk: Option<Vec<u32>>,
}

#[derive(Clone)]
pub(super) struct Contents {
    pub fingerprint: Fingerprint,
    pub summary: Summary,
    /// The state of each search, by the fingerprint of its model.
    pub searches: BTreeMap<u64, Arc<Vec<u8>>>,
}

#[derive(Serialize, Deserialize)]
struct Index {
    fingerprint: Fingerprint,
    summary: Summary,
    /// The fingerprint of each search's model, and the length of its state.
    searches: Vec<(u64, usize)>,
}

/// Why a file is refused.
#[derive(Debug, thiserror::Error)]
pub(super) enum Refusal {
    #[error("{0}")]
    Unreadable(#[from] io::Error),
    #[error("it is not a checkpoint")]
    NoCheckpoint,
    #[error("it is truncated after {0} bytes")]
    Truncated(usize),
    #[error("it is damaged: {0}")]
    Damaged(&'static str),
    #[error("it has version {0}, and this release reads versions 1 to {VERSION}")]
    UnknownVersion(u32),
    #[error("it belongs to {0}")]
    Foreign(&'static str),
}

impl Refusal {
    pub fn of(self, path: &Path) -> Error {
        Error::Invalid(format!("cannot resume from {}: {self}", path.display()))
    }
}

impl Contents {
    pub fn blank(fingerprint: Fingerprint) -> Self {
        Self { fingerprint, summary: Summary::default(), searches: BTreeMap::new() }
    }

    pub fn is_blank(&self) -> bool {
        self.summary.bound == 0 && self.summary.walk.is_none() && self.searches.is_empty()
    }

    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let searches = self.searches.iter().map(|(&key, state)| (key, state.len())).collect();
        let index = Index { fingerprint: self.fingerprint, summary: self.summary.clone(), searches };
        let index = postcard::to_allocvec(&index).map_err(io::Error::other)?;
        let body = || [&index].into_iter().chain(self.searches.values().map(Arc::as_ref));
        let length = body().map(|part| part.len() as u64).sum::<u64>();
        let head = [&MAGIC[..], &VERSION.to_le_bytes(), &length.to_le_bytes()].concat();
        let mut checksum = crc32fast::Hasher::new();
        for part in [&head].into_iter().chain(body()) {
            checksum.update(part);
            out.write_all(part)?;
        }
        out.write_all(&checksum.finalize().to_le_bytes())
    }

    pub fn read(path: &Path) -> Result<Self, Refusal> {
        const MALFORMED: Refusal = Refusal::Damaged("its index is malformed");
        let bytes = read_checked(File::open(path)?)?;
        let (index, mut rest) =
            postcard::take_from_bytes::<Index>(&bytes[HEAD_LENGTH..]).or(Err(MALFORMED))?;
        let mut searches = BTreeMap::new();
        for (key, length) in index.searches {
            searches.insert(key, Arc::new(rest.split_off(..length).ok_or(MALFORMED)?.to_vec()));
        }
        Ok(Self { fingerprint: index.fingerprint, summary: index.summary, searches })
    }
}

/// The head and the body, if they match their checksum.
fn read_checked(mut file: impl Read) -> Result<Vec<u8>, Refusal> {
    let mut bytes = Vec::new();
    file.by_ref().take(HEAD_LENGTH as u64).read_to_end(&mut bytes)?;
    if bytes.iter().zip(MAGIC).any(|(found, wanted)| found != wanted) {
        return Err(Refusal::NoCheckpoint);
    }
    if bytes.len() < HEAD_LENGTH {
        return Err(Refusal::Truncated(bytes.len()));
    }
    let number = |bytes: &[u8]| bytes.iter().rev().fold(0, |number, &byte| number << 8 | u64::from(byte));
    let (version, length) = bytes[MAGIC.len()..].split_at(4);
    let (version, rest) = (number(version) as u32, number(length).saturating_add(4));
    if !(1..=VERSION).contains(&version) {
        return Err(Refusal::UnknownVersion(version));
    }
    // One byte more shows whether the file goes on.
    if (file.take(rest.saturating_add(1)).read_to_end(&mut bytes)? as u64) < rest {
        return Err(Refusal::Truncated(bytes.len()));
    }
    let checksum = bytes.split_off(HEAD_LENGTH + rest as usize - 4);
    if checksum != crc32fast::hash(&bytes).to_le_bytes() {
        return Err(Refusal::Damaged("its checksum does not match"));
    }
    Ok(bytes)
}
