//! Votes that are counted in bins, for a pixel that is not small against the cap.
//!
//! Why it is a bound: a pair saves at most the product of `1 − (dₖ − tₖ)²/cap²` over the axes, times
//! cap². Each factor is taken at its largest over the pair's bin and the translation's cell.

use std::array::from_fn;

use super::Vote;
use super::pairs::{self, BLUR, FRACTION_BITS, Histogram};
use super::tally::{self, FULL, Savings};
use crate::lanes::vectorized;
use crate::problem::Problem;
use crate::screen::field::Support;
use crate::screen::grid::{Layout, rows};

/// What one vote adds to its counter. In tests, a few fill it.
const VOTE: u32 = if cfg!(test) { FULL / 16 } else { 1 };

/// Bins are half a pixel out of step with cells: a small cap then reaches two bins, not three.
/// Bin 0 is the first that cell 0 reaches.
struct Bins {
    layout: Layout,
    /// For each of the bins that a cell reaches along one axis, the most that a vote in it saves.
    weights: Vec<f32>,
}

impl<const D: usize> Histogram<D> for Bins {
    fn lead(&self) -> f64 {
        0.5 * self.weights.len() as f64 - 0.5
    }

    fn reach(&self) -> [usize; 3] {
        self.layout.0
    }

    fn entries(&self) -> usize {
        self.layout.len()
    }

    fn cast(&self, _: pulp::Arch, differences: &[[u32; D]], copies: u32, counters: &mut [u32]) {
        let count = copies.saturating_mul(VOTE).min(FULL);
        for difference in differences {
            let bin = from_fn(|k| difference.get(k).map_or(0, |x| (x >> FRACTION_BITS) as usize));
            tally::add(&mut counters[self.layout.at(bin)], count);
        }
    }
}

pub(super) fn savings<const D: usize>(
    arch: pulp::Arch,
    problem: &Problem<D>,
    vote: &Vote<D>,
) -> Option<Savings> {
    let (cells, weights) = (vote.grid.cells, weights(problem.limit.sqrt() / vote.grid.pixel));
    let bins = Bins { layout: Layout(vote.grid.cells_plus(weights.len() - 1)), weights };
    let counters = pairs::count(arch, problem, vote, &bins)?;
    let votes = |counter| tally::read(counter) / VOTE as f32;
    let mut spread = spread_along(arch, 0, (&counters, bins.layout), cells, &bins.weights, votes);
    for axis in 1..D {
        spread = spread_along(arch, axis, (&spread.0, spread.1), cells, &bins.weights, |x| x);
    }
    Some(Savings { values: spread.0, layout: spread.1, support: Support::Cells })
}

/// The weights for a `cap` in pixels. None is zero, so that a full counter stays infinite.
fn weights(cap: f64) -> Vec<f32> {
    let gaps =
        (0..).map(|bin| (f64::from(bin) - 0.5 - BLUR).max(0.0) / cap).take_while(|&gap| gap < 1.0);
    let half: Vec<f32> = gaps.map(|gap| (1.0 - gap * gap) as f32 + f32::EPSILON).collect();
    half.iter().rev().chain(&half).copied().collect()
}

/// The weighted sums along one axis, which leave an entry for each of its `cells`.
fn spread_along<T: Copy>(
    arch: pulp::Arch,
    axis: usize,
    (source, layout): (&[T], Layout),
    cells: [usize; 3],
    weights: &[f32],
    value: impl Fn(T) -> f32,
) -> (Vec<f32>, Layout) {
    let size = from_fn(|k| if k == axis { cells[k] } else { layout.0[k] });
    let step = layout.at(from_fn(|k| usize::from(k == axis)));
    let mut result = vec![0.0; Layout(size).len()];
    vectorized(
        arch,
        #[inline(always)]
        || {
            for (row, sums) in rows([0; 3], size).zip(result.chunks_exact_mut(size[0])) {
                for (i, &weight) in weights.iter().enumerate() {
                    for (sum, &entry) in sums.iter_mut().zip(&source[layout.at(row) + i * step..]) {
                        *sum += value(entry) * weight;
                    }
                }
            }
        },
    );
    (result, Layout(size))
}
