//! Messages for users. An option that one mentions is data, which each front end spells in its own terms.

use std::fmt::{self, Display};

use crate::named_values::named_values;

named_values! {
    /// An option that a message may mention.
    #[allow(missing_docs, reason = "each is the option of that name in the manual")]
    Setting {
        Absent = "absent", Axes = "axes", Coordinates = "coordinates", Decimal = "decimal",
        Directed = "directed", Encoding = "encoding", End = "end", EveryEdge = "every-edge",
        Format = "format", From = "from", Header = "header", Join = "join",
        LargestComponent = "largest-component", Lat = "lat", Lon = "lon", Name = "name",
        NoDoubling = "no-doubling", Oneway = "oneway", Profile = "profile", Required = "required",
        Separator = "separator", Sheet = "sheet", Snap = "snap", Start = "start", To = "to",
        Undirected = "undirected", UnitCosts = "unit-costs", VisitOnce = "visit-once", Weight = "weight",
        X = "x", Y = "y",
    }
}

impl Setting {
    /// Whether it is on or off, and so takes no value.
    pub fn is_switch(self) -> bool {
        use Setting::{Directed, EveryEdge, LargestComponent, NoDoubling, Undirected, UnitCosts, VisitOnce};
        matches!(
            self,
            Directed | EveryEdge | LargestComponent | NoDoubling | Undirected | UnitCosts | VisitOnce
        )
    }

    pub(crate) fn with(self, value: impl ToString) -> Mention {
        Mention { setting: self, value: Some(value.to_string()) }
    }

    /// For a column that is counted from 0.
    pub(crate) fn column(self, column: usize) -> Mention {
        self.with(column + 1)
    }
}

/// An option, perhaps with a value.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Mention {
    /// Which option.
    pub setting: Setting,
    /// As a user would type it. It may be any text of a file's.
    pub value: Option<String>,
}

impl From<Setting> for Mention {
    fn from(setting: Setting) -> Self {
        Self { setting, value: None }
    }
}

/// How a front end writes options that are given together. The default writes the flags of the command line.
#[derive(Clone, Copy, Debug)]
pub struct Spelling(pub fn(&[Mention]) -> String);

impl Default for Spelling {
    fn default() -> Self {
        Self(|mentions| Vec::from_iter(mentions.iter().map(as_flag)).join(" "))
    }
}

fn as_flag(Mention { setting, value }: &Mention) -> String {
    use Setting::{Absent, Decimal, Format, Profile, Snap};
    let flag = format!("--{}", setting.name());
    let Some(value) = value else { return flag };
    let is_numbers = !value.is_empty() && value.split(',').all(|part| part.parse::<u32>().is_ok());
    if is_numbers || matches!(setting, Absent | Decimal | Format | Profile | Snap) {
        format!("{flag} {value}")
    } else {
        format!("{flag} {}", quoted(value))
    }
}

/// One of the readings that a file allows. It prints as the flags that ask for it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Choice {
    /// The options to add, as by [`Options::set`](crate::input::Options::set).
    pub options: Vec<Mention>,
    /// What the file then holds, such as "one-way arcs".
    pub meaning: String,
}

impl Choice {
    pub(crate) fn new(meaning: impl Into<String>, options: impl IntoIterator<Item: Into<Mention>>) -> Self {
        Self { options: options.into_iter().map(Into::into).collect(), meaning: meaning.into() }
    }
}

impl Display for Choice {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&Spelling::default().0(&self.options))
    }
}

/// Text with options in it. It cannot be printed until it is [spelt](Message::spelt).
#[derive(Clone, Debug, Default)]
pub(crate) struct Message(Vec<Part>);

#[derive(Clone, Debug)]
enum Part {
    Text(String),
    Options(Vec<Mention>),
}

/// Like `format!` with only `{}`, for a [`Message`]. An argument is an option, a message, or anything that prints.
macro_rules! say {
    ($template:literal $(, $argument:expr)* $(,)?) => {
        $crate::message::Message::filled($template, [$($argument.into()),*])
    };
}
pub(crate) use say;

impl Message {
    pub fn filled<const COUNT: usize>(template: &str, arguments: [Self; COUNT]) -> Self {
        assert_eq!(template.matches("{}").count(), COUNT, "{template}");
        let mut arguments = arguments.into_iter();
        let texts = template.split("{}");
        texts.fold(Self::default(), |message, text| {
            message.and(text).and(arguments.next().unwrap_or_default())
        })
    }

    /// Options that are given together.
    pub fn of_options(mentions: &[Mention]) -> Self {
        Self(vec![Part::Options(mentions.to_vec())])
    }

    pub fn and(mut self, more: impl Into<Self>) -> Self {
        self.0.extend(more.into().0);
        self
    }

    pub fn spelt(&self, spelling: Spelling) -> String {
        let spelt = |part: &Part| match part {
            Part::Text(text) => text.clone(),
            Part::Options(mentions) => spelling.0(mentions),
        };
        self.0.iter().map(spelt).collect()
    }
}

impl<T: Display> From<T> for Message {
    fn from(text: T) -> Self {
        Self(vec![Part::Text(text.to_string())])
    }
}

impl From<Setting> for Message {
    fn from(setting: Setting) -> Self {
        Mention::from(setting).into()
    }
}

impl From<Mention> for Message {
    fn from(mention: Mention) -> Self {
        Self::of_options(&[mention])
    }
}

/// Text from a file as a message shows it: short, and with nothing that a terminal would obey.
pub(crate) fn quoted(text: &str) -> String {
    const LONGEST: usize = 60;
    let mut shown = String::from("`");
    for (count, character) in text.chars().enumerate() {
        match character {
            _ if count == LONGEST => return shown + "...`",
            '"' | '\'' | '\\' => shown.push(character),
            _ => shown.extend(character.escape_debug()),
        }
    }
    shown + "`"
}

/// The first few of `names`, quoted.
pub(crate) fn listed<T: AsRef<str>>(names: impl IntoIterator<Item = T>) -> String {
    joined(names.into_iter().map(|name| quoted(name.as_ref())))
}

/// The first few of `phrases`, with commas between.
pub(crate) fn joined(phrases: impl Iterator<Item = String>) -> String {
    const MOST: usize = 12;
    let mut shown = Vec::from_iter(phrases.take(MOST + 1));
    if let Some(last) = shown.get_mut(MOST) {
        *last = "...".into();
    }
    shown.join(", ")
}

/// "1 node" or "2 nodes".
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
