//! The site of every term, with the running sums that give the piece in constant time.

use shiftmatch_geometry::exact::{Exact, Number};

use super::estimate::{Estimate, Grid, GridSums};
use super::piece::{Bowl, Piece};
use crate::Variant;
use crate::paper::number::Ratio;
use crate::paper::problem::{Layer, Problem, Term};

/// The site of a term that the exact sums do not include yet.
const UNCOUNTED: u32 = u32::MAX;

/// The number of some differences `site − query`, their sum, and the sum of their squares.
#[derive(Clone, Default)]
struct ExactSums {
    count: usize,
    total: [Exact; 2],
    squares: Exact,
}

impl ExactSums {
    fn replace(&mut self, layer: &Layer, query: u32, old: u32, new: u32) {
        for axis in 0..2 {
            let query = layer.query(query)[axis];
            let new = Exact::difference(layer.site(new)[axis], query);
            if old != UNCOUNTED {
                let old = Exact::difference(layer.site(old)[axis], query);
                self.total[axis] -= &old;
                self.squares -= &old.square();
            }
            if !new.is_zero() {
                self.total[axis] += &new;
                self.squares += &new.square();
            }
        }
    }

    fn plus(&self, other: &Self) -> Self {
        Self {
            count: self.count + other.count,
            total: [0, 1].map(|axis| &self.total[axis] + &other.total[axis]),
            squares: &self.squares + &other.squares,
        }
    }

    fn bowl(&self) -> Bowl {
        let (count, [x, y]) = (Exact::from(self.count as f64), &self.total);
        Bowl {
            apex: [x, y].map(|total| Ratio::new(total.clone(), count.clone())),
            height: Ratio::new(&count * &self.squares - x * x - y * y, count.clone()),
            count: count.into(),
        }
    }
}

/// The state of one layer. The exact sums are costly, so they catch up only when they are read.
struct Ledger {
    sites: Vec<u32>,
    rough: GridSums,
    exact: ExactSums,
    /// The site of each term in the exact sums.
    counted: Vec<u32>,
    /// The terms that have changed since, each once.
    changed: Vec<u32>,
    is_changed: Vec<bool>,
}

impl Ledger {
    fn new(layer: &Layer, grid: Grid) -> Self {
        let count = layer.queries.points.len();
        let queries = layer.queries.points.iter().map(|&query| grid.snap(query));
        let rough = GridSums::new(grid.snap(layer.site(0)), queries);
        Self {
            sites: vec![0; count],
            rough,
            exact: ExactSums { count, ..ExactSums::default() },
            counted: vec![UNCOUNTED; count],
            changed: (0..count as u32).collect(),
            is_changed: vec![true; count],
        }
    }

    fn catch_up(&mut self, layer: &Layer) {
        for query in self.changed.drain(..) {
            let site = self.sites[query as usize];
            let old = std::mem::replace(&mut self.counted[query as usize], site);
            self.is_changed[query as usize] = false;
            if old != site {
                self.exact.replace(layer, query, old, site);
            }
        }
    }
}

/// A site for every term. Each operation takes amortised constant time.
pub(crate) struct Assignment<'a> {
    problem: &'a Problem,
    grid: Grid,
    ledgers: Vec<Ledger>,
}

impl<'a> Assignment<'a> {
    /// Gives every term the first site of its layer.
    pub(crate) fn new(problem: &'a Problem) -> Self {
        let grid = Grid::new(problem);
        let ledgers = problem.layers.iter().map(|layer| Ledger::new(layer, grid)).collect();
        Self { problem, grid, ledgers }
    }

    #[inline]
    pub(crate) fn site(&self, term: Term) -> u32 {
        self.ledgers[usize::from(term.layer)].sites[term.query as usize]
    }

    /// A copy of the sites, layer by layer.
    pub(super) fn sites(&self) -> Vec<Vec<u32>> {
        self.ledgers.iter().map(|ledger| ledger.sites.clone()).collect()
    }

    #[inline(always)]
    pub(crate) fn set(&mut self, term: Term, site: u32) {
        let (layer, ledger) =
            (self.problem.layer(term), &mut self.ledgers[usize::from(term.layer)]);
        let old = std::mem::replace(&mut ledger.sites[term.query as usize], site);
        if old == site {
            return;
        }
        let snap = |site| self.grid.snap(layer.site(site));
        ledger.rough.replace(self.grid.snap(layer.query(term.query)), snap(old), snap(site));
        if !std::mem::replace(&mut ledger.is_changed[term.query as usize], true) {
            ledger.changed.push(term.query);
        }
    }

    /// The piece in floating point, with a bound on its error.
    #[inline]
    pub(crate) fn estimate(&self) -> Estimate {
        let sums = |layer: usize| self.ledgers[layer].rough;
        match self.problem.variant {
            Variant::OneWay => self.grid.estimate(sums(0), None),
            Variant::Sum => self.grid.estimate(sums(0).plus(sums(1)), None),
            Variant::Max => self.grid.estimate(sums(0), Some(sums(1))),
        }
    }

    /// The exact piece.
    pub(crate) fn piece(&mut self) -> Piece {
        for (ledger, layer) in self.ledgers.iter_mut().zip(&self.problem.layers) {
            ledger.catch_up(layer);
        }
        let sums = |layer: usize| &self.ledgers[layer].exact;
        match self.problem.variant {
            Variant::OneWay => Piece::new(sums(0).bowl(), None),
            Variant::Sum => Piece::new(sums(0).plus(sums(1)).bowl(), None),
            Variant::Max => Piece::new(sums(0).bowl(), Some(sums(1).bowl())),
        }
    }
}
