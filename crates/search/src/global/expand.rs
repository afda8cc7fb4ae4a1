//! The work on one box: screen it, probe its corners, contract it or halve it.

use shiftmatch_geometry::index::Spot;

use super::corners::{CornerValues, Minorant, minorant};
use super::minima::Minima;
use super::node::{Node, Stage, Survey};
use super::queue::Effort;
use crate::problem::{Problem, Quality, Sums};
use crate::screen::{self, Request};
use crate::shift_box::ShiftBox;

/// A task follows its box depth first for about this many nearest-neighbour queries. That keeps
/// the queue short and the threads busy, and wastes little when the threshold is about to fall.
const TASK_QUERIES: usize = 16_384;

/// A translation from which a descent will get below the threshold.
#[derive(Clone, Copy, Debug)]
pub(super) struct Lead<const D: usize> {
    pub(super) at: Spot<D>,
    /// The cost there is at most this, but for rounding.
    pub(super) cost: f64,
}

/// The work on one box of the queue, against a threshold that does not change meanwhile.
pub(super) struct Task<'a, const D: usize> {
    problem: &'a Problem<'a, D>,
    threshold: f64,
    /// Set when the search is for all local minima below the threshold, not for the lowest.
    minima: Option<&'a Minima<'a, D>>,
    /// Open boxes keep the shortlists of up to this many terms.
    kept_terms: usize,
    queries: usize,
    /// The parts that may hold a cost below the threshold.
    pub(super) open: Vec<Node<D>>,
    pub(super) leads: Vec<Lead<D>>,
    /// The lowest bound of a box that was too small to halve.
    pub(super) unresolved: f64,
    pub(super) effort: Effort,
}

impl<'a, const D: usize> Task<'a, D> {
    pub(super) fn new(
        problem: &'a Problem<'a, D>,
        threshold: f64,
        minima: Option<&'a Minima<'a, D>>,
    ) -> Self {
        let (open, leads) = (Vec::new(), Vec::new());
        Self {
            problem,
            threshold,
            minima,
            kept_terms: usize::MAX,
            queries: 0,
            open,
            leads,
            unresolved: f64::INFINITY,
            effort: Effort::default(),
        }
    }

    pub(super) fn keeping(self, kept_terms: usize) -> Self {
        Self { kept_terms, ..self }
    }

    pub(super) fn run(mut self, node: Node<D>) -> Self {
        if self.problem.monitor.should_stop() {
            self.open.push(node);
            return self;
        }
        let mut next = Some(node);
        while let Some(node) = next.take() {
            let screened = matches!(node.stage, Stage::Screen(_));
            self.expand(node);
            if !screened
                && self.queries < TASK_QUERIES
                && (self.leads.is_empty() || self.minima.is_some())
            {
                next = self.open.pop();
            }
        }
        self
    }

    /// Replaces a box by those of its parts that may still matter.
    pub(super) fn expand(&mut self, node: Node<D>) {
        self.effort.boxes += 1;
        self.queries += 16;
        if self.minima.is_some_and(|minima| minima.excludes(&node.shifts)) {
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
        let hints = self.minima.map_or(1, Minima::wanted_hints);
        let screening = screen::screen(self.problem, shifts, request, self.threshold, hints);
        self.effort.cells += screening.cells;
        for part in screening.parts {
            self.keep(part.shifts, part.bound.max(bound), || {
                part.next.map_or(Stage::Probe, Stage::Screen)
            });
        }
        for hint in &screening.hints {
            let Some((at, mut cost)) =
                self.problem.scout(hint, self.threshold, screening.hint_slack)
            else {
                continue;
            };
            if !self.problem.objective.takes_nearest() {
                let probe = self.problem.probe_exact(&at, &self.problem.terms, self.threshold);
                cost = if probe.quality == Quality::Exact {
                    probe.bowl.value()
                } else {
                    f64::INFINITY
                };
            }
            if cost < self.threshold {
                self.leads.push(Lead { at, cost });
            }
        }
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
            let (terms, gaps) = problem.narrow(&shifts, &survey.terms);
            (survey.terms, survey.narrowed_at, bound) = (terms, side, bound.max(gaps));
        }
        if problem.limit > self.threshold
            && survey.probes().next().is_none()
            && survey.terms.have_one_candidate()
        {
            bound = bound.max(problem.bound_of_one_matching(&shifts, &survey.terms));
        }
        if !too_large && bound < self.threshold {
            // No corner is this far above a local minimum in the box, so higher values help little.
            let ceiling = self.threshold + 4.0 * survey.terms.len() as f64 * squared_radius;
            self.probe_corners(&shifts, survey, ceiling, None);
            let mut minorant = self.corner_bound(&shifts, survey);
            if minorant.bound < self.threshold && self.relaxation_dips(&shifts, survey) {
                self.probe_corners(&shifts, survey, ceiling, Some(Quality::Relaxed));
                minorant = self.corner_bound(&shifts, survey);
            }
            (bound, survey.minorant) = (bound.max(minorant.bound), Some(minorant));
            match self.minima {
                None => self.leads.extend(
                    best_lead(problem, &shifts, survey).filter(|lead| lead.cost < self.threshold),
                ),
                Some(minima) => {
                    if bound < self.threshold && minima.resolves(&shifts, survey, &mut self.leads) {
                        return;
                    }
                }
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
        for corner in 0..1 << D {
            if survey.corners[corner].map(|probe| probe.quality) != redo {
                continue;
            }
            self.queries += survey.terms.len();
            let at = shifts.corner(corner);
            survey.corners[corner] = if corner & flat_axes != 0 {
                survey.corners[corner & !flat_axes]
            } else if redo.is_none() {
                Some(self.problem.probe_nearest(&at, &survey.terms, ceiling))
            } else {
                self.queries += 8 * survey.terms.len();
                Some(self.problem.probe_exact(&at, &survey.terms, ceiling))
            };
        }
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
            self.unresolved = self.unresolved.min(bound);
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

/// The lowest point in the window of any matching that is optimal at a corner.
fn best_lead<const D: usize>(
    problem: &Problem<D>,
    shifts: &ShiftBox<D>,
    survey: &Survey<D>,
) -> Option<Lead<D>> {
    corner_leads(problem, shifts, survey).min_by(|a, b| a.cost.total_cmp(&b.cost))
}

/// The lowest point in the window of each matching that is optimal at a corner.
pub(super) fn corner_leads<const D: usize>(
    problem: &Problem<D>,
    shifts: &ShiftBox<D>,
    survey: &Survey<D>,
) -> impl Iterator<Item = Lead<D>> {
    survey.probes().filter(|(_, probe)| probe.quality == Quality::Exact).map(|(corner, probe)| {
        let (at, cost) = problem.lowest_in_window(&probe.bowl, &shifts.corner(corner));
        Lead { at, cost }
    })
}
