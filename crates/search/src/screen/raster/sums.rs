//! The sum of the terms at every node of a grid, by adding up shifted rasters.
//!
//! Why it is a bound: let g(x) be the squared distance from x to the other set, cut off at the reach.
//! It is no more than a point at x pays, and `g(x) − |x|²` is concave. So g is at least the
//! multilinear interpolation of the raster around x, less `pixel²·f·(1 − f)` for each fractional
//! coordinate f. Every integer on the way is rounded down.
//!
//! That *sag* need not be charged to a term that pays the cap. If s is at least the sag of both
//! interpolations, from nodes to translations and from pixels to points, a term pays no less than
//! the interpolation of `min(cap² + s, distance²) − s`.
//!
//! No sum can overflow: 16 bits hold a [`GROUP`] of points, and a score that saturates is too low.

use std::array::from_fn;

use shiftmatch_geometry::index::Cuboid;

use super::Raster;
use super::stamp::{FAR, Place, Stamp};
use crate::lanes::{self, Kernel, LANES, Lanes};
use crate::problem::{Problem, Side};
use crate::screen::chunks::Chunks;
use crate::screen::field::{Field, Support};
use crate::screen::grid::{Layout, rows};

/// The weights of one point's taps add up to this. A point then adds at most `FAR / 32`.
const FULL_WEIGHT: f64 = 2048.0;

/// So many points can be added in 16 bits.
const GROUP: usize = 32;

/// The highest score. Tests reach it.
const SATURATED: u32 = if cfg!(test) { 1 << 17 } else { u32::MAX };

/// One pixel of the interpolation for one point. It serves two rows of nodes, to save a load.
#[derive(Clone, Copy)]
struct Tap {
    offset: u32,
    /// Its weights for the row of nodes that it is level with, and for the row before.
    weights: [u16; 2],
}

pub(super) fn fill<const D: usize>(
    arch: pulp::Arch,
    problem: &Problem<D>,
    plan: &Raster<D>,
) -> Option<Field<D>> {
    let (grid, reach) = (plan.grid, plan.reach);
    let mut nodes = grid.cells_plus(1);
    nodes[0] = nodes[0].next_multiple_of(LANES);
    let (layout, stamp) = (Layout(nodes), Stamp::new(reach / grid.pixel));
    let mut scores = vec![0; layout.len()];
    let (mut raster, mut places, mut taps) = (Vec::new(), Vec::new(), Vec::new());
    let mut sag = 0.0;
    let chunks = Side::BOTH.map(|side| {
        (side, Chunks::new(problem, side, &plan.sample, &Cuboid::ALL, plan.chunk_size()))
    });
    for (side, chunk) in
        chunks.iter().flat_map(|(side, chunks)| chunks.iter().map(|chunk| (*side, chunk)))
    {
        if problem.monitor.should_stop() {
            return None;
        }
        let extent = grid.in_pixels(chunk.bounds.sides());
        let mut size: [usize; 3] =
            from_fn(|k| if k < D { nodes[k] + extent[k] as usize + 1 } else { 1 });
        let unpadded = size.map(|pixels| pixels as f64);
        size[0] += 2 * stamp.padding();
        let pixels = Layout(size);

        // The last node and the last tap may each be a pixel past the box.
        let past = Cuboid { min: [-reach; D], max: [reach + 2.0 * grid.pixel; D] };
        let origin = grid.shifts.min.plus(&chunk.bounds.min);
        places.clear();
        let seen = grid.shifts.sweep(&chunk.bounds).plus(&past);
        let (seen, origin) =
            if side == Side::Forward { (seen, origin) } else { (seen.negated(), origin.negated()) };
        let sign = -side.sign();
        problem.sets(side).1.for_each_in(&seen, |point, _| {
            places.extend(
                stamp.place(grid.in_pixels(origin.offset_from(point).map(|x| sign * x)), unpadded),
            );
        });

        taps.clear();
        for point in chunk.points {
            let place = grid.in_pixels(from_fn(|k| point[k] - chunk.bounds.min[k]));
            let (whole, fraction) =
                (place.map(|x| x as usize), place.map(|x| x - (x as usize) as f64));
            sag += fraction.iter().map(|f| f * (1.0 - f)).sum::<f64>();
            taps.extend((0..1 << D).filter(|corner| corner & 2 == 0).map(|corner: usize| {
                let share = |corner: usize, k: usize| {
                    if corner >> k & 1 == 1 { fraction[k] } else { 1.0 - fraction[k] }
                };
                let weight = |corner| {
                    ((0..3).map(|k| share(corner, k)).product::<f64>() * FULL_WEIGHT) as u16
                };
                let offset = stamp.padding() + pixels.at(from_fn(|k| whole[k] + (corner >> k & 1)));
                Tap { offset: offset as u32, weights: [weight(corner), weight(corner | 2)] }
            }));
        }

        raster.clear();
        raster.resize(pixels.len(), FAR);
        let (raster, scores) = (&mut raster[..], &mut scores[..]);
        lanes::dispatch(
            arch,
            Sums::<D> {
                stamp: &stamp,
                places: &places,
                taps: &taps,
                pixels,
                raster,
                layout,
                scores,
            },
        );
    }
    let (terms, unit) = (plan.sample.len() as f64, reach * reach / f64::from(FAR / GROUP as u16));
    // A sixteenth of a unit for each point is far more than floating point can lose here.
    let rounding = terms * unit / 16.0;
    let (sag, support) = match plan.past_the_cap {
        Some(most_sag) => (terms * most_sag, Support::Corners),
        None => (sag * grid.pixel * grid.pixel, Support::Nodes(terms)),
    };
    Some(Field { grid, layout, scores, base: -sag - rounding, unit, support })
}

/// Stamps one chunk's raster, and adds its taps to the scores.
struct Sums<'a, const D: usize> {
    stamp: &'a Stamp,
    places: &'a [Place<D>],
    taps: &'a [Tap],
    pixels: Layout,
    raster: &'a mut [u16],
    layout: Layout,
    scores: &'a mut [u32],
}

impl<const D: usize> Kernel for Sums<'_, D> {
    #[inline(always)]
    fn run(self, lanes: impl Lanes) {
        self.stamp.apply(self.places, self.pixels, self.raster);
        let [width, height, depth] = self.layout.0;
        for row in rows([0; 3], [width, height + usize::from(D > 1), depth]) {
            let source = &self.raster[self.pixels.at(row)..];
            // Where the scores of this row and of the one before begin, if there are such rows.
            let start = self.layout.at(row);
            let targets = [(row[1] < height).then_some(start), (row[1] > 0).then(|| start - width)];
            let mut x = 0;
            while x < width {
                let targets = targets.map(|start| Some(start? + x));
                x += LANES
                    * match (width - x) / LANES {
                        1 => add_taps::<D, 1>(lanes, &source[x..], self.taps, self.scores, targets),
                        _ => add_taps::<D, 2>(lanes, &source[x..], self.taps, self.scores, targets),
                    };
            }
        }
    }
}

/// Adds `taps` to `N` vectors of scores at each of `targets`, and returns `N`.
#[inline(always)]
fn add_taps<const D: usize, const N: usize>(
    lanes: impl Lanes,
    source: &[u16],
    taps: &[Tap],
    scores: &mut [u32],
    targets: [Option<usize>; 2],
) -> usize {
    for taps in taps.chunks(GROUP << (D - 1).max(1)) {
        let mut sums = [[[0; LANES]; N]; 2];
        for tap in taps {
            let pixels = source[tap.offset as usize..tap.offset as usize + N * LANES].as_chunks().0;
            for row in 0..D.min(2) {
                for i in 0..N {
                    sums[row][i] = lanes.add_weighted(sums[row][i], pixels[i], tap.weights[row]);
                }
            }
        }
        for row in 0..2 {
            let Some(start) = targets[row] else { continue };
            for (score, &sum) in
                scores[start..start + N * LANES].iter_mut().zip(sums[row].as_flattened())
            {
                *score = score.saturating_add(u32::from(sum)).min(SATURATED);
            }
        }
    }
    N
}
