//! The work on one box: screen it, probe its corners, contract it or halve it.

use rayon::prelude::*;
use smallvec::SmallVec;

use super::node::{Effort, Lead, Node, Stage, Survey};
use crate::corners::{CornerValues, Minorant, minorant};
use crate::problem::{Problem, Quality, Sums};
use crate::queue::Outcome;
use crate::screen::{self, Request};
use crate::shift_box::ShiftBox;

/// A task follows its box depth first for about this many nearest-neighbour queries. That keeps
/// the queue short and the threads busy, and wastes little when the threshold is about to fall.
const TASK_QUERIES: usize = 16_384;

/// An assignment takes as long as about this many queries for each term.
const ASSIGNMENT_QUERIES: usize = 8;

/// Probes of this many queries are worth a thread each.
const PARALLEL_QUERIES: usize = 2048;

/// What a search is looking for below its threshold.
pub(super) trait Goal<const D: usize>: Sync {
    /// Whether it wants only the lowest cost, so that any lead lowers the threshold.
    fn is_lowest(&self) -> bool;

    /// How many hints a screen should give.
    fn wanted_hints(&self) -> usize;

    /// Whether nothing in the box is wanted, whatever it costs.
    fn excludes(&self, shifts: &ShiftBox<D>) -> bool;

    /// Adds to `leads` those of a probed box, and says whether they are all that is wanted of it.
    fn resolves(&self, shifts: &ShiftBox<D>, survey: &Survey<D>, leads: &mut Vec<Lead<D>>) -> bool;
}

/// What a task has found, beside its open boxes.
pub(super) struct Findings<const D: usize> {
    pub(super) leads: Vec<Lead<D>>,
    /// The lowest bound of a box that was too small to halve.
    pub(super) unresolved: f64,
    pub(super) effort: Effort,
}

/// The work on one box of the queue, against a threshold that does not change meanwhile.
pub(super) struct Task<'a, const D: usize> {
    problem: &'a Problem<'a, D>,
    threshold: f64,
    goal: &'a dyn Goal<D>,
    /// Open boxes keep the shortlists of up to this many terms.
    kept_terms: usize,
    queries: usize,
    /// The parts that may hold a cost below the threshold.
    pub(super) open: Vec<Node<D>>,
    found: Findings<D>,
}

impl<'a, const D: usize> Task<'a, D> {
    pub(super) fn new(problem: &'a Problem<'a, D>, threshold: f64, goal: &'a dyn Goal<D>) -> Self {
        let found =
            Findings { leads: Vec::new(), unresolved: f64::INFINITY, effort: Effort::default() };
        Self {
            problem,
            threshold,
            goal,
            kept_terms: usize::MAX,
            queries: 0,
            open: Vec::new(),
            found,
        }
    }

    pub(super) fn keeping(self, kept_terms: usize) -> Self {
        Self { kept_terms, ..self }
    }

    pub(super) fn run(mut self, node: Node<D>) -> Outcome<Node<D>, Findings<D>> {
        if self.problem.monitor.should_stop() {
            return Outcome { open: vec![node], found: self.found };
        }
        let mut next = Some(node);
        while let Some(node) = next.take() {
            let screened = matches!(node.stage, Stage::Screen(_));
            self.expand(node);
            if !screened
                && self.queries < TASK_QUERIES
                && (self.found.leads.is_empty() || !self.goal.is_lowest())
            {
                next = self.open.pop();
            }
        }
        Outcome { open: self.open, found: self.found }
    }

    /// Replaces a box by those of its parts that may still matter.
    pub(super) fn expand(&mut self, node: Node<D>) {
        self.found.effort.boxes += 1;
        self.queries += 16;
        if self.goal.excludes(&node.shifts) {
            return;
        }
        let Node { shifts, bound, share, stage } = node;
        let first = self.open.len();
        match stage {
            Stage::Screen(request) => self.screen(&shifts, bound, request),
            Stage::Probe => self.assess(
                shifts,
                bound,
                &mut Survey::new(self.problem.terms_in_range(&shifts), f64::INFINITY),
            ),
            Stage::Branch(survey) => self.branch(&shifts, bound, &survey),
        }
        let parts = &mut self.open[first..];
        let share = share / parts.len() as f64;
        parts.iter_mut().for_each(|part| part.share = share);
        if let [first, second] = parts
            && first.bound < second.bound
        {
            std::mem::swap(first, second);
        }
    }

    fn keep(&mut self, shifts: ShiftBox<D>, bound: f64, stage: impl FnOnce() -> Stage<D>) {
        if bound < self.threshold {
            self.open.push(Node { shifts, bound, share: 0.0, stage: stage() });
        }
    }

    fn screen(&mut self, shifts: &ShiftBox<D>, bound: f64, request: Request) {
        let hints = self.goal.wanted_hints();
        let screening = screen::screen(self.problem, shifts, request, self.threshold, hints);
        self.found.effort.cells += screening.cells;
        for part in screening.parts {
            self.keep(part.shifts, part.bound.max(bound), || {
                part.next.map_or(Stage::Probe, Stage::Screen)
            });
        }
        let lead = |hint| Lead::from_hint(self.problem, hint, self.threshold, screening.hint_slack);
        self.found.leads.extend(screening.hints.iter().filter_map(lead));
    }

    /// Bounds a box, of which `survey` may know some corners, and keeps it if it may matter.
    fn assess(&mut self, shifts: ShiftBox<D>, mut bound: f64, survey: &mut Survey<D>) {
        let problem = self.problem;
        let (side, squared_radius) = (shifts.longest_side(), shifts.squared_radius());
        // The corner bound gives away the squared radius for each term: no use beyond the cap.
        let too_large = squared_radius > problem.limit;
        let is_small = survey.terms.len() <= self.kept_terms;
        // Shortlists that are not kept must pay for themselves on the corners of this box.
        let pays = is_small
            || problem.limit <= self.threshold
            || D > 1 && survey.probes().next().is_none();
        if too_large || pays && side <= 0.5 * survey.narrowed_at {
            self.queries += survey.terms.len();
            let (terms, gaps) = problem.narrow(&shifts, &survey.terms, self.threshold);
            (survey.terms, survey.narrowed_at, bound) = (terms, side, bound.max(gaps));
        }
        if bound < self.threshold
            && problem.limit > self.threshold
            && survey.probes().next().is_none()
            && survey.terms.have_one_candidate()
        {
            bound = bound.max(problem.bound_of_one_matching(&shifts, &survey.terms));
        }
        if !too_large && bound < self.threshold {
            // No corner is this far above a local minimum in the box, so higher values help little.
            let ceiling = self.threshold + 4.0 * survey.terms.pairable() * squared_radius;
            self.probe_corners(&shifts, survey, ceiling, None);
            let mut minorant = self.corner_bound(&shifts, survey);
            if minorant.bound < self.threshold && self.relaxation_dips(&shifts, survey) {
                self.probe_corners(&shifts, survey, ceiling, Some(Quality::Relaxed));
                minorant = self.corner_bound(&shifts, survey);
            }
            (bound, survey.minorant) = (bound.max(minorant.bound), Some(minorant));
            if bound < self.threshold && self.goal.resolves(&shifts, survey, &mut self.found.leads)
            {
                return;
            }
        }
        if survey.terms.len() > self.kept_terms {
            survey.terms.forget_shortlists();
        }
        self.keep(shifts, bound, || Stage::Branch(Box::new(survey.clone())));
    }

    /// Probes the corners that are missing, by nearest neighbours; or those of the quality `redo`
    /// again, exactly.
    fn probe_corners(
        &mut self,
        shifts: &ShiftBox<D>,
        survey: &mut Survey<D>,
        ceiling: f64,
        redo: Option<Quality>,
    ) {
        let sides = shifts.sides();
        let flat_axes: usize = (0..D).filter(|&k| sides[k] == 0.0).map(|k| 1 << k).sum();
        let is_due = |corner: &usize| survey.corners[*corner].map(|probe| probe.quality) == redo;
        let due: SmallVec<[usize; 8]> =
            (0..1 << D).filter(|corner| corner & flat_axes == 0).filter(is_due).collect();
        let (problem, terms) = (self.problem, &survey.terms);
        let probe = |&corner: &usize| match redo {
            None => problem.probe_nearest(&shifts.corner(corner), terms, ceiling),
            Some(_) => problem.probe_exact(&shifts.corner(corner), terms, ceiling),
        };
        let queries = terms.len() * if redo.is_some() { ASSIGNMENT_QUERIES } else { 1 };
        self.queries += due.len() * queries;
        let probes: SmallVec<[_; 4]> = if queries < PARALLEL_QUERIES {
            due.iter().map(probe).collect()
        } else {
            due.par_iter().map(probe).collect::<Vec<_>>().into()
        };
        due.into_iter()
            .zip(probes)
            .for_each(|(corner, probe)| survey.corners[corner] = Some(probe));
        (0..1 << D).for_each(|corner| survey.corners[corner] = survey.corners[corner & !flat_axes]);
    }

    fn corner_bound(&self, shifts: &ShiftBox<D>, survey: &Survey<D>) -> Minorant<D> {
        let mut branches = self
            .problem
            .curvatures(&survey.terms)
            .map(|curvature| CornerValues { values: [0.0; 8], curvature });
        for (corner, probe) in survey.probes() {
            for (branch, paraboloid) in branches.iter_mut().zip(probe.bowl.branches()) {
                branch.values[corner] = paraboloid.value;
            }
        }
        let second = (self.problem.sums == Sums::Larger).then_some(&branches[1]);
        minorant(&shifts.centred(), &branches[0], second, self.problem.rounding())
    }

    /// Whether some corner is only relaxed, and nearest neighbours are known to get below the
    /// threshold in the box, so that no amount of halving would let them discard it.
    fn relaxation_dips(&self, shifts: &ShiftBox<D>, survey: &Survey<D>) -> bool {
        let mut whole = survey.probes().filter(|(_, probe)| probe.quality != Quality::Cut);
        whole.clone().any(|(_, probe)| probe.quality == Quality::Relaxed)
            && whole.any(|(corner, probe)| {
                let lowest = probe.bowl.bottom(&shifts.seen_from(&shifts.corner(corner))).offset;
                probe.quality == Quality::Exact || probe.bowl.at(&lowest) < self.threshold
            })
    }

    fn branch(&mut self, shifts: &ShiftBox<D>, bound: f64, survey: &Survey<D>) {
        let Some((axis, [lower, upper])) = shifts.halves() else {
            self.found.unresolved = self.found.unresolved.min(bound);
            return;
        };
        if let Some(minorant) = &survey.minorant {
            // Outside this part, the minorant alone reaches the threshold.
            let part = shifts.part(
                &shifts.centre(),
                &minorant.paraboloid.below(self.threshold, &shifts.centred()),
            );
            if part.squared_radius() <= 0.25 * shifts.squared_radius() {
                return self.assess(part, bound, &mut survey.without_corners());
            }
        }
        let lower_corners = (0..1 << D).filter(|corner| corner >> axis & 1 == 0);
        let (mut first, mut second) = (survey.without_corners(), survey.without_corners());
        for corner in lower_corners.clone() {
            first.corners[corner] = survey.corners[corner];
            second.corners[corner | 1 << axis] = survey.corners[corner | 1 << axis];
        }
        self.assess(lower, bound, &mut first);
        for corner in lower_corners {
            second.corners[corner] = first.corners[corner | 1 << axis];
        }
        self.assess(upper, bound, &mut second);
    }
}
