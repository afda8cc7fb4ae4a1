//! How far terms are from the scene when the pattern is put on it at random. This only steers a plan.

use std::array::from_fn;

use shiftmatch_geometry::angle::unit_vector;
use shiftmatch_geometry::index::Spot;

use crate::place::mirror;
use crate::plane::array;
use crate::problem::Problem;
use crate::region::Region;

/// The least and the greatest number of samples, and the time of one in seconds.
const SAMPLES: [usize; 2] = [256, 16_384];
const SAMPLE_SECONDS: f64 = 200e-9;

/// Below the distance of this rank, shares follow the power law of an even scatter.
const LOWEST_RANK: usize = 16;

/// Irrational steps that spread the samples evenly over the scene, the terms, the angles and
/// the scatter.
const STRIDES: [f64; 4] =
    [0.856_674_883_854_502, 0.733_891_856_627_126, 0.628_706_721_037_808, 0.538_597_257_223_61];

/// The pivot is put this share of the median arm from a scene point, and at least so many spacings.
/// On the point itself, the terms near the pivot would always hit.
const SCATTER: [f64; 2] = [0.5, 2.0];

pub(super) struct Chance<const D: usize> {
    /// In order.
    distances: Vec<f64>,
    /// The lengths at which the scene repeats on a raster. They are no shorter than the pattern, so
    /// that it does not cover the scene twice.
    pub(super) periods: [f64; D],
}

impl<const D: usize> Chance<D> {
    /// Puts the pivot near scene points, so that the sample is of the crowded places where a screen
    /// is hardest pressed, at the least scale. It may take so many `seconds`.
    pub(super) fn sample(problem: &Problem<D>, region: &Region<D>, seconds: f64) -> Self {
        let (points, bounds, arms) =
            (problem.scene.points(), problem.scene.bounds(), &problem.arms_by_length);
        let median = problem.radius(arms.len().div_ceil(2));
        // The median arm is 0.4 of the side of an evenly filled square, and 0.25 of a segment.
        let side = median * [4.0, 2.5][D - 1];
        let periods_at = |scale: f64| bounds.sides().map(|period| period.max(scale * side));
        let periods = periods_at(region.scale.min());
        let away = (SCATTER[0] * region.scale.min() * median).max(SCATTER[1] * problem.spacing());
        let distance = |sample: usize| {
            let [point, term, angle, scatter] =
                STRIDES.map(|stride| (0.5 + sample as f64 * stride) % 1.0);
            let point = Spot::new(points[(point * points.len() as f64) as usize]);
            let scatter = unit_vector(360.0 * scatter) * away;
            let pivot = region.shifts.clamp(&point, &array(scatter));
            let unit = unit_vector(region.rotation.min() + angle * region.rotation.width());
            let arm = mirror(arms[(term * arms.len() as f64) as usize], region.mirrored);
            let spot = pivot.plus(&array(unit * arm * region.scale.min()));
            let offset = spot.offset_from(&bounds.min);
            let wraps =
                |k: usize| if periods[k] > 0.0 { (offset[k] / periods[k]).floor() } else { 0.0 };
            let wrapped = spot.plus(&from_fn(|k| -wraps(k) * periods[k]));
            problem
                .scene
                .nearest(&wrapped, f64::INFINITY)
                .map_or(0.0, |hit| hit.squared_distance.sqrt())
        };
        let count = ((seconds / SAMPLE_SECONDS) as usize).clamp(SAMPLES[0], SAMPLES[1]);
        let mut distances: Vec<_> = (0..count).map(distance).collect();
        distances.sort_unstable_by(f64::total_cmp);
        Self { distances, periods: periods_at(region.scale.max()) }
    }

    /// About how long the sample took.
    pub(super) fn seconds(&self) -> f64 {
        SAMPLE_SECONDS * self.samples()
    }

    fn samples(&self) -> f64 {
        self.distances.len() as f64
    }

    /// The distance that this `share` of the terms is within.
    pub(super) fn quantile(&self, share: f64) -> f64 {
        self.distances[(share * (self.samples() - 1.0)) as usize]
    }

    /// The share of the terms that are within `distance`, plus its standard error.
    pub(super) fn share_within(&self, distance: f64) -> f64 {
        let rank = self.distances.partition_point(|&sample| sample < distance);
        let share = rank.max(LOWEST_RANK) as f64 / self.samples();
        let share = share + (share * (1.0 - share) / self.samples()).sqrt();
        let thinning =
            if rank < LOWEST_RANK { distance / self.distances[LOWEST_RANK - 1] } else { 1.0 };
        share.min(1.0) * thinning.powi(D as i32)
    }
}
