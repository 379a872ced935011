//! A file that grows by whole lines.

use std::fs::File;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

pub struct Sink {
    path: PathBuf,
    file: File,
    /// The bytes in whole lines so far.
    length: u64,
    line: Vec<u8>,
    failure: Option<io::Error>,
}

impl Sink {
    pub fn create(path: &Path) -> io::Result<Self> {
        let file = File::create(path).map_err(|cause| naming(path, &cause))?;
        Ok(Self { path: path.into(), file, length: 0, line: Vec::new(), failure: None })
    }

    /// Writes what `fill` produces, if anything, with one system call: nothing waits in a buffer
    /// for a kill to lose. After a failure the file takes no more.
    pub fn line(&mut self, fill: impl FnOnce(&mut Vec<u8>) -> serde_json::Result<()>) {
        if self.failure.is_none() {
            self.failure = self.append(fill).err();
        }
    }

    fn append(&mut self, fill: impl FnOnce(&mut Vec<u8>) -> serde_json::Result<()>) -> io::Result<()> {
        self.line.clear();
        fill(&mut self.line)?;
        if self.line.is_empty() {
            return Ok(());
        }
        self.line.push(b'\n');
        self.file.write_all(&self.line).inspect_err(|_| {
            // A full disk may have taken half the line. A pipe cannot be cut back, and need not be.
            let _ = self.file.set_len(self.length);
        })?;
        self.length += self.line.len() as u64;
        Ok(())
    }

    pub fn close(self) -> io::Result<()> {
        self.failure.map_or(Ok(()), |cause| Err(naming(&self.path, &cause)))
    }
}

fn naming(path: &Path, cause: &io::Error) -> io::Error {
    io::Error::new(cause.kind(), format!("cannot write {}: {cause}", path.display()))
}
