//! The ways out of a doubt, as data.

/// One of the readings that a file allows. It prints as the flags that ask for it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Choice {
    /// The options to add, each by the name of its flag, such as `unit-costs`, and with its value unless it is a switch.
    pub options: Vec<(&'static str, Option<String>)>,
    /// What the file then holds, such as "one-way arcs".
    pub meaning: String,
}

impl Choice {
    pub(super) fn of(meaning: impl Into<String>) -> Self {
        Self { options: Vec::new(), meaning: meaning.into() }
    }

    pub(super) fn with(mut self, option: &'static str, value: impl ToString) -> Self {
        self.options.push((option, Some(value.to_string())));
        self
    }

    /// For a column that is counted from 0.
    pub(super) fn with_column(self, option: &'static str, column: usize) -> Self {
        self.with(option, column + 1)
    }

    pub(super) fn with_switch(mut self, option: &'static str) -> Self {
        self.options.push((option, None));
        self
    }
}
