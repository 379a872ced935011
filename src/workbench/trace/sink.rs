//! A file that grows by whole lines.

use std::fs::File;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use crate::replace::{check_writable, holds_data};

pub struct Sink {
    path: PathBuf,
    /// `None` while an older file is still in its place.
    file: Option<File>,
    /// The bytes in whole lines so far.
    length: u64,
    /// The whole lines that the file has yet to get.
    waiting: Vec<u8>,
    failure: Option<io::Error>,
}

impl Sink {
    /// An older file is left as it is until [`Sink::begin`].
    pub fn create(path: &Path) -> io::Result<Self> {
        let file = if holds_data(path) {
            check_writable(path).map_err(io::Error::other)?;
            None
        } else {
            Some(File::create(path).map_err(|cause| naming(path, &cause))?)
        };
        Ok(Self { path: path.into(), file, length: 0, waiting: Vec::new(), failure: None })
    }

    /// Replaces any older file with the lines so far.
    pub fn begin(&mut self) {
        if self.file.is_some() || self.failure.is_some() {
            return;
        }
        let begun = File::create(&self.path).and_then(|file| {
            self.file = Some(file);
            self.flush()
        });
        self.failure = begun.err();
    }

    /// Writes what `fill` produces, if anything, with one system call: nothing waits in a buffer
    /// for a kill to lose. After a failure the file takes no more.
    pub fn line(&mut self, fill: impl FnOnce(&mut Vec<u8>) -> serde_json::Result<()>) {
        if self.failure.is_none() {
            self.failure = self.append(fill).err();
        }
    }

    fn append(&mut self, fill: impl FnOnce(&mut Vec<u8>) -> serde_json::Result<()>) -> io::Result<()> {
        let start = self.waiting.len();
        fill(&mut self.waiting)?;
        if self.waiting.len() == start {
            return Ok(());
        }
        self.waiting.push(b'\n');
        self.flush()
    }

    fn flush(&mut self) -> io::Result<()> {
        let Some(file) = &mut self.file else { return Ok(()) };
        file.write_all(&self.waiting).inspect_err(|_| {
            // A full disk may have taken half the line. A pipe cannot be cut back, and need not be.
            let _ = file.set_len(self.length);
        })?;
        self.length += self.waiting.len() as u64;
        self.waiting.clear();
        Ok(())
    }

    pub fn close(self) -> io::Result<()> {
        self.failure.map_or(Ok(()), |cause| Err(naming(&self.path, &cause)))
    }
}

fn naming(path: &Path, cause: &io::Error) -> io::Error {
    io::Error::new(cause.kind(), format!("cannot write {}: {cause}", path.display()))
}
