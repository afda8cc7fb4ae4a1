//! The best partners of some terms at one place.

use rayon::prelude::*;
use shiftmatch_assignment::sparse::{self, Outcome, UNPAIRED};
use shiftmatch_geometry::index::Spot;
use shiftmatch_search::Counter;

use crate::Partners;
use crate::bowl::Bowl;
use crate::place::{Pose, Step};
use crate::plane::{Complex, array, complex};
use crate::problem::Problem;

/// Fewer queries than this are not worth handing to another thread.
const TASK_QUERIES: usize = 1024;

/// Some terms at a pose.
pub(crate) struct Posed<'a, const D: usize> {
    problem: &'a Problem<'a, D>,
    spots: Vec<Spot<D>>,
    /// The turned arms.
    pub(crate) arms: Vec<Complex>,
}

/// A partner for each of some terms.
#[derive(Debug)]
pub(crate) struct Pairing {
    /// Scene slots, or [`UNPAIRED`].
    pub(crate) partners: Vec<u32>,
    /// No partners cost less where these were chosen, but for rounding.
    pub(crate) least: f64,
    /// Whether these cost that.
    pub(crate) is_best: bool,
}

impl<'a, const D: usize> Posed<'a, D> {
    pub(crate) fn new(
        problem: &'a Problem<'a, D>,
        pose: &Pose<D>,
        terms: impl Iterator<Item = usize>,
    ) -> Self {
        let (spots, arms) = terms.map(|term| pose.put(&problem.arms[term])).unzip();
        Self { problem, spots, arms }
    }

    /// The best partners after `step` under a `rule`. An assignment settles for worse ones once its
    /// cost is sure to reach `ceiling`, or the search is to stop.
    pub(crate) fn pair(&self, step: &Step, rule: Partners, ceiling: f64) -> Pairing {
        let Problem { scene, limit, monitor, .. } = *self.problem;
        let moved = self.spots.iter().zip(&self.arms);
        let spots: Vec<_> = moved.map(|(spot, &arm)| spot.plus(&array(step.of(arm)))).collect();
        let nearest: Vec<_> = match spots.len() < 2 * TASK_QUERIES {
            true => spots.iter().map(|spot| scene.nearest(spot, limit)).collect(),
            false => {
                let spots = spots.par_iter().with_min_len(TASK_QUERIES);
                spots.map(|spot| scene.nearest(spot, limit)).collect()
            }
        };
        let (partners, abandoned_at) = match rule {
            Partners::Nearest => {
                (nearest.iter().map(|hit| hit.map_or(UNPAIRED, |hit| hit.slot)).collect(), None)
            }
            Partners::OneToOne => {
                self.problem.count(Counter::Assignments, 1);
                let give_up = |bound: f64| bound >= ceiling || monitor.should_stop();
                let Outcome { partners, abandoned_at, .. } =
                    sparse::assign(scene, &spots, &nearest, limit, &give_up);
                (partners, abandoned_at)
            }
        };
        let cost = || {
            let add = |sum: &mut Bowl, (spot, &slot): (&Spot<D>, &u32)| {
                let partner = scene.points().get(slot as usize);
                sum.fixed += partner.map_or(limit, |point| spot.squared_distance(point));
            };
            Bowl::sum(spots.iter().zip(&partners), add).fixed
        };
        Pairing {
            least: abandoned_at.unwrap_or_else(cost),
            is_best: abandoned_at.is_none(),
            partners,
        }
    }

    /// The cost of the terms with these `partners`.
    pub(crate) fn bowl(&self, partners: &[u32]) -> Bowl {
        let points = self.problem.scene.points();
        let terms = self.spots.iter().zip(&self.arms).zip(partners);
        Bowl::sum(terms, |bowl, ((spot, &arm), &slot)| match points.get(slot as usize) {
            Some(partner) => bowl.add_term(1.0, arm, complex(spot.offset_from(partner))),
            None => bowl.fixed += self.problem.limit,
        })
    }
}
