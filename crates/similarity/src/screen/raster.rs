//! Where the scene is far, as planes of bits.

use shiftmatch_geometry::index::{Spot, Tree};
use shiftmatch_search::engine::{ShiftBox, vectorized};

use super::count::{COLUMNS, ROWS};
use super::plan::Plan;
use crate::plane::{Complex, complex, length};

/// A term stays within so many pixels of its half-node on each axis: a quarter for the rounding and
/// a half for the cell of translations.
pub(super) const HALF_SIDE: f64 = 0.75;

/// Positions within so many pixels of the origin are right to [`ROUNDING`].
const RANGE: f64 = 1e11;

/// The rounding error of a position, in pixels, with room to spare.
const ROUNDING: f64 = 1e-3;

/// The squared distance that stands for all that no plane tells apart.
const FAR: u8 = u8::MAX;

/// So many nodes of a row are drawn at once.
const DRAWN_AT_ONCE: usize = 16;

/// So many nodes get all their bits while they are in the cache.
const MARKED_AT_ONCE: usize = 4096;

/// The scene's plane is a grid of nodes, one pixel apart. Node (x, y) has the number `x + y·width`,
/// modulo a power of two. Where that folds two places together the nearer counts, which only loses
/// misses.
///
/// A term is rounded to half a pixel: a node, and a *phase* whose bits say on which axes it is half
/// a pixel further. A *ring* allows for so much more motion by the cell of turns. There is a plane for
/// each phase, ring and level, with a byte for each node, whose bits say whether that node and the
/// seven below it are misses.
#[derive(Debug)]
pub(super) struct Raster {
    /// The planes, each followed by a copy of its first tile; then zeros, at least two tiles of them,
    /// up to a power of two and a tile.
    pub(super) bytes: Vec<u8>,
    pub(super) plan: Plan,
    origin: [f64; 2],
}

/// The nearest whole number, modulo 2³². Adding 1.5·2⁵² leaves it in the low bits.
#[inline(always)]
pub(super) fn round(value: f64) -> u32 {
    (value + 6_755_399_441_055_744.0).to_bits() as u32
}

/// Sets the bits of `plane` whose nodes have `distances` of at least `least`.
#[inline(always)]
fn mark(plane: &mut [u8], distances: &[u8], width: usize, least: u8) {
    for part in (0..plane.len()).step_by(MARKED_AT_ONCE) {
        let end = plane.len().min(part + MARKED_AT_ONCE);
        for row in 0..ROWS {
            let (distances, bit) = (&distances[part + row * width..], 1 << row);
            for (bits, &distance) in plane[part..end].iter_mut().zip(distances) {
                *bits |= if distance >= least { bit } else { 0 };
            }
        }
    }
}

impl Raster {
    pub(super) fn draw<const D: usize>(scene: &Tree<D>, plan: &Plan) -> Self {
        let origin = complex(scene.points()[scene.points().len() / 2]);
        let mut raster = Self { bytes: Vec::new(), plan: *plan, origin: [origin.re, origin.im] };
        let unit = plan.plane_radius(plan.rings - 1, plan.levels - 1).powi(2) / f64::from(FAR - 1);
        let mut bytes =
            vec![0; ((raster.phase_stride() << D) + COLUMNS).next_power_of_two() + COLUMNS];
        for (phase, planes) in bytes.chunks_mut(raster.phase_stride()).enumerate().take(1 << D) {
            let half_node = Complex::new((phase & 1) as f64, (phase >> 1) as f64) * 0.5;
            let distances = raster.distances(scene, half_node, unit);
            for (index, plane) in planes.chunks_exact_mut(raster.stride()).enumerate() {
                let radius = plan.plane_radius(index / plan.levels, index % plan.levels);
                vectorized(
                    pulp::Arch::new(),
                    #[inline(always)]
                    || mark(plane, &distances, plan.width, (radius * radius / unit).ceil() as u8),
                );
            }
        }
        raster.bytes = bytes;
        raster
    }

    /// For each node, and on past the last, the squared distance in whole `unit`s from the square
    /// around the place at `offset` from it to the nearest scene point.
    fn distances<const D: usize>(&self, scene: &Tree<D>, offset: Complex, unit: f64) -> Vec<u8> {
        let Plan { pixel, width, nodes, .. } = self.plan;
        let reach = (HALF_SIDE + ROUNDING + (unit * f64::from(FAR)).sqrt() + 0.5) as i32;
        let rows = if D == 2 { -reach..=reach } else { 0..=0 };
        // In 256ths of a unit, rounded down.
        let fine = 256.0 / unit;
        let squared_gap = |node: i32, fraction: f64| {
            let gap = ((f64::from(node) - fraction).abs() - (HALF_SIDE + ROUNDING)).max(0.0);
            (gap * gap * fine) as u16
        };
        let mut across =
            vec![[u16::MAX; DRAWN_AT_ONCE]; (2 * reach as usize + 1).div_ceil(DRAWN_AT_ONCE)];
        let mut distances = vec![FAR; nodes + DRAWN_AT_ONCE];
        for &point in scene.points() {
            let at = (complex(point) - complex(self.origin)) / pixel - offset;
            // Nothing that is looked up comes near these.
            if at.norm_sqr() > 4.0 * RANGE * RANGE {
                continue;
            }
            let (x, y) = (at.re.round_ties_even(), at.im.round_ties_even());
            for (square, column) in across.as_flattened_mut().iter_mut().zip(-reach..=reach) {
                *square = squared_gap(column, at.re - x);
            }
            for row in rows.clone() {
                let down = squared_gap(row, at.im - y);
                let first = self.node([round(x - f64::from(reach)), round(y + f64::from(row))]);
                for (node, across) in (first as usize..).step_by(DRAWN_AT_ONCE).zip(&across) {
                    let least = &mut distances[node & (nodes - 1)..][..DRAWN_AT_ONCE];
                    let squares = across.map(|across| (across.saturating_add(down) >> 8) as u8);
                    (0..DRAWN_AT_ONCE).for_each(|k| least[k] = least[k].min(squares[k]));
                }
            }
        }
        for (node, spilt) in distances.split_off(nodes).into_iter().enumerate() {
            distances[node] = distances[node].min(spilt);
        }
        let len = self.stride() + ROWS * width;
        while distances.len() < len {
            distances.extend_from_within(..nodes.min(len - distances.len()));
        }
        distances
    }

    /// The bytes from one plane to the next.
    pub(super) fn stride(&self) -> usize {
        self.plan.nodes + COLUMNS
    }

    /// The bytes from one phase to the next.
    pub(super) fn phase_stride(&self) -> usize {
        self.plan.rings * self.plan.levels * self.stride()
    }

    /// The number of a node, before it is folded.
    #[inline(always)]
    pub(super) fn node(&self, [x, y]: [u32; 2]) -> u32 {
        y.wrapping_mul(self.plan.width as u32).wrapping_add(x)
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
