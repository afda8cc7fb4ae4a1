//! The search for the best local minima that are apart from the optimum and from each other.

use rayon::prelude::*;
use shiftmatch_geometry::index::{Cuboid, Spot};

use super::cover::{Cover, next_periods};
use super::expand::Goal;
use super::frontier::Frontier;
use super::node::{Effort, Lead, Node, Stage, Survey};
use super::uphill;
use crate::descent::Landing;
use crate::problem::Problem;
use crate::proof::TOLERANCE;
use crate::ranking::{Ranked, Ranking};
use crate::shift_box::{ShiftBox, square};

/// The most starts from which to descend for a first threshold.
const MOST_SEEDS: usize = 4096;

/// How many leads are followed between two updates of the threshold.
const BATCH: usize = 32;

/// With this many terms a descent is slow, and uses all threads by itself.
const MANY_TERMS: usize = 4096;

impl<const D: usize> Ranked for Landing<D> {
    type Place = Spot<D>;

    fn place(&self) -> &Spot<D> {
        &self.at
    }

    fn cost(&self) -> f64 {
        self.cost
    }
}

pub(super) struct Minima<'a, const D: usize> {
    problem: &'a Problem<'a, D>,
    ranking: Ranking<'a, Landing<D>>,
}

impl<'a, const D: usize> Minima<'a, D> {
    /// A search for `wanted` minima below `ceiling`, beside the `optimum` and its cost.
    pub(super) fn new(
        problem: &'a Problem<'a, D>,
        optimum: (Spot<D>, f64),
        wanted: usize,
        ceiling: f64,
    ) -> Self {
        problem.anchor_at(&optimum.0, optimum.1);
        let distance = |a: &Spot<D>, b: &Spot<D>| square(&a.minus(b));
        let ranking =
            Ranking::new(problem.input, problem.cost_scale(), optimum, wanted, ceiling, distance);
        Self { problem, ranking }
    }

    /// The list, and whether it is proven. No cost is below `bound`.
    pub(super) fn search(
        mut self,
        bound: f64,
        cover: Option<Cover<D>>,
        effort: &mut Effort,
    ) -> (Vec<Landing<D>>, bool) {
        let problem = self.problem;
        let mut frontier = Frontier::new(self.first_nodes(bound, cover));
        if self.ranking.threshold().is_infinite() {
            self.follow(self.seeds().map(|at| Lead { at, cost: 0.0, is_precise: false }).collect());
        } else if problem.terms.len() >= MANY_TERMS {
            self.follow(self.repeats());
        }
        let mut stopped = false;
        while !stopped && self.ranking.missing() > 0 && frontier.bound() < self.ranking.threshold()
        {
            let leads = frontier.round(problem, self.ranking.threshold(), &self, effort);
            self.follow(leads);
            stopped = problem.monitor.should_stop();
            self.ranking.list_up_to(frontier.bound().max(problem.negligible_cost));
        }
        let is_proven = !stopped && frontier.unresolved >= self.ranking.threshold();
        (self.ranking.finish(), is_proven)
    }

    /// The boxes of the `cover` if that reaches up to the threshold, or else the domain; and those
    /// of their faces that lie on the edge of the window.
    fn first_nodes(&self, bound: f64, cover: Option<Cover<D>>) -> Vec<Node<D>> {
        let problem = self.problem;
        let cover = cover.filter(|cover| cover.level >= self.ranking.threshold());
        let mut nodes = cover
            .map_or_else(|| vec![Node::unscreened(problem.domain(), 0.0)], |cover| cover.nodes);
        for index in 0..nodes.len() {
            nodes[index].bound = nodes[index].bound.max(bound);
            for face in uphill::faces(problem, &nodes[index].shifts).into_iter().skip(1) {
                let face = Node::unscreened(face, nodes[index].bound);
                let is_screened = matches!(nodes[index].stage, Stage::Probe);
                nodes.push(if is_screened { Node { stage: Stage::Probe, ..face } } else { face });
            }
        }
        nodes
    }

    /// Starts for a first few minima, so that there is a threshold to screen against.
    fn seeds(&self) -> impl Iterator<Item = Spot<D>> {
        let (scene, from) = (self.problem.scene.points(), self.problem.core.centre().map(|x| -x));
        let count = self.wanted_hints().saturating_mul(2).min(MOST_SEEDS);
        let points =
            scene.iter().skip(scene.len() / (2 * count)).step_by(scene.len().div_ceil(count));
        points.map(move |&point| self.problem.window.clamp(&Spot::new(point), &from))
    }

    /// Leads to the next periods of the optimum, should the scene be regular. There are then
    /// many minima, which a screen cannot tell apart, and these are among the best.
    fn repeats(&self) -> Vec<Lead<D>> {
        let problem = self.problem;
        let Some(optimum) = self.ranking.centres().next() else { return Vec::new() };
        let starts = next_periods(problem, optimum).map(|at| problem.window.clamp(&at, &[0.0; D]));
        let lead = |start| Lead::from_hint(problem, &start, self.ranking.threshold(), 0.0);
        let mut leads: Vec<_> =
            starts.filter(|start| self.ranking.is_new(start)).filter_map(lead).collect();
        leads.sort_by(|a, b| a.cost.total_cmp(&b.cost));
        leads
    }

    /// Descends from the leads, and ranks the minima that they reach.
    fn follow(&mut self, mut leads: Vec<Lead<D>>) {
        let Self { problem, ranking } = self;
        leads.dedup_by(|a, b| square(&a.at.minus(&b.at)) <= ranking.same());
        for batch in leads.chunks(if problem.terms.len() < MANY_TERMS { BATCH } else { 1 }) {
            let fresh: Vec<_> = batch
                .iter()
                .filter(|lead| ranking.is_worth_following(&lead.at, lead.cost))
                .collect();
            let descend =
                |lead: &Lead<D>| problem.descend_fully(problem.land(&lead.at, f64::INFINITY));
            let landings: Vec<_> = fresh.into_par_iter().map(descend).collect();
            // A descent that was interrupted has not reached a minimum.
            if problem.monitor.should_stop() {
                return;
            }
            ranking.offer(landings.into_iter().filter(Landing::has_pairs));
        }
    }
}

impl<const D: usize> Goal<D> for Minima<'_, D> {
    fn is_lowest(&self) -> bool {
        false
    }

    fn wanted_hints(&self) -> usize {
        self.ranking.missing().saturating_add(1)
    }

    fn knows(&self, hint: &Spot<D>) -> bool {
        self.problem.is_large() && !self.ranking.is_new(hint)
    }

    /// Whether all of the box is too close to a minimum on the list.
    fn excludes(&self, shifts: &ShiftBox<D>) -> bool {
        shifts.squared_radius() <= self.ranking.apart()
            && self.ranking.centres().any(|centre| {
                let Cuboid { min, max } = shifts.seen_from(centre);
                square::<D>(&std::array::from_fn(|k| min[k].abs().max(max[k].abs())))
                    <= self.ranking.apart()
            })
    }

    fn resolves(&self, shifts: &ShiftBox<D>, survey: &Survey<D>, leads: &mut Vec<Lead<D>>) -> bool {
        // In a box this small, any minimum is within the tolerance of what its corners lead to.
        let lowest =
            survey.probes().map(|(_, probe)| probe.bowl.value()).fold(f64::INFINITY, f64::min);
        let spread = 4.0 * survey.terms.pairable() * shifts.squared_radius();
        let tiny = spread <= TOLERANCE * lowest + self.problem.negligible_cost;
        let (centre, near) = (
            shifts.centre(),
            shifts.centred().grown(0.01 * shifts.longest_side() + self.ranking.same().sqrt()),
        );
        for lead in survey.leads(self.problem, shifts) {
            let inside = near.contains(&Cuboid::at(lead.at.minus(&centre)));
            if (inside || tiny)
                && lead.cost < self.ranking.threshold() + self.problem.rounding() * spread
                && self.ranking.is_new(&lead.at)
            {
                leads.push(lead);
            }
        }
        tiny || uphill::has_one_matching(self.problem, shifts, survey)
            || self.problem.limit.is_finite() && uphill::pulls_one_way(self.problem, shifts, survey)
            || uphill::rules_out_minima(self.problem, shifts, survey, self.ranking.threshold())
    }
}
