//! Coordinates as people write them: plain numbers, degrees with minutes and seconds, and two in one cell.

use super::{Fault, Notation, Parsed, number, quoted};

/// No coordinate or pair of them is longer.
const LONGEST: usize = 100;

/// `N`, `E`, `S` or `W`, if an angle starts or ends with it.
pub(crate) fn hemisphere(cell: &str) -> Option<char> {
    [cell.chars().next(), cell.chars().last()].into_iter().flatten().find(|letter| "NESW".contains(*letter))
}

/// The degrees of `47°22'12"N`, `W 70° 51.52'` or `8.54 E`. `E45` is a road.
fn angle(cell: &str) -> Option<f64> {
    if cell.len() > LONGEST {
        return None;
    }
    let letter = hemisphere(cell);
    let bare = letter.map_or(cell, |letter| cell.trim_matches(letter)).trim();
    if !bare.contains(['°', 'º']) && (letter.is_none() || !bare.contains('.')) {
        return None;
    }
    let unsigned = bare.strip_prefix(['-', '\u{2212}']);
    let parts = unsigned
        .unwrap_or(bare)
        .split(['°', 'º', '\'', '′', '’', '"', '″', '”', ' '])
        .filter(|part| !part.is_empty());
    let part =
        |text: &str| text.replace(',', ".").parse().ok().filter(|value: &f64| (0.0..=360.0).contains(value));
    let degrees = match parts.map(part).collect::<Option<Vec<_>>>()?[..] {
        [degrees] => degrees,
        [degrees, minutes] if minutes < 60.0 => degrees + minutes / 60.0,
        [degrees, minutes, seconds] if minutes < 60.0 && seconds <= 60.0 => {
            degrees + minutes / 60.0 + seconds / 3600.0
        }
        _ => return None,
    };
    Some(if unsigned.is_some() || matches!(letter, Some('S' | 'W')) { -degrees } else { degrees })
}

/// The value of a cell in any notation.
pub(crate) fn rough_value(cell: &str) -> Option<f64> {
    number::rough_value(cell).or_else(|| angle(cell))
}

pub(crate) fn value(cell: &str, notation: Notation, line: usize) -> Parsed<f64> {
    match notation.plain(cell).and_then(|text| text.parse::<f64>().ok()).or_else(|| angle(cell)) {
        Some(value) if value.is_finite() => Ok(value),
        Some(_) => Err(Fault::at(line, format!("the coordinate {} is not a finite number", quoted(cell)))),
        None => Err(notation.refusal("coordinate", cell, line)),
    }
}

/// Two coordinates in one cell, such as `47.37, 8.54`, `(3 4)` or `POINT (8.54 47.37)`.
pub(crate) struct Pair<'a> {
    parts: [&'a str; 2],
    pub values: [f64; 2],
    /// Whether it is in the well-known text of GIS programs.
    pub is_wkt: bool,
}

impl<'a> Pair<'a> {
    pub fn of(cell: &'a str) -> Option<Self> {
        if cell.len() > LONGEST {
            return None;
        }
        let is_wkt = cell.get(..5).is_some_and(|word| word.eq_ignore_ascii_case("point"));
        let inner = if is_wkt { cell.split_once('(')?.1 } else { cell };
        let inner = inner.trim_start_matches(['(', '[']).trim_end_matches([')', ']']).trim();
        let after_latitude = inner.find(['N', 'S']).map(|at| inner.split_at(at + 1));
        // A height may follow in WKT.
        let words = inner.split_once(' ').map(|(first, rest)| {
            (first, rest.trim_start().split(' ').next().filter(|_| is_wkt).unwrap_or(rest))
        });
        let splits =
            [inner.split_once(';'), inner.split_once(", "), inner.split_once(','), words, after_latitude];
        splits.into_iter().flatten().find_map(|(first, second)| {
            let parts = [first.trim(), second.trim()];
            // A decimal comma is sure here, as coordinates are not grouped in thousands.
            let value = |part: &str| {
                part.replacen(',', ".", 1)
                    .parse()
                    .ok()
                    .or_else(|| angle(part))
                    .filter(|value: &f64| value.is_finite())
            };
            Some(Self { parts, values: [value(parts[0])?, value(parts[1])?], is_wkt })
        })
    }

    /// Likewise, unless the cell could be one number or a list of whole ones.
    pub fn evident(cell: &'a str) -> Option<Self> {
        let is_marked = |pair: &Self| cell.ends_with([')', ']']) || pair.decimals() == [true; 2];
        Self::of(cell).filter(|pair| is_marked(pair) && rough_value(cell).is_none())
    }

    /// Whether each is written with decimals or minutes.
    pub fn decimals(&self) -> [bool; 2] {
        self.parts.map(|part| part.contains(['.', ',', '°']))
    }

    /// What the letters of hemispheres say, if there are any.
    pub fn is_latitude_first(&self) -> Option<bool> {
        hemisphere(self.parts[0]).map(|letter| matches!(letter, 'N' | 'S'))
    }
}
