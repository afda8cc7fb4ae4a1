//! Coordinates that are more than a bare number: with a unit, as a time or an angle, or missing.

use shiftmatch_geometry::{MAX_COORDINATE, MIN_COORDINATE, check_coordinate};

use super::Plan;
use crate::cell::{Cell, INEXACT};
use crate::collect::{Collector, MAX_AXES};
use crate::names::Angle;
use crate::number::Quantity;
use crate::time::{self, Form};
use crate::{Fault, sexagesimal, source};

/// Which units a file's coordinates may have.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Units {
    /// The unit in the header. A number may repeat it or leave it out.
    pub(crate) stated: Option<&'static str>,
    /// The unit after the first number. Without a stated one, every other number needs it too.
    pub(crate) suffix: Option<&'static str>,
}

impl Units {
    /// A quick yes for most numbers that [`Units::admit`] takes and that lose no digits.
    #[inline(always)]
    pub(super) fn admits_bare(&self, value: f64) -> bool {
        self.suffix.is_none() & ((MIN_COORDINATE..INEXACT).contains(&value.abs()) | (value == 0.0))
    }

    /// The number, if it is a coordinate in the right unit or NaN.
    fn admit(&self, (value, unit): Quantity) -> Result<f64, Fault> {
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

impl Plan<'_> {
    /// Fills in `point`, and says whether it is complete.
    #[cold]
    pub(super) fn read_dressed<'c>(
        &self,
        row: &dyn Fn(usize) -> Cell<'c>,
        point: &mut [f64],
        line: u64,
        into: &mut Collector,
    ) -> Result<bool, Fault> {
        let (mut forms, mut is_rounded) = ([None; MAX_AXES], false);
        for (axis, &column) in self.choice.columns.iter().enumerate() {
            let cell = row(column);
            let read = self.coordinate(cell, self.angles[axis]);
            (point[axis], forms[axis]) = read.map_err(|fault| self.place(fault, line, column))?;
            is_rounded |= point[axis].abs() >= INEXACT
                && cell.whole().is_some_and(|whole| whole != point[axis] as i128);
        }
        if point.iter().any(|value| value.is_nan()) {
            return Ok(false);
        }
        for (tallies, form) in into.forms.iter_mut().zip(forms) {
            form.inspect(|&form| tallies[form as usize].add(line));
        }
        if is_rounded {
            into.rounded.add(line);
        }
        Ok(true)
    }

    /// Whether the coordinates of a row are all there and can be read.
    pub(crate) fn is_point<'c>(&self, row: &dyn Fn(usize) -> Cell<'c>) -> bool {
        self.choice.columns.iter().zip(&self.angles).all(|(&column, &angle)| {
            self.coordinate(row(column), angle).is_ok_and(|(value, _)| !value.is_nan())
        })
    }

    fn coordinate(&self, cell: Cell, angle: Option<Angle>) -> Result<(f64, Option<Form>), Fault> {
        let Cell::Text(field) = cell else {
            let value = cell.number().ok_or_else(|| self.no_number(cell))?;
            return Ok((self.units.admit((value, None))?, None));
        };
        if let Some(quantity) = self.notation.parse(field) {
            return Ok((self.units.admit(quantity)?, None));
        }
        let text = source::decode(field);
        let (value, form) = match sexagesimal::degrees(&text, angle) {
            Some(degrees) => (degrees?, Form::Angle),
            None => time::seconds(&text).ok_or_else(|| self.no_number(cell))?,
        };
        Ok((Units::default().admit((value, None))?, Some(form)))
    }

    pub(super) fn no_number(&self, cell: Cell) -> Fault {
        match cell {
            Cell::Text(field) => self.notation.fault(field, self.request.wording),
            _ => Fault::new(format!("{} is not a number", cell.shown())),
        }
    }
}
