//! Warnings, as they appear in JSON and on standard error.

use serde::Serialize;
use shiftmatch_files::Warning;

use crate::{output, text};

/// Something the user should know about a result.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub(crate) struct Notice {
    /// A stable name for scripts, such as `skipped-rows`.
    pub(crate) code: &'static str,
    pub(crate) message: String,
}

impl Notice {
    pub(crate) fn new(code: &'static str, message: impl Into<String>) -> Self {
        Self { code, message: message.into() }
    }

    /// Writes the warning to standard error.
    pub(crate) fn tell(&self) {
        output::tell(&format!("warning: {}", text::harmless(&self.message)));
    }
}

impl From<&Warning> for Notice {
    fn from(warning: &Warning) -> Self {
        Self::new(warning.code(), warning.to_string())
    }
}
