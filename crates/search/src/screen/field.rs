//! The scores that a screen computes, and the bounds that they stand for.

use std::array::from_fn;

use shiftmatch_geometry::index::{Cuboid, Spot};

use super::grid::{Cell, Grid, Layout, Span, indices, rows};
use crate::corners::{CornerValues, quick_bound};
use crate::lanes::vectorized;
use crate::shift_box::square;

/// So many scores of a row are compared at once.
const MASK: usize = u32::BITS as usize;

/// A score s stands for the bound `base + unit·s` on a cost whose root is at most `blur` above that
/// of the true one.
pub(super) struct Field<const D: usize> {
    pub(super) grid: Grid<D>,
    pub(super) layout: Layout,
    pub(super) scores: Vec<u32>,
    pub(super) base: f64,
    pub(super) unit: f64,
    pub(super) blur: f64,
    pub(super) support: Support,
    /// By entry, the cells that another bound has dealt with. Empty if there are none.
    pub(super) cleared: Vec<bool>,
}

/// Where the bound of a score holds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Support {
    /// Throughout its cell.
    Cells,
    /// At its node, for a sum of this many terms.
    Nodes(f64),
    /// Throughout each cell at whose corners no score is lower.
    Corners,
}

/// Some neighbouring cells, and the lowest score that bears on them.
#[derive(Clone, Copy, Debug)]
pub(super) struct Block {
    pub(super) span: Span,
    pub(super) lowest: u32,
}

impl<const D: usize> Field<D> {
    /// The cells of a block. At half the pixel, its rows of nodes fill whole vectors.
    pub(super) const BLOCK: [usize; 3] = [[511, 1, 1], [31, 31, 1], [15, 15, 15]][D - 1];

    fn cell(&self) -> Cuboid<D> {
        Cuboid { min: [-0.5 * self.grid.pixel; D], max: [0.5 * self.grid.pixel; D] }
    }

    /// The bound on the blurred cost at the place of the score itself.
    fn blurred(&self, score: u32) -> f64 {
        self.base + self.unit * f64::from(score)
    }

    /// How much lower it can be in a cell on which no lower score bears: the plain corner bound.
    pub(super) fn sag(&self) -> f64 {
        match self.support {
            Support::Cells | Support::Corners => 0.0,
            Support::Nodes(terms) => terms * square(&self.cell().max),
        }
    }

    /// The bound on the true cost that follows from one on the blurred cost.
    fn sharp(&self, blurred: f64) -> f64 {
        if self.blur == 0.0 {
            blurred
        } else {
            (blurred.max(0.0).sqrt() - self.blur).max(0.0).powi(2)
        }
    }

    /// The bound at the place of the score itself.
    pub(super) fn estimate(&self, score: u32) -> f64 {
        self.sharp(self.blurred(score))
    }

    /// A bound for any cell on which no lower score bears.
    pub(super) fn bound(&self, score: u32) -> f64 {
        self.sharp(self.blurred(score) - self.sag())
    }

    /// One past the last entry that bears on the cells before `to`.
    fn entries_end(&self, to: [usize; 3]) -> [usize; 3] {
        from_fn(|k| to[k] + usize::from(k < D && self.support != Support::Cells))
    }

    /// The blocks that may have a cell with a bound below `threshold`.
    pub(super) fn low_blocks(&self, threshold: f64) -> Vec<Block> {
        let mut blocks = Vec::new();
        let mut columns = vec![0; self.entries_end(self.grid.cells)[0]];
        for band in rows([0; 3], from_fn(|k| self.grid.cells[k].div_ceil(Self::BLOCK[k]))) {
            let from: [usize; 3] = from_fn(|k| band[k] * Self::BLOCK[k]);
            let to: [usize; 3] = from_fn(|k| (from[k] + Self::BLOCK[k]).min(self.grid.cells[k]));
            columns.fill(u32::MAX);
            vectorized(
                pulp::Arch::new(),
                #[inline(always)]
                || {
                    for row in rows(from, self.entries_end(to)) {
                        for (lowest, &score) in
                            columns.iter_mut().zip(&self.scores[self.layout.at(row)..])
                        {
                            *lowest = score.min(*lowest);
                        }
                    }
                },
            );
            for x in (0..self.grid.cells[0]).step_by(Self::BLOCK[0]) {
                let to = [(x + Self::BLOCK[0]).min(self.grid.cells[0]), to[1], to[2]];
                let lowest =
                    columns[x..self.entries_end(to)[0]].iter().fold(u32::MAX, |a, &b| a.min(b));
                if self.bound(lowest) < threshold {
                    blocks.push(Block { span: Span { from: [x, from[1], from[2]], to }, lowest });
                }
            }
        }
        blocks
    }

    /// The first entry of `block` with its lowest score.
    pub(super) fn lowest_entry(&self, block: &Block) -> [usize; 3] {
        let mut entries = indices(block.span.from, self.entries_end(block.span.to));
        entries
            .find(|&entry| self.scores[self.layout.at(entry)] == block.lowest)
            .unwrap_or(block.span.from)
    }

    /// The entries of `block` that may be below `threshold`, and that no neighbour is below.
    pub(super) fn pits(&self, block: &Block, threshold: f64) -> Vec<[usize; 3]> {
        let (cut, end, mut pits) = (self.cut(threshold), self.entries_end(self.grid.cells), vec![]);
        let steps: [usize; D] = from_fn(|k| self.layout.at(from_fn(|axis| usize::from(axis == k))));
        let (from, to) = (block.span.from, self.entries_end(block.span.to));
        for row in rows(from, to) {
            let start = self.layout.at(row);
            let scores = &self.scores[start..start + to[0] - from[0]];
            for (x, &score) in scores.iter().enumerate().filter(|(_, score)| **score <= cut) {
                let (entry, at) = ([row[0] + x, row[1], row[2]], start + x);
                let is_lowest = |k: usize| {
                    (entry[k] == 0 || self.scores[at - steps[k]] > score)
                        & (entry[k] + 1 == end[k] || self.scores[at + steps[k]] >= score)
                };
                if (0..D).fold(true, |all, k| all & is_lowest(k)) {
                    pits.push(entry);
                }
            }
        }
        pits
    }

    /// Cells that include those of `block` with a bound below `threshold`, and about how many those are.
    pub(super) fn low_span(&self, block: &Block, threshold: f64) -> (Span, usize) {
        let (cut, from, to) =
            (self.cut(threshold), block.span.from, self.entries_end(block.span.to));
        let (mut columns, mut span) = (vec![0u32; to[0] - from[0]], Span::EMPTY);
        vectorized(
            pulp::Arch::new(),
            #[inline(always)]
            || {
                for row in rows(from, to) {
                    let mut any = 0;
                    for (count, &score) in
                        columns.iter_mut().zip(&self.scores[self.layout.at(row)..])
                    {
                        *count += u32::from(score <= cut);
                        any |= u32::from(score <= cut);
                    }
                    span = if any > 0 { span.union(&Span::of(row)) } else { span };
                }
            },
        );
        let is_low = |&count: &u32| count > 0;
        let (Some(first), Some(last)) =
            (columns.iter().position(is_low), columns.iter().rposition(is_low))
        else {
            return (Span::EMPTY, 0);
        };
        (span.from[0], span.to[0]) = (from[0] + first, from[0] + last + 1);
        // A node bears on the cells on both sides of it.
        let before = usize::from(self.support != Support::Cells);
        let span = Span {
            from: from_fn(|k| span.from[k].saturating_sub(before).max(from[k])),
            to: from_fn(|k| span.to[k].min(block.span.to[k])),
        };
        (span, columns.iter().sum::<u32>() as usize)
    }

    /// The translation that an entry stands for.
    pub(super) fn place(&self, entry: [usize; 3]) -> Spot<D> {
        let to = if self.support == Support::Cells { Span::of(entry).to } else { entry };
        self.grid.part(entry, to).centre()
    }

    /// Takes the cells that lie within `radius` of `centre` off the list of low ones.
    pub(super) fn clear(&mut self, centre: &Spot<D>, radius: f64) {
        self.cleared.resize(self.scores.len(), false);
        for (first, len) in self.grid.rows_within(centre, radius) {
            self.cleared[self.layout.at(first)..][..len].fill(true);
        }
    }

    pub(super) fn is_cleared(&self, cell: [usize; 3]) -> bool {
        self.cleared.get(self.layout.at(cell)) == Some(&true)
    }

    /// No cell has a bound below `threshold` unless a score of at most this bears on it.
    fn cut(&self, threshold: f64) -> u32 {
        let ceiling = (threshold.sqrt() + self.blur).powi(2) * (1.0 + 8.0 * f64::EPSILON);
        ((ceiling - self.base + self.sag()) / self.unit + 1.0) as u32
    }

    /// The cells of `block` whose bound is below `threshold`, and that are not cleared.
    pub(super) fn low_cells(&self, block: &Block, threshold: f64) -> Vec<Cell> {
        let (cut, Span { from, to }) = (self.cut(threshold), block.span);
        let steps: [usize; 8] = from_fn(|corner| self.layout.at(from_fn(|k| corner >> k & 1)));
        let mut cells = Vec::new();
        vectorized(
            pulp::Arch::new(),
            #[inline(always)]
            || {
                for [_, y, z] in rows(from, to) {
                    for x in (from[0]..to[0]).step_by(MASK - 1) {
                        let start = self.layout.at([x, y, z]);
                        let mut low = self.low_run(start, to[0] - x, &steps, cut);
                        while low != 0 {
                            let along = low.trailing_zeros() as usize;
                            low &= low - 1;
                            let index = [x + along, y, z];
                            if self.is_cleared(index) {
                                continue;
                            }
                            let bound = self.cell_bound(start + along, &steps, threshold);
                            if bound < threshold {
                                cells.push(Cell { index, bound });
                            }
                        }
                    }
                }
            },
        );
        cells
    }

    /// A bit for each of up to `len` cells from the entry `start` on, if a score of at most `cut` bears on
    /// it. One bit of the mask is left for the last cell's far corners.
    #[inline(always)]
    fn low_run(&self, start: usize, len: usize, steps: &[usize; 8], cut: u32) -> u32 {
        let (corners, mut low) = (if self.support != Support::Cells { 1 << D } else { 1 }, 0);
        for step in steps[..corners].iter().step_by(2) {
            low |= mask_of_low(&self.scores[start + step..], cut);
        }
        // A node bears on the cells on both sides of it.
        (low | low >> u32::from(corners > 1)) & ((1 << len.min(MASK - 1)) - 1)
    }

    /// The bound of the cell at an `entry`, whose corners are `steps` on, as far as `threshold` needs.
    #[inline(always)]
    fn cell_bound(&self, entry: usize, steps: &[usize; 8], threshold: f64) -> f64 {
        if self.support == Support::Cells {
            return self.bound(self.scores[entry]);
        }
        let scores: [u32; 8] = from_fn(|corner| self.scores[entry + steps[corner % (1 << D)]]);
        let lowest = scores[..1 << D].iter().fold(u32::MAX, |a, &b| a.min(b));
        match self.support {
            // The sharper bound cannot discard a cell that has a corner below the threshold.
            Support::Nodes(curvature)
                if self.estimate(lowest) >= threshold || threshold.is_infinite() =>
            {
                let values = scores.map(|score| self.blurred(score));
                let blurred = quick_bound(&self.cell(), &CornerValues { values, curvature });
                self.sharp(blurred.max(self.blurred(lowest) - self.sag()))
            }
            _ => self.bound(lowest),
        }
    }
}

/// A bit for each of the first `scores` that is at most `cut`.
#[inline(always)]
fn mask_of_low(scores: &[u32], cut: u32) -> u32 {
    let bit = |(bit, &score): (usize, &u32)| u32::from(score <= cut) << bit;
    match scores.first_chunk::<MASK>() {
        Some(scores) => scores.iter().enumerate().map(bit).fold(0, |all, bit| all | bit),
        None => scores.iter().enumerate().map(bit).sum(),
    }
}
