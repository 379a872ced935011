//! Gives node names their indices.

use std::borrow::Cow;
use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::error::{Fault, Parsed, quoted};
use super::limits;
use crate::Instance;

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
        fn letters(name: &str) -> impl Iterator<Item = char> {
            name.chars().filter(|character| character.is_alphanumeric()).flat_map(char::to_lowercase)
        }
        let wanted: String = letters(name.strip_suffix(".0").unwrap_or(name)).collect();
        let similar = self.names.iter().find(|known| !wanted.is_empty() && letters(known).eq(wanted.chars()));
        let hint = similar.map(|known| format!("; did you mean {}?", quoted(known))).unwrap_or_default();
        format!("{} is not a node of the graph{hint}", quoted(name))
    }
}
