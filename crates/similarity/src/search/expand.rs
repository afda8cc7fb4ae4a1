//! The work on one region: screen it, or bound it and halve it.

use std::sync::Arc;

use shiftmatch_search::Counter;
use shiftmatch_search::engine::Bounded;

use crate::Partners;
use crate::bounds::{self, Shortlists, Survey, WIDEST};
use crate::bowl::{Bottom, Bowl};
use crate::place::Place;
use crate::problem::Problem;
use crate::region::{Region, Room};
use crate::screen::{self, Screen, Screened};

/// The time of a survey in seconds: at all, and for each term with a shortlist and without.
const SURVEY: f64 = 1e-6;
const LISTED_TERM: f64 = 50e-9;
const UNLISTED_TERM: f64 = 150e-9;

/// A region is surveyed before it is screened if that takes less than this share of the time. It
/// rules out the empty space between far clusters.
const SURVEY_SHARE: f64 = 1e-3;

/// A place that may lead to a minimum, and about what that costs.
#[derive(Clone, Copy, Debug)]
pub(super) struct Lead<const D: usize> {
    pub(super) place: Place<D>,
    pub(super) cost: f64,
}

impl<const D: usize> Lead<D> {
    pub(super) fn at(bottom: &Bottom, room: &Room<D>) -> Self {
        Self { place: room.place_after(&bottom.step), cost: bottom.value }
    }
}

/// A region whose best partners at the middle go below the threshold within it.
pub(super) struct Dip<'a, const D: usize> {
    pub(super) room: &'a Room<D>,
    pub(super) survey: &'a Survey,
    pub(super) matching: Bowl,
    pub(super) bottom: Bottom,
}

/// What a search is for.
pub(super) trait Goal<const D: usize>: Sync {
    /// A block of cells that survives a screen takes about so many surveys.
    const SURVEYS_PER_SURVIVOR: f64;

    /// Nothing from this cost on is wanted.
    fn threshold(&self) -> f64;

    /// Whether anything below the threshold will do, so that lower ceilings would be a detour.
    fn takes_any(&self) -> bool {
        false
    }

    /// The best cost so far, for progress reports.
    fn cost(&self) -> Option<f64> {
        None
    }

    /// Whether nothing in the room is wanted, whatever it costs.
    fn excludes(&self, _: &Room<D>) -> bool {
        false
    }

    /// Whether some leads, which it adds, answer for all that is below `threshold` in a room.
    fn dismisses(
        &self,
        room: &Room<D>,
        survey: &Survey,
        threshold: f64,
        leads: &mut Vec<Lead<D>>,
    ) -> bool;

    /// Adds the leads of a dip. If they and some regions answer for all of it, returns those.
    fn resolve(&self, dip: &Dip<D>, leads: &mut Vec<Lead<D>>) -> Option<Vec<Region<D>>>;

    /// Descends from the leads.
    fn follow(&mut self, leads: Vec<Lead<D>>);

    /// Learns that everything below `bound` has been seen.
    fn learn(&mut self, _bound: f64) {}
}

/// What to do with a region next.
#[derive(Clone, Debug)]
pub(super) enum Task {
    Screen(Arc<Screen>),
    Survey(Arc<Shortlists>),
}

#[derive(Clone, Debug)]
pub(super) struct Node<const D: usize> {
    pub(super) region: Region<D>,
    pub(super) task: Task,
    /// For a region that waits for a screen, it falls below zero with each step. Those are then taken
    /// depth first, and few are open at a time.
    pub(super) bound: f64,
    pub(super) share: f64,
}

impl<const D: usize> Bounded for Node<D> {
    fn bound(&self) -> f64 {
        self.bound
    }

    fn share(&self) -> f64 {
        self.share
    }
}

/// What the work on some regions gave.
#[derive(Debug)]
pub(super) struct Harvest<const D: usize> {
    pub(super) open: Vec<Node<D>>,
    pub(super) leads: Vec<Lead<D>>,
    /// The lowest bound of a region that is too small to halve.
    pub(super) unresolved: f64,
    /// About how long it took. A clock would make the search depend on the machine.
    pub(super) seconds: f64,
}

/// The work against one threshold.
pub(super) struct Expansion<'a, const D: usize, G> {
    pub(super) problem: &'a Problem<'a, D>,
    pub(super) goal: &'a G,
    pub(super) threshold: f64,
    pub(super) unknown: &'a Arc<Shortlists>,
}

impl<const D: usize, G: Goal<D>> Expansion<'_, D, G> {
    /// Works on `node` and its parts, depth first, for about so many `seconds` or until a lead.
    pub(super) fn dive(&self, node: Node<D>, seconds: f64) -> Harvest<D> {
        let mut harvest = Harvest {
            open: vec![node],
            leads: Vec::new(),
            unresolved: f64::INFINITY,
            seconds: 0.0,
        };
        while harvest.seconds < seconds
            && harvest.leads.is_empty()
            && !self.problem.monitor.should_stop()
        {
            let Some(node) = harvest.open.pop() else { break };
            match &node.task {
                Task::Screen(screen) => self.screen(&node, screen, &mut harvest),
                Task::Survey(lists) => self.survey(&node, lists, &mut harvest),
            }
        }
        harvest
    }

    /// The node for a region that has passed the screens before `screen`.
    fn survivor(
        &self,
        region: Region<D>,
        screen: Option<Arc<Screen>>,
        bound: f64,
        share: f64,
    ) -> Node<D> {
        match screen {
            Some(screen) => Node { region, task: Task::Screen(screen), bound: bound - 1.0, share },
            None => Node { region, task: Task::Survey(self.unknown.clone()), bound: 0.0, share },
        }
    }

    /// Whether a survey without shortlists rules out the region.
    fn is_ruled_out(&self, region: &Region<D>, harvest: &mut Harvest<D>) -> bool {
        harvest.seconds += SURVEY + UNLISTED_TERM * self.problem.terms() as f64;
        region.rotation.width() <= WIDEST
            && bounds::survey(self.problem, &region.room(), self.unknown, self.threshold).is_none()
    }

    /// The first node for a region, with a screen if one would help.
    pub(super) fn plan(&self, region: Region<D>, share: f64) -> Node<D> {
        let is_large =
            screen::is_worth_planning(self.problem) && !self.problem.monitor.should_stop();
        let screen = is_large.then(|| Screen::plan(self.problem, &region, self.threshold));
        self.survivor(region, screen.flatten(), 0.0, share)
    }

    fn screen(&self, node: &Node<D>, screen: &Arc<Screen>, harvest: &mut Harvest<D>) {
        let (Node { region, bound, share, .. }, seconds) = (node, screen.seconds(&node.region));
        let survey_seconds = SURVEY + UNLISTED_TERM * self.problem.terms() as f64;
        if survey_seconds < SURVEY_SHARE * seconds && self.is_ruled_out(region, harvest) {
            return;
        }
        match screen.run(self.problem, region, self.threshold) {
            Screened::Halved(halves) => {
                harvest.seconds += SURVEY;
                harvest
                    .open
                    .extend(halves.map(|half| {
                        self.survivor(half, Some(screen.clone()), *bound, 0.5 * share)
                    }));
            }
            Screened::Survivors(parts) => {
                harvest.seconds += SURVEY + seconds;
                let finer = screen.finer(
                    self.problem,
                    G::SURVEYS_PER_SURVIVOR * survey_seconds * parts.len() as f64,
                );
                let parts = parts.into_iter().filter(|part| !self.goal.excludes(&part.room()));
                harvest
                    .open
                    .extend(parts.map(|part| self.survivor(part, finer.clone(), *bound, 0.0)));
            }
            Screened::Untouched => harvest.open.push(self.survivor(*region, None, *bound, *share)),
        }
    }

    fn survey(&self, node: &Node<D>, lists: &Arc<Shortlists>, harvest: &mut Harvest<D>) {
        let (problem, region, threshold) = (self.problem, &node.region, self.threshold);
        if region.rotation.width() > WIDEST {
            let halves = region.cut_turns(0, 0.5).into_iter().flatten();
            return harvest.open.extend(halves.map(|region| Node {
                region,
                share: 0.5 * node.share,
                ..node.clone()
            }));
        }
        problem.count(Counter::Boxes, 1);
        harvest.seconds += SURVEY + LISTED_TERM * lists.len() as f64;
        let room = region.room();
        if self.goal.excludes(&room) {
            return;
        }
        let Some(mut survey) = bounds::survey(problem, &room, lists, threshold) else { return };
        if self.goal.dismisses(&room, &survey, threshold, &mut harvest.leads) {
            return;
        }
        let dips = |matching: Bowl| {
            Some((matching, matching.bottom(&room))).filter(|dip| dip.1.value < threshold)
        };
        let mut dip = dips(survey.nearest);
        // Until the nearest neighbours go below the threshold, halving is the cheaper way up.
        if dip.is_some() && problem.partners == Partners::OneToOne {
            let Some(matching) = bounds::settle_conflicts(problem, &room, &mut survey, threshold)
            else {
                return;
            };
            dip = matching.and_then(dips);
        }
        let resolved = dip.and_then(|(matching, bottom)| {
            self.goal.resolve(
                &Dip { room: &room, survey: &survey, matching, bottom },
                &mut harvest.leads,
            )
        });
        let bound = survey.bound.max(node.bound);
        let (parts, share) = match (resolved, region.halves(survey.radius)) {
            (Some(faces), _) => (faces, 0.0),
            (None, Some(halves)) => (halves.to_vec(), 0.5 * node.share),
            (None, None) => return harvest.unresolved = harvest.unresolved.min(bound),
        };
        let task = Task::Survey(Arc::new(survey.lists));
        harvest.open.extend(parts.into_iter().map(|region| Node {
            region,
            task: task.clone(),
            bound,
            share,
        }));
    }
}
