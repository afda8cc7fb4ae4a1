//! Counters that cannot overflow, and the bounds that follow from them.

use super::Vote;
use crate::lanes::vectorized;
use crate::problem::{Problem, Sums};
use crate::screen::field::{Field, Support};
use crate::screen::grid::Layout;
use crate::screen::plan::term_counts;

/// A counter stops here, and then stands for any number at all. Tests reach it.
pub(super) const FULL: u32 = if cfg!(test) { 1 << 12 } else { 1 << 30 };

/// More than the relative error of a saving, which takes some thirty operations in `f32`.
const ROUNDING: f64 = 1e-5;

/// The greatest saving of a field is this many units of its scores.
const LEVELS: f32 = (1 << 21) as f32;

/// Adding this to a smaller number rounds it to an integer, which is then in the low bits.
const ROUNDER: f32 = (1 << 23) as f32;

/// Adds a `count` of at most [`FULL`].
#[inline(always)]
pub(super) fn add(counter: &mut u32, count: u32) {
    *counter = (*counter + count).min(FULL);
}

/// The most that a counter stands for.
#[inline(always)]
pub(super) fn read(counter: u32) -> f32 {
    if counter < FULL { counter as i32 as f32 } else { f32::INFINITY }
}

/// What all pairs together save at each entry of a grid, in squared caps.
pub(super) struct Savings {
    pub(super) values: Vec<f32>,
    pub(super) layout: Layout,
    pub(super) support: Support,
}

impl Savings {
    pub(super) fn into_field<const D: usize>(
        self,
        arch: pulp::Arch,
        problem: &Problem<D>,
        vote: &Vote<D>,
    ) -> Field<D> {
        let Self { values, layout, support } = self;
        // Each vote can spare one term on each side. Terms that did not vote may pay nothing.
        let ([forward, backward], voters) = (term_counts(problem), vote.sample.len());
        let sides = match problem.sums {
            Sums::Added if voters == forward => [forward, backward],
            Sums::Larger if voters == forward => [forward.max(backward), 0],
            _ => [voters, 0],
        };
        let [first, second] = sides.map(|terms| terms as f32);
        let lesser = |a: f32, b: f32| if a < b { a } else { b };
        let spared = |saving: f32| lesser(saving, first) + lesser(saving, second);
        let (scores, scale) = vectorized(
            arch,
            #[inline(always)]
            || {
                // Savings are not negative, so their bits are in their order.
                let most = values.iter().fold(0, |most, saving| saving.to_bits().max(most));
                let scale = LEVELS / spared(f32::from_bits(most)).max(1.0);
                let mut scores = vec![0; values.len()];
                for (score, &saving) in scores.iter_mut().zip(&values) {
                    let level = spared(saving) * scale + ROUNDER;
                    *score = (ROUNDER + LEVELS + 1.0).to_bits() - level.to_bits();
                }
                (scores, scale)
            },
        );
        let unit = problem.limit * (1.0 + ROUNDING) / f64::from(scale);
        // A level was rounded to the nearest, so one more is enough.
        let saved = unit * (f64::from(LEVELS) + 2.0);
        let all = (sides[0] + sides[1]) as f64 * problem.limit;
        let base = all - saved - problem.rounding() * (all + saved);
        Field { grid: vote.grid, layout, scores, base, unit, blur: 0.0, support, cleared: vec![] }
    }
}
