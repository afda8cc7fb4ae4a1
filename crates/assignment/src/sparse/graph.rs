//! The part of the complete bipartite graph that has been needed so far.

use rustc_hash::FxHashMap;
use shiftmatch_geometry::index::{Hit, Spot, Tree};
use smallvec::SmallVec;

/// Most conflicts are settled among this many neighbours.
const FIRST_EDGES: usize = 8;

/// A pattern point.
#[derive(Default)]
pub(super) struct Row {
    pub(super) dual: f64,
    /// The column it holds, and its place among that column's holders.
    pub(super) seat: Option<(u32, u32)>,
    /// Its nearest columns, nearest first.
    pub(super) edges: Vec<Edge>,
    /// Whether every column within the cap is among the edges.
    pub(super) complete: bool,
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
}

pub(super) struct Graph<'a, const D: usize> {
    scene: &'a Tree<D>,
    spots: &'a [Spot<D>],
    /// The square of the cap.
    pub(super) limit: f64,
    pub(super) rows: Vec<Row>,
    pub(super) columns: Vec<Column>,
    column_of_slot: FxHashMap<u32, u32>,
    hits: Vec<Hit>,
}

impl<'a, const D: usize> Graph<'a, D> {
    pub(super) fn new(scene: &'a Tree<D>, spots: &'a [Spot<D>], limit: f64) -> Self {
        Self {
            scene,
            spots,
            limit,
            rows: spots.iter().map(|_| Row::default()).collect(),
            columns: Vec::with_capacity(spots.len()),
            column_of_slot: FxHashMap::with_capacity_and_hasher(spots.len(), Default::default()),
            hits: Vec::new(),
        }
    }

    /// The column of a scene point, made on first use.
    pub(super) fn column(&mut self, hit: &Hit) -> u32 {
        *self.column_of_slot.entry(hit.slot).or_insert_with(|| {
            self.columns.push(Column {
                slot: hit.slot,
                free_seats: hit.copies,
                dual: 0.0,
                holders: SmallVec::new(),
                distance: f64::INFINITY,
                through: 0,
            });
            self.columns.len() as u32 - 1
        })
    }

    /// Gives `row` a free seat of `column`.
    pub(super) fn seat(&mut self, row: u32, column: u32) {
        let Column { holders, free_seats, .. } = &mut self.columns[column as usize];
        *free_seats -= 1;
        self.rows[row as usize].seat = Some((column, holders.len() as u32));
        holders.push(row);
    }

    /// Doubles the edges of `row`.
    pub(super) fn extend(&mut self, row: usize) {
        let known = self.rows[row].edges.len();
        let wanted = (2 * known).max(FIRST_EDGES);
        let mut hits = std::mem::take(&mut self.hits);
        self.scene.nearest_few(&self.spots[row], wanted, self.limit, &mut hits);
        self.rows[row].complete = hits.len() < wanted;
        self.rows[row].edges.reserve_exact(hits.len() - known);
        for hit in &hits[known..] {
            let column = self.column(hit);
            self.rows[row].edges.push(Edge { cost: hit.squared_distance, column });
        }
        self.hits = hits;
    }
}
