//! Reads points from files. The format is told from the content, never from the name.
//!
//! ```
//! use shiftmatch_files::{Request, read_from};
//!
//! let text = "name;X [mm];Y [mm]\nR1;1,5;-2\nR2;30;4,25\n";
//! let file = read_from("board.csv", &mut text.as_bytes(), &Request::new())?;
//! assert_eq!(file.points().coordinates(), [1.5, -2.0, 30.0, 4.25]);
//! assert_eq!(file.unit(), Some("mm"));
//! # Ok::<(), shiftmatch_files::ReadError>(())
//! ```
//!
//! A [`Request`] chooses columns and rows, and a [`FilePair`] brings two files into one space.
//! The features `xlsx` and `laz` add Excel workbooks and compressed LAS.

mod brightness;
mod cell;
mod choice;
mod collect;
mod columns;
mod condition;
mod fault;
mod file;
mod formats;
mod in_memory;
mod lines;
mod names;
mod number;
mod pair;
mod paste;
mod plan;
mod pooled;
mod request;
mod room;
mod sexagesimal;
mod sky;
mod source;
mod table;
mod tally;
#[cfg(test)]
mod tests;
#[doc(hidden)]
pub mod text;
mod time;
mod unit;
mod warning;
mod wording;

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

pub use self::columns::Selection;
pub use self::condition::Condition;
use self::fault::Fault;
pub use self::fault::ReadError;
pub use self::file::PointFile;
pub use self::in_memory::Table;
pub use self::number::Decimal;
pub use self::pair::FilePair;
pub use self::request::{Request, Sky};
pub use self::sky::TangentPlane;
pub use self::warning::Warning;
pub use self::wording::Spelling;

/// The most points in one file.
const MAX_POINTS: usize = 100_000_000;

/// The most bytes in a row of a table, or in a string of JSON.
const MAX_LINE: usize = 1 << 20;

#[doc(hidden)]
pub fn is_standard_input(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// Reads the file at `path`, or standard input for `-`.
///
/// # Errors
/// The file cannot be read, or does not say which of its numbers are points.
pub fn read(path: &Path, request: &Request) -> Result<PointFile, ReadError> {
    if is_standard_input(path) {
        return read_from("standard input", &mut io::stdin().lock(), request);
    }
    let name = text::path(path);
    match File::open(path) {
        Ok(mut file) => read_from(&name, &mut file, request),
        Err(error) => Err(Fault::from(error).in_file(&name)),
    }
}

/// Reads a file from a stream. Messages call it `name`.
///
/// # Errors
/// As for [`read`].
pub fn read_from(
    name: &str,
    bytes: &mut dyn Read,
    request: &Request,
) -> Result<PointFile, ReadError> {
    named(name, formats::read(bytes, request))
}

/// Finds the points in a table, as in a file. Messages call it `name`.
///
/// # Errors
/// The table does not say which of its columns are coordinates, or has a bad value in one.
pub fn read_table(name: &str, table: &Table, request: &Request) -> Result<PointFile, ReadError> {
    named(name, table.read(request))
}

fn named(name: &str, outcome: Result<PointFile, Fault>) -> Result<PointFile, ReadError> {
    let name = &text::harmless(name);
    let mut file = outcome.map_err(|fault| fault.in_file(name))?;
    file.name = name.to_owned();
    for warning in &mut file.warnings {
        warning.message = format!("{name}: {}", warning.message);
    }
    Ok(file)
}
