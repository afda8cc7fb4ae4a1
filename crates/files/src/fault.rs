//! What is wrong with a file, and where.

use std::io;

/// Why a file cannot be read.
#[derive(Debug, thiserror::Error)]
#[error("{file}{place}: {cause}")]
pub struct ReadError {
    file: String,
    place: String,
    cause: String,
}

/// A [`ReadError`] before the name of the file is added.
#[derive(Debug)]
pub(super) struct Fault {
    line: Option<u64>,
    column: Option<String>,
    cause: String,
}

impl Fault {
    pub(super) fn new(cause: impl Into<String>) -> Self {
        Self { line: None, column: None, cause: cause.into() }
    }

    pub(super) fn at_line(self, line: u64) -> Self {
        Self { line: Some(line), ..self }
    }

    pub(super) fn in_column(self, column: impl Into<String>) -> Self {
        Self { column: Some(column.into()), ..self }
    }

    pub(super) fn in_file(self, file: &str) -> ReadError {
        let line = self.line.map(|line| format!(", line {line}"));
        let column = self.column.map(|column| format!(", column {column}"));
        let place = line.into_iter().chain(column).collect();
        ReadError { file: file.to_owned(), place, cause: self.cause }
    }
}

impl From<io::Error> for Fault {
    fn from(error: io::Error) -> Self {
        Self::new(match error.kind() {
            io::ErrorKind::NotFound => "there is no such file".to_owned(),
            io::ErrorKind::IsADirectory => "this is a folder, not a file".to_owned(),
            _ => format!("cannot read it: {error}"),
        })
    }
}
