//! What a caller says about a file.

use crate::{Decimal, Selection};

/// How to read a file. By default, everything is told from the file itself.
#[derive(Clone, Debug)]
pub struct Request {
    pub(crate) columns: Option<Selection>,
    pub(crate) decimal: Option<Decimal>,
    pub(crate) option: &'static str,
}

impl Default for Request {
    fn default() -> Self {
        Self { columns: None, decimal: None, option: "--columns" }
    }
}

impl Request {
    /// A request that leaves everything to the file.
    pub fn new() -> Self {
        Self::default()
    }

    /// Takes the coordinates from these columns.
    pub fn columns(self, columns: Selection) -> Self {
        Self { columns: Some(columns), ..self }
    }

    /// Names the decimal mark, for a file that leaves it in doubt.
    pub fn decimal(self, decimal: Decimal) -> Self {
        Self { decimal: Some(decimal), ..self }
    }

    /// Names the option that chooses this file's columns, for messages.
    pub fn option(self, option: &'static str) -> Self {
        Self { option, ..self }
    }
}
