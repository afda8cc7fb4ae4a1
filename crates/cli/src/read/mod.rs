//! Reading point files. The format is told from the content, never from the name.

mod collect;
mod columns;
mod fault;
mod json;
mod names;
mod npy;
mod number;
mod source;
mod table;
#[cfg(test)]
mod tests;
mod unit;

use std::fmt;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use shiftmatch::PointSet;

pub(crate) use self::columns::Selection;
use self::fault::Fault;
pub(crate) use self::fault::ReadError;
pub(crate) use self::number::Decimal;
use self::source::Content;
use crate::notice::Notice;
use crate::text;

/// The most points in one file.
const MAX_POINTS: usize = 100_000_000;

/// The most bytes in a row of a table, or in a string of JSON.
const MAX_LINE: usize = 1 << 20;

/// What the user has said about a file.
#[derive(Clone, Debug)]
pub(crate) struct Request {
    pub(crate) columns: Option<Selection>,
    pub(crate) decimal: Option<Decimal>,
    /// The option that chooses this file's columns, for messages.
    pub(crate) option: &'static str,
}

impl Default for Request {
    fn default() -> Self {
        Self { columns: None, decimal: None, option: "--columns" }
    }
}

/// The points of a file, and where they came from. No text in it has control characters.
#[derive(Debug)]
pub(crate) struct PointFile {
    /// The path as given, or `standard input`.
    pub(crate) name: String,
    /// The format, for a person.
    pub(crate) format: String,
    pub(crate) points: PointSet,
    /// The name of each coordinate's column, or its number from 1 if it has no name.
    pub(crate) columns: Vec<String>,
    pub(crate) unit: Option<&'static str>,
    /// The line on which each point starts, from 1. In a binary file, its row.
    pub(crate) lines: Vec<u32>,
    pub(crate) warnings: Vec<Notice>,
}

/// `stars.csv, 150 points, columns x, y`
impl fmt::Display for PointFile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let points = text::counted(self.points.len(), "point");
        let plural = if self.columns.len() == 1 { "" } else { "s" };
        write!(f, "{}, {points}, column{plural} {}", self.name, self.columns.join(", "))
    }
}

pub(crate) fn is_standard_input(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// Reads the file at `path`, or standard input for `-`.
pub(crate) fn read(path: &Path, request: &Request) -> Result<PointFile, ReadError> {
    if is_standard_input(path) {
        return read_from("standard input", &mut io::stdin().lock(), request);
    }
    let name = text::path(path);
    match File::open(path) {
        Ok(mut file) => read_from(&name, &mut file, request),
        Err(error) => Err(Fault::from(error).in_file(&name)),
    }
}

fn read_from(name: &str, bytes: &mut dyn Read, request: &Request) -> Result<PointFile, ReadError> {
    let outcome = source::open(bytes).and_then(|content| match content {
        Content::Npy(bytes) => npy::read(bytes, request),
        Content::Text(text) if json::is_json(text.pending()) => json::read(text, request),
        Content::Text(text) => table::read(text, request),
    });
    let mut file = outcome.map_err(|fault| fault.in_file(name))?;
    file.name = name.to_owned();
    for warning in &mut file.warnings {
        warning.message = format!("{name}: {}", warning.message);
    }
    Ok(file)
}
