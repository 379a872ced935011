//! Splits a proof into lines, and those into words. Each line begins with a keyword.

use std::io::{self, BufRead, BufReader, Read};
use std::str::FromStr;

use flate2::bufread::MultiGzDecoder;

use crate::Fault;

/// A value, or what is wrong with the current line.
pub type Checked<T = ()> = Result<T, String>;

pub fn require(holds: bool, fault: impl FnOnce() -> String) -> Checked {
    if holds { Ok(()) } else { Err(fault()) }
}

pub struct Reader<'a> {
    input: Box<dyn BufRead + 'a>,
    /// Without its LF or CRLF, and the spaces before that.
    line: String,
    is_past_the_end: bool,
    line_number: u64,
    /// Where in `line` the next word begins.
    position: usize,
    /// Whether the keyword of `line` has been taken.
    is_taken: bool,
}

impl<'a> Reader<'a> {
    pub fn new(input: impl Read + 'a) -> Checked<Self> {
        const GZIP_FIRST_BYTE: u8 = 0x1f;
        let mut input = BufReader::new(input);
        let input: Box<dyn BufRead> = match input.fill_buf().map_err(unreadable)?.first() {
            Some(&GZIP_FIRST_BYTE) => Box::new(BufReader::new(MultiGzDecoder::new(input))),
            _ => Box::new(input),
        };
        Ok(Self {
            input,
            line: String::new(),
            is_past_the_end: false,
            line_number: 0,
            position: 0,
            is_taken: true,
        })
    }

    pub fn fault(&self, message: String) -> Fault {
        Fault { line: self.line_number, message }
    }

    /// Goes on to the next line, and takes its keyword if it is this one. Otherwise that line waits for the next call.
    pub fn takes(&mut self, keyword: &str) -> Checked<bool> {
        if self.is_taken {
            require(!self.has_more(), || format!("the line should end before {}", quoted(self.peek())))?;
            self.line.clear();
            (self.position, self.line_number) = (0, self.line_number + 1);
            self.is_past_the_end = self.input.read_line(&mut self.line).map_err(unreadable)? == 0;
            self.line.truncate(self.line.lines().next().unwrap_or("").trim_end_matches(' ').len());
        }
        self.is_taken = self.takes_word(keyword);
        Ok(self.is_taken)
    }

    pub fn expect(&mut self, keyword: &str) -> Checked {
        require(self.takes(keyword)?, || self.unexpected(&format!("`{keyword}`")))
    }

    pub fn expect_end_of_file(&mut self) -> Checked {
        self.takes("")?;
        require(self.is_past_the_end, || "nothing may follow `end`".into())
    }

    /// Whether the line has another word.
    pub fn has_more(&self) -> bool {
        self.position < self.line.len()
    }

    /// Takes the line's next word if it is this one.
    pub fn takes_word(&mut self, word: &str) -> bool {
        let is_next = self.peek() == word;
        if is_next {
            self.skip(word.len());
        }
        is_next
    }

    /// All that is left of the line. To a person or another program it must not look like several lines.
    pub fn name(&mut self) -> Checked<String> {
        let name = &self.line[std::mem::replace(&mut self.position, self.line.len())..];
        require(!name.contains(is_barred_from_names), || {
            format!("the name {} has a control character", quoted(name))
        })?;
        Ok(name.into())
    }

    /// `what` names the number for a fault.
    pub fn number<T: FromStr>(&mut self, what: &str) -> Checked<T> {
        let word = self.peek();
        let number = word.parse().map_err(|_| self.unexpected(what))?;
        self.skip(word.len());
        Ok(number)
    }

    /// `None` for the word `other`.
    pub fn number_or<T: FromStr>(&mut self, other: &str, what: &str) -> Checked<Option<T>> {
        if self.takes_word(other) { Ok(None) } else { self.number(what).map(Some) }
    }

    /// From 0 to below `2^63`.
    pub fn cost(&mut self) -> Checked<i64> {
        let cost = self.number("a cost")?;
        require(cost >= 0, || format!("the cost {cost} is negative")).map(|()| cost)
    }

    /// The number of one of `count` things of this `kind`.
    pub fn index(&mut self, kind: &str, count: usize) -> Checked<usize> {
        let index = self.number(kind)?;
        require(index < count, || format!("expected {kind} below {count}, found {index}")).map(|()| index)
    }

    pub fn unexpected(&self, wanted: &str) -> String {
        let found = match self.peek() {
            "" if self.is_past_the_end => "the end of the file".into(),
            "" if self.has_more() => "a space at the start of the line".into(),
            "" => "the end of the line".into(),
            word => quoted(word),
        };
        format!("expected {wanted}, found {found}")
    }

    fn peek(&self) -> &str {
        let rest = &self.line[self.position..];
        &rest[..rest.bytes().take_while(|&byte| byte != b' ').count()]
    }

    /// Passes a word of this length, and the spaces after it.
    fn skip(&mut self, length: usize) {
        self.position += length;
        self.position += self.line[self.position..].bytes().take_while(|&byte| byte == b' ').count();
    }
}

/// Control characters, and Unicode's separators of lines and paragraphs.
fn is_barred_from_names(letter: char) -> bool {
    letter.is_control() || matches!(letter, '\u{2028}' | '\u{2029}')
}

fn quoted(word: &str) -> String {
    format!("{:?}", String::from_iter(word.chars().take(50)))
}

fn unreadable(cause: io::Error) -> String {
    format!("the file cannot be read: {cause}")
}
