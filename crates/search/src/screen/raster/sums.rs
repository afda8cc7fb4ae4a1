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
//! A quicker raster moves each point to its nearest pixel instead. No distance changes by more than
//! the point has moved, so by the triangle inequality the root of the cost falls by at most the
//! root of the sum of the squared moves. That is the field's *blur*.
//!
//! No sum can overflow: 16 bits hold a [`GROUP`] of points, and a score that saturates is too low.

use std::array::from_fn;

use shiftmatch_geometry::index::Cuboid;
use smallvec::SmallVec;

use super::Raster;
use super::stamp::{MISS, Place, Stamp};
use crate::lanes::{self, Kernel, LANES, Lanes};
use crate::problem::{Problem, Side};
use crate::screen::chunks::{Chunk, Chunks};
use crate::screen::field::{Field, Support};
use crate::screen::grid::{Layout, rows};

/// The most that one point adds to a score: its value at the reach.
const FAR: u16 = 2047;

/// So many points can be added in 16 bits.
const GROUP: usize = 32;

/// A raster that is interpolated is this many times finer, and the weights of a point's taps take
/// that out again: they add up to this share of 2¹⁶.
const FINER: u16 = 32;

/// A small raster seldom sees more runs of points than this.
const PATCHES: usize = 64;

/// The highest score. Tests reach it.
const SATURATED: u32 = if cfg!(test) { 1 << 17 } else { 1 << 31 };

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
    let mut sums = Sums::new(arch, plan);
    for side in Side::BOTH {
        for chunk in
            Chunks::new(problem, side, &plan.sample, &Cuboid::ALL, plan.chunk_size()).iter()
        {
            if problem.monitor.should_stop() {
                return None;
            }
            lanes::dispatch(arch, Addition { sums: &mut sums, problem, side, chunk });
        }
    }
    let (grid, terms) = (plan.grid, plan.sample.len() as f64);
    let unit = plan.reach * plan.reach / f64::from(FAR);
    // A sixteenth of a unit for each point is far more than floating point can lose here.
    let rounding = terms * unit / 16.0;
    let strayed = sums.strayed * grid.pixel * grid.pixel;
    let (sag, blur) = if plan.is_interpolated { (strayed, 0.0) } else { (0.0, strayed.sqrt()) };
    let (sag, support) = match plan.past_the_cap {
        Some(most_sag) => (terms * most_sag, Support::Corners),
        None => (sag, Support::Nodes(terms)),
    };
    let Sums { layout, scores, .. } = sums;
    Some(Field {
        grid,
        layout,
        scores,
        base: -sag - rounding,
        unit,
        blur,
        support,
        cleared: vec![],
    })
}

/// The scores so far, and the memory that one chunk leaves to the next.
struct Sums<'a, const D: usize> {
    plan: &'a Raster<D>,
    stamp: Stamp,
    layout: Layout,
    scores: Vec<u32>,
    /// The sum of the mean squared distances from the points to their taps, in pixels.
    strayed: f64,
    places: Vec<Place<D>>,
    taps: Vec<Tap>,
    raster: Vec<u16>,
}

impl<'a, const D: usize> Sums<'a, D> {
    fn new(arch: pulp::Arch, plan: &'a Raster<D>) -> Self {
        let mut nodes = plan.grid.cells_plus(1);
        nodes[0] = nodes[0].next_multiple_of(LANES);
        let stamp = lanes::vectorized(
            arch,
            #[inline(always)]
            || Stamp::new(plan.reach / plan.grid.pixel, Self::far(plan)),
        );
        let (layout, scores) = (Layout(nodes), vec![0; Layout(nodes).len()]);
        Self {
            plan,
            stamp,
            layout,
            scores,
            strayed: 0.0,
            places: vec![],
            taps: vec![],
            raster: vec![],
        }
    }

    /// The value of a pixel that is at least the reach away from every point.
    fn far(plan: &Raster<D>) -> u16 {
        if plan.is_interpolated { FAR * FINER } else { FAR }
    }

    /// Lists the points of the other set that show on a raster of `size` pixels under `chunk`.
    #[inline(always)]
    fn find_places(&mut self, problem: &Problem<D>, side: Side, chunk: &Chunk<D>, size: [f64; 3]) {
        let (grid, reach) = (self.plan.grid, self.plan.reach);
        // The last node and the last tap may each be a pixel past the box.
        let past = Cuboid { min: [-reach; D], max: [reach + 2.0 * grid.pixel; D] };
        let origin = grid.shifts.min.plus(&chunk.bounds.min);
        let seen = grid.shifts.sweep(&chunk.bounds).plus(&past);
        let (seen, origin) =
            if side == Side::Forward { (seen, origin) } else { (seen.negated(), origin.negated()) };
        let (scale, size) = (-side.sign() / grid.pixel, grid.in_space(size));
        let (Self { places, stamp, .. }, mut patches) = (self, SmallVec::<[_; PATCHES]>::new());
        let is_seen = |_, bounds: &Cuboid<D>| seen.contains(bounds);
        problem.sets(side).1.for_each_patch(&seen, is_seen, |points| {
            let is_pile = points.iter().all(|point| *point == points[0]);
            patches.push(if is_pile { &points[..1] } else { points });
        });
        places.resize(patches.iter().map(|points| points.len()).sum(), [0; D]);
        let mut len = 0;
        for points in patches {
            for (place, point) in places[len..].iter_mut().zip(points) {
                let offset = origin.offset_from(point);
                *place = stamp.place(from_fn(|k| offset[k] * scale), size);
            }
            let added = len..len + points.len();
            for index in added {
                let place = places[index];
                places[len] = grid.reordered(place);
                len += usize::from(place.iter().fold(true, |all, &x| all & (x != MISS)));
            }
        }
        places.truncate(len);
    }

    /// Lists the pixels that the points of `chunk` add to the first node.
    fn find_taps(&mut self, chunk: &Chunk<D>, pixels: Layout) {
        let offset = |node| (self.stamp.padding() + pixels.at(node)) as u32;
        self.taps.clear();
        self.taps.reserve(chunk.points.len() << (D - 1).max(1));
        for point in chunk.points {
            let place = self.plan.grid.in_pixels(from_fn(|k| point[k] - chunk.bounds.min[k]));
            let rounding = if self.plan.is_interpolated { 0.0 } else { 0.5 };
            let whole = place.map(|x| (x + rounding) as usize);
            let fraction: [f64; 3] = from_fn(|k| place[k] - whole[k] as f64);
            if !self.plan.is_interpolated {
                self.strayed += fraction.iter().map(|f| f * f).sum::<f64>();
                self.taps.push(Tap { offset: offset(whole), weights: [0; 2] });
                continue;
            }
            self.strayed += fraction.iter().map(|f| f * (1.0 - f)).sum::<f64>();
            let weight = |corner: usize| {
                let share =
                    |k: usize| if corner >> k & 1 == 1 { fraction[k] } else { 1.0 - fraction[k] };
                ((0..3).map(share).product::<f64>() * 65536.0 / f64::from(FINER)) as u16
            };
            self.taps.extend((0..1 << D).filter(|corner| corner & 2 == 0).map(|corner: usize| {
                Tap {
                    offset: offset(from_fn(|k| whole[k] + (corner >> k & 1))),
                    weights: [weight(corner), weight(corner | 2)],
                }
            }));
        }
    }

    #[inline(always)]
    fn add_interpolated(&mut self, lanes: impl Lanes, pixels: Layout) {
        let ([width, height, depth], taps) = (self.layout.0, &self.taps);
        for row in rows([0; 3], [width, height + usize::from(D > 1), depth]) {
            let (source, scores) = (&self.raster[pixels.at(row)..], &mut self.scores[..]);
            // Where the scores of this row and of the one before begin, if there are such rows.
            let start = self.layout.at(row);
            let targets = [(row[1] < height).then_some(start), (row[1] > 0).then(|| start - width)];
            let mut x = 0;
            while x < width {
                let targets = targets.map(|start| Some(start? + x));
                x += match (width - x) / LANES {
                    1 => add_taps::<D, 1>(lanes, &source[x..], taps, scores, targets),
                    _ => add_taps::<D, 2>(lanes, &source[x..], taps, scores, targets),
                };
            }
        }
    }

    #[inline(always)]
    fn add_rounded(&mut self, pixels: Layout) {
        let (width, taps) = (self.layout.0[0], &self.taps);
        for (row, scores) in rows([0; 3], self.layout.0).zip(self.scores.chunks_exact_mut(width)) {
            let (source, mut x) = (&self.raster[pixels.at(row)..], 0);
            while x < width {
                x += match (width - x) / LANES {
                    1 => add_pixels::<LANES>(&source[x..], taps, &mut scores[x..]),
                    2 | 3 => add_pixels::<{ 2 * LANES }>(&source[x..], taps, &mut scores[x..]),
                    _ => add_pixels::<{ 4 * LANES }>(&source[x..], taps, &mut scores[x..]),
                };
            }
        }
    }
}

/// Stamps one chunk's raster, and adds its taps to the scores.
struct Addition<'a, 'b, const D: usize> {
    sums: &'a mut Sums<'b, D>,
    problem: &'a Problem<'a, D>,
    side: Side,
    chunk: Chunk<'a, D>,
}

impl<const D: usize> Kernel for Addition<'_, '_, D> {
    #[inline(always)]
    fn run(self, lanes: impl Lanes) {
        let Self { sums, problem, side, chunk } = self;
        let (nodes, extent) = (sums.layout.0, sums.plan.grid.in_pixels(chunk.bounds.sides()));
        let mut size = from_fn(|k| if k < D { nodes[k] + extent[k] as usize + 1 } else { 1 });
        sums.find_places(problem, side, &chunk, size.map(|pixels: usize| pixels as f64));
        size[0] += 2 * sums.stamp.padding();
        let pixels = Layout(size);
        sums.find_taps(&chunk, pixels);
        sums.raster.clear();
        sums.raster.resize(pixels.len(), Sums::far(sums.plan));
        sums.stamp.apply(&sums.places, pixels, &mut sums.raster);
        if sums.plan.is_interpolated {
            sums.add_interpolated(lanes, pixels);
        } else {
            sums.add_rounded(pixels);
        }
    }
}

/// Adds the pixels of `taps` to the first `N` scores, and returns `N`.
#[inline(always)]
fn add_pixels<const N: usize>(source: &[u16], taps: &[Tap], scores: &mut [u32]) -> usize {
    for taps in taps.chunks(GROUP) {
        let mut sums = [0u16; N];
        for tap in taps {
            let pixels = &source[tap.offset as usize..tap.offset as usize + N];
            for lane in 0..N {
                sums[lane] = sums[lane].wrapping_add(pixels[lane]);
            }
        }
        widen(&sums, &mut scores[..N]);
    }
    N
}

#[inline(always)]
fn widen(sums: &[u16], scores: &mut [u32]) {
    for (score, &sum) in scores.iter_mut().zip(sums) {
        *score = (*score + u32::from(sum)).min(SATURATED);
    }
}

/// Adds `taps` to `N` vectors of scores at each of `targets`, and returns how many that is.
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
            widen(sums[row].as_flattened(), &mut scores[start..start + N * LANES]);
        }
    }
    N * LANES
}
