//! The inner loop for a matrix of `f64`.
//!
//! Reading whole rows is bound by the speed of memory, so a search first reads only a row's
//! [`Shortlist`]. The rest of the row is deferred until the search has come as far as the least
//! distance it could offer, which is seldom. The distances are those of the plain loop.
//!
//! Whole rows are read in vector instructions chosen at run time. Each lane does the same two
//! roundings, and a minimum does not depend on its order, so all instruction sets agree.

mod distances;
mod shortlist;

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use pulp::Arch;

use self::distances::Distances;
use self::shortlist::Shortlist;
use super::frontier::{Frontier, SPARE};
use super::{Cost, Error};

pub(super) struct MatrixFrontier<'a> {
    arch: Arch,
    columns: usize,
    costs: &'a [f64],
    distances: Distances,
    shortlists: Vec<Option<Shortlist>>,
    deferred: BinaryHeap<Deferred>,
    /// Whether this search has passed through [`SPARE`], after which duals rise.
    duals_will_rise: bool,
}

/// A row of which only the shortlist has been offered. The greatest is the one that is due first.
#[derive(PartialEq)]
struct Deferred {
    /// The least distance that the rest of the row can offer. Rounding is monotonic, so this holds
    /// in floating point.
    due: f64,
    row: usize,
    offset: f64,
}

impl Eq for Deferred {}

impl Ord for Deferred {
    fn cmp(&self, other: &Self) -> Ordering {
        other.due.compare(&self.due).then(other.row.cmp(&self.row))
    }
}

impl PartialOrd for Deferred {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<'a> MatrixFrontier<'a> {
    pub(super) fn new(rows: usize, columns: usize, costs: &'a [f64]) -> Result<Self, Error> {
        if rows.checked_mul(columns) != Some(costs.len()) {
            return Err(Error::MatrixSize { rows, columns, found: costs.len() });
        }
        Ok(Self {
            arch: Arch::new(),
            columns,
            costs,
            distances: Distances::new(columns),
            shortlists: vec![None; rows],
            deferred: BinaryHeap::new(),
            duals_will_rise: false,
        })
    }

    fn row(&self, row: usize) -> &'a [f64] {
        &self.costs[row * self.columns..][..self.columns]
    }

    fn offer_shortlist(&mut self, row: usize, offset: f64, duals: &[f64]) {
        let costs = self.row(row);
        let list =
            self.shortlists[row].get_or_insert_with(|| Shortlist::new(self.arch, costs, duals));
        for &(column, cost) in &list.entries {
            self.distances.offer(row, column, offset + (cost - duals[column]));
        }
        if list.bound < f64::INFINITY {
            self.deferred.push(Deferred { due: offset + list.bound, row, offset });
        }
    }

    /// Offers all of the deferred row that is due first. Its shortlist has proved too short or too
    /// old, and is renewed while the row is in the cache.
    fn offer_deferred(&mut self, duals: &[f64]) {
        if let Some(Deferred { row, offset, .. }) = self.deferred.pop() {
            self.distances.offer_all(self.arch, row, offset, self.row(row), duals);
            self.shortlists[row] = Some(Shortlist::new(self.arch, self.row(row), duals));
        }
    }
}

#[inline(always)]
fn is_entry(cost: f64) -> bool {
    cost.is_valid() | (cost == f64::INFINITY)
}

impl Frontier<f64> for MatrixFrontier<'_> {
    #[inline]
    fn cost(&mut self, row: usize, column: usize) -> Result<Option<f64>, Error> {
        let cost = self.row(row)[column];
        if !is_entry(cost) {
            return Err(Error::InvalidCost { row, column });
        }
        Ok((cost != f64::INFINITY).then_some(cost))
    }

    fn begin(&mut self, row: usize) -> Result<(), Error> {
        self.distances.reset();
        self.deferred.clear();
        if std::mem::take(&mut self.duals_will_rise) {
            self.shortlists.fill(None);
        }
        // Every row begins a search before another search reads it. Checking it here and not up
        // front fetches it from memory once instead of twice.
        let costs = self.row(row);
        let all_valid = self.arch.dispatch(
            #[inline(always)]
            || costs.iter().fold(true, |valid, &cost| valid & is_entry(cost)),
        );
        if !all_valid {
            (0..costs.len()).try_for_each(|column| self.cost(row, column).map(drop))?;
        }
        Ok(())
    }

    fn advance(
        &mut self,
        row: usize,
        offset: &f64,
        duals: &[f64],
        is_end: impl Fn(usize) -> bool,
    ) -> Result<Option<usize>, Error> {
        if row == SPARE {
            self.distances.offer_all(self.arch, row, *offset, &vec![0.0; self.columns], duals);
            self.duals_will_rise = true;
        } else {
            self.offer_shortlist(row, *offset, duals);
        }
        loop {
            let least = self.distances.least();
            let due = self.deferred.peek().map_or(f64::INFINITY, |deferred| deferred.due);
            if least.min(due) == f64::INFINITY {
                return Ok(None);
            }
            if least <= due {
                let nearest = self.distances.nearest(least, &is_end);
                // In a tie, the deferred row may hold an end.
                if least < due || nearest.is_some_and(&is_end) {
                    return Ok(nearest);
                }
            }
            self.offer_deferred(duals);
        }
    }

    fn close(&mut self, column: usize) -> Option<f64> {
        self.distances.close(column)
    }

    fn source(&self, column: usize) -> usize {
        self.distances.source(column)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::dense::solver::Solver;

    #[test]
    fn the_instruction_set_does_not_change_the_answer() {
        let mut rng = fastrand::Rng::with_seed(1);
        for (rows, columns) in [(70, 70), (100, 128), (30, 333)] {
            let costs: Vec<_> =
                (0..rows * columns).map(|_| f64::from(rng.u8(..50)) / 7.0).collect();
            let [plain, vector] = [Arch::Scalar, Arch::new()].map(|arch| {
                let frontier = MatrixFrontier::new(rows, columns, &costs).unwrap();
                Solver::cold(rows, columns, MatrixFrontier { arch, ..frontier }).finish().unwrap()
            });
            assert_eq!(plain, vector);
        }
    }
}
