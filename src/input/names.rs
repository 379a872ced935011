//! Gives node names their indices.

use std::hash::Hasher;

use rustc_hash::{FxHashMap, FxHashSet, FxHasher};

use super::{Fault, Notes, Parsed, limits, quoted};
use crate::Instance;

pub(crate) const SPREADSHEET_ERRORS: [&str; 6] = ["#N/A", "#REF!", "#VALUE!", "#NAME?", "#DIV/0!", "#NUM!"];

/// Numbers names in order of first appearance.
#[derive(Default)]
pub(crate) struct Names {
    names: Vec<String>,
    // Each table holds an index plus one, or zero.
    by_number: Vec<u32>,
    by_short_name: FxHashMap<[u8; SHORT_NAME_BYTES], u32>,
    by_long_name: FxHashMap<String, u32>,
}

const SHORT_NAME_BYTES: usize = 20;

/// Large graphs wait on memory, so most names are looked up without following a pointer.
enum Key {
    Number(usize),
    /// Padded with a byte that UTF-8 never has.
    Short([u8; SHORT_NAME_BYTES]),
    Long,
}

impl Key {
    /// Bounds the memory that one large number can claim.
    const NUMBERS: u64 = 1 << 21;

    fn of(name: &str) -> Self {
        if let Some(number) = as_number(name).filter(|&number| number < Self::NUMBERS) {
            return Self::Number(number as usize);
        }
        let mut bytes = [0xff; SHORT_NAME_BYTES];
        let Some(start) = bytes.get_mut(..name.len()) else { return Self::Long };
        start.copy_from_slice(name.as_bytes());
        Self::Short(bytes)
    }
}

impl Names {
    /// The index of a name, which is added if it is new.
    pub fn intern(&mut self, name: &str, line: usize) -> Parsed<u32> {
        self.find(name).map_or_else(|| self.add(name, line), Ok)
    }

    fn add(&mut self, name: &str, line: usize) -> Parsed<u32> {
        if name.is_empty() {
            return Err(Fault::at(line, "a node name is missing"));
        }
        if SPREADSHEET_ERRORS.contains(&name) {
            return Err(Fault::at(line, format!("{} is a spreadsheet's error, not a node", quoted(name))));
        }
        self.names.push(name.to_owned());
        limits::check(self.names.len(), Instance::MAX_NODES, "nodes", line)?;
        let entry = match Key::of(name) {
            Key::Number(number) => {
                self.by_number.resize(self.by_number.len().max(number + 1), 0);
                &mut self.by_number[number]
            }
            Key::Short(bytes) => self.by_short_name.entry(bytes).or_default(),
            Key::Long => self.by_long_name.entry(name.to_owned()).or_default(),
        };
        *entry = self.names.len() as u32;
        Ok(*entry - 1)
    }

    /// Adds a name that must be new.
    pub fn declare(&mut self, name: &str, line: usize) -> Parsed<u32> {
        if self.find(name).is_some() {
            return Err(Fault::at(line, format!("node {} is listed twice", quoted(name))));
        }
        self.add(name, line)
    }

    pub fn find(&self, name: &str) -> Option<u32> {
        let entry = match Key::of(name) {
            Key::Number(number) => self.by_number.get(number),
            Key::Short(bytes) => self.by_short_name.get(&bytes),
            Key::Long => self.by_long_name.get(name),
        };
        entry?.checked_sub(1)
    }

    pub fn len(&self) -> usize {
        self.names.len()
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
pub(crate) fn sort_if_numbers(names: &mut Vec<String>) -> Option<Vec<u32>> {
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

/// The ASCII character for a full-width one, as East Asian keyboards type it.
fn narrow(character: char) -> char {
    if ('！'..='～').contains(&character) {
        char::from((character as u32 - 0xfee0) as u8)
    } else {
        character
    }
}

/// Two names that differ only in letter case, width, spacing or a full stop, and so may be meant as one.
pub(crate) fn look_alikes(names: &[String]) -> Option<[&str; 2]> {
    fn folded(name: &str) -> impl Iterator<Item = char> {
        let letters = name.trim_end_matches('.').chars().filter(|&c| !c.is_whitespace() && c != '\u{200b}');
        letters.map(narrow).flat_map(char::to_lowercase)
    }
    let hash = |name: &str| {
        let mut hasher = FxHasher::default();
        folded(name).for_each(|character| hasher.write_u32(character.into()));
        hasher.finish()
    };
    // Short names such as `a` and `A` are often distinct on purpose, and so are codes such as `x7Q` and `X7q`.
    let is_code = |name: &str| {
        name.contains(|digit: char| digit.is_ascii_digit()) && !name.contains(char::is_whitespace)
    };
    let candidates = names.iter().enumerate().filter(|(_, name)| name.len() > 2 && !is_code(name));
    let mut hashes: Vec<_> = candidates.map(|(index, name)| (hash(name), index)).collect();
    hashes.sort_unstable();
    let twins = hashes.windows(2).filter(|pair| pair[0].0 == pair[1].0);
    let pairs = twins.map(|pair| [pair[0].1, pair[1].1].map(|index| names[index].as_str()));
    pairs.filter(|[a, b]| folded(a).eq(folded(b))).min_by_key(|&pair| !is_slip_of_typing(pair))
}

/// Whether two look-alikes differ as people type one name: in spaces, in the capitals that start its words, or as a whole.
pub(crate) fn is_slip_of_typing(pair: [&str; 2]) -> bool {
    let pair = pair.map(|name| String::from_iter(name.chars().map(narrow)));
    let pair = pair.each_ref().map(String::as_str);
    let is_in_one_case =
        |name: &str| !name.contains(char::is_uppercase) || !name.contains(char::is_lowercase);
    let without_capitals =
        |name: &str| {
            let words =
                name.split(|character: char| !character.is_alphanumeric()).filter(|word| !word.is_empty());
            String::from_iter(words.flat_map(|word| {
                word.chars().take(1).flat_map(char::to_lowercase).chain(word.chars().skip(1))
            }))
        };
    pair.into_iter().any(is_in_one_case) || without_capitals(pair[0]) == without_capitals(pair[1])
}

/// The names `first`, `first + 1` and so on.
pub(crate) fn numbered(first: usize, count: usize) -> Vec<String> {
    (first..first + count).map(|number| number.to_string()).collect()
}

/// Whether two labels differ at most in letter case.
pub(crate) fn is_same_label(a: &str, b: &str) -> bool {
    a == b || a.to_lowercase() == b.to_lowercase()
}

pub(crate) fn is_missing(label: &str) -> bool {
    label.is_empty() || SPREADSHEET_ERRORS.contains(&label)
}

/// Labels as names: a missing one becomes its number from 1, and one that repeats gets a count, as in `Depot (2)`.
pub(crate) fn made_distinct(mut labels: Vec<String>) -> Vec<String> {
    for (number, label) in (1usize..).zip(&mut labels) {
        if is_missing(label) {
            *label = number.to_string();
        }
    }
    let mut seen = FxHashSet::default();
    let repeated = FxHashSet::from_iter(labels.iter().filter(|&label| !seen.insert(label)));
    // Only these can clash with a new name.
    let clashing = labels.iter().filter(|label| label.ends_with(')') || repeated.contains(label));
    let mut counts = FxHashMap::from_iter(clashing.map(|label| (label.clone(), 0usize)));
    for label in &mut labels {
        let Some(mut count) = counts.get(label).map(|count| count + 1) else { continue };
        while count > 1 && counts.contains_key(&format!("{label} ({count})")) {
            count += 1;
        }
        counts.insert(label.clone(), count);
        if count > 1 {
            *label = format!("{label} ({count})");
        }
    }
    labels
}

/// pandas turns a column of whole ids into floats if one is missing. If all names are whole numbers, and some stand
/// both as `2` and as `2.0`, this drops the decimals and returns the new index of each old name.
pub(crate) fn merge_floats(names: &mut Vec<String>, notes: &mut Notes) -> Option<Vec<u32>> {
    names.iter().find(|name| name.ends_with(".0"))?;
    let mut merged = Names::default();
    let whole = |name: &String| {
        let name = name.strip_suffix(".0").unwrap_or(name);
        as_number(name).and_then(|_| merged.intern(name, 0).ok())
    };
    let new_index = names.iter().map(whole).collect::<Option<Vec<_>>>()?;
    (merged.len() < names.len()).then(|| {
        notes.details.push("ids such as `2.0` read as `2`".into());
        *names = merged.into_vec();
        new_index
    })
}

/// Finds the nodes that a second file names.
pub(crate) struct Lookup<'a> {
    names: &'a [String],
    indices: FxHashMap<&'a str, u32>,
}

impl<'a> Lookup<'a> {
    /// A name comes before an alias.
    pub fn new(names: &'a [String], aliases: &'a [String]) -> Self {
        let numbered = |names: &'a [String]| names.iter().map(String::as_str).zip(0..);
        Self { names, indices: numbered(aliases).chain(numbered(names)).collect() }
    }

    pub fn of(instance: &'a Instance) -> Self {
        Self::new(instance.names(), instance.aliases())
    }

    pub fn names(&self) -> &'a [String] {
        self.names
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
