//! Gathering the points of a file, and counting what is left out.

use shiftmatch_geometry::PointSet;
use shiftmatch_geometry::{MAX_COORDINATE, MIN_COORDINATE, check_coordinate};

use super::number::Quantity;
use super::{Fault, MAX_POINTS, PointFile};
use crate::Warning;
use crate::text;

/// How often something happened, and on which line first.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Tally {
    pub(super) count: usize,
    first_line: u64,
}

impl Tally {
    pub(super) fn add(&mut self, line: u64) {
        self.append(Self { count: 1, first_line: line });
    }

    pub(super) fn append(&mut self, later: Self) {
        if self.count == 0 {
            self.first_line = later.first_line;
        }
        self.count += later.count;
    }

    /// `skipped 3 rows with …, the first on line 7`, if anything was counted.
    pub(super) fn warning(
        self,
        code: &'static str,
        [verb, noun, why]: [&str; 3],
    ) -> Option<Warning> {
        let (counted, line) = (text::counted(self.count, noun), self.first_line);
        let which = if self.count == 1 { "on" } else { "the first on" };
        let message = format!("{verb} {counted} {why}, {which} line {line}");
        (self.count > 0).then(|| Warning::new(code, message))
    }
}

/// Which units a file's coordinates may have.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Units {
    /// The unit in the header. A number may repeat it or leave it out.
    pub(super) stated: Option<&'static str>,
    /// The unit after the first number. Without a stated one, every other number needs it too.
    pub(super) suffix: Option<&'static str>,
}

impl Units {
    /// A quick yes for most numbers that [`Units::admit`] takes.
    #[inline]
    pub(super) fn admits_bare(&self, value: f64) -> bool {
        self.suffix.is_none() && check_coordinate(0, value).is_ok()
    }

    /// The number, if it is a coordinate in the right unit or NaN.
    pub(super) fn admit(&self, (value, unit): Quantity) -> Result<f64, Fault> {
        let expected = self.stated.or(self.suffix);
        // Zero is the same in every unit.
        let agrees = unit == expected || unit.is_none() && (self.stated.is_some() || value == 0.0);
        let cause = if value.is_nan() {
            return Ok(value);
        } else if value.is_infinite() {
            "the coordinate is infinite".to_owned()
        } else if check_coordinate(0, value).is_err() {
            format!(
                "{value:e} is neither 0 nor from {MIN_COORDINATE:e} to {MAX_COORDINATE:e} in size"
            )
        } else if agrees {
            return Ok(value);
        } else {
            let [here, before] = [unit, expected].map(|unit| unit.unwrap_or("no unit"));
            format!("the coordinates mix units: {here} here, and {before} before")
        };
        Err(Fault::new(cause))
    }
}

/// The points so far.
#[derive(Debug, Default)]
pub(super) struct Collector {
    pub(super) coordinates: Vec<f64>,
    pub(super) lines: Vec<u32>,
    /// Rows with a missing coordinate.
    pub(super) incomplete: Tally,
}

impl Collector {
    /// Adds a point whose coordinates are valid or NaN.
    #[inline]
    pub(super) fn push(&mut self, point: &[f64], line: u64) -> Result<(), Fault> {
        if point.iter().any(|value| value.is_nan()) {
            self.incomplete.add(line);
            return Ok(());
        }
        let Ok(line) = u32::try_from(line) else {
            return Err(Fault::new(format!("there are more than {} lines", u32::MAX)));
        };
        self.lines.push(line);
        for &value in point {
            self.coordinates.push(value);
        }
        check_count(self.lines.len())
    }

    pub(super) fn append(&mut self, later: &Self) -> Result<(), Fault> {
        self.coordinates.extend_from_slice(&later.coordinates);
        self.lines.extend_from_slice(&later.lines);
        self.incomplete.append(later.incomplete);
        check_count(self.lines.len())
    }

    /// The rows that were meant as points, complete or not.
    pub(super) fn rows(&self) -> usize {
        self.lines.len() + self.incomplete.count
    }

    pub(super) fn finish(
        mut self,
        format: impl Into<String>,
        columns: Vec<String>,
        unit: Option<&'static str>,
        mut warnings: Vec<Warning>,
    ) -> Result<PointFile, Fault> {
        let why = ["skipped", "row", "with an empty or NaN coordinate"];
        warnings.extend(self.incomplete.warning("skipped-rows", why));
        if self.lines.is_empty() {
            let reasons = warnings.iter().map(|warning| format!("\n  {}", warning.message));
            return Err(Fault::new(format!("there are no points{}", reasons.collect::<String>())));
        }
        self.coordinates.shrink_to_fit();
        let points = PointSet::from_coordinates(columns.len(), self.coordinates)
            .map_err(|error| Fault::new(error.to_string()))?;
        let (name, format, lines) = (String::new(), format.into(), self.lines);
        Ok(PointFile { name, format, points, columns, unit, lines, warnings })
    }
}

#[inline]
pub(super) fn check_count(points: usize) -> Result<(), Fault> {
    if points > MAX_POINTS {
        return Err(Fault::new(format!("there are more points than the limit of {MAX_POINTS}")));
    }
    Ok(())
}
