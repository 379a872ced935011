//! How a command ends.

use std::fmt::{self, Display};

use graphical_tsp::Error;
use graphical_tsp::input::{InputError, Loaded};
use graphical_tsp::output::WriteError;

/// The exit statuses, which scripts rely on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exit {
    Success = 0,
    /// Our own failure, or a failed write.
    Failed = 1,
    BadInput = 2,
    Infeasible = 3,
    /// A limit was reached before any route was found.
    NoRoute = 4,
    Interrupted = 130,
}

/// A message for standard error, with the exit status that goes with it.
#[derive(Debug)]
pub struct Failure {
    exit: Exit,
    message: String,
}

impl Failure {
    /// Bad input or usage: the user's to mend.
    pub fn bad_input(message: impl Display) -> Self {
        Self { exit: Exit::BadInput, message: message.to_string() }
    }

    /// Our own failure, or a failed write.
    pub fn failed(message: impl Display) -> Self {
        Self { exit: Exit::Failed, message: message.to_string() }
    }

    /// For bad input that may be a route or a checkpoint which does not fit `loaded`.
    pub fn of_misfit(mut self, loaded: &Loaded) -> Self {
        if let Some(advice) = loaded.advice_on_misfit(&self.message).filter(|_| self.exit == Exit::BadInput) {
            self.message = format!("{}; {advice}", self.message);
        }
        self
    }

    pub fn exit(&self) -> Exit {
        self.exit
    }
}

impl Display for Failure {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.message)
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        match error {
            Error::Invalid(_) => Self::bad_input(error),
            _ => Self::failed(error),
        }
    }
}

impl From<WriteError> for Failure {
    fn from(error: WriteError) -> Self {
        Self::failed(error)
    }
}

impl From<InputError> for Failure {
    fn from(error: InputError) -> Self {
        Self::bad_input(error)
    }
}
