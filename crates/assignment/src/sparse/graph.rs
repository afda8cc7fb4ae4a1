//! The part of the complete bipartite graph that has been needed so far.

use std::ops::Range;

use rustc_hash::FxHashMap;
use shiftmatch_geometry::index::{Hit, Spot, Tree};
use smallvec::SmallVec;

use super::UNPAIRED;

/// Most conflicts are settled among this many neighbours.
const FIRST_EDGES: usize = 8;

/// With at most this many scene points for each row, a table of them all is quicker than hashing.
const MOST_SLOTS_PER_ROW: usize = 32;

/// Adds to the list some scene points near a row, in any order. Returns a squared distance below
/// which it has left none out.
pub type Known<'a> = &'a dyn Fn(usize, &mut Vec<Hit>) -> f64;

/// One more than the column of each scene slot, or 0 if it has none yet.
enum Numbers {
    Table(Vec<u32>),
    Hashed(FxHashMap<u32, u32>),
}

/// A pattern point.
#[derive(Default)]
pub(super) struct Row {
    pub(super) dual: f64,
    /// The column it holds, and its place among that column's holders.
    pub(super) seat: Option<(u32, u32)>,
    /// Where its nearest columns are among the graph's edges, nearest first.
    pub(super) edges: Range<usize>,
    /// No other column costs less.
    pub(super) horizon: f64,
}

#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub(super) cost: f64,
    pub(super) column: u32,
}

/// A scene point, or a pile of equal ones with a seat for each.
pub(super) struct Column {
    pub(super) slot: u32,
    free_seats: u32,
    /// At most 0, and 0 while a seat is free.
    pub(super) dual: f64,
    pub(super) holders: SmallVec<[u32; 2]>,
    /// The length of the best path to it in the current search, and the row it came through.
    pub(super) distance: f64,
    pub(super) through: u32,
}

impl Column {
    #[inline]
    pub(super) fn is_free(&self) -> bool {
        self.free_seats > 0
    }

    pub(super) fn seats(&self) -> u32 {
        self.free_seats + self.holders.len() as u32
    }
}

pub(super) struct Graph<'a, const D: usize> {
    pub(super) scene: &'a Tree<D>,
    spots: &'a [Spot<D>],
    /// The square of the cap.
    pub(super) limit: f64,
    /// No edge is fetched from this cost on. It is at least the limit.
    pub(super) reach: f64,
    pub(super) rows: Vec<Row>,
    pub(super) columns: Vec<Column>,
    pub(super) edges: Vec<Edge>,
    numbers: Numbers,
    known: Known<'a>,
    hits: Vec<Hit>,
}

impl<'a, const D: usize> Graph<'a, D> {
    pub(super) fn new(
        scene: &'a Tree<D>,
        spots: &'a [Spot<D>],
        limit: f64,
        reach: f64,
        known: Known<'a>,
    ) -> Self {
        let slots = scene.points().len();
        Self {
            scene,
            spots,
            limit,
            reach,
            rows: spots.iter().map(|_| Row::default()).collect(),
            columns: Vec::with_capacity(spots.len()),
            edges: Vec::new(),
            numbers: if slots <= MOST_SLOTS_PER_ROW * spots.len() {
                Numbers::Table(vec![0; slots])
            } else {
                Numbers::Hashed(FxHashMap::with_capacity_and_hasher(
                    spots.len(),
                    Default::default(),
                ))
            },
            known,
            hits: Vec::new(),
        }
    }

    /// The column of a scene point, made on first use.
    #[inline]
    pub(super) fn column(&mut self, hit: &Hit) -> u32 {
        let number = match &mut self.numbers {
            Numbers::Table(numbers) => &mut numbers[hit.slot as usize],
            Numbers::Hashed(numbers) => numbers.entry(hit.slot).or_default(),
        };
        if *number == 0 {
            self.columns.push(Column {
                slot: hit.slot,
                free_seats: hit.copies,
                dual: 0.0,
                holders: SmallVec::new(),
                distance: f64::INFINITY,
                through: 0,
            });
            *number = self.columns.len() as u32;
        }
        *number - 1
    }

    /// The column that `row` holds, or [`UNPAIRED`].
    #[inline]
    pub(super) fn held(&self, row: u32) -> u32 {
        self.rows[row as usize].seat.map_or(UNPAIRED, |(column, _)| column)
    }

    /// The vector from `column` to `row`.
    #[inline]
    pub(super) fn residual(&self, row: u32, column: u32) -> [f64; D] {
        let slot = self.columns[column as usize].slot;
        self.spots[row as usize].offset_from(&self.scene.points()[slot as usize])
    }

    /// Gives `row` a free seat of `column`.
    pub(super) fn seat(&mut self, row: u32, column: u32) {
        let Column { holders, free_seats, .. } = &mut self.columns[column as usize];
        *free_seats -= 1;
        self.rows[row as usize].seat = Some((column, holders.len() as u32));
        holders.push(row);
    }

    /// Gives `row` the edges that are known without a search or, failing that, doubles its edges.
    pub(super) fn extend(&mut self, row: usize) {
        let mut hits = std::mem::take(&mut self.hits);
        let Row { edges, horizon, .. } = &self.rows[row];
        let (old, is_first) = (edges.clone(), edges.is_empty() && *horizon == 0.0);
        let recalled = if is_first { self.recall(row, &mut hits) } else { 0.0 };
        self.rows[row].horizon =
            if recalled > 0.0 { recalled } else { self.search(row, 2 * old.len(), &mut hits) };
        let start = self.edges.len();
        self.edges.extend_from_within(old.clone());
        for hit in &hits[old.len()..] {
            let column = self.column(hit);
            self.edges.push(Edge { cost: hit.squared_distance, column });
        }
        (self.rows[row].edges, self.hits) = (start..self.edges.len(), hits);
    }

    /// Puts all that is known to be nearest to `row` into `hits`, and returns their horizon.
    fn recall(&self, row: usize, hits: &mut Vec<Hit>) -> f64 {
        hits.clear();
        let horizon = (self.known)(row, hits).min(self.reach);
        hits.retain(|hit| hit.squared_distance < horizon);
        hits.sort_unstable_by_key(|hit| hit.squared_distance.to_bits());
        horizon
    }

    /// Puts at least the `count` nearest to `row` into `hits`, and returns their horizon.
    fn search(&self, row: usize, count: usize, hits: &mut Vec<Hit>) -> f64 {
        let count = count.max(FIRST_EDGES);
        self.scene.nearest_few(&self.spots[row], count, self.reach, hits);
        hits.get(count - 1).map_or(self.reach, |last| last.squared_distance)
    }
}
