//! What it costs a row to leave the optimal matching, at each of the `C` corners of a box.
//!
//! Costs are without the `|offset|²` that every pair has in common, and so are linear. Staying
//! unpaired does not have it, and is counted so that a move is never made to seem dearer.

use std::array::from_fn;

use super::MARGIN;
use crate::sparse::UNPAIRED;
use crate::sparse::graph::Graph;

/// A path must be cheaper by this share of the dearest pair to count as such. Otherwise rounding
/// could make a tied cycle seem to gain for ever.
const LEAST_GAIN: f64 = 1e-13;

/// A move of a row to another column, or to none.
#[derive(Clone, Copy)]
pub(super) struct Move {
    pub(super) row: u32,
    /// The column, or [`UNPAIRED`].
    pub(super) to: u32,
}

pub(super) struct Moves<'g, 'a, const D: usize, const C: usize> {
    /// Solved at the centre of the box.
    pub(super) graph: &'g mut Graph<'a, D>,
    /// Twice the offset of each corner, axis by axis.
    swings: [[f64; C]; D],
    radius: f64,
    pub(super) least_gain: f64,
    /// More than a path can lose to `least_gain` on the way from both its ends.
    pub(super) margin: f64,
}

impl<'g, 'a, const D: usize, const C: usize> Moves<'g, 'a, D, C> {
    pub(super) fn new(graph: &'g mut Graph<'a, D>, half: [f64; D], radius: f64) -> Self {
        let dearest = graph.rows.iter().fold(0.0, |most, row| row.dual.max(most));
        let least_gain = LEAST_GAIN * (dearest + radius * radius);
        let margin = 2.0 * (graph.rows.len() + C) as f64 * least_gain;
        let swings = from_fn(|k| from_fn(|corner| [-2.0, 2.0][corner >> k & 1] * half[k]));
        Self { graph, swings, radius, least_gain, margin }
    }

    #[inline(always)]
    fn cost_of_pair(&self, row: u32, column: u32) -> [f64; C] {
        let residual = self.graph.residual(row, column);
        let square = residual.iter().map(|x| x * x).sum::<f64>();
        from_fn(|corner| (0..D).fold(square, |cost, k| cost + self.swings[k][corner] * residual[k]))
    }

    /// What the row pays after `step`.
    #[inline(always)]
    pub(super) fn cost_after(&self, step: Move) -> [f64; C] {
        match step.to {
            UNPAIRED => [self.graph.limit - self.radius * self.radius; C],
            column => self.cost_of_pair(step.row, column),
        }
    }

    /// What `row` pays where it is.
    #[inline(always)]
    pub(super) fn cost_to_stay(&self, row: u32) -> [f64; C] {
        match self.graph.held(row) {
            UNPAIRED => [self.graph.limit; C],
            column => self.cost_of_pair(row, column),
        }
    }

    /// A squared distance at the centre from which on no column is within `budget` at any corner.
    #[inline(always)]
    pub(super) fn range(&self, budget: &[f64; C]) -> f64 {
        let most = budget.iter().fold(0.0, |most, &x| if x > most { x } else { most });
        let range = self.radius + (self.radius * self.radius + most + self.margin).sqrt();
        (range * range * (1.0 + MARGIN)).min(self.graph.reach)
    }

    /// The moves of `row` to the columns that it has within `range`.
    #[inline(always)]
    pub(super) fn within(&self, row: u32, range: f64) -> impl Iterator<Item = Move> {
        let (edges, held) = (self.graph.rows[row as usize].edges.clone(), self.graph.held(row));
        let near = self.graph.edges[edges].iter().take_while(move |edge| edge.cost < range);
        near.filter(move |edge| edge.column != held).map(move |edge| Move { row, to: edge.column })
    }
}
