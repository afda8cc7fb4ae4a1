//! The one-to-one rule, as the shared searches see it.

use std::array::from_fn;

use shiftmatch_assignment::sparse::{self, NoChoices};
use shiftmatch_geometry::index::{Hit, Spot, Tree};
use shiftmatch_search::engine::{
    Objective, Pairing, Problem, Restriction, ShiftBox, Side, Sums, Terms, UNPAIRED, Vicinity,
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

    fn is_one_to_one(&self) -> bool {
        true
    }

    fn pair(&self, problem: &Problem<D>, at: &Spot<D>, terms: &Terms<D>, ceiling: f64) -> Pairing {
        let rows = Rows::new(problem, at, terms, ceiling);
        let outcome = sparse::assign_warm(
            problem.scene,
            &rows.spots,
            &rows.nearest,
            problem.limit,
            &|bound| rows.gives_up(bound),
            &|row, hits| rows.known(row, hits),
        );
        let bound = if rows.are_nearest { outcome.abandoned_at } else { Some(0.0) };
        Pairing {
            partners: [outcome.partners, Vec::new()],
            abandoned_at: bound.map(|bound| rows.fixed + bound),
        }
    }

    fn restrict(
        &self,
        problem: &Problem<D>,
        shifts: &ShiftBox<D>,
        terms: &Terms<D>,
        ceiling: f64,
    ) -> Restriction<D> {
        let rows = Rows::new(problem, &shifts.centre(), terms, ceiling);
        if !rows.are_nearest {
            return Restriction::Failed;
        }
        let choices = sparse::choices(
            problem.scene,
            (&rows.spots, shifts.covering_half()),
            &rows.nearest,
            problem.limit,
            &|bound| rows.gives_up(bound),
            &|row, hits| rows.known(row, hits),
        );
        match choices {
            Ok(choices) => Restriction::To(problem.restricted(shifts, terms, choices.rows())),
            Err(NoChoices::Abandoned(bound)) if rows.fixed + bound >= ceiling => {
                Restriction::AboveCeiling
            }
            Err(_) => Restriction::Failed,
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

/// The open terms at one translation, as the rows of an assignment.
struct Rows<'a, const D: usize> {
    problem: &'a Problem<'a, D>,
    terms: &'a Terms<D>,
    spots: Vec<Spot<D>>,
    nearest: Vec<Option<Hit>>,
    /// False if the search was stopped before all the nearest were found.
    are_nearest: bool,
    vicinity: Option<Vicinity<'a, D>>,
    /// What the other terms pay.
    fixed: f64,
    ceiling: f64,
}

impl<'a, const D: usize> Rows<'a, D> {
    fn new(problem: &'a Problem<D>, at: &Spot<D>, terms: &'a Terms<D>, ceiling: f64) -> Self {
        problem.count_assignment();
        let mut rows = Self {
            problem,
            terms,
            spots: problem.positions(Side::Forward, at, terms),
            nearest: Vec::new(),
            are_nearest: true,
            vicinity: problem.vicinity(at),
            fixed: problem.fixed_cost(Side::Forward, at, terms),
            ceiling,
        };
        if terms.are_restricted() {
            let nearest = |row| {
                let near = rows.choices(row).filter(|hit| hit.squared_distance < problem.limit);
                near.min_by_key(|hit| hit.squared_distance.to_bits())
            };
            rows.nearest = (0..rows.spots.len()).map(nearest).collect();
        } else {
            (rows.nearest, rows.are_nearest) = problem.nearest_hits(Side::Forward, at, terms);
        }
        rows
    }

    fn choices(&self, row: usize) -> impl Iterator<Item = Hit> {
        let (spot, points) = (self.spots[row], self.problem.scene.points());
        self.terms.choices(row).iter().map(move |&site| Hit {
            squared_distance: spot.squared_distance(&points[site.slot as usize]),
            ..site
        })
    }

    fn gives_up(&self, bound: f64) -> bool {
        self.fixed + bound >= self.ceiling || self.problem.monitor.should_stop()
    }

    /// As [`sparse::Known`].
    fn known(&self, row: usize, hits: &mut Vec<Hit>) -> f64 {
        if self.terms.are_restricted() {
            hits.extend(self.choices(row));
            return f64::INFINITY;
        }
        let slot = self.terms.of(Side::Forward)[row];
        self.vicinity.as_ref().map_or(0.0, |near| near.neighbours(slot, &self.spots[row], hits))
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
