//! The inner loop for any cost type.

use std::cmp::Ordering;

use super::frontier::{Frontier, SPARE};
use super::{Cost, Error};

#[derive(Clone)]
enum Label<C> {
    Unreached,
    Reached(C),
    Closed,
}

pub(super) struct FunctionFrontier<C, F> {
    function: F,
    labels: Vec<Label<C>>,
    sources: Vec<usize>,
}

impl<C: Cost, F> FunctionFrontier<C, F> {
    pub(super) fn new(columns: usize, function: F) -> Self {
        Self { function, labels: vec![Label::Unreached; columns], sources: vec![0; columns] }
    }

    fn nearest(&self, is_end: impl Fn(usize) -> bool) -> Option<usize> {
        let mut nearest: Option<(usize, &C)> = None;
        for (column, label) in self.labels.iter().enumerate() {
            let Label::Reached(distance) = label else { continue };
            let wins = nearest.is_none_or(|(rival, least)| match distance.compare(least) {
                Ordering::Less => true,
                Ordering::Equal => is_end(column) && !is_end(rival),
                Ordering::Greater => false,
            });
            if wins {
                nearest = Some((column, distance));
            }
        }
        nearest.map(|(column, _)| column)
    }
}

impl<C: Cost, F: FnMut(usize, usize) -> Option<C>> Frontier<C> for FunctionFrontier<C, F> {
    #[inline]
    fn cost(&mut self, row: usize, column: usize) -> Result<Option<C>, Error> {
        match (self.function)(row, column) {
            Some(cost) if !cost.is_valid() => Err(Error::InvalidCost { row, column }),
            cost => Ok(cost),
        }
    }

    fn begin(&mut self, _row: usize) -> Result<(), Error> {
        self.labels.fill(Label::Unreached);
        Ok(())
    }

    fn advance(
        &mut self,
        row: usize,
        offset: &C,
        duals: &[C],
        is_end: impl Fn(usize) -> bool,
    ) -> Result<Option<usize>, Error> {
        for (column, dual) in duals.iter().enumerate() {
            if matches!(self.labels[column], Label::Closed) {
                continue;
            }
            let cost = if row == SPARE { Some(C::zero()) } else { self.cost(row, column)? };
            let Some(cost) = cost else { continue };
            let offer =
                cost.minus(dual).and_then(|net| offset.plus(&net)).ok_or(Error::Overflow)?;
            let label = &mut self.labels[column];
            if !matches!(label, Label::Reached(distance) if offer.compare(distance).is_ge()) {
                *label = Label::Reached(offer);
                self.sources[column] = row;
            }
        }
        Ok(self.nearest(is_end))
    }

    fn close(&mut self, column: usize) -> Option<C> {
        match std::mem::replace(&mut self.labels[column], Label::Closed) {
            Label::Reached(distance) => Some(distance),
            Label::Unreached | Label::Closed => None,
        }
    }

    fn source(&self, column: usize) -> usize {
        self.sources[column]
    }
}
