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

mod collect;
mod columns;
mod fault;
mod file;
mod json;
mod names;
mod npy;
mod number;
mod request;
mod source;
mod table;
#[cfg(test)]
mod tests;
#[doc(hidden)]
pub mod text;
mod unit;
mod warning;

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

pub use self::columns::Selection;
use self::fault::Fault;
pub use self::fault::ReadError;
pub use self::file::PointFile;
pub use self::number::Decimal;
pub use self::request::Request;
use self::source::Content;
pub use self::warning::Warning;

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
