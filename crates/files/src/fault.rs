//! What is wrong with a file, and where.

use std::io;

use crate::wording::Place;

/// Why a file cannot be read, or why two files do not go together.
#[derive(Debug, thiserror::Error)]
#[error("{message}")]
pub struct ReadError {
    message: String,
    kind: Kind,
}

impl ReadError {
    pub(crate) fn new(message: String) -> Self {
        Self { message, kind: Kind::Content }
    }

    /// Whether nothing is wrong but that there are no points: the file is empty or has only a
    /// header, or all its rows are left out.
    pub fn is_empty(&self) -> bool {
        self.kind == Kind::Empty
    }

    /// The system's error, if that is what kept the file from being read.
    pub fn io_kind(&self) -> Option<io::ErrorKind> {
        if let Kind::Io(kind) = self.kind { Some(kind) } else { None }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Kind {
    Content,
    Empty,
    Limit,
    Io(io::ErrorKind),
}

/// A [`ReadError`] before the name of the file is added. It is boxed, as every row may return one.
#[derive(Debug)]
pub(crate) struct Fault(Box<Details>);

#[derive(Debug)]
struct Details {
    kind: Kind,
    is_about_rows: bool,
    place: Place,
    line: Option<u64>,
    column: Option<String>,
    cause: String,
}

impl Fault {
    fn of(kind: Kind, cause: String) -> Self {
        Self(Box::new(Details {
            kind,
            is_about_rows: false,
            place: Place::Line,
            line: None,
            column: None,
            cause,
        }))
    }

    pub(crate) fn new(cause: impl Into<String>) -> Self {
        Self::of(Kind::Content, cause.into())
    }

    /// The file is sound, and has no points.
    pub(crate) fn empty(cause: impl Into<String>) -> Self {
        Self::of(Kind::Empty, cause.into())
    }

    pub(crate) fn limit(cause: impl Into<String>) -> Self {
        Self::of(Kind::Limit, cause.into())
    }

    /// Whether there is no use in trying another part of the file.
    pub(crate) fn is_final(&self) -> bool {
        matches!(self.0.kind, Kind::Limit | Kind::Io(_))
    }

    /// Whether there are not even columns that could hold points.
    pub(crate) fn is_blank(&self) -> bool {
        self.0.kind == Kind::Empty && !self.0.is_about_rows
    }

    /// Whether the coordinates were found by their names, and only the rows are at fault.
    pub(crate) fn is_about_rows(&self) -> bool {
        self.0.is_about_rows
    }

    pub(crate) fn about_rows(mut self, is_about_rows: bool) -> Self {
        self.0.is_about_rows = is_about_rows;
        self
    }

    pub(crate) fn with_note(mut self, note: &str) -> Self {
        self.0.cause += &format!("\n  {note}");
        self
    }

    /// Adds the line, unless it is known already.
    pub(crate) fn at_line(mut self, line: u64) -> Self {
        self.0.line.get_or_insert(line);
        self
    }

    pub(crate) fn counting(mut self, place: Place) -> Self {
        self.0.place = place;
        self
    }

    pub(crate) fn in_column(mut self, column: impl Into<String>) -> Self {
        self.0.column = Some(column.into());
        self
    }

    pub(crate) fn in_file(self, file: &str) -> ReadError {
        let Details { kind, place, line, column, cause, .. } = *self.0;
        let line = line.map(|line| format!(", {}", place.cite(line)));
        let column = column.map(|column| format!(", column {column}"));
        let place: String = line.into_iter().chain(column).collect();
        ReadError { message: format!("{file}{place}: {cause}"), kind }
    }
}

impl From<io::Error> for Fault {
    fn from(error: io::Error) -> Self {
        let cause = match error.kind() {
            io::ErrorKind::NotFound => "there is no such file".to_owned(),
            io::ErrorKind::IsADirectory => "this is a folder, not a file".to_owned(),
            io::ErrorKind::OutOfMemory => "there is not enough memory to read it".to_owned(),
            io::ErrorKind::UnexpectedEof => return Self::limit("the file is cut short"),
            io::ErrorKind::InvalidData | io::ErrorKind::InvalidInput => {
                return Self::limit(format!("the file is damaged: {error}"));
            }
            _ => format!("cannot read it: {error}"),
        };
        Self::of(Kind::Io(error.kind()), cause)
    }
}
