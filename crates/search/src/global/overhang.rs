//! Cuts off the translations that push too much of one set past the end of the other.

use shiftmatch_geometry::index::{Spot, Tree};

use crate::problem::{Problem, Sums};
use crate::shift_box::ShiftBox;

/// The part of `shifts` in which the cost can be below `threshold`, if there is one.
///
/// Why it is a bound: a point that sticks out of the other set's bounding box pays at least the
/// square of that overhang, as long as no point can afford the cap.
pub(super) fn trim<const D: usize>(
    problem: &Problem<D>,
    shifts: &ShiftBox<D>,
    threshold: f64,
) -> Option<ShiftBox<D>> {
    if threshold >= problem.limit {
        return Some(*shifts);
    }
    let forward = allowed(problem.pattern, problem.scene, threshold);
    let backward = (problem.sums != Sums::Forward)
        .then(|| allowed(problem.scene, problem.pattern, threshold).negated());
    [forward].iter().chain(&backward).try_fold(*shifts, |shifts, allowed| {
        let gaps = [
            allowed.max.minus(&allowed.min),
            allowed.max.minus(&shifts.min),
            shifts.max.minus(&allowed.min),
        ];
        gaps.as_flattened().iter().all(|&gap| gap >= 0.0).then(|| shifts.clamp_box(allowed))
    })
}

fn allowed<const D: usize>(moved: &Tree<D>, fixed: &Tree<D>, threshold: f64) -> ShiftBox<D> {
    let (own, other) = (moved.bounds(), fixed.bounds());
    let side = |own: [f64; D], other: [f64; D], sign: f64| {
        let depths = |k: usize| moved.points().iter().map(move |point| (own[k] - point[k]).abs());
        Spot::new(other)
            .plus(&own.map(|x| -x))
            .moved(&std::array::from_fn(|k| sign * reach(depths(k), threshold)))
    };
    ShiftBox { min: side(own.min, other.min, -1.0), max: side(own.max, other.max, 1.0) }
}

/// An overhang s of the outermost point at which `Σ max(0, s − depth)²` is past `threshold`.
/// The sum is convex in s, so Newton's method stays above the root when it starts there.
fn reach(depths: impl Iterator<Item = f64>, threshold: f64) -> f64 {
    let threshold = threshold * 1.001;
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
