//! Announcing what may be wrong about the layout of a table.

use super::header::Signal;
use super::layout::{Layout, counts_columns};
use super::sample::Row;
use crate::number::Kind;
use crate::tally::Tally;
use crate::{Request, Warning, source, time};

impl Layout {
    /// What may have been lost or gained at the top of the table.
    pub(super) fn warnings(&self, chosen: &[usize], request: &Request) -> Vec<Warning> {
        let mut titles = Tally::default();
        for title in &self.titles {
            let is_point = chosen.iter().all(|&column| title.kind(column) == Kind::Number);
            if is_point || self.signal.is_none() && title.count(Kind::Number) > 0 {
                titles.add(title.line);
            }
        }
        let why = ["skipped", "line", "with numbers above the table"];
        let mut warnings: Vec<_> = titles.warning("skipped-lines", why).into_iter().collect();
        let guesses = [
            self.numbered_columns(),
            self.second_header(),
            self.row_names(request),
            self.day_alone(chosen),
            self.empty_column(chosen, request),
        ];
        warnings.extend(
            guesses.into_iter().flatten().map(|guess| Warning::new("columns-assumed", guess)),
        );
        warnings
    }

    /// pandas writes `0,1` or `0` above columns without names.
    fn numbered_columns(&self) -> Option<String> {
        let (first, later) = self.rows.split_first()?;
        let has_fractions = |row: &Row| row.fields.iter().all(|field| field.contains(&b'.'));
        (self.signal.is_none()
            && counts_columns(first, 0)
            && !later.is_empty()
            && later.iter().all(has_fractions))
        .then(|| format!("line {} is read as a point, but may number the columns", first.line))
    }

    /// Below a line that would do as the header, unknown words may be a first row gone wrong.
    fn second_header(&self) -> Option<String> {
        let title = self.titles.last().filter(|_| self.signal == Some(Signal::None))?;
        let has_axis =
            title.fields.iter().any(|field| crate::names::is_axis(&source::decode(field)));
        (has_axis && title.width() == self.columns.names.len()).then(|| {
            format!("line {} is taken as a title, and the row below it as the header", title.line)
        })
    }

    fn row_names(&self, request: &Request) -> Option<String> {
        let option = request.wording.name("columns");
        (self.assumes_row_names && request.columns.is_none()).then(|| format!(
            "the header lacks a name, so column 1 is taken to number the rows; {option} chooses by number"
        ))
    }

    /// Without names, a column of gaps may be a coordinate. Many rows end with a separator, though.
    fn empty_column(&self, chosen: &[usize], request: &Request) -> Option<String> {
        let is_empty = |&column: &usize| {
            let is_written =
                |row: &Row| row.fields.get(column).is_some_and(|field| !field.is_empty());
            self.rows.iter().all(|row| row.kind(column) == Kind::Missing)
                && (chosen.len() == 1 || self.rows.iter().any(is_written))
        };
        let is_guess = self.signal.is_none() && request.columns.is_none() && chosen.len() < 3;
        let column = (0..self.columns.names.len()).find(is_empty).filter(|_| is_guess)?;
        Some(format!("column {} has no values in the first rows, and is left out", column + 1))
    }

    fn day_alone(&self, chosen: &[usize]) -> Option<String> {
        let fields = &self.rows.first()?.fields;
        let is_clock = |field: &Vec<u8>| time::clock(&source::decode(field)).is_some();
        let column = *chosen.iter().find(|&&column| {
            fields.get(column).is_some_and(|day| time::is_day(day))
                && fields.get(column + 1).is_some_and(is_clock)
        })?;
        let [day, clock] = [column, column + 1].map(|column| column + 1);
        Some(format!("column {day} is read as days, without the time of day in column {clock}"))
    }
}
