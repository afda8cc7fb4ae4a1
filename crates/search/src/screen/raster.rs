//! The raster screen: the forward sum at every node of a grid, by adding up shifted rasters.
//!
//! Why it is a bound: let g(x) be the squared distance from x to the scene, cut off at the reach.
//! It is no more than a point at x pays, and `g(x) − |x|²` is concave. So g is at least the
//! multilinear interpolation of the raster around x, less `pixel²·f·(1 − f)` for each fractional
//! coordinate f. Every integer on the way is rounded down.

use std::array::from_fn;

use shiftmatch_geometry::index::Cuboid;

use super::field::{Field, Support};
use super::grid::{Layout, rows};
use super::plan::Plan;
use super::stamp::{FAR, Stamp};
use crate::problem::Problem;

/// The weights of one point's taps add up to this. A point then adds at most `FAR / 32`.
const FULL_WEIGHT: f64 = 2048.0;

/// So many points can be added in 16 bits.
const GROUP: usize = 32;

/// Rows of scores are computed in strips of four 256-bit vectors, and then of one.
const WIDE: usize = 64;
const NARROW: usize = 16;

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
    nodes[0] = nodes[0].next_multiple_of(NARROW);
    let (layout, stamp) = (Layout(nodes), Stamp::new(reach / grid.pixel));
    let mut scores = vec![0; layout.len()];
    let (mut raster, mut points, mut taps) = (Vec::new(), Vec::new(), Vec::new());
    let mut sag = 0.0;
    for chunk in plan.chunks() {
        if problem.monitor.should_stop() {
            return None;
        }
        let extent = grid.in_pixels(chunk.bounds.sides());
        let mut size: [usize; 3] =
            from_fn(|k| if k < D { nodes[k] + extent[k] as usize + 1 } else { 1 });
        size[0] += 2 * stamp.padding();
        let pixels = Layout(size);

        // The last node and the last tap may each be a pixel past the box.
        let past = Cuboid { min: [-reach; D], max: [reach + 2.0 * grid.pixel; D] };
        let origin = grid.shifts.min.plus(&chunk.bounds.min);
        let in_reach = -(reach / grid.pixel) - 0.5..1e9;
        points.clear();
        problem.scene.for_each_in(&grid.shifts.sweep(&chunk.bounds).plus(&past), |point, _| {
            let place = grid.in_pixels(origin.offset_from(point).map(|x| -x));
            if place[..D].iter().all(|x| in_reach.contains(x)) {
                points.push(place);
            }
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
        arch.dispatch(Kernel::<D> {
            stamp: &stamp,
            points: &points,
            taps: &taps,
            pixels,
            raster: &mut raster,
            layout,
            scores: &mut scores,
        });
    }
    let (terms, unit) = (plan.points.len() as f64, reach * reach / f64::from(FAR / GROUP as u16));
    // A sixteenth of a unit for each point is far more than floating point can lose here.
    let base = -sag * grid.pixel * grid.pixel - terms * unit / 16.0;
    Some(Field { grid, layout, scores, base, unit, support: Support::Nodes(terms) })
}

/// The part that is compiled once for each instruction set.
struct Kernel<'a, const D: usize> {
    stamp: &'a Stamp,
    points: &'a [[f64; 3]],
    taps: &'a [Tap],
    pixels: Layout,
    raster: &'a mut [u16],
    layout: Layout,
    scores: &'a mut [u32],
}

impl<const D: usize> pulp::WithSimd for Kernel<'_, D> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: pulp::Simd>(self, _: S) {
        self.stamp.apply::<D>(self.points, self.pixels, self.raster);
        for row in rows([0; 3], self.layout.0) {
            let source = &self.raster[self.pixels.at(row)..];
            let (wide, rest) =
                self.scores[self.layout.at(row)..][..self.layout.0[0]].as_chunks_mut::<WIDE>();
            for group in self.taps.chunks(GROUP << D) {
                for (i, strip) in wide.iter_mut().enumerate() {
                    add_taps(&source[i * WIDE..], group, strip);
                }
                for (i, strip) in rest.as_chunks_mut::<NARROW>().0.iter_mut().enumerate() {
                    add_taps(&source[wide.len() * WIDE + i * NARROW..], group, strip);
                }
            }
        }
    }
}

#[inline(always)]
fn add_taps<const N: usize>(source: &[u16], taps: &[Tap], scores: &mut [u32; N]) {
    let mut sums = [0u16; N];
    for tap in taps {
        let pixels = &source[tap.offset as usize..tap.offset as usize + N];
        for lane in 0..N {
            sums[lane] = sums[lane]
                .wrapping_add(((u32::from(pixels[lane]) * u32::from(tap.weight)) >> 16) as u16);
        }
    }
    // A score that saturates is too low, which is safe.
    for lane in 0..N {
        scores[lane] = scores[lane].saturating_add(u32::from(sums[lane]));
    }
}
