//! Tables that a program holds already.

use shiftmatch_geometry::PointSet;

use crate::cell::Cell;
use crate::columns::Columns;
use crate::number::{self, Kind};
use crate::plan::Gatherer;
use crate::sky::Surface;
use crate::wording::Place;
use crate::{Fault, PointFile, Request};

/// Named columns in memory, for [`read_table`](crate::read_table). A name may be empty.
///
/// ```
/// use shiftmatch_files::{Request, Table, read_table};
///
/// let table = Table::new()
///     .numbers("mag", vec![12.0, 9.5, 11.0])
///     .numbers("y", vec![4.0, 5.0, 6.0])
///     .numbers("x", vec![1.0, 2.0, 3.0]);
/// let stars = read_table("stars", &table, &Request::new().brightest(1))?;
/// assert_eq!((&stars.points()[0], stars.index(0)), (&[2.0, 5.0][..], 1));
/// # Ok::<(), shiftmatch_files::ReadError>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Table {
    columns: Vec<Column>,
}

#[derive(Clone, Debug)]
struct Column {
    name: String,
    unit: String,
    values: Values,
}

#[derive(Clone, Debug)]
enum Values {
    Numbers(Vec<f64>),
    Integers(Vec<i64>),
    Texts(Vec<String>),
}

impl Table {
    /// A table without columns.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a column of numbers. NaN is a missing value.
    pub fn numbers(self, name: &str, values: Vec<f64>) -> Self {
        self.with(name, Values::Numbers(values))
    }

    /// Adds a column of integers. Conditions see all their digits.
    pub fn integers(self, name: &str, values: Vec<i64>) -> Self {
        self.with(name, Values::Integers(values))
    }

    /// Adds a column of text, which is read as in a file: it may hold numbers, times or angles.
    pub fn texts(self, name: &str, values: Vec<String>) -> Self {
        self.with(name, Values::Texts(values))
    }

    /// States the unit of the column that was added last, such as `deg`, `s` or `mag`.
    pub fn unit(mut self, unit: &str) -> Self {
        if let Some(column) = self.columns.last_mut() {
            unit.clone_into(&mut column.unit);
        }
        self
    }

    fn with(mut self, name: &str, values: Values) -> Self {
        self.columns.push(Column { name: name.to_owned(), unit: String::new(), values });
        self
    }

    pub(crate) fn read(&self, request: &Request) -> Result<PointFile, Fault> {
        let rows = self.columns.first().map_or(0, |column| column.values.len());
        if self.columns.iter().any(|column| column.values.len() != rows) {
            return Err(Fault::new("the columns differ in length"));
        }
        if rows == 0 {
            return Err(Fault::empty("there are no points"));
        }
        let mut columns = Columns { place: Place::Index, ..Columns::default() };
        for Column { name, unit, values } in &self.columns {
            columns.push(name, values.is_numeric(), unit);
        }
        let mut points = Gatherer::new(columns, request)?;
        points.expect_text(|column| self.columns[column].values.cell(0));
        for (row, line) in (0..rows).zip(1..) {
            points.add(line, |column| self.columns[column].values.cell(row))?;
        }
        points.finish("table")
    }
}

impl PointFile {
    /// What a table of valid points in the columns x, y and z reads as, without the reading.
    #[doc(hidden)]
    pub fn of_points(name: String, points: PointSet, request: &Request) -> Self {
        let axes = &["x", "y", "z"][..points.dimension()];
        Self {
            name,
            format: "table".to_owned(),
            columns: axes.iter().map(|&axis| axis.to_owned()).collect(),
            unit: None,
            stated_units: vec![String::new(); axes.len()],
            lines: Vec::from_iter(1..=points.len() as u32).into(),
            indices: Vec::new().into(),
            available: points.len(),
            points,
            brightness: None,
            groups: None,
            is_guess: false,
            surface: Surface::Flat,
            wording: request.wording,
            warnings: Vec::new(),
        }
    }
}

impl Values {
    fn len(&self) -> usize {
        match self {
            Self::Numbers(values) => values.len(),
            Self::Integers(values) => values.len(),
            Self::Texts(values) => values.len(),
        }
    }

    fn is_numeric(&self) -> bool {
        let Self::Texts(values) = self else { return true };
        let mut kinds = values.iter().map(|value| number::kind(value.trim().as_bytes()));
        kinds.find(|&kind| kind != Kind::Missing).is_some_and(|kind| kind != Kind::Text)
    }

    #[inline]
    fn cell(&self, row: usize) -> Cell<'_> {
        match self {
            Self::Numbers(values) => Cell::Number(values[row]),
            Self::Integers(values) => Cell::Whole(values[row].into()),
            Self::Texts(values) => Cell::Text(values[row].trim().as_bytes()),
        }
    }
}
