//! The one error type: a place and a cause.

use std::fmt;

/// Why an input was refused, and where in it. `Display` gives the message for the user.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    place: Option<String>,
    cause: String,
}

impl Error {
    pub(crate) fn new(cause: impl Into<String>) -> Self {
        Self { place: None, cause: cause.into() }
    }

    /// The message without its place, for where the place is plain to see.
    #[cfg(feature = "web")]
    pub(crate) fn cause(&self) -> &str {
        &self.cause
    }

    /// Names the place, such as "line 12". A place already named follows the new one.
    pub(crate) fn at(mut self, place: impl fmt::Display) -> Self {
        self.place = Some(match self.place {
            Some(inner) => format!("{place}, {inner}"),
            None => place.to_string(),
        });
        self
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.place {
            Some(place) => write!(f, "{place}: {}", self.cause),
            None => f.write_str(&self.cause),
        }
    }
}

impl std::error::Error for Error {}
