//! How dense the scene is where the pattern lands.

use shiftmatch_geometry::index::{Census, Cuboid};

use crate::problem::Problem;
use crate::shift_box::{ShiftBox, root};

/// Points are counted to within this share of a box's sides.
const GRAIN: f64 = 0.08;

/// Crowding is judged at so many pattern points, of a pattern that is worth it.
const CROWDING_SAMPLE: usize = 8;
const FEWEST_POINTS: usize = 1 << 12;

/// So many scene points near a pattern point may be its own partner and chance.
const LUCK: f64 = 2.0;

/// The distance between some points if they were spread evenly over their bounding box, and how
/// many of the box's sides are longer than that.
#[derive(Clone, Copy, Debug)]
pub(super) struct Spacing {
    pub(super) length: f64,
    pub(super) dimension: i32,
    /// How many points there are.
    pub(super) count: usize,
}

impl Spacing {
    pub(super) fn of<const D: usize>(census: &Census<D>) -> Option<Self> {
        let sides = longest_first(census.bounds.sides());
        (1..=D).rev().filter(|_| census.count > 1).find_map(|dimension| {
            let length = root(
                sides[..dimension].iter().product::<f64>() / census.count as f64,
                dimension as i32,
            );
            (length > 0.0 && length <= sides[dimension - 1]).then_some(Self {
                length,
                dimension: dimension as i32,
                count: census.count,
            })
        })
    }

    /// The spacing where the pattern can land under `shifts`, if there are two places there.
    pub(super) fn under<const D: usize>(
        problem: &Problem<D>,
        shifts: &ShiftBox<D>,
    ) -> Option<Self> {
        let under = |pattern: &Cuboid<D>| {
            Self::of(&problem.scene.rough_census(&shifts.sweep(pattern), GRAIN))
        };
        under(&problem.core).or_else(|| under(&problem.pattern.bounds()))
    }

    /// How many times more scene points the pattern's meet under `shifts` than this spacing suggests, as
    /// where both sets are mostly gaps. It is at least 1.
    pub(super) fn crowding<const D: usize>(
        &self,
        problem: &Problem<D>,
        shifts: &ShiftBox<D>,
    ) -> f64 {
        let points = problem.pattern.points();
        if points.len() < FEWEST_POINTS {
            return 1.0;
        }
        let sample = points.iter().step_by(points.len().div_ceil(CROWDING_SAMPLE));
        let met =
            |&point| problem.scene.rough_census(&shifts.sweep(&Cuboid::at(point)), GRAIN).count;
        let met = sample.map(met).sum::<usize>() as f64 / CROWDING_SAMPLE as f64;
        (met / (self.points_in(shifts.sides()) + LUCK)).max(1.0)
    }

    /// About how many points lie in a box with these sides.
    pub(super) fn points_in<const D: usize>(&self, sides: [f64; D]) -> f64 {
        longest_first(sides)[..self.dimension as usize]
            .iter()
            .map(|side| side / self.length)
            .product()
    }

    /// The side of a cube that holds this many points on average.
    pub(super) fn side_for(&self, points: f64) -> f64 {
        self.length * root(points, self.dimension)
    }
}

fn longest_first<const D: usize>(mut sides: [f64; D]) -> [f64; D] {
    sides.sort_unstable_by(|a, b| b.total_cmp(a));
    sides
}
