//! Votes that add a pair's saving to the nodes around it, for a pixel below the cap. The error of
//! bins shrinks with the pixel, and that of bowls with its square.
//!
//! Why it is a bound: in pixels, `cap² − |d − t|²` is its own interpolation between the corners of
//! the cell of t, plus at most D/4. So a pair saves no more than the interpolation of the bowl
//! `max(0, cap² + D/4 − |d − node|²)`, and all pairs no more than their bowls at the best corner.

use std::array::from_fn;

use super::Vote;
use super::pairs::{self, BLUR, FRACTION_BITS, Histogram};
use super::tally::{self, FULL, Savings};
use crate::lanes::vectorized;
use crate::problem::Problem;
use crate::screen::field::Support;
use crate::screen::grid::{Layout, rows};

/// The diameters of the two kinds of bowl, in pixels.
pub(super) const NARROW: usize = 4;
pub(super) const WIDE: usize = 8;

/// The middle of a bowl adds this to its counter.
const DEPTH: u32 = 256;

/// The cap, in pixels, whose bowls have this diameter. It leaves room for the blur of a difference.
pub(super) fn cap<const D: usize>(diameter: usize) -> f64 {
    (0.25 * (diameter * diameter - D) as f64).sqrt() - 2.0 * BLUR
}

/// Bowls of the diameter `W`. Counters go on for `W − 1` entries before node 0.
struct Bowls<const W: usize> {
    reach: [usize; 3],
    layout: Layout,
}

impl<const D: usize, const W: usize> Histogram<D> for Bowls<W> {
    fn lead(&self) -> f64 {
        (W / 2) as f64
    }

    fn reach(&self) -> [usize; 3] {
        self.reach
    }

    fn entries(&self) -> usize {
        self.layout.len()
    }

    fn cast(&self, arch: pulp::Arch, differences: &[[u32; D]], copies: u32, counters: &mut [u32]) {
        if copies == 1 {
            return vectorized(
                arch,
                #[inline(always)]
                || self.add(differences, counters, |saving| saving),
            );
        }
        self.add(differences, counters, |saving| saving.saturating_mul(copies).min(FULL));
    }
}

impl<const W: usize> Bowls<W> {
    /// Adds a bowl for each of `differences`, with the `count` for each of its values.
    #[inline(always)]
    fn add<const D: usize>(
        &self,
        differences: &[[u32; D]],
        counters: &mut [u32],
        count: impl Fn(u32) -> u32,
    ) {
        let rim = ((W as u32 / 2) << FRACTION_BITS).pow(2);
        let shift = (rim / DEPTH).ilog2();
        // With this, shifting rounds up.
        let top = (rim + (1 << shift) - 1) as i32;
        for difference in differences {
            let mut squares = [[0; W]; 3];
            for k in 0..D {
                let fraction = (difference[k] % (1 << FRACTION_BITS)) as i32;
                for i in 0..W {
                    let offset = ((i as i32 + 1 - W as i32 / 2) << FRACTION_BITS) - fraction;
                    squares[k][i] = offset * offset;
                }
            }
            let first: [usize; 3] =
                from_fn(|k| difference.get(k).map_or(0, |x| (x >> FRACTION_BITS) as usize));
            for z in 0..if D > 2 { W } else { 1 } {
                for y in 0..if D > 1 { W } else { 1 } {
                    let start = self.layout.at([first[0], first[1] + y, first[2] + z]);
                    let (row, top) =
                        (&mut counters[start..start + W], top - squares[1][y] - squares[2][z]);
                    for x in 0..W {
                        let saving = (top - squares[0][x]).max(0) as u32 >> shift;
                        tally::add(&mut row[x], count(saving));
                    }
                }
            }
        }
    }
}

pub(super) fn savings<const D: usize, const W: usize>(
    arch: pulp::Arch,
    problem: &Problem<D>,
    vote: &Vote<D>,
) -> Option<Savings> {
    let grid = &vote.grid;
    let bowls = Bowls::<W> { reach: grid.cells_plus(W), layout: Layout(grid.cells_plus(2 * W)) };
    let counters = pairs::count(arch, problem, vote, &bowls)?;
    let unit = ((0.5 * W as f64 / cap::<D>(W)).powi(2) / f64::from(DEPTH)) as f32;
    let layout = Layout(grid.cells_plus(1));
    let first = bowls.layout.at(from_fn(|k| if k < D { W - 1 } else { 0 }));
    let mut values = vec![0.0; layout.len()];
    vectorized(
        arch,
        #[inline(always)]
        || {
            for (row, values) in rows([0; 3], layout.0).zip(values.chunks_exact_mut(layout.0[0])) {
                let counters = &counters[first + bowls.layout.at(row)..];
                for (value, &counter) in values.iter_mut().zip(counters) {
                    *value = tally::read(counter) * unit;
                }
            }
        },
    );
    Some(Savings { values, layout, support: Support::Corners })
}
