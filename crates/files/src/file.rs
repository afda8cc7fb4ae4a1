//! The outcome of reading.

use std::fmt;
use std::sync::Arc;

use shiftmatch_geometry::PointSet;

use crate::sky::Surface;
use crate::wording::Wording;
use crate::{ReadError, TangentPlane, Warning, text};

/// The points of a file or a table, and where they came from.
///
/// No text in it has control characters. A clone shares the points, so it is cheap.
#[derive(Clone, Debug)]
pub struct PointFile {
    pub(crate) name: String,
    pub(crate) format: String,
    pub(crate) points: PointSet,
    pub(crate) columns: Vec<String>,
    pub(crate) unit: Option<&'static str>,
    pub(crate) stated_units: Vec<String>,
    pub(crate) lines: Arc<Vec<u32>>,
    /// Empty if each point's index is its position.
    pub(crate) indices: Arc<Vec<usize>>,
    /// The number of points before any were left out on request.
    pub(crate) available: usize,
    /// The name of the column, and the values.
    pub(crate) brightness: Option<(String, Arc<Vec<f64>>)>,
    pub(crate) groups: Option<Arc<Vec<f64>>>,
    /// Whether the columns were taken only because they hold the numbers.
    pub(crate) is_guess: bool,
    pub(crate) surface: Surface,
    pub(crate) wording: Wording,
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

    /// The unit of the coordinates, if it is known.
    pub fn unit(&self) -> Option<&'static str> {
        self.unit
    }

    /// What the file says of each coordinate's unit, which may be nothing. With the names of the
    /// columns, it is all that a [`Table`](crate::Table) needs to be read as the same points.
    #[doc(hidden)]
    pub fn stated_units(&self) -> &[String] {
        &self.stated_units
    }

    /// The line on which each point starts, from 1. In a binary file or a table, its row.
    pub fn lines(&self) -> &[u32] {
        &self.lines
    }

    /// The index to report for the point at `position` in [`points`](Self::points).
    ///
    /// In a file, it is the position that the point has if no rows are left out on request. In a
    /// [`Table`](crate::Table), it is the point's row from 0.
    pub fn index(&self, position: usize) -> usize {
        self.indices.get(position).copied().unwrap_or(position)
    }

    /// Whether any point's [index](Self::index) may differ from its position.
    pub fn is_subset(&self) -> bool {
        !self.indices.is_empty()
    }

    /// Each point's brightness, if it was [asked for](crate::Request::find_brightness) and a column
    /// holds it. Greater is brighter, so a magnitude is negated. NaN is unknown.
    pub fn brightness(&self) -> Option<&[f64]> {
        self.brightness.as_ref().map(|(_, values)| values.as_slice())
    }

    /// Each point's value in the column given to [`group_by`](crate::Request::group_by). All are
    /// finite.
    pub fn groups(&self) -> Option<&[f64]> {
        self.groups.as_ref().map(|values| values.as_slice())
    }

    /// The plane on which the points lie, if they have been projected.
    pub fn plane(&self) -> Option<TangentPlane> {
        if let Surface::Tangent(plane) = self.surface { Some(plane) } else { None }
    }

    /// Puts points that were read as [angles](crate::Request::sky) on the tangent plane at their
    /// centre, and leaves all others as they are.
    ///
    /// A [`FilePair`](crate::FilePair) with the result as its scene puts the pattern on the same
    /// plane.
    ///
    /// # Errors
    /// A latitude is beyond a pole, or the field is too wide.
    pub fn project(self) -> Result<Self, ReadError> {
        crate::sky::project(self, None)
    }

    /// As [`project`](Self::project), on the plane of an earlier result.
    #[doc(hidden)]
    pub fn project_on(self, plane: TangentPlane) -> Result<Self, ReadError> {
        crate::sky::project(self, Some(plane))
    }

    /// What was left out or guessed.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }
}

/// `stars.csv, 150 points, columns x, y`
impl fmt::Display for PointFile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}, ", self.name)?;
        if self.points.len() < self.available {
            write!(f, "{} of ", self.points.len())?;
        }
        let points = text::counted(self.available, "point");
        let plural = if self.columns.len() == 1 { "" } else { "s" };
        write!(f, "{points}, column{plural} {}", self.columns.join(", "))?;
        if self.plane().is_some() {
            write!(f, " as arcseconds")?;
        }
        self.brightness.iter().try_for_each(|(column, _)| write!(f, ", brightness {column}"))
    }
}
