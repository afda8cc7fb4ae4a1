//! The cheapest way to take one free site into a matching and let one matched site go.
//!
//! Some row takes the free site, a second row takes the site that the first gave up, and so on,
//! until the site of the last row is left over. That is a *chain*. With pattern points β and sites
//! α, half the cost of a pair is `−β·α` plus terms in β alone or in α and the translation. So
//! between given ends the best chain is the same for every translation: it is the shortest, where
//! a row that moves from α to α′ adds the length `β·(α − α′)`.
//!
//! Lengths are computed in floating point, in *local* coordinates: β relative to the first pattern
//! point, and α relative to an origin among the sites. Exact lengths are worked out on demand.

use std::cell::OnceCell;
use std::collections::VecDeque;

use shiftmatch_geometry::exact::{Exact, Number};
use shiftmatch_search::{Error, Monitor};

use super::{Partners, Problem, Xy, proceed};

/// With u = 2⁻⁵³, and B and A the largest 1-norms of β and α, one step is at most 2·B·A long and
/// is computed to within 14·u·B·A. No cycle is negative, so a shortest chain is no longer in size
/// than one step, and adding two lengths errs by about 4·u·B·A. Lengthening each step by this many
/// times B·A outweighs both, so rounding creates no negative cycle either.
const STEP_MARGIN: f64 = 16.0 * f64::EPSILON;

/// From this many rows on, one table takes long enough to look at the clock in between.
const MANY_ROWS: usize = 64;

/// The shortest chains from each *column*, which is a free site, to each row.
pub(super) struct Chains<'a> {
    pub(super) problem: &'a Problem,
    pub(super) partners: Partners,
    pub(super) origin: Xy,
    /// The local position of each row's site.
    pub(super) rows: Vec<Xy>,
    pub(super) columns: Vec<Column>,
    /// Row after row.
    lengths: Vec<f64>,
}

pub(super) struct Column {
    pub(super) site: u32,
    pub(super) position: Xy,
    pub(super) local: Xy,
    /// The largest 1-norm of the local positions of this site and the matched ones.
    pub(super) extent: f64,
    /// A bound on the error of a length.
    pub(super) tolerance: f64,
    exact: OnceCell<Vec<Option<Link>>>,
}

/// The exact length of the shortest chain to a row, and the row before it, if any.
#[derive(Clone)]
struct Link {
    length: Exact,
    before: Option<usize>,
}

fn norm([x, y]: Xy) -> f64 {
    x.abs() + y.abs()
}

fn step(arm: Xy, from: Xy, to: Xy) -> f64 {
    arm[0] * (from[0] - to[0]) + arm[1] * (from[1] - to[1])
}

/// Lowers each of `lengths` to `first` plus its entry in `rest`. This form compiles to vector code.
#[inline]
fn relax(lengths: &mut [f64], first: f64, rest: &[f64]) {
    for (length, rest) in lengths.iter_mut().zip(rest) {
        let offer = first + rest;
        *length = if offer < *length { offer } else { *length };
    }
}

impl<'a> Chains<'a> {
    /// No other matching to the sites of `partners` may be cheaper.
    pub(super) fn new(
        problem: &'a Problem,
        partners: Partners,
        origin: Xy,
        monitor: &Monitor,
    ) -> Result<Self, Error> {
        proceed(monitor)?;
        let local = |site: u32| {
            let [x, y] = problem.sites.position(site);
            [x - origin[0], y - origin[1]]
        };
        let rows: Vec<_> = partners.iter().map(|&site| local(site)).collect();
        let [reach, extent] = [&problem.arms, &rows]
            .map(|points| points.iter().copied().map(norm).fold(0.0, f64::max));
        // A chain has at most one step a row, each off by its margin and by less than that again.
        let drift = 2.0 * STEP_MARGIN * (rows.len() + 1) as f64 * reach;
        let column = |site| {
            let local = local(site);
            let extent = extent.max(norm(local));
            let position = problem.sites.position(site);
            Column {
                site,
                position,
                local,
                extent,
                tolerance: drift * extent,
                exact: OnceCell::new(),
            }
        };
        let columns = problem.sites.free_around(&partners).into_iter().map(column).collect();
        let mut chains = Self { problem, partners, origin, rows, columns, lengths: Vec::new() };
        if !chains.columns.is_empty() {
            chains.lengths = chains.shortest(STEP_MARGIN * reach * extent, monitor)?;
        }
        Ok(chains)
    }

    /// Floyd–Warshall between the rows, and then the best first row for each column.
    fn shortest(&self, margin: f64, monitor: &Monitor) -> Result<Vec<f64>, Error> {
        let (count, width) = (self.rows.len(), self.columns.len());
        let pause = || if count < MANY_ROWS { Ok(()) } else { proceed(monitor) };
        // Both tables are indexed by the row that moves last.
        let mut between = Vec::with_capacity(count * count);
        let mut direct = Vec::with_capacity(count * width);
        for (row, (&arm, &from)) in self.problem.arms.iter().zip(&self.rows).enumerate() {
            between.extend(self.rows.iter().map(|&to| step(arm, from, to) + margin));
            between[row * count + row] = 0.0;
            direct.extend(self.columns.iter().map(|column| step(arm, from, column.local)));
        }
        let mut to_pivot = vec![0.0; count];
        for pivot in 0..count {
            pause()?;
            to_pivot.copy_from_slice(&between[pivot * count..][..count]);
            for to_row in between.chunks_exact_mut(count) {
                relax(to_row, to_row[pivot], &to_pivot);
            }
        }
        let mut lengths = direct.clone();
        for (lengths, to_row) in lengths.chunks_exact_mut(width).zip(between.chunks_exact(count)) {
            pause()?;
            for (&onward, direct) in to_row.iter().zip(direct.chunks_exact(width)) {
                relax(lengths, onward, direct);
            }
        }
        Ok(lengths)
    }

    /// For each column, the length of the shortest chain to `row`, within the column's tolerance.
    pub(super) fn lengths(&self, row: usize) -> &[f64] {
        &self.lengths[row * self.columns.len()..][..self.columns.len()]
    }

    /// Whether a shortest chain from `column` may reach `row` straight from `before`.
    #[inline]
    fn may_follow(&self, column: usize, before: Option<usize>, row: usize) -> bool {
        let Column { local, tolerance, .. } = self.columns[column];
        let length = |row: usize| self.lengths[row * self.columns.len() + column];
        let (so_far, to) =
            before.map_or((0.0, local), |before| (length(before), self.rows[before]));
        let offer = so_far + step(self.problem.arms[row], self.rows[row], to);
        before != Some(row) && offer <= length(row) + 3.0 * tolerance
    }

    /// The exact shortest chains from one column, by Bellman–Ford on the steps that may be in one.
    fn links(&self, column: usize) -> &[Option<Link>] {
        self.columns[column].exact.get_or_init(|| {
            let Problem { pattern, sites, .. } = self.problem;
            let count = self.rows.len();
            let mut links: Vec<Option<Link>> = vec![None; count];
            let mut queue = VecDeque::from([None]);
            while let Some(before) = queue.pop_front() {
                let to =
                    sites.position(before.map_or(self.columns[column].site, |b| self.partners[b]));
                for row in (0..count).filter(|&row| self.may_follow(column, before, row)) {
                    let from = sites.position(self.partners[row]);
                    let [x, y] = [0, 1].map(|axis| {
                        Exact::difference(pattern[row][axis], pattern[0][axis])
                            * Exact::difference(from[axis], to[axis])
                    });
                    let so_far = before.and_then(|before| links[before].as_ref());
                    let length = x + y + so_far.map_or(&Exact::ZERO, |link| &link.length);
                    if links[row].as_ref().is_none_or(|link| length < link.length) {
                        links[row] = Some(Link { length, before });
                        if !queue.contains(&Some(row)) {
                            queue.push_back(Some(row));
                        }
                    }
                }
            }
            links
        })
    }

    fn link(&self, row: usize, column: usize) -> &Link {
        self.links(column)[row].as_ref().expect("every step of a shortest chain may follow")
    }

    pub(super) fn exact_length(&self, row: usize, column: usize) -> &Exact {
        &self.link(row, column).length
    }

    /// The matching once the site of `column` has come in and that of `row` has gone.
    pub(super) fn exchanged(&self, mut row: usize, column: usize) -> Partners {
        let mut partners = self.partners.clone();
        loop {
            let options = (0..self.rows.len()).map(Some).chain([None]);
            let mut options = options.filter(|&before| self.may_follow(column, before, row));
            // A sole option is also the exact link, so this follows one tree either way.
            let before = match (options.next(), options.next()) {
                (Some(only), None) => only,
                _ => self.link(row, column).before,
            };
            let Some(before) = before else {
                partners[row] = self.columns[column].site;
                return partners;
            };
            partners[row] = self.partners[before];
            row = before;
        }
    }
}
