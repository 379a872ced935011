//! JSON that is taken apart only as far as needed, and keeps its numbers as they were written.

use std::borrow::Cow;
use std::fmt;

use serde::Deserializer;
use serde::de::{MapAccess, Visitor};
use serde_json::value::RawValue;

use crate::input::limits::MAX_NESTING;
use crate::input::number::starts_with_digit;
use crate::input::{Cell, Fault, Parsed, Position, limits};

#[derive(Clone, Copy)]
pub(super) struct Json<'a>(&'a str);

/// The members of an object, in the order of the file.
#[derive(Default)]
pub(super) struct Members<'a>(pub Vec<(Cow<'a, str>, Json<'a>)>);

/// Checks the nesting, and puts Python's `NaN` and `Infinity` in quotes.
pub(super) fn mended(text: &str) -> Parsed<Cow<'_, str>> {
    let (bytes, mut mended, mut copied) = (text.as_bytes(), String::new(), 0);
    let (mut at, mut depth, mut line, mut is_in_string) = (0, 0usize, 1, false);
    while let Some(&byte) = bytes.get(at) {
        match byte {
            b'\n' => line += 1,
            b'"' => is_in_string = !is_in_string,
            b'\\' if is_in_string => at += 1,
            _ if is_in_string => {}
            b'[' | b'{' => {
                depth += 1;
                limits::check(depth, MAX_NESTING, "levels of nesting", line)?;
            }
            b']' | b'}' => depth = depth.saturating_sub(1),
            b'N' | b'I' => {
                if let Some(word) =
                    ["NaN", "Infinity"].into_iter().find(|word| bytes[at..].starts_with(word.as_bytes()))
                {
                    mended.extend([&text[copied..at], "\"", word, "\""]);
                    at += word.len() - 1;
                    copied = at + 1;
                }
            }
            _ => {}
        }
        at += 1;
    }
    Ok(if copied == 0 { text.into() } else { Cow::from(mended + &text[copied..]) })
}

/// Checks a text that is [`mended`]. Values on lines of their own become a list.
pub(super) fn sound(text: &str) -> Parsed<Cow<'_, str>> {
    let values = serde_json::Deserializer::from_str(text).into_iter::<&RawValue>();
    let values = values.map(|value| value.map(RawValue::get)).collect::<Result<Vec<_>, _>>();
    let values = values.map_err(|error| Fault {
        line: Some(error.line()),
        ..Fault::foreign("the JSON is malformed", &error)
    })?;
    Ok(if values.len() == 1 { text.into() } else { format!("[{}]", values.join(",")).into() })
}

impl<'a> Json<'a> {
    /// `text` must be [`sound`].
    pub fn new(text: &'a str) -> Self {
        Self(text.trim())
    }

    pub fn is_list(self) -> bool {
        self.0.starts_with('[')
    }

    pub fn is_object(self) -> bool {
        self.0.starts_with('{')
    }

    pub fn is_string(self) -> bool {
        self.0.starts_with('"')
    }

    pub fn is_scalar(self) -> bool {
        !self.is_list() && !self.is_object()
    }

    pub fn number(self) -> Option<f64> {
        self.0.trim_matches('"').parse().ok().filter(|value: &f64| value.is_finite())
    }

    /// The first two of a list of two to four numbers.
    pub fn position(self) -> Option<Position> {
        // No number has a comma in it, so a map's millions of positions need no parser.
        let mut numbers = self.0.strip_prefix('[')?.strip_suffix(']')?.split(',').map(Self::new);
        let position = [numbers.next()?.number()?, numbers.next()?.number()?];
        numbers.nth(2).is_none().then_some(position)
    }

    /// None, unless it is a list.
    pub fn items(self) -> Vec<Self> {
        let items: Vec<&RawValue> =
            self.is_list().then(|| serde_json::from_str(self.0).ok()).flatten().unwrap_or_default();
        items.into_iter().map(|item| Self(item.get())).collect()
    }

    /// None, unless it is an object.
    pub fn members(self) -> Members<'a> {
        self.is_object().then(|| Members::of_object(self.0)).flatten().unwrap_or_default()
    }

    /// A string without its quotes, or anything else as written.
    pub fn text(self) -> Cow<'a, str> {
        match self.is_string() {
            true if self.0.contains('\\') => {
                serde_json::from_str::<String>(self.0).map_or(self.0.into(), Cow::from)
            }
            true => self.0[1..self.0.len() - 1].into(),
            false => self.0.into(),
        }
    }

    pub fn cell(self) -> Cell<'a> {
        if starts_with_digit(self.0.trim_start_matches('-')) {
            Cell::Number(self.0)
        } else {
            self.text().into()
        }
    }

    pub fn is_null(self) -> bool {
        self.0 == "null"
    }
}

impl<'a> Members<'a> {
    /// `None` unless the text is one sound object.
    pub fn of_object(text: &'a str) -> Option<Self> {
        let mut parser = serde_json::Deserializer::from_str(text);
        let members = parser.deserialize_map(InOrder).ok()?;
        parser.end().is_ok().then_some(Self(members))
    }

    /// The value of a key in any letter case, unless it is null.
    pub fn get(&self, key: &str) -> Option<Json<'a>> {
        let found = self.0.iter().find(|(known, _)| known.eq_ignore_ascii_case(key));
        found.map(|&(_, value)| value).filter(|value| !value.is_null())
    }

    pub fn items(&self, key: &str) -> Vec<Json<'a>> {
        self.get(key).map(Json::items).unwrap_or_default()
    }

    /// The member `type`, in lower case.
    pub fn kind(&self) -> String {
        self.get("type").map(|kind| kind.text().to_ascii_lowercase()).unwrap_or_default()
    }
}

struct InOrder;

impl<'a> Visitor<'a> for InOrder {
    type Value = Vec<(Cow<'a, str>, Json<'a>)>;

    fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("an object")
    }

    fn visit_map<A: MapAccess<'a>>(self, mut map: A) -> Result<Self::Value, A::Error> {
        let mut members = Vec::new();
        while let Some((key, value)) = map.next_entry::<&RawValue, &RawValue>()? {
            members.push((Json(key.get()).text(), Json(value.get())));
        }
        Ok(members)
    }
}
