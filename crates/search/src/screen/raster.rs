//! The raster screen: the forward sum at every node of a grid, by adding up shifted rasters.
//!
//! Why it is a bound: let g(x) be the squared distance from x to the scene, cut off at the reach.
//! It is no more than a point at x pays, and `g(x) − |x|²` is concave. So g is at least the
//! multilinear interpolation of the raster around x, less `pixel²·f·(1 − f)` for each fractional
//! coordinate f. Every integer on the way is rounded down.

use std::array::from_fn;

use shiftmatch_geometry::index::Cuboid;

use super::chunks::Chunks;
use super::field::{Field, Support};
use super::grid::{Layout, rows};
use super::lanes::{self, Kernel, LANES, Lanes};
use super::plan::Plan;
use super::stamp::{FAR, Place, Stamp};
use crate::problem::Problem;

/// The weights of one point's taps add up to this. A point then adds at most `FAR / 32`.
const FULL_WEIGHT: f64 = 2048.0;

/// So many points can be added in 16 bits.
const GROUP: usize = 32;

/// Rows of scores are computed in strips of this many vectors, and the rest one by one.
const STRIP: usize = 4;

/// One pixel of the interpolation for one point: where in the raster, and with what weight.
#[derive(Clone, Copy)]
struct Tap {
    offset: u32,
    weight: u16,
}

pub(super) fn fill<const D: usize>(
    arch: pulp::Arch,
    problem: &Problem<D>,
    plan: &Plan<D>,
    reach: f64,
) -> Option<Field<D>> {
    let grid = plan.grid;
    let mut nodes = grid.cells_plus(1);
    nodes[0] = nodes[0].next_multiple_of(LANES);
    let (layout, stamp) = (Layout(nodes), Stamp::new(reach / grid.pixel));
    let mut scores = vec![0; layout.len()];
    let (mut raster, mut places, mut taps) = (Vec::new(), Vec::new(), Vec::new());
    let mut sag = 0.0;
    for chunk in Chunks::new(problem, plan).iter() {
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
        problem.scene.for_each_in(&grid.shifts.sweep(&chunk.bounds).plus(&past), |point, _| {
            places.extend(
                stamp.place(grid.in_pixels(origin.offset_from(point).map(|x| -x)), unpadded),
            );
        });

        taps.clear();
        for point in chunk.points {
            let place = grid.in_pixels(from_fn(|k| point[k] - chunk.bounds.min[k]));
            let (whole, fraction) =
                (place.map(|x| x as usize), place.map(|x| x - (x as usize) as f64));
            sag += fraction.iter().map(|f| f * (1.0 - f)).sum::<f64>();
            taps.extend((0..1 << D).map(|corner: usize| {
                let weight: f64 = (0..D)
                    .map(|k| if corner >> k & 1 == 1 { fraction[k] } else { 1.0 - fraction[k] })
                    .product();
                let offset = stamp.padding() + pixels.at(from_fn(|k| whole[k] + (corner >> k & 1)));
                Tap { offset: offset as u32, weight: (weight * FULL_WEIGHT) as u16 }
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
    let (terms, unit) = (plan.used as f64, reach * reach / f64::from(FAR / GROUP as u16));
    // A sixteenth of a unit for each point is far more than floating point can lose here.
    let base = -sag * grid.pixel * grid.pixel - terms * unit / 16.0;
    Some(Field { grid, layout, scores, base, unit, support: Support::Nodes(terms) })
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
        for row in rows([0; 3], self.layout.0) {
            let source = &self.raster[self.pixels.at(row)..];
            let vectors =
                self.scores[self.layout.at(row)..][..self.layout.0[0]].as_chunks_mut::<LANES>().0;
            let (strips, rest) = vectors.as_chunks_mut::<STRIP>();
            let (pairs, last) = rest.as_chunks_mut::<2>();
            let source = add_taps(lanes, source, self.taps, GROUP << D, strips);
            let source = add_taps(lanes, source, self.taps, GROUP << D, pairs);
            add_taps(lanes, source, self.taps, GROUP << D, last.as_chunks_mut::<1>().0);
        }
    }
}

/// Adds `taps` to consecutive strips of scores, and returns `source` from where those end.
#[inline(always)]
fn add_taps<'a, const N: usize>(
    lanes: impl Lanes,
    mut source: &'a [u16],
    taps: &[Tap],
    group: usize,
    strips: &mut [[[u32; LANES]; N]],
) -> &'a [u16] {
    for strip in strips {
        for taps in taps.chunks(group) {
            let mut sums = [[0; LANES]; N];
            for tap in taps {
                let pixels =
                    source[tap.offset as usize..tap.offset as usize + N * LANES].as_chunks().0;
                for i in 0..N {
                    sums[i] = lanes.add_weighted(sums[i], pixels[i], tap.weight);
                }
            }
            // A score that saturates is too low, which is safe.
            for (score, &sum) in strip.as_flattened_mut().iter_mut().zip(sums.as_flattened()) {
                *score = score.saturating_add(u32::from(sum));
            }
        }
        source = &source[N * LANES..];
    }
    source
}
