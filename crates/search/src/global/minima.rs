//! The search for the best local minima that are apart from the optimum and from each other.

use rayon::prelude::*;
use shiftmatch_geometry::index::{Cuboid, Spot};

use super::expand::Goal;
use super::frontier::Frontier;
use super::node::{Effort, Lead, Survey};
use super::uphill;
use crate::Input;
use crate::descent::Landing;
use crate::problem::Problem;
use crate::proof::TOLERANCE;
use crate::shift_box::{ShiftBox, square};

/// With a cap, a minimum is listed only if it saves this share of one point's cost. The plateau
/// on which nothing is paired has no slope by which to rule out its rim.
const LEAST_SAVING: f64 = 0.05;

pub(super) struct Minima<'a, const D: usize> {
    problem: &'a Problem<'a, D>,
    /// The square of the separation.
    apart: f64,
    /// Landings closer than the root of this are one minimum.
    same: f64,
    optimum: Spot<D>,
    /// How many minima to list beside the optimum.
    wanted: usize,
    /// The minima that are proven to come next on the list.
    listed: Vec<Landing<D>>,
    /// Other minima that may get on the list, cheapest first.
    pending: Vec<Landing<D>>,
    /// Nothing from this cost on is needed for the list.
    threshold: f64,
}

impl<'a, const D: usize> Minima<'a, D> {
    pub(super) fn new(
        problem: &'a Problem<'a, D>,
        input: &Input,
        (optimum, cost): (Spot<D>, f64),
        wanted: usize,
        ceiling: f64,
    ) -> Self {
        let default = || {
            input.cap.map_or_else(|| 0.5 * input.scene.spacing().unwrap_or(0.0), |cap| 2.0 * cap)
        };
        let same =
            (TOLERANCE * TOLERANCE * cost + problem.negligible_cost) / problem.terms.len() as f64;
        let dearest = if input.cap.is_some() {
            problem.unpaired_cost() - LEAST_SAVING * problem.limit
        } else {
            f64::INFINITY
        };
        Self {
            problem,
            apart: input.separation.unwrap_or_else(default).powi(2).max(same),
            same,
            optimum,
            wanted,
            listed: Vec::new(),
            pending: Vec::new(),
            threshold: ceiling.min(dearest),
        }
    }

    /// The list, and whether it is proven. No cost is below `bound`.
    pub(super) fn search(mut self, bound: f64, effort: &mut Effort) -> (Vec<Landing<D>>, bool) {
        let problem = self.problem;
        let mut queue = Frontier::new(&uphill::faces(problem, &problem.domain()), bound);
        if self.threshold.is_infinite() {
            self.follow(self.seeds().map(|at| Lead { at, cost: 0.0 }).collect());
        }
        let mut stopped = false;
        while !stopped && self.listed.len() < self.wanted && queue.bound() < self.threshold {
            let leads = queue.round(problem, self.threshold, &self, effort);
            self.follow(leads);
            self.list_up_to(queue.bound().max(problem.negligible_cost));
            stopped = problem.monitor.should_stop();
        }
        self.list_up_to(f64::INFINITY);
        (self.listed, !stopped)
    }

    /// Starts for a first few minima, so that there is a threshold to screen against.
    fn seeds(&self) -> impl Iterator<Item = Spot<D>> {
        let (scene, from) = (self.problem.scene.points(), self.problem.core.centre().map(|x| -x));
        let count = self.wanted.saturating_mul(2).saturating_add(2).min(4096);
        let points =
            scene.iter().skip(scene.len() / (2 * count)).step_by(scene.len().div_ceil(count));
        points.map(move |&point| self.problem.window.clamp(&Spot::new(point), &from))
    }

    fn centres(&self) -> impl Iterator<Item = &Spot<D>> {
        std::iter::once(&self.optimum).chain(self.listed.iter().map(|landing| &landing.at))
    }

    /// Whether a minimum at `at` would be neither too close to the list nor known already.
    fn is_new(&self, at: &Spot<D>) -> bool {
        self.centres().all(|centre| square(&at.minus(centre)) > self.apart)
            && self.pending.iter().all(|known| square(&at.minus(&known.at)) > self.same)
    }

    /// Descends from the leads, keeps the new minima, and lowers the threshold.
    fn follow(&mut self, mut leads: Vec<Lead<D>>) {
        let problem = self.problem;
        leads.dedup_by(|a, b| square(&a.at.minus(&b.at)) <= self.same);
        for batch in leads.chunks(32) {
            let fresh: Vec<_> = batch
                .iter()
                .filter(|lead| {
                    lead.cost < 1.001 * self.threshold + self.same && self.is_new(&lead.at)
                })
                .collect();
            let descend =
                |lead: &Lead<D>| problem.descend_fully(problem.land(&lead.at, f64::INFINITY));
            let landings: Vec<_> = fresh.into_par_iter().map(descend).collect();
            // A descent that was interrupted has not reached a minimum.
            if problem.monitor.should_stop() {
                return;
            }
            for landing in landings {
                if landing.cost < self.threshold && landing.has_pairs() && self.is_new(&landing.at)
                {
                    let place = self.pending.partition_point(|known| known.cost <= landing.cost);
                    self.pending.insert(place, landing);
                }
            }
            self.lower_threshold();
        }
    }

    /// A minimum that is still to be found may push pending ones off the list, but only one of any
    /// that are twice the separation apart. Enough of those show how far the list can reach.
    fn lower_threshold(&mut self) {
        let missing = self.wanted - self.listed.len();
        if self.pending.len() < missing {
            return;
        }
        let mut witnesses: Vec<&Landing<D>> = Vec::new();
        for landing in &self.pending {
            if witnesses.iter().all(|other| square(&landing.at.minus(&other.at)) > 4.0 * self.apart)
            {
                witnesses.push(landing);
            }
            if witnesses.len() == missing {
                let cost = landing.cost;
                self.threshold = self.threshold.min(cost * (1.0 - TOLERANCE));
                self.pending.retain(|landing| landing.cost <= cost);
                return;
            }
        }
    }

    /// Lists the pending minima that nothing can precede, given that all below `bound` are known.
    fn list_up_to(&mut self, bound: f64) {
        let ready =
            self.pending.partition_point(|landing| landing.cost * (1.0 - TOLERANCE) <= bound);
        if ready == 0 {
            return;
        }
        for (rank, landing) in std::mem::take(&mut self.pending).into_iter().enumerate() {
            if self.listed.len() < self.wanted
                && self.centres().all(|centre| square(&landing.at.minus(centre)) > self.apart)
            {
                (if rank < ready { &mut self.listed } else { &mut self.pending }).push(landing);
            }
        }
        if self.listed.len() < self.wanted {
            self.lower_threshold();
        }
    }
}

impl<const D: usize> Goal<D> for Minima<'_, D> {
    fn is_lowest(&self) -> bool {
        false
    }

    fn wanted_hints(&self) -> usize {
        (self.wanted - self.listed.len()).saturating_add(1)
    }

    /// Whether all of the box is too close to a minimum on the list.
    fn excludes(&self, shifts: &ShiftBox<D>) -> bool {
        shifts.squared_radius() <= self.apart
            && self.centres().any(|centre| {
                let Cuboid { min, max } = shifts.seen_from(centre);
                square::<D>(&std::array::from_fn(|k| min[k].abs().max(max[k].abs()))) <= self.apart
            })
    }

    fn resolves(&self, shifts: &ShiftBox<D>, survey: &Survey<D>, leads: &mut Vec<Lead<D>>) -> bool {
        // In a box this small, any minimum is within the tolerance of what its corners lead to.
        let lowest =
            survey.probes().map(|(_, probe)| probe.bowl.value()).fold(f64::INFINITY, f64::min);
        let spread = 4.0 * survey.terms.len() as f64 * shifts.squared_radius();
        let tiny = spread <= TOLERANCE * lowest + self.problem.negligible_cost;
        let (centre, near) = (
            shifts.centre(),
            shifts.centred().grown(0.01 * shifts.longest_side() + self.same.sqrt()),
        );
        for lead in survey.leads(self.problem, shifts) {
            let inside = near.contains(&Cuboid::at(lead.at.minus(&centre)));
            if (inside || tiny)
                && lead.cost < self.threshold + self.problem.rounding() * spread
                && self.is_new(&lead.at)
            {
                leads.push(lead);
            }
        }
        tiny || uphill::has_one_matching(self.problem, shifts, survey)
            || self.problem.limit.is_finite() && uphill::pulls_one_way(self.problem, shifts, survey)
            || uphill::rules_out_minima(self.problem, shifts, survey, self.threshold)
    }
}
