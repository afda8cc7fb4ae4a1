//! The half-plane in which one exchange of a matched site for a free one does not pay.
//!
//! A translation t has the local coordinates τ = t + first pattern point − origin. If the site α
//! goes and α′ comes by a chain of length L, half the change in cost is
//! `(α − α′)·τ + L + (|α′|² − |α|²)/2`. A matching is optimal where none of these is negative.

use shiftmatch_geometry::convex::Lines;
use shiftmatch_geometry::exact::{Exact, Filtered, Number};

use super::Xy;
use super::chains::Chains;

/// With u = 2⁻⁵³ and A the extent, each half square errs by at most 2·u·A², and their difference
/// by u·A² more. The tolerance of a length has room for the rounding of adding it.
const SQUARES_ERROR: f64 = 4.0 * f64::EPSILON;

/// More than the relative error of two products of rounded differences and of summing them.
const SUM_ERROR: f64 = 4.0 * f64::EPSILON;

fn half_square([x, y]: Xy) -> f64 {
    0.5 * (x * x + y * y)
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

    fn normal(&self, exchange: Exchange) -> Xy {
        let [going, coming] = self.ends(exchange);
        [going[0] - coming[0], going[1] - coming[1]]
    }

    fn constant(&self, (row, column): Exchange) -> Filtered {
        let coming = &self.columns[column];
        let squares = half_square(coming.local) - half_square(self.rows[row]);
        let error = coming.tolerance + SQUARES_ERROR * coming.extent * coming.extent;
        Filtered::new(self.lengths(row)[column] + squares, error)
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

    /// Whether an exchange certainly costs extra all over a box of local points.
    #[inline]
    pub(super) fn loses_throughout(&self, exchange: Exchange, [low, high]: &[Xy; 2]) -> bool {
        let normal = self.normal(exchange);
        // The sign of a rounded difference is exact, and a zero must not meet an infinite side.
        let [x, y] = [0, 1].map(|axis| match normal[axis] {
            0.0 => 0.0,
            slope => slope * if slope > 0.0 { low[axis] } else { high[axis] },
        });
        let constant = self.constant(exchange);
        x + y + constant.value() > constant.error() + SUM_ERROR * (x.abs() + y.abs())
    }

    /// An exchange with the same half-plane as `line`, if there is one. That with the longest
    /// normal gains the most beyond the line.
    pub(super) fn along(&self, filtered: &[Filtered; 3], exact: &[Exact; 3]) -> Option<Exchange> {
        let [a, b, _] = filtered.map(Filtered::value);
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
        let exchange = self.exchange(key);
        let [going, coming] = self.ends(exchange);
        let [a, b] = [0, 1].map(|axis| Filtered::difference(going[axis], coming[axis]));
        [a, b, self.constant(exchange)]
    }

    fn exact(&self, key: usize) -> [Exact; 3] {
        let (row, column) = self.exchange(key);
        let local = |site: Xy| [0, 1].map(|axis| Exact::difference(site[axis], self.origin[axis]));
        let [[x, y], [u, v]] = self.ends((row, column)).map(local);
        let (a, b) = (&x - &u, &y - &v);
        let squares = (&a * (x + u) + &b * (y + v)).scaled(-1);
        [a, b, self.exact_length(row, column) - squares]
    }
}
