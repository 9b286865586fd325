use std::fmt;

/// Why a job has no outcome.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Error {
    /// The flag of [`crate::Student::cancelled_by`] was set, or Ctrl+C reached Python.
    Cancelled,
    /// No program can run until the user mends this.
    Setup {
        /// One line.
        message: String,
        /// Whole lines, or nothing.
        detail: String,
    },
}

impl Error {
    pub(crate) fn setup(message: impl Into<String>) -> Error {
        Error::Setup { message: message.into(), detail: String::new() }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Error::Cancelled => f.write_str("the run was cancelled"),
            Error::Setup { message, .. } => f.write_str(message),
        }
    }
}

impl std::error::Error for Error {}
