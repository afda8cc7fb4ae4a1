//! Shortest augmenting paths.
//!
//! Only the columns' duals are stored. The *net* cost of a pair is its cost less its column's
//! dual, and these invariants hold between searches:
//!
//! 1. A row that has a column has one of least net cost. That cost is the row's dual.
//! 2. No dual is positive, and that of a [`Holder::Free`] column is zero.
//! 3. There are no more [`Holder::Vacated`] columns than rows without a column.
//!
//! Once every row has a column, (3) leaves none vacated, and (1) and (2) prove the optimum.

use super::frontier::{Frontier, SPARE};
use super::{Assignment, Cost, Error};

#[derive(Clone, Copy, PartialEq)]
enum Holder {
    Row(usize),
    Free,
    /// Given up in a warm start while its dual was negative. It must be taken again, or have its
    /// dual raised to zero.
    Vacated,
}

pub(super) struct Solver<C, F> {
    frontier: F,
    columns: Vec<Option<usize>>,
    holders: Vec<Holder>,
    duals: Vec<C>,
    vacated: usize,
    /// The columns that the current search has closed, in order, with their distances.
    closed: Vec<(usize, C)>,
}

fn plus<C: Cost>(a: &C, b: &C) -> Result<C, Error> {
    a.plus(b).ok_or(Error::Overflow)
}

fn minus<C: Cost>(a: &C, b: &C) -> Result<C, Error> {
    a.minus(b).ok_or(Error::Overflow)
}

/// Removes any rounding error that has made `value` positive.
fn at_most_zero<C: Cost>(value: C) -> C {
    std::cmp::min_by(C::zero(), value, C::compare)
}

impl<C: Cost, F: Frontier<C>> Solver<C, F> {
    pub(super) fn cold(rows: usize, columns: usize, frontier: F) -> Self {
        Self {
            frontier,
            columns: vec![None; rows],
            holders: vec![Holder::Free; columns],
            duals: vec![C::zero(); columns],
            vacated: 0,
            closed: Vec::new(),
        }
    }

    /// Takes over the earlier duals, and those of the earlier pairs that still satisfy (1).
    pub(super) fn warm(earlier: &Assignment<C>, frontier: F) -> Result<Self, Error> {
        let mut solver = Self::cold(earlier.columns.len(), earlier.column_duals.len(), frontier);
        // Any duals that satisfy (2) will do. Ones far larger than the new costs would swamp them
        // in floating point, so they are cut down to the spread of the costs.
        let floor = solver.negated_spread()?;
        for &column in &earlier.columns {
            let dual = &earlier.column_duals[column];
            let raised = floor.as_ref().filter(|floor| dual.compare(floor).is_lt());
            solver.duals[column] = raised.unwrap_or(dual).clone();
        }
        for (row, &column) in earlier.columns.iter().enumerate() {
            solver.frontier.begin(row)?;
            let cheapest = solver.frontier.advance(row, &C::zero(), &solver.duals, |c| c == column);
            if cheapest? == Some(column) {
                solver.pair(row, column);
            } else if solver.duals[column].compare(&C::zero()).is_lt() {
                solver.holders[column] = Holder::Vacated;
                solver.vacated += 1;
            }
        }
        Ok(solver)
    }

    /// The least cost minus the greatest, unless that overflows or no pair is allowed.
    fn negated_spread(&mut self) -> Result<Option<C>, Error> {
        let mut range: Option<(C, C)> = None;
        for row in 0..self.columns.len() {
            for column in 0..self.duals.len() {
                match (self.frontier.cost(row, column)?, &mut range) {
                    (Some(cost), None) => range = Some((cost.clone(), cost)),
                    (Some(cost), Some((low, _))) if cost.compare(low).is_lt() => *low = cost,
                    (Some(cost), Some((_, high))) if cost.compare(high).is_gt() => *high = cost,
                    _ => {}
                }
            }
        }
        Ok(range.and_then(|(low, high)| low.minus(&high)))
    }

    pub(super) fn finish(mut self) -> Result<Assignment<C>, Error> {
        let waiting: Vec<_> =
            (0..self.columns.len()).filter(|&r| self.columns[r].is_none()).collect();
        for (done, &row) in waiting.iter().enumerate() {
            self.add_row(row, self.vacated < waiting.len() - done)?;
        }
        let columns: Vec<_> = self.columns.iter().flatten().copied().collect();
        let (mut total, mut row_duals) = (C::zero(), Vec::with_capacity(columns.len()));
        for (row, &column) in columns.iter().enumerate() {
            let cost = self.chosen_cost(row, column)?;
            total = plus(&total, &cost)?;
            row_duals.push(minus(&cost, &self.duals[column])?);
        }
        Ok(Assignment { columns, cost: total, row_duals, column_duals: self.duals })
    }

    /// Gives `root` a column along a shortest path, which ends at a vacated column or, if (3)
    /// allows it, at a free one.
    ///
    /// Otherwise, think of the problem as made square by [`SPARE`] rows that hold the free
    /// columns. The path may then enter a free column, and its spare row move on to any other.
    /// The spare rows are all alike, so one step serves for all of them.
    fn add_row(&mut self, root: usize, may_end_free: bool) -> Result<(), Error> {
        self.frontier.begin(root)?;
        self.closed.clear();
        let mut entry = None;
        let (mut row, mut offset) = (root, C::zero());
        let (end, length) = loop {
            let holders = &self.holders;
            let is_end = |column: usize| match holders[column] {
                Holder::Row(_) => false,
                Holder::Free => may_end_free,
                Holder::Vacated => true,
            };
            // Each round closes a column, so the loop ends whatever the cost type does.
            let nearest = self.frontier.advance(row, &offset, &self.duals, is_end)?;
            let nearest = nearest.and_then(|column| Some((column, self.frontier.close(column)?)));
            let (column, distance) = nearest.ok_or(Error::Infeasible { row: root })?;
            if is_end(column) {
                break (column, distance);
            }
            if let Holder::Row(holder) = holders[column] {
                let net = minus(&self.chosen_cost(holder, column)?, &self.duals[column])?;
                (row, offset) = (holder, minus(&distance, &net)?);
                self.closed.push((column, distance));
            } else {
                for free in (0..holders.len()).filter(|&free| holders[free] == Holder::Free) {
                    self.frontier.close(free);
                }
                (row, offset) = (SPARE, distance.clone());
                entry = Some((column, distance));
            }
        };
        self.update_duals(&length, entry.as_ref().map(|(_, distance)| distance))?;
        self.augment(end, entry.map(|(column, _)| column));
        Ok(())
    }

    /// Lowers each closed column's dual by its lead over the end of the path. That keeps (1), and
    /// makes it hold for the pairs along the path.
    ///
    /// If the free columns were closed, at `free_distance`, they would fall too. Raising every
    /// dual by as much changes no comparison, and restores (2).
    fn update_duals(&mut self, length: &C, free_distance: Option<&C>) -> Result<(), Error> {
        for (column, distance) in &self.closed {
            self.duals[*column] =
                plus(&self.duals[*column], &at_most_zero(minus(distance, length)?))?;
        }
        if let Some(free_distance) = free_distance {
            let rise = minus(length, free_distance)?;
            for (dual, holder) in self.duals.iter_mut().zip(&self.holders) {
                if *holder != Holder::Free {
                    *dual = at_most_zero(plus(dual, &rise)?);
                }
            }
        }
        Ok(())
    }

    /// Moves each row on the path to its next column, working back from `end` to the root.
    fn augment(&mut self, end: usize, entry: Option<usize>) {
        self.vacated -= usize::from(self.holders[end] == Holder::Vacated);
        let mut next = Some(end);
        while let Some(column) = next {
            let row = self.frontier.source(column);
            if row == SPARE {
                (self.holders[column], self.duals[column]) = (Holder::Free, C::zero());
                next = entry;
            } else {
                next = self.pair(row, column);
            }
        }
    }

    /// Returns the column that the row had before.
    fn pair(&mut self, row: usize, column: usize) -> Option<usize> {
        self.holders[column] = Holder::Row(row);
        self.columns[row].replace(column)
    }

    /// The cost of a pair that was allowed when it was chosen.
    fn chosen_cost(&mut self, row: usize, column: usize) -> Result<C, Error> {
        self.frontier.cost(row, column)?.ok_or(Error::InvalidCost { row, column })
    }
}
