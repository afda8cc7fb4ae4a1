//! Where the scene is far, as planes of bits.

use shiftmatch_geometry::index::{Spot, Tree};
use shiftmatch_search::engine::{ShiftBox, vectorized};

use super::count::{COLUMNS, ROWS};
use super::plan::Plan;
use crate::plane::{Complex, complex, length};

/// Positions within so many pixels of the origin are right to [`ROUNDING`].
const RANGE: f64 = 1e11;

/// The rounding error of a position, in pixels, with room to spare.
const ROUNDING: f64 = 1e-3;

/// The distance that stands for all that no plane tells apart.
const FAR: u8 = u8::MAX;

/// The plane is a grid of nodes, one pixel apart. Node (x, y) has the number `x + y·width`, modulo a
/// power of two. Where that folds two places together the nearer counts, which only loses misses.
///
/// A term that is rounded to a node stays within one pixel of it on each axis: half for the rounding
/// and half for the cell of translations. A *ring* allows for so much more motion by the cell of
/// turns. There is a plane for each ring and level, with a byte for each node, whose bits say
/// whether that node and the seven below it are misses.
#[derive(Debug)]
pub(super) struct Raster {
    /// The planes, each followed by a copy of its first tile, and then a tile of zeros.
    pub(super) bytes: Vec<u8>,
    pub(super) plan: Plan,
    origin: [f64; 2],
}

/// The nearest whole number, modulo 2³². Adding 1.5·2⁵² leaves it in the low bits.
#[inline(always)]
pub(super) fn round(value: f64) -> u32 {
    (value + 6_755_399_441_055_744.0).to_bits() as u32
}

impl Raster {
    pub(super) fn draw<const D: usize>(scene: &Tree<D>, plan: &Plan) -> Self {
        let origin = complex(scene.points()[scene.points().len() / 2]);
        let mut raster = Self { bytes: Vec::new(), plan: *plan, origin: [origin.re, origin.im] };
        let unit = plan.plane_radius(plan.rings - 1, plan.levels - 1) / f64::from(FAR - 1);
        let distances = raster.distances(scene, unit);
        raster.bytes = vec![0; plan.rings * plan.levels * raster.stride() + COLUMNS];
        let (stride, arch) = (raster.stride(), pulp::Arch::new());
        for (index, plane) in raster.bytes.chunks_exact_mut(stride).enumerate() {
            let least =
                (plan.plane_radius(index / plan.levels, index % plan.levels) / unit).ceil() as u8;
            let rows: [&[u8]; ROWS] =
                std::array::from_fn(|row| &distances[row * plan.width..][..stride]);
            vectorized(
                arch,
                #[inline(always)]
                || {
                    for node in 0..stride {
                        plane[node] = (0..ROWS)
                            .fold(0, |bits, row| bits | u8::from(rows[row][node] >= least) << row);
                    }
                },
            );
        }
        raster
    }

    /// For each node, and on past the last, how many whole units of pixels its square is from the
    /// nearest scene point.
    fn distances<const D: usize>(&self, scene: &Tree<D>, unit: f64) -> Vec<u8> {
        let Plan { pixel, width, nodes, .. } = self.plan;
        let reach = (1.0 + ROUNDING + unit * f64::from(FAR) + 0.5) as i32;
        let rows = if D == 2 { -reach..=reach } else { 0..=0 };
        let mut distances = vec![FAR; nodes];
        let gap = |node: i32, fraction: f64| {
            ((f64::from(node) - fraction).abs() - (1.0 + ROUNDING)).max(0.0) / unit
        };
        let mut across = vec![0.0; 2 * reach as usize + 1];
        for &point in scene.points() {
            let at = (complex(point) - complex(self.origin)) / pixel;
            // Nothing that is looked up comes near these.
            if length(at) > 2.0 * RANGE {
                continue;
            }
            let (x, y) = (at.re.round_ties_even(), at.im.round_ties_even());
            across
                .iter_mut()
                .zip(-reach..)
                .for_each(|(square, column)| *square = gap(column, at.re - x).powi(2));
            for row in rows.clone() {
                let down = gap(row, at.im - y).powi(2);
                let first = round(y + f64::from(row))
                    .wrapping_mul(width as u32)
                    .wrapping_add(round(x - f64::from(reach)));
                for (node, square) in (first as usize..).zip(&across) {
                    let least = &mut distances[node & (nodes - 1)];
                    *least = ((square + down).sqrt() as u8).min(*least);
                }
            }
        }
        while distances.len() < self.stride() + ROWS * width {
            distances
                .extend_from_within(..nodes.min(self.stride() + ROWS * width - distances.len()));
        }
        distances
    }

    /// The bytes from one plane to the next.
    pub(super) fn stride(&self) -> usize {
        self.plan.nodes + COLUMNS
    }

    /// The number of a node, before it is folded.
    pub(super) fn node(&self, [x, y]: [usize; 2]) -> u32 {
        (y as u32).wrapping_mul(self.plan.width as u32).wrapping_add(x as u32)
    }

    /// The lower corner of `shifts` in pixels, if all within `radius` of them is in range.
    pub(super) fn locate<const D: usize>(
        &self,
        shifts: &ShiftBox<D>,
        radius: f64,
    ) -> Option<Complex> {
        let origin = Spot::new(std::array::from_fn(|k| self.origin[k]));
        let corner = complex(shifts.min.minus(&origin));
        let farthest = length(corner) + length(complex(shifts.sides())) + radius;
        (farthest < RANGE * self.plan.pixel).then(|| corner / self.plan.pixel)
    }
}
