//! The search for the best local minima that are apart from the optimum and from each other.
//!
//! A minimum is a place whose best partners are cheapest there, of all places in the range.

use rayon::prelude::*;
use shiftmatch_search::Counter;
use shiftmatch_search::engine::{Ranked, Ranking, TOLERANCE};
use smallvec::SmallVec;

use super::expand::{Dip, Goal, Lead};
use super::passes;
use crate::bounds::{Survey, all_reach, are_sparse, rules_out_minima};
use crate::bowl::{Bottom, Bowl};
use crate::descent::Landing;
use crate::place::{Pose, mirror};
use crate::plane::squared_range;
use crate::problem::Problem;
use crate::region::{Region, Room};

/// How many leads are followed between two updates of the threshold.
const BATCH: usize = 16;

/// Partners count as cheapest in a region if they gain less than this share of their sag outside it.
const INSIDE: f64 = 1e-4;

/// Any rival decides the verdict, so the search for a better one gets only so many more regions.
const BETTER_RIVAL: u64 = 10_000;

/// All matchings are tried in a region where so few distinct pattern points can have partners.
const FEW_POINTS: usize = 3;

impl<const D: usize> Ranked for Landing<D> {
    type Place = Pose<D>;

    fn place(&self) -> &Pose<D> {
        &self.pose
    }

    fn cost(&self) -> f64 {
        self.cost
    }
}

pub(super) struct Minima<'a, const D: usize> {
    problem: &'a Problem<'a, D>,
    ranking: Ranking<'a, Landing<D>>,
    /// In the search for a rival, the threshold before there is one.
    rival_ceiling: Option<f64>,
    /// The count of regions at which that search ends, once there is one, and then 0.
    last_region: u64,
}

impl<'a, const D: usize> Minima<'a, D> {
    /// A search for `wanted` minima below `ceiling`, beside the `optimum` and its cost. Below a
    /// finite ceiling it is for a rival, and ends soon after it has one.
    pub(super) fn new(
        problem: &'a Problem<'a, D>,
        optimum: (Pose<D>, f64),
        wanted: usize,
        ceiling: f64,
    ) -> Self {
        let distance = |a: &Pose<D>, b: &Pose<D>| problem.squared_distance(a, b);
        let ranking =
            Ranking::new(problem.input, problem.cost_scale(), optimum, wanted, ceiling, distance);
        let rival_ceiling = ceiling.is_finite().then(|| ranking.threshold());
        Self { problem, ranking, rival_ceiling, last_region: u64::MAX }
    }

    /// The list, and whether it is proven. No cost is below `bound`.
    pub(super) fn search(mut self, bound: f64) -> (Vec<Landing<D>>, bool) {
        let ending = passes::search(self.problem, &mut self, bound);
        let is_proven = !ending.was_stopped && ending.bound >= self.threshold();
        (self.ranking.finish(), is_proven)
    }

    /// Whether the `bottom` of a matching in a room is, or nearly is, its lowest in the whole range.
    fn is_inside(&self, matching: &Bowl, bottom: &Bottom, room: &Room<D>) -> bool {
        let range = self.problem.range(room.region.mirrored).room_around(&room.pose);
        let margin = INSIDE * matching.sag(room.reach().lengths())
            + self.problem.rounding() * (matching.fixed + matching.squares);
        bottom.dual - matching.fixed - matching.bottom(&range).squares <= margin
    }

    fn add_if_new(&self, lead: Lead<D>, leads: &mut Vec<Lead<D>>) {
        leads.extend(Some(lead).filter(|lead| self.ranking.is_new(&Pose::new(lead.place))));
    }
}

impl<const D: usize> Goal<D> for Minima<'_, D> {
    /// The slopes of the optimum are below the threshold far out.
    const SURVEYS_PER_SURVIVOR: f64 = 5.0;

    fn threshold(&self) -> f64 {
        let is_done = self.ranking.missing() == 0 || self.last_region == 0;
        if is_done { 0.0 } else { self.ranking.threshold() }
    }

    fn takes_any(&self) -> bool {
        self.rival_ceiling.is_some()
    }

    /// Whether all of the room is too close to a minimum on the list.
    fn excludes(&self, room: &Room<D>) -> bool {
        let (reach, pose) = (room.reach(), &room.pose);
        self.ranking.centres().any(|centre| {
            self.problem.hull().iter().all(|&arm| {
                let half = reach.of(pose.factor * mirror(arm, pose.place.mirrored));
                squared_range(pose.offset_from(centre, arm), half).1 <= self.ranking.apart()
            })
        })
    }

    /// Pairs with one scene point fit along a level valley. Where that runs into a basin, costs
    /// below the threshold lie beside minima that are not, and only their matchings tell them apart.
    fn dismisses(
        &self,
        room: &Room<D>,
        survey: &Survey,
        threshold: f64,
        leads: &mut Vec<Lead<D>>,
    ) -> bool {
        let mut distinct = SmallVec::<[_; FEW_POINTS + 1]>::new();
        let mut arms = survey.lists.terms().map(|term| self.problem.arms[term]);
        let are_few = arms.all(|arm| {
            distinct.extend((!distinct.contains(&arm)).then_some(arm));
            distinct.len() <= FEW_POINTS
        });
        let mut has_no_other_minimum = |matching: &Bowl| {
            let bottom = matching.bottom(room);
            let is_inside = self.is_inside(matching, &bottom, room);
            if is_inside {
                self.add_if_new(Lead::at(&bottom, room), leads);
            }
            !is_inside || matching.has_one_bottom(&room.sector)
        };
        (are_few || are_sparse(self.problem, room, survey))
            && all_reach(self.problem, room, &survey.lists, threshold, &mut has_no_other_minimum)
    }

    fn resolve(&self, dip: &Dip<D>, leads: &mut Vec<Lead<D>>) -> Option<Vec<Region<D>>> {
        let (problem, Dip { room, survey, matching, bottom }) = (self.problem, dip);
        let (turn, shift) = room.reach().lengths();
        let farthest = turn * room.pose.place.scale * survey.radius + shift;
        let sag = survey.lists.len() as f64 * farthest * farthest;
        // In a region this small, any minimum is within the tolerance of what its middle leads to.
        let is_tiny = 4.0 * sag <= TOLERANCE * bottom.value + problem.negligible_cost;
        let is_inside = self.is_inside(matching, bottom, room);
        if is_inside || is_tiny {
            self.add_if_new(Lead::at(bottom, room), leads);
        }
        if is_tiny || survey.is_uniform && (!is_inside || matching.has_one_bottom(&room.sector)) {
            return Some(Vec::new());
        }
        let range = problem.range(room.region.mirrored);
        // A minimum on the edge of the range is stationary only along that edge.
        rules_out_minima(problem, room, &survey.lists, matching)
            .then(|| room.region.faces_on(&range))
    }

    fn follow(&mut self, mut leads: Vec<Lead<D>>) {
        let Self { problem, ranking, .. } = self;
        leads.sort_by(|a, b| a.cost.total_cmp(&b.cost));
        for batch in leads.chunks(BATCH) {
            let is_fresh =
                |lead: &&Lead<D>| ranking.is_worth_following(&Pose::new(lead.place), lead.cost);
            let fresh: Vec<_> = batch.iter().filter(is_fresh).collect();
            let landings: Vec<_> =
                fresh.into_par_iter().map(|lead| problem.descend_fully(&lead.place)).collect();
            // A descent that was interrupted has not reached a minimum.
            if problem.monitor.should_stop() {
                return;
            }
            ranking.offer(landings.into_iter().filter(Landing::has_pairs));
        }
    }

    fn learn(&mut self, bound: f64) {
        self.ranking.list_up_to(bound.max(self.problem.negligible_cost));
        if self.rival_ceiling.is_some_and(|ceiling| self.ranking.threshold() < ceiling) {
            let regions = self.problem.counted(Counter::Boxes);
            self.last_region = if regions < self.last_region {
                self.last_region.min(regions + BETTER_RIVAL)
            } else {
                0
            };
        }
    }
}
