//! The work on one box: screen it, assess it, contract it or halve it.

use shiftmatch_geometry::index::Spot;

use super::node::{Effort, Lead, Node, Stage, Survey};
use crate::problem::Problem;
use crate::queue::Outcome;
use crate::screen::{self, Request};
use crate::shift_box::ShiftBox;

/// A task follows its box depth first for about this many nearest-neighbour queries. That keeps
/// the queue short and the threads busy, and wastes little when the threshold is about to fall.
const TASK_QUERIES: usize = 16_384;

/// A box is replaced by a part of it that has at most this share of its squared radius.
pub(super) const CONTRACTION: f64 = 0.25;

/// What a search is looking for below its threshold.
pub(super) trait Goal<const D: usize>: Sync {
    /// Whether it wants only the lowest cost, so that any lead lowers the threshold.
    fn is_lowest(&self) -> bool;

    /// How many hints a screen should give.
    fn wanted_hints(&self) -> usize;

    /// Whether a hint is likely to lead to what the search has already.
    fn knows(&self, hint: &Spot<D>) -> bool;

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
    pub(super) problem: &'a Problem<'a, D>,
    pub(super) threshold: f64,
    /// Screens keep what is below this, which is at least the threshold.
    level: f64,
    pub(super) goal: &'a dyn Goal<D>,
    /// Open boxes keep the shortlists of up to this many terms.
    pub(super) kept_terms: usize,
    pub(super) queries: usize,
    /// The parts that may hold a cost below the threshold.
    pub(super) open: Vec<Node<D>>,
    pub(super) found: Findings<D>,
}

impl<'a, const D: usize> Task<'a, D> {
    pub(super) fn new(problem: &'a Problem<'a, D>, threshold: f64, goal: &'a dyn Goal<D>) -> Self {
        let found =
            Findings { leads: Vec::new(), unresolved: f64::INFINITY, effort: Effort::default() };
        Self {
            problem,
            threshold,
            level: threshold,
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

    pub(super) fn screening_below(self, level: f64) -> Self {
        Self { level, ..self }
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
            Stage::Probe => {
                self.assess(shifts, bound, &mut Survey::new(self.problem.terms_in_range(&shifts)))
            }
            Stage::Branch(mut survey) => self.branch(&shifts, bound, &mut survey),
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

    fn screen(&mut self, shifts: &ShiftBox<D>, bound: f64, request: Request) {
        let hints = self.goal.wanted_hints();
        let screening = screen::screen(self.problem, shifts, request, self.level, hints);
        self.found.effort.cells += screening.cells;
        for part in screening.parts {
            let (bound, stage) =
                (part.bound.max(bound), part.next.map_or(Stage::Probe, Stage::Screen));
            if bound < self.level {
                self.open.push(Node { shifts: part.shifts, bound, share: 0.0, stage });
            }
        }
        let hints = screening.hints.iter().filter(|hint| !self.goal.knows(hint));
        let lead = |hint| Lead::from_hint(self.problem, hint, self.threshold, screening.hint_slack);
        self.found.leads.extend(hints.filter_map(lead));
    }

    fn branch(&mut self, shifts: &ShiftBox<D>, bound: f64, survey: &mut Survey<D>) {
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
            if part.squared_radius() <= CONTRACTION * shifts.squared_radius() {
                return self.assess(part, bound, &mut survey.without_corners());
            }
        }
        if survey.terms.are_restricted() && !self.restrict(shifts, survey) {
            return;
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
