//! What can be told only once all rows are read.

use shiftmatch_geometry::PointSet;

use super::Plan;
use crate::collect::Collector;
use crate::sky::Surface;
use crate::time::Form;
use crate::wording::Place;
use crate::{Fault, PointFile, brightness, room, text};

impl Plan<'_> {
    pub(crate) fn finish(mut self, mut rows: Collector, format: &str) -> Result<PointFile, Fault> {
        self.warn_of_rows(&rows);
        if rows.lines.is_empty() {
            return Err(self.no_points(&rows));
        }
        let unit = self.unit(&rows)?;
        let chosen = &self.choice.columns;
        // Sexagesimal hours are degrees already.
        let is_in_hours = rows.forms[0][Form::Angle as usize].count == 0
            && [&self.columns.names[chosen[0]], self.columns.stated(chosen[0])]
                .into_iter()
                .any(crate::unit::is_hours);
        let surface =
            Surface::of(&self.columns, chosen, &self.angles, (unit, is_in_hours), self.request)?;
        self.keep_brightest(&mut rows)?;
        if self.columns.place == Place::Index && rows.rows() > rows.lines.len() {
            rows.indices = room::collect(rows.lines.iter().map(|&line| line as usize - 1))?;
        }
        rows.coordinates.shrink_to_fit();
        let available = rows.next_index();
        let points = PointSet::from_coordinates(chosen.len(), rows.coordinates)
            .map_err(|error| Fault::new(error.to_string()))?;
        let suspicions = self.suspicions(&points, unit);
        let is_known = rows.brightness.iter().any(|value| !value.is_nan());
        let brightness = self.brightness.filter(|_| is_known);
        Ok(PointFile {
            name: String::new(),
            format: format.to_owned(),
            points,
            columns: self.columns.labels(chosen),
            unit,
            stated_units: chosen.iter().map(|&c| text::harmless(self.columns.stated(c))).collect(),
            lines: rows.lines.into(),
            indices: rows.indices.into(),
            available,
            brightness: brightness.map(|b| (self.columns.label(b.column), rows.brightness.into())),
            groups: self.group.map(|_| rows.groups.into()),
            is_guess: self.choice.is_guess,
            surface,
            wording: self.request.wording,
            warnings: self.warnings.into_iter().chain(suspicions).collect(),
        })
    }

    fn warn_of_rows(&mut self, rows: &Collector) {
        let place = self.columns.place;
        let group = self.group.map(|column| self.columns.label(column)).unwrap_or_default();
        let tallies = [
            (
                rows.incomplete,
                "skipped-rows",
                ["skipped", "row", "with an empty or NaN coordinate"],
            ),
            (rows.ungrouped, "skipped-rows", ["skipped", "row", &format!("without a {group}")]),
            (rows.rounded, "digits-lost", ["rounded", "point", TOO_LONG]),
        ];
        for (tally, code, words) in tallies {
            self.warnings.extend(tally.warning_at(place, code, words));
        }
        for (variety, &column) in rows.pooled.iter().zip(&self.watched) {
            self.warnings
                .extend(variety.warning(&self.columns.names[column], self.request.wording));
        }
    }

    fn no_points(&self, rows: &Collector) -> Fault {
        let mut cause = "there are no points".to_owned();
        for (test, failed) in self.tests.iter().zip(&rows.failed) {
            let examples = failed.examples();
            if !examples.is_empty() {
                cause += &format!("\n  {} leaves out values such as {examples}", test.condition);
            }
        }
        cause.extend(self.warnings.iter().map(|warning| format!("\n  {warning}")));
        Fault::empty(cause).about_rows(!self.choice.is_guess)
    }

    /// The unit of the points, once it is clear that their columns are written in forms that go
    /// together.
    fn unit(&self, rows: &Collector) -> Result<Option<&'static str>, Fault> {
        let forms = (0..self.choice.columns.len()).map(|axis| self.form(rows, axis));
        let forms = forms.collect::<Result<Vec<_>, _>>()?;
        let count = |wanted: &[Form]| forms.iter().flatten().filter(|f| wanted.contains(f)).count();
        let times = count(&[Form::Clock, Form::LocalDate, Form::ZonedDate]);
        if count(&[Form::Clock]) > 1 {
            let wording = self.request.wording;
            return Err(Fault::new(format!(
                "columns {} may be times or angles: pass {} if they are RA and Dec, or choose one \
                 time with {}",
                self.columns.labels(&self.choice.columns).join(", "),
                wording.sky(),
                wording.name("columns"),
            )));
        }
        // Columns that were taken for want of names, and differ in kind, are not one point.
        let is_alike = times == 0 && forms.iter().all(|form| *form == forms[0]);
        if self.choice.is_guess && forms.len() > 1 && !is_alike {
            return Err(self.columns.doubt(self.request));
        }
        Ok(match (times, count(&[Form::Angle])) {
            (0, 0) => self.units.stated.or(self.units.suffix),
            (0, _) => Some("deg"),
            _ => Some("s").filter(|_| times == forms.len()),
        })
    }

    /// The form of all values of one axis. Angles alone may be mixed with plain degrees.
    fn form(&self, rows: &Collector, axis: usize) -> Result<Option<Form>, Fault> {
        let used = Form::ALL.into_iter().zip(rows.forms[axis]).filter(|(_, tally)| tally.count > 0);
        let Some((form, tally)) = used.min_by_key(|(_, tally)| tally.count) else {
            return Ok(None);
        };
        if tally.count == rows.lines.len() || form == Form::Angle && self.angles[axis].is_some() {
            return Ok(Some(form));
        }
        let cause =
            format!("this is {}, and other values of the column are not", form.description());
        Err(self.place(Fault::new(cause), tally.first_line, self.choice.columns[axis]))
    }

    fn keep_brightest(&self, rows: &mut Collector) -> Result<(), Fault> {
        let Some(count) = self.request.brightest.filter(|&count| count < rows.lines.len()) else {
            return Ok(());
        };
        if count == 0 {
            return Err(Fault::new("at least the one brightest point must be kept"));
        }
        if rows.brightness.iter().all(|value| value.is_nan()) {
            let problem = match self.brightness {
                Some(found) => format!("column {} has no values", self.columns.label(found.column)),
                None => "no column is named like a magnitude or a flux".to_owned(),
            };
            return Err(Fault::new(format!(
                "cannot keep the brightest {}: {problem}\n  {}\n  name the column with {}",
                text::counted(count, "point"),
                self.columns.listing(),
                self.request.wording.name("brightness"),
            )));
        }
        let kept = brightness::brightest(&rows.brightness, &rows.groups, count)?;
        rows.keep(kept, self.choice.columns.len());
        Ok(())
    }
}

const TOO_LONG: &str = "with more digits than a 64-bit float holds (subtract a common offset)";

pub(crate) fn check_announced(count: usize, points: &Collector) -> Result<(), Fault> {
    match points.rows() {
        found if found == count => Ok(()),
        found => {
            Err(Fault::new(format!("the header announces {count} points but there are {found}")))
        }
    }
}
