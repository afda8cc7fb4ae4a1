//! What a caller should know about the way a file was read.

use std::fmt;

/// Something that was left out or guessed while reading.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Warning {
    pub(crate) code: &'static str,
    pub(crate) message: String,
}

impl Warning {
    pub(crate) fn new(code: &'static str, message: impl Into<String>) -> Self {
        Self { code, message: message.into() }
    }

    /// A stable name for programs, such as `skipped-rows`.
    pub fn code(&self) -> &'static str {
        self.code
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}
