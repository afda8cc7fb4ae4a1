//! From the rows of any format to points.
//!
//! A format describes its [`Columns`] and hands over rows of [`Cell`]s. All that follows is done
//! here and is the same for every format: which columns count, which rows are kept, and what is
//! worth a warning.

mod finish;
mod gather;
mod suspicion;
mod value;

pub(crate) use self::finish::check_announced;
pub(crate) use self::gather::Gatherer;
use self::value::Units;
use crate::brightness::Brightness;
use crate::cell::Cell;
use crate::choice::Choice;
use crate::collect::{Collector, MAX_AXES};
use crate::columns::Columns;
use crate::condition::Test;
use crate::names::{self, Angle};
use crate::number::Notation;
use crate::{Fault, Request, Sky, Warning, pooled, room};

/// All that it takes to read a row. Threads share it, and each fills a [`Collector`].
pub(crate) struct Plan<'a> {
    pub(crate) request: &'a Request,
    pub(crate) columns: Columns,
    pub(crate) choice: Choice,
    pub(crate) notation: Notation,
    units: Units,
    pub(crate) warnings: Vec<Warning>,
    /// What each coordinate's column holds, if that is an angle on a sphere.
    angles: Vec<Option<Angle>>,
    tests: Vec<Test<'a>>,
    brightness: Option<Brightness>,
    group: Option<usize>,
    /// The columns that would show pooled frames, channels or sides.
    watched: Vec<usize>,
    /// Whether a row has more to give than its coordinates.
    has_extras: bool,
}

impl<'a> Plan<'a> {
    pub(crate) fn new(
        columns: Columns,
        mut choice: Choice,
        request: &'a Request,
    ) -> Result<Self, Fault> {
        let chosen = &choice.columns;
        let test = |condition: &'a crate::Condition| {
            let column = columns.find(&condition.column)?;
            Ok(Test::new(condition, column, names::angle(&columns.names[column])))
        };
        let tests = request.conditions.iter().map(test).collect::<Result<Vec<_>, Fault>>()?;
        let group = request.group.as_ref().map(|wanted| columns.find(wanted)).transpose()?;
        let (brightness, doubt) = Brightness::choose(&columns, chosen, request)?;
        let is_in_hand = |column: &usize| {
            let is_tested = tests.iter().any(|test| test.column == *column);
            is_tested || chosen.contains(column) || group == Some(*column)
        };
        let watched: Vec<_> =
            pooled::suspects(&columns, chosen.len()).filter(|c| !is_in_hand(c)).collect();
        Ok(Self {
            request,
            notation: Notation::PLAIN,
            units: Units { stated: columns.unit(chosen)?, suffix: None },
            angles: angles(&columns, chosen, request.sky),
            has_extras: tests.len() + watched.len() > 0 || brightness.is_some() || group.is_some(),
            warnings: choice.warning.take().into_iter().chain(doubt).collect(),
            tests,
            brightness,
            group,
            watched,
            columns,
            choice,
        })
    }

    pub(crate) fn collector(&self) -> Collector {
        let (pooled, failed) = (self.watched.len(), self.tests.len());
        let [pooled, failed] = [pooled, failed].map(|count| vec![Default::default(); count]);
        Collector { pooled, failed, ..Collector::default() }
    }

    /// Adds the row whose cells `row` gives by column.
    #[inline(always)]
    pub(crate) fn add<'c>(
        &self,
        row: impl Fn(usize) -> Cell<'c>,
        line: u64,
        into: &mut Collector,
    ) -> Result<(), Fault> {
        let mut point = [0.0; MAX_AXES];
        let point = &mut point[..self.choice.columns.len()];
        let mut is_bare = true;
        for (value, &column) in point.iter_mut().zip(&self.choice.columns) {
            match row(column).bare(self.notation) {
                Some(bare) if self.units.admits_bare(bare) => *value = bare,
                _ => is_bare = false,
            }
        }
        if (!self.tests.is_empty() || self.group.is_some()) && !self.is_wanted(&row, line, into)? {
            match !is_bare && self.lacks_coordinate(&row) {
                true => into.incomplete.add(line),
                false => into.passed_over += 1,
            }
        } else if is_bare || self.read_dressed(&row, point, line, into)? {
            if self.has_extras {
                self.add_extras(&row, line, into)?;
            }
            into.push(point, line)?;
        } else {
            into.incomplete.add(line);
        }
        Ok(())
    }

    /// Whether a row meets the conditions and has a group.
    fn is_wanted<'c>(
        &self,
        row: &dyn Fn(usize) -> Cell<'c>,
        line: u64,
        into: &mut Collector,
    ) -> Result<bool, Fault> {
        for (test, failed) in self.tests.iter().zip(&mut into.failed) {
            let cell = row(test.column);
            if !test.passes(cell, self.notation).map_err(|f| self.place(f, line, test.column))? {
                failed.note(cell, self.notation);
                return Ok(false);
            }
        }
        let has_group = self.group_of(row, line)?.is_none_or(f64::is_finite);
        if !has_group {
            into.ungrouped.add(line);
        }
        Ok(has_group)
    }

    fn lacks_coordinate<'c>(&self, row: &dyn Fn(usize) -> Cell<'c>) -> bool {
        let is_missing = |&column| row(column).resolved(self.notation, None) == Cell::Missing;
        self.choice.columns.iter().any(is_missing)
    }

    fn group_of<'c>(
        &self,
        row: &dyn Fn(usize) -> Cell<'c>,
        line: u64,
    ) -> Result<Option<f64>, Fault> {
        let Some(column) = self.group else { return Ok(None) };
        let cell = row(column);
        let value =
            cell.bare(self.notation).or_else(|| cell.resolved(self.notation, None).number());
        value.map(Some).ok_or_else(|| self.place(self.no_number(cell), line, column))
    }

    #[inline(always)]
    fn add_extras<'c>(
        &self,
        row: &impl Fn(usize) -> Cell<'c>,
        line: u64,
        into: &mut Collector,
    ) -> Result<(), Fault> {
        for (variety, &column) in into.pooled.iter_mut().zip(&self.watched) {
            if !variety.is_mixed() {
                variety.note(row(column), self.notation);
            }
        }
        if !self.tests.is_empty() || self.group.is_some() {
            let index = into.next_index();
            room::push(&mut into.indices, index)?;
            if let Some(group) = self.group_of(row, line)? {
                room::push(&mut into.groups, group)?;
            }
        }
        if let Some(brightness) = self.brightness {
            let cell = row(brightness.column);
            let value = match brightness.of(cell, self.notation) {
                Some(value) => value,
                None if self.request.brightness.is_none() => f64::NAN,
                None => return Err(self.place(self.no_number(cell), line, brightness.column)),
            };
            room::push(&mut into.brightness, value)?;
        }
        Ok(())
    }

    /// Takes the unit after the first of these coordinates as that of all.
    pub(crate) fn expect_suffix<'c>(&mut self, fields: impl Iterator<Item = &'c [u8]>) {
        let mut quantities = fields.filter_map(|field| self.notation.parse(field));
        let first = quantities.find(|(value, unit)| unit.is_some() || value.abs() > 0.0);
        self.units.suffix = first.and_then(|(_, unit)| unit);
    }

    /// Takes the first coordinate for a running index after all.
    pub(crate) fn drop_first_axis(&mut self, points: &mut Collector) {
        points.drop_first_axis(self.choice.columns.len());
        self.choice.columns.remove(0);
        self.angles.remove(0);
    }

    fn place(&self, fault: Fault, line: u64, column: usize) -> Fault {
        fault.at_line(line).in_column(self.columns.label(column)).about_rows(!self.choice.is_guess)
    }
}

/// On the sky, columns whose names say nothing are RA and Dec, after any running index.
fn angles(columns: &Columns, chosen: &[usize], sky: Sky) -> Vec<Option<Angle>> {
    let angle = |(axis, &column): (usize, &usize)| {
        let by_place = [Angle::Declination, Angle::RightAscension].get(chosen.len() - 1 - axis);
        names::angle(&columns.names[column]).or(by_place.copied().filter(|_| sky == Sky::Yes))
    };
    chosen.iter().enumerate().map(angle).collect()
}
