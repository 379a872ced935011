//! Writes lines of words as one member of a gzip file. Members can be put in any order afterwards.

use std::io::{self, Write};

use flate2::Compression;
use flate2::write::GzEncoder;

/// Text is compressed in pieces of about this many bytes.
const PIECE: usize = 1 << 16;

pub(super) struct Lines<Out: Write> {
    text: Vec<u8>,
    out: GzEncoder<Out>,
}

impl<Out: Write> Lines<Out> {
    pub fn new(out: Out) -> Self {
        // Most of a proof is random digits, on which more effort gains little.
        Self { text: Vec::new(), out: GzEncoder::new(out, Compression::fast()) }
    }

    pub fn word(&mut self, word: &str) -> &mut Self {
        self.text.extend_from_slice(word.as_bytes());
        self.text.push(b' ');
        self
    }

    pub fn number(&mut self, number: impl itoa::Integer) -> &mut Self {
        self.word(itoa::Buffer::new().format(number))
    }

    pub fn numbers(&mut self, numbers: impl IntoIterator<Item = impl itoa::Integer>) -> &mut Self {
        numbers.into_iter().fold(self, Self::number)
    }

    /// Ends a line that has at least one word.
    pub fn end(&mut self) -> io::Result<()> {
        self.text.pop();
        self.text.push(b'\n');
        if self.text.len() >= PIECE {
            self.out.write_all(&self.text)?;
            self.text.clear();
        }
        Ok(())
    }

    pub fn finish(mut self) -> io::Result<()> {
        self.out.write_all(&self.text)?;
        self.out.finish().map(drop)
    }
}
