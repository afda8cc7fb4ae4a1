//! The half-plane in which one exchange of a matched site for a free one does not pay.
//!
//! A translation t has the local coordinates τ = t + first pattern point − origin. If the site α
//! goes and α′ comes by a chain of length L, half the change in cost is
//! `(α − α′)·τ + L + (|α′|² − |α|²)/2`. A matching is optimal where none of these is negative.

use shiftmatch_geometry::convex::Lines;
use shiftmatch_geometry::exact::{Exact, Filtered, Number};

use super::Xy;
use super::chains::{Chains, Column};

/// With u = 2⁻⁵³ and A the extent, each half square errs by at most 2·u·A², and their difference
/// by u·A² more. The tolerance of a length has room for the rounding of adding it.
const SQUARES_ERROR: f64 = 4.0 * f64::EPSILON;

/// More than the relative error of two products of rounded differences and of summing them.
const SUM_ERROR: f64 = 4.0 * f64::EPSILON;

fn half_square([x, y]: Xy) -> f64 {
    0.5 * (x * x + y * y)
}

/// The constant in the half-plane for a chain of this `length` to the local position `going`.
#[inline]
fn constant(going: Xy, coming: &Column, length: f64) -> Filtered {
    let squares = half_square(coming.local) - half_square(going);
    Filtered::new(
        length + squares,
        coming.tolerance + SQUARES_ERROR * coming.extent * coming.extent,
    )
}

/// An exchange: the row whose site goes, and the column whose site comes.
pub(super) type Exchange = (usize, usize);

impl Chains<'_> {
    pub(super) fn key(&self, (row, column): Exchange) -> usize {
        row * self.columns.len() + column
    }

    pub(super) fn exchange(&self, key: usize) -> Exchange {
        (key / self.columns.len(), key % self.columns.len())
    }

    /// Trading a site for a copy of itself never pays, and has no line.
    pub(super) fn has_line(&self, (row, column): Exchange) -> bool {
        self.partners[row] != self.columns[column].site
    }

    fn ends(&self, (row, column): Exchange) -> [Xy; 2] {
        [self.partners[row], self.columns[column].site]
            .map(|site| self.problem.sites.position(site))
    }

    pub(super) fn normal(&self, exchange: Exchange) -> Xy {
        let [going, coming] = self.ends(exchange);
        [going[0] - coming[0], going[1] - coming[1]]
    }

    /// For each row, the column that comes closest to paying at the local point `at`, roughly.
    pub(super) fn tightest(&self, at: Xy) -> Vec<usize> {
        let pull = |[x, y]: Xy| half_square([x - at[0], y - at[1]]);
        let pulls: Vec<_> = self.columns.iter().map(|column| pull(column.local)).collect();
        let best = |row| {
            let changes = self.lengths(row).iter().zip(&pulls).map(|(length, pull)| length + pull);
            let lower =
                |best: (usize, f64), next: (usize, f64)| if next.1 < best.1 { next } else { best };
            changes.enumerate().fold((0, f64::INFINITY), lower).0
        };
        (0..self.rows.len()).map(best).collect()
    }

    /// The first column from `first` on whose exchange with `row` may pay, or break even, somewhere in a
    /// box of local points.
    pub(super) fn next_rival(
        &self,
        row: usize,
        first: usize,
        [low, high]: [Xy; 2],
    ) -> Option<usize> {
        if !self.problem.sites.axes.are_plain() {
            return (first < self.columns.len()).then_some(first);
        }
        let (going, local) = (self.problem.sites.position(self.partners[row]), self.rows[row]);
        let loses = |coming: &Column, length: f64| {
            let [x, y] = [0, 1].map(|axis| {
                // The sign of a rounded difference is exact. A zero must not meet an infinite side.
                let slope = going[axis] - coming.position[axis];
                let (a, b) = (slope * low[axis], slope * high[axis]);
                let least = if a < b { a } else { b };
                if slope == 0.0 { 0.0 } else { least }
            });
            let constant = constant(local, coming, length);
            x + y + constant.value() > constant.error() + SUM_ERROR * (x.abs() + y.abs())
        };
        let mut rest = self.columns[first..].iter().zip(&self.lengths(row)[first..]);
        Some(first + rest.position(|(coming, &length)| !loses(coming, length))?)
    }

    /// An exchange with the same half-plane as the given one, whose plain normal is `[a, b]`. That with the longest
    /// normal gains the most beyond the line.
    pub(super) fn along(
        &self,
        [a, b]: Xy,
        filtered: &[Filtered; 3],
        exact: &[Exact; 3],
    ) -> Option<Exchange> {
        let mut parallel = Vec::new();
        for row in 0..self.rows.len() {
            for exchange in (0..self.columns.len()).map(|column| (row, column)) {
                let [x, y] = self.normal(exchange);
                let (turn, size) = (a * y - b * x, (a * y).abs() + (b * x).abs());
                if turn.abs() <= SUM_ERROR * size && a * x + b * y > 0.0 {
                    let minors = minors(filtered, &self.filtered(self.key(exchange)));
                    if minors.iter().all(|minor| minor.sign().is_none_or(|sign| sign.is_eq())) {
                        parallel.push((a * x + b * y, exchange));
                    }
                }
            }
        }
        parallel.sort_by(|first, second| second.0.total_cmp(&first.0));
        let coincides = |&exchange: &Exchange| {
            minors(exact, &self.exact(self.key(exchange))).iter().all(Exact::is_zero)
        };
        parallel.into_iter().map(|(_, exchange)| exchange).find(coincides)
    }
}

/// These all vanish exactly if the two lines are the same.
fn minors<T: Number>(p: &[T; 3], q: &[T; 3]) -> [T; 3] {
    [(0, 1), (0, 2), (1, 2)].map(|(i, j)| p[i].clone() * &q[j] - p[j].clone() * &q[i])
}

impl Lines for Chains<'_> {
    #[inline]
    fn filtered(&self, key: usize) -> [Filtered; 3] {
        let (row, column) = self.exchange(key);
        let [going, coming] = self.ends((row, column));
        let [a, b] = [0, 1].map(|axis| Filtered::difference(going[axis], coming[axis]));
        let line =
            [a, b, constant(self.rows[row], &self.columns[column], self.lengths(row)[column])];
        self.problem.sites.axes.exchange(line, [self.partners[row], self.columns[column].site])
    }

    fn exact(&self, key: usize) -> [Exact; 3] {
        let (row, column) = self.exchange(key);
        let local = |site: Xy| [0, 1].map(|axis| Exact::difference(site[axis], self.origin[axis]));
        let [[x, y], [u, v]] = self.ends((row, column)).map(local);
        let (a, b) = (&x - &u, &y - &v);
        let squares = (&a * (x + u) + &b * (y + v)).scaled(-1);
        self.problem.sites.axes.line([a, b, self.exact_length(row, column) - squares])
    }
}
