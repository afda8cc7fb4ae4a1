//! The one-to-one rule, as the shared searches see it.

use std::array::from_fn;

use shiftmatch_assignment::sparse;
use shiftmatch_geometry::index::{Hit, Spot, Tree};
use shiftmatch_search::engine::{
    Objective, Pairing, Problem, ShiftBox, Side, Sums, Terms, UNPAIRED,
};

const _: () = assert!(UNPAIRED == sparse::UNPAIRED);

/// Each pattern point takes a scene point of its own.
#[derive(Clone, Copy, Debug)]
pub struct OneToOne;

impl<const D: usize> Objective<D> for OneToOne {
    fn sums(&self) -> Sums {
        Sums::Forward
    }

    fn takes_nearest(&self) -> bool {
        false
    }

    fn pair(&self, problem: &Problem<D>, at: &Spot<D>, terms: &Terms<D>, ceiling: f64) -> Pairing {
        problem.count_assignment();
        let spots = problem.positions(Side::Forward, at, terms);
        let (nearest, are_nearest) = problem.nearest_hits(Side::Forward, at, terms);
        let fixed = problem.fixed_cost(Side::Forward, at, terms);
        let give_up = |bound: f64| fixed + bound >= ceiling || problem.monitor.should_stop();
        let (vicinity, slots) = (problem.vicinity(at), terms.of(Side::Forward));
        let known = |row: usize, hits: &mut Vec<Hit>| {
            vicinity.as_ref().map_or(0.0, |near| near.neighbours(slots[row], &spots[row], hits))
        };
        let outcome =
            sparse::assign_warm(problem.scene, &spots, &nearest, problem.limit, &give_up, &known);
        Pairing {
            partners: [outcome.partners, Vec::new()],
            abandoned_at: if are_nearest {
                outcome.abandoned_at.map(|bound| fixed + bound)
            } else {
                Some(fixed)
            },
        }
    }

    /// Without a cap, an apex is the mean of m distinct scene points less that of the pattern. On
    /// each axis it lies between those of the m lowest and the m highest, which is a narrow range
    /// when the pattern takes most of the scene.
    fn apex_bounds(&self, problem: &Problem<D>) -> ShiftBox<D> {
        let (pattern, scene) = (problem.pattern, problem.scene);
        let count = pattern.points().len();
        if problem.limit.is_finite() || 2 * count < scene.points().len() {
            return problem.differences();
        }
        let origin = Spot::new(scene.bounds().min).plus(&pattern.bounds().min.map(|x| -x));
        let side = |sign: f64| {
            origin.moved(&from_fn(|k| {
                let [scene, pattern] =
                    [scene, pattern].map(|set| extreme_mean(set, k, count, sign));
                scene - pattern + sign * (count + 4) as f64 * f64::EPSILON * (scene + pattern)
            }))
        };
        ShiftBox { min: side(-1.0), max: side(1.0) }
    }
}

/// How far past the set's minimum on `axis` the `count` points are on average that are farthest in
/// the direction of `sign`.
fn extreme_mean<const D: usize>(set: &Tree<D>, axis: usize, count: usize, sign: f64) -> f64 {
    let min = set.bounds().min[axis];
    let mut offsets: Vec<f64> = set.points().iter().map(|point| point[axis] - min).collect();
    offsets.select_nth_unstable_by(count - 1, |a, b| (sign * b).total_cmp(&(sign * a)));
    offsets[..count].iter().sum::<f64>() / count as f64
}
