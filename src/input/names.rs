//! Gives node names their indices.

use std::borrow::Cow;
use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::error::{Fault, Parsed, quoted};
use super::limits;
use crate::Instance;

pub(super) const SPREADSHEET_ERRORS: [&str; 6] = ["#N/A", "#REF!", "#VALUE!", "#NAME?", "#DIV/0!", "#NUM!"];

/// Numbers names in order of first appearance.
#[derive(Default)]
pub(super) struct Names<'a> {
    names: Vec<String>,
    by_name: FxHashMap<Cow<'a, str>, u32>,
    /// Names that are small numbers skip the hash map. Each entry is an index plus one, or zero.
    by_number: Vec<u32>,
}

impl<'a> Names<'a> {
    /// Bounds the memory that one large number can claim.
    const DIRECT_NUMBERS: u64 = 1 << 21;

    fn slot(name: &str) -> Option<usize> {
        as_number(name).filter(|&number| number < Self::DIRECT_NUMBERS).map(|number| number as usize)
    }

    /// The index of a name, which is added if it is new.
    pub fn intern(&mut self, name: Cow<'a, str>, line: usize) -> Parsed<u32> {
        if name.is_empty() {
            return Err(Fault::at(line, "a node name is missing"));
        }
        let next = self.names.len() as u32;
        if let Some(slot) = Self::slot(&name) {
            if slot >= self.by_number.len() {
                self.by_number.resize(slot + 1, 0);
            }
            if let Some(index) = self.by_number[slot].checked_sub(1) {
                return Ok(index);
            }
            self.by_number[slot] = next + 1;
            self.names.push(name.into_owned());
        } else {
            match self.by_name.entry(name) {
                Entry::Occupied(entry) => return Ok(*entry.get()),
                Entry::Vacant(entry) if SPREADSHEET_ERRORS.contains(&entry.key().as_ref()) => {
                    return Err(Fault::at(
                        line,
                        format!("{} is a spreadsheet's error, not a node", quoted(entry.key())),
                    ));
                }
                Entry::Vacant(entry) => {
                    self.names.push(entry.key().as_ref().to_owned());
                    entry.insert(next);
                }
            }
        }
        limits::check(self.names.len(), Instance::MAX_NODES, "nodes", line)?;
        Ok(next)
    }

    /// Adds a name that must be new.
    pub fn declare(&mut self, name: Cow<'a, str>, line: usize) -> Parsed<u32> {
        if self.find(&name).is_some() {
            return Err(Fault::at(line, format!("node {} is listed twice", quoted(&name))));
        }
        self.intern(name, line)
    }

    pub fn find(&self, name: &str) -> Option<u32> {
        match Self::slot(name) {
            Some(slot) => self.by_number.get(slot)?.checked_sub(1),
            None => self.by_name.get(name).copied(),
        }
    }

    pub fn as_slice(&self) -> &[String] {
        &self.names
    }

    pub fn into_vec(self) -> Vec<String> {
        self.names
    }
}

/// The number that a name is, if it is that number's only spelling.
fn as_number(name: &str) -> Option<u64> {
    match name.as_bytes() {
        [b'0'] | [b'1'..=b'9', ..] => name.parse().ok(),
        _ => None,
    }
}

/// If all names are numbers, sorts them and returns the new index of each old one.
/// Tour files number nodes by position, and so agree with such names.
pub(super) fn sort_if_numbers(names: &mut Vec<String>) -> Option<Vec<u32>> {
    let numbered = names.iter().zip(0u32..).map(|(name, index)| Some((as_number(name)?, index)));
    let mut order: Vec<_> = numbered.collect::<Option<_>>()?;
    order.sort_unstable();
    let mut new_index = vec![0; names.len()];
    for (new, &(_, old)) in (0..).zip(&order) {
        new_index[old as usize] = new;
    }
    *names = order.iter().map(|&(_, old)| std::mem::take(&mut names[old as usize])).collect();
    Some(new_index)
}

/// Two names that differ only in letter case or spacing, and so may be meant as one.
pub(super) fn look_alikes(names: &[String]) -> Option<[&str; 2]> {
    let fold = |name: &str| name.replace(|c: char| c.is_whitespace() || c == '\u{200b}', "").to_lowercase();
    let is_folded =
        |name: &str| name.bytes().all(|byte| byte.is_ascii_graphic() && !byte.is_ascii_uppercase());
    // Short names such as `a` and `A` are often distinct on purpose.
    let candidates = names.iter().map(String::as_str).filter(|name| name.len() > 2);
    let mut folded = FxHashMap::default();
    for name in candidates.clone().filter(|name| !is_folded(name)) {
        if let Some(earlier) = folded.insert(fold(name), name) {
            return Some([earlier, name]);
        }
    }
    candidates.filter(|name| is_folded(name)).find_map(|name| Some([*folded.get(name)?, name]))
}

/// The names `first`, `first + 1` and so on.
pub(super) fn numbered(first: usize, count: usize) -> Vec<String> {
    (first..first + count).map(|number| number.to_string()).collect()
}

/// Finds the nodes that a second file names.
pub(super) struct Lookup<'a> {
    names: &'a [String],
    indices: FxHashMap<&'a str, u32>,
}

impl<'a> Lookup<'a> {
    pub fn new(names: &'a [String]) -> Self {
        Self { names, indices: names.iter().map(String::as_str).zip(0..).collect() }
    }

    pub fn find(&self, name: &str) -> Option<u32> {
        self.indices.get(name).copied()
    }

    /// Says that there is no such node, and suggests one that differs only in case or punctuation.
    pub fn unknown(&self, name: &str) -> String {
        if name.is_empty() {
            return "a node name is missing".into();
        }
        fn letters(name: &str) -> impl Iterator<Item = char> {
            name.chars().filter(|character| character.is_alphanumeric()).flat_map(char::to_lowercase)
        }
        let wanted: String = letters(name.strip_suffix(".0").unwrap_or(name)).collect();
        let similar = self.names.iter().find(|known| !wanted.is_empty() && letters(known).eq(wanted.chars()));
        let hint = similar.map(|known| format!("; did you mean {}?", quoted(known))).unwrap_or_default();
        format!("{} is not a node of the graph{hint}", quoted(name))
    }
}
