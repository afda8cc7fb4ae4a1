//! The outcome of reading.

use std::fmt;

use shiftmatch_geometry::PointSet;

use crate::{Warning, text};

/// The points of a file, and where they came from. No text in it has control characters.
#[derive(Clone, Debug)]
pub struct PointFile {
    pub(crate) name: String,
    pub(crate) format: String,
    pub(crate) points: PointSet,
    pub(crate) columns: Vec<String>,
    pub(crate) unit: Option<&'static str>,
    pub(crate) lines: Vec<u32>,
    pub(crate) warnings: Vec<Warning>,
}

impl PointFile {
    /// The path as given, or `standard input`.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The format, for a person.
    pub fn format(&self) -> &str {
        &self.format
    }

    /// The points, in the order of the file.
    pub fn points(&self) -> &PointSet {
        &self.points
    }

    /// The name of each coordinate's column, or its number from 1 if it has no name.
    pub fn columns(&self) -> &[String] {
        &self.columns
    }

    /// The unit of the coordinates, if the file states one.
    pub fn unit(&self) -> Option<&'static str> {
        self.unit
    }

    /// The line on which each point starts, from 1. In a binary file, its row.
    pub fn lines(&self) -> &[u32] {
        &self.lines
    }

    /// What was left out or guessed.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }
}

/// `stars.csv, 150 points, columns x, y`
impl fmt::Display for PointFile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let points = text::counted(self.points.len(), "point");
        let plural = if self.columns.len() == 1 { "" } else { "s" };
        write!(f, "{}, {points}, column{plural} {}", self.name, self.columns.join(", "))
    }
}
