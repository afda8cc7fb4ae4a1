//! Cuts off the translations that push too much of one set past the end of the other.
//!
//! Why it is a bound: a point that sticks out of the other set's bounding box pays at least the
//! square of that overhang, or the cap.

use shiftmatch_geometry::index::{Spot, Tree};

use crate::problem::{Problem, Sums};
use crate::shift_box::ShiftBox;

/// Boxes outside any of which no cost is below some threshold.
pub(super) struct Overhang<const D: usize> {
    pub(super) threshold: f64,
    allowed: Vec<ShiftBox<D>>,
}

impl<const D: usize> Overhang<D> {
    pub(super) fn new(problem: &Problem<D>, threshold: f64) -> Self {
        let forward = allowed(problem.pattern, problem.scene, threshold, problem.limit);
        let backward = (problem.sums != Sums::Forward)
            .then(|| allowed(problem.scene, problem.pattern, threshold, problem.limit));
        Self {
            threshold,
            allowed: forward
                .into_iter()
                .chain(backward.flatten().map(|allowed| allowed.negated()))
                .collect(),
        }
    }

    /// The part of `shifts` in which the cost can be below the threshold, if there is one.
    pub(super) fn trim(&self, shifts: &ShiftBox<D>) -> Option<ShiftBox<D>> {
        self.allowed.iter().try_fold(*shifts, |shifts, allowed| {
            let gaps = [
                allowed.max.minus(&allowed.min),
                allowed.max.minus(&shifts.min),
                shifts.max.minus(&allowed.min),
            ];
            gaps.as_flattened().iter().all(|&gap| gap >= 0.0).then(|| shifts.clamp_box(allowed))
        })
    }
}

/// The allowed translations of `moved`, unless all its points can afford to stick out.
fn allowed<const D: usize>(
    moved: &Tree<D>,
    fixed: &Tree<D>,
    threshold: f64,
    limit: f64,
) -> Option<ShiftBox<D>> {
    let threshold = threshold * (1.0 + 1e-6);
    let (own, other) = (moved.bounds(), fixed.bounds());
    let side = |own: [f64; D], other: [f64; D], sign: f64| {
        let reach = |k: usize| {
            let depths = moved.points().iter().map(|point| (own[k] - point[k]).abs());
            if threshold < limit {
                reach(depths, threshold)
            } else {
                capped_reach(depths.collect(), threshold, limit)
            }
        };
        Spot::new(other).plus(&own.map(|x| -x)).moved(&std::array::from_fn(|k| sign * reach(k)))
    };
    (threshold / limit < moved.points().len() as f64).then(|| ShiftBox {
        min: side(own.min, other.min, -1.0),
        max: side(own.max, other.max, 1.0),
    })
}

/// An overhang s of the outermost point at which `Σ max(0, s − depth)²` is past `threshold`.
/// The sum is convex in s, so Newton's method stays above the root when it starts there.
fn reach(depths: impl Iterator<Item = f64>, threshold: f64) -> f64 {
    let mut overhang = threshold.sqrt();
    let mut depths: Vec<f64> = depths.filter(|&depth| depth < overhang).collect();
    for _ in 0..12 {
        let (sum, squares) = depths.iter().fold((0.0, 0.0), |(sum, squares), depth| {
            (sum + (overhang - depth), squares + (overhang - depth).powi(2))
        });
        if squares <= 1.1 * threshold {
            break;
        }
        overhang -= 0.5 * (squares - threshold) / sum;
        depths.retain(|&depth| depth < overhang);
    }
    overhang
}

/// An overhang of the outermost point at which more points pay the cap than `threshold` affords.
fn capped_reach(mut depths: Vec<f64>, threshold: f64, limit: f64) -> f64 {
    let (_, depth, _) = depths.select_nth_unstable_by((threshold / limit) as usize, f64::total_cmp);
    (*depth + limit.sqrt()) * (1.0 + 8.0 * f64::EPSILON)
}
