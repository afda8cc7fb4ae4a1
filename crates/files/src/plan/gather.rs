//! A plan and its points, for a format that is read on one thread.

use super::Plan;
use crate::cell::Cell;
use crate::collect::Collector;
use crate::columns::Columns;
use crate::number::Notation;
use crate::{Fault, PointFile, Request, Warning};

pub(crate) struct Gatherer<'a> {
    pub(crate) plan: Plan<'a>,
    pub(crate) points: Collector,
}

impl<'a> Gatherer<'a> {
    pub(crate) fn new(columns: Columns, request: &'a Request) -> Result<Self, Fault> {
        let choice = columns.choose(request, false)?;
        let plan = Plan::new(columns, choice, request)?;
        Ok(Self { points: plan.collector(), plan })
    }

    /// Prepares for cells of text that people have typed, of which `first` gives the first row.
    pub(crate) fn expect_text<'c>(&mut self, first: impl Fn(usize) -> Cell<'c>) {
        self.plan.notation = Notation::of(self.plan.request.decimal);
        let text = |&column| if let Cell::Text(field) = first(column) { Some(field) } else { None };
        let fields: Vec<_> = self.plan.choice.columns.iter().filter_map(text).collect();
        self.plan.expect_suffix(fields.into_iter());
    }

    /// Adds the row whose cells `row` gives by column.
    #[inline(always)]
    pub(crate) fn add<'c>(
        &mut self,
        line: u64,
        row: impl Fn(usize) -> Cell<'c>,
    ) -> Result<(), Fault> {
        let outcome = self.plan.add(row, line, &mut self.points);
        outcome.map_err(|fault| fault.counting(self.plan.columns.place))
    }

    pub(crate) fn add_cells(&mut self, line: u64, cells: &[Cell]) -> Result<(), Fault> {
        self.add(line, |column| cells.get(column).copied().unwrap_or(Cell::Missing))
    }

    pub(crate) fn add_fields(&mut self, line: u64, fields: &[&[u8]]) -> Result<(), Fault> {
        self.add(line, |column| Cell::of(fields, column))
    }

    pub(crate) fn warn(&mut self, warning: Option<Warning>) {
        self.plan.warnings.extend(warning);
    }

    /// Refuses a file whose header announces another number of rows.
    pub(crate) fn expect(&self, count: usize) -> Result<(), Fault> {
        super::finish::check_announced(count, &self.points)
    }

    pub(crate) fn finish(self, format: &str) -> Result<PointFile, Fault> {
        let place = self.plan.columns.place;
        self.plan.finish(self.points, format).map_err(|fault| fault.counting(place))
    }
}
