//! The result of a fold, and the cells that it leaves of any box.

use std::array::from_fn;
use std::ops::Range;

use rayon::prelude::*;
use shiftmatch_correlation::Torus;
use shiftmatch_geometry::index::Spot;

use super::Fold;
use super::picture::Correlation;
use crate::lanes::vectorized;
use crate::problem::Problem;
use crate::screen::field::Field;
use crate::screen::grid::{Cell, Grid, Layout, Span, indices, rows};
use crate::screen::overlap;
use crate::screen::spacing::Spacing;
use crate::shift_box::ShiftBox;

/// Cell i of the grid is bounded by entry i of the torus, wrapped around.
#[derive(Debug)]
pub(in crate::screen) struct Folded<const D: usize> {
    pub(in crate::screen) fold: Fold<D>,
    correlation: Correlation,
    layout: Layout,
    /// The highest sum of each block of the torus.
    peaks: Vec<u32>,
    blocks: Layout,
}

/// Neighbouring cells whose entries are in one block of the torus.
#[derive(Clone, Copy, Debug)]
pub(in crate::screen) struct Patch {
    pub(in crate::screen) span: Span,
    /// No cost in them is lower.
    pub(in crate::screen) bound: f64,
}

impl<const D: usize> Folded<D> {
    const BLOCK: [usize; 3] = Field::<D>::BLOCK;

    pub(super) fn new(fold: &Fold<D>, torus: &Torus, mut correlation: Correlation) -> Self {
        let layout = Layout(torus.shape());
        if fold.brush.is_round() {
            (0..D).for_each(|axis| raise_to_next(&mut correlation.sums, layout, axis));
        }
        let blocks = Layout(from_fn(|k| layout.0[k].div_ceil(Self::BLOCK[k])));
        let bands: Vec<_> = rows([0; 3], blocks.0).collect();
        let peaks_of = |band| Self::peaks_of(&correlation.sums, layout, band);
        let peaks = bands.into_par_iter().flat_map_iter(peaks_of).collect();
        Self { fold: *fold, correlation, layout, peaks, blocks }
    }

    /// The highest sum of each block in a row of blocks.
    fn peaks_of(sums: &[u32], layout: Layout, band: [usize; 3]) -> Vec<u32> {
        let from: [usize; 3] = from_fn(|k| band[k] * Self::BLOCK[k]);
        let to = from_fn(|k| (from[k] + Self::BLOCK[k]).min(layout.0[k]));
        let mut columns = vec![0; layout.0[0]];
        vectorized(
            pulp::Arch::new(),
            #[inline(always)]
            || {
                for row in rows(from, to) {
                    for (peak, &sum) in columns.iter_mut().zip(&sums[layout.at(row)..]) {
                        *peak = sum.max(*peak);
                    }
                }
            },
        );
        columns.chunks(Self::BLOCK[0]).map(|sums| sums.iter().fold(0, |a, &b| a.max(b))).collect()
    }

    pub(in crate::screen) fn grid(&self) -> &Grid<D> {
        &self.fold.grid
    }

    pub(in crate::screen) fn spacing(&self) -> Spacing {
        self.fold.extent.spacing
    }

    pub(in crate::screen) fn entries(&self) -> usize {
        self.layout.len()
    }

    fn bound(&self, sum: u32) -> f64 {
        self.correlation.base - self.correlation.unit * f64::from(sum)
    }

    /// Those of the patches that cover `shifts` whose bound is below `threshold`, and their share of
    /// all. The box must lie within the grid.
    pub(in crate::screen) fn patches(
        &self,
        shifts: &ShiftBox<D>,
        threshold: f64,
    ) -> (Vec<Patch>, f64) {
        let Span { from, to } = self.grid().span(shifts);
        // Along each axis, the blocks that the box runs through and its cells in each.
        let runs: [Vec<(usize, Range<usize>)>; 3] = from_fn(|k| {
            let (period, mut start, mut runs) = (self.layout.0[k], from[k], Vec::new());
            while start < to[k] {
                let (entry, block) = (start % period, start % period / Self::BLOCK[k]);
                let end = start + (period.min((block + 1) * Self::BLOCK[k]) - entry);
                runs.push((block, start..end.min(to[k])));
                start = end;
            }
            runs
        });
        let patch = |index: [usize; 3]| {
            let run = |k: usize| &runs[k][index[k]];
            Patch {
                span: Span { from: from_fn(|k| run(k).1.start), to: from_fn(|k| run(k).1.end) },
                bound: self.bound(self.peaks[self.blocks.at(from_fn(|k| run(k).0))]),
            }
        };
        let counts = from_fn(|k| runs[k].len());
        let all = indices([0; 3], counts).map(patch);
        let low: Vec<_> = all.filter(|patch| patch.bound < threshold).collect();
        let share = low.len() as f64 / Layout(counts).len() as f64;
        (low, share)
    }

    /// Sorts `patches` by their bounds. Of those that share a block, the ones under which the bodies
    /// of the sets overlap come first: with strays, many more share it.
    pub(in crate::screen) fn rank(&self, patches: &mut [Patch]) {
        let [pattern, scene] = self.fold.extent.bodies.map(|body| Spot::new(body.centre()));
        let middle = ShiftBox::at(scene.plus(&pattern.negated().high));
        let middle = self.grid().span(&middle).from;
        let periods_away = |patch: &Patch| {
            let along =
                |k: usize| patch.span.from[k].abs_diff(middle[k]) as f64 / self.layout.0[k] as f64;
            (0..D).map(along).fold(0.0, f64::max)
        };
        patches.sort_by(|a, b| {
            a.bound.total_cmp(&b.bound).then_with(|| periods_away(a).total_cmp(&periods_away(b)))
        });
    }

    /// The cells of `patch` whose bound is below `threshold`.
    pub(in crate::screen) fn low_cells(&self, patch: &Patch, threshold: f64) -> Vec<Cell> {
        let (Span { from, to }, mut cells) = (patch.span, Vec::new());
        for row in rows(from, to) {
            let start = self.layout.at(from_fn(|k| row[k] % self.layout.0[k]));
            for (x, &sum) in (from[0]..to[0]).zip(&self.correlation.sums[start..]) {
                let bound = self.bound(sum).max(patch.bound);
                if bound < threshold {
                    cells.push(Cell { index: [x, row[1], row[2]], bound });
                }
            }
        }
        cells
    }

    /// The first cell of `patch` with its highest sum.
    pub(in crate::screen) fn best_cell(&self, patch: &Patch) -> [usize; 3] {
        let cells = self.low_cells(&Patch { bound: f64::NEG_INFINITY, ..*patch }, f64::INFINITY);
        let best = cells.iter().min_by(|a, b| a.bound.total_cmp(&b.bound));
        best.map_or(patch.span.from, |cell| cell.index)
    }

    /// The corner that gave a best cell its sum, under a round brush. The cell's centre may be too far
    /// from the fit for a descent to see it.
    pub(in crate::screen) fn best_corner(&self, cell: [usize; 3]) -> Spot<D> {
        let sum = |cell: [usize; 3]| {
            self.correlation.sums[self.layout.at(from_fn(|k| cell[k] % self.layout.0[k]))]
        };
        // An upper corner has given its sum to the next cell too.
        let is_upper = |axis| sum(from_fn(|k| cell[k] + usize::from(k == axis))) >= sum(cell);
        let node = from_fn(|k| cell[k] + usize::from(k < D && is_upper(k)));
        self.grid().part(node, node).min
    }

    /// The same patch with a bound that also allows for the overlap, which wrapping hides.
    pub(in crate::screen) fn sharpened(&self, problem: &Problem<D>, patch: &Patch) -> Patch {
        let cells = self.grid().part(patch.span.from, patch.span.to);
        let bound = overlap::bound(problem, self.fold.extent.sides, &cells, self.fold.reach);
        Patch { bound: bound.max(patch.bound), ..*patch }
    }
}

/// Raises each sum to the next along `axis`, around the torus.
fn raise_to_next(sums: &mut [u32], layout: Layout, axis: usize) {
    let step: usize = layout.0[..axis].iter().product();
    sums.par_chunks_mut(step * layout.0[axis]).for_each(|ring| {
        let (first, last) = (ring[..step].to_vec(), ring.len() - step);
        for i in 0..last {
            ring[i] = ring[i].max(ring[i + step]);
        }
        ring[last..].iter_mut().zip(first).for_each(|(sum, next)| *sum = next.max(*sum));
    });
}
