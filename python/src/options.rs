//! The options of reading, which Python calls keywords.

use std::collections::HashMap;

use graphical_tsp::input::{self, Options};
use graphical_tsp::{Mention, Setting, Spelling};
use pyo3::prelude::*;

use crate::failure::bad_input;

/// From the value of each keyword that is given, as it would be typed on the command line.
pub fn of_keywords(keywords: &HashMap<String, String>) -> PyResult<Options> {
    let mut options = Options::default();
    options.spelling = Spelling(|mentions| Vec::from_iter(mentions.iter().map(as_keyword)).join(", "));
    options.prefers_weight = true;
    for &setting in Setting::ALL {
        if let Some(value) = keywords.get(&keyword(setting)) {
            options.set(setting, value).map_err(bad_input)?;
        }
    }
    Ok(options)
}

fn keyword(setting: Setting) -> String {
    if setting == Setting::From { "from_".into() } else { setting.name().replace('-', "_") }
}

fn as_keyword(Mention { setting, value, .. }: &Mention) -> String {
    let takes_number = matches!(setting, Setting::Absent | Setting::Header | Setting::Join);
    let literal = match value.as_deref() {
        None if setting.is_switch() => "True".into(),
        None => String::new(),
        Some(number) if takes_number && number.parse::<u32>().is_ok() => number.into(),
        Some("tab") if *setting == Setting::Separator => r"'\t'".into(),
        Some("space") if *setting == Setting::Separator => "' '".into(),
        Some(text) => format!("'{:.200}'", text.escape_debug().to_string()),
    };
    format!("{}={literal}", keyword(*setting))
}

/// The index of the attribute that a graph's costs are in, given each with whether it holds numbers, and any warnings.
#[pyfunction]
pub fn choose_costs(attributes: Vec<(String, bool)>) -> PyResult<(usize, Vec<String>)> {
    input::choose_costs("data".as_ref(), &attributes, &of_keywords(&HashMap::new())?).map_err(bad_input)
}
