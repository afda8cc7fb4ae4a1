//! The bounds of one box, from the cheapest to the dearest.

use rayon::prelude::*;
use smallvec::SmallVec;

use super::expand::{CONTRACTION, Task};
use super::node::{Node, Stage, Survey};
use crate::corners::{CornerValues, Minorant, minorant};
use crate::problem::{Problem, Quality, Restriction, Sums};
use crate::shift_box::ShiftBox;

/// An assignment takes as long as about this many queries for each term.
const ASSIGNMENT_QUERIES: usize = 8;

/// Probes of this many queries are worth a thread each.
const PARALLEL_QUERIES: usize = 2048;

/// An assignment of fewer terms is quicker to solve at every corner than to restrict.
const FEWEST_TO_RESTRICT: usize = 48;

/// Terms are restricted once the radius of their box is this share of the length of a pair. With
/// 4 noisy points for every 5 in a plane scene, two thirds of them are then settled.
const RESTRICTED_RADIUS: f64 = 0.35;

/// A box of up to this many pair lengths is halved down to that without any assignment.
const HALVED_RADIUS: f64 = 1.0;

impl<const D: usize> Task<'_, D> {
    /// Bounds a box, of which `survey` may know some corners, and keeps it if it may matter.
    pub(super) fn assess(&mut self, shifts: ShiftBox<D>, bound: f64, survey: &mut Survey<D>) {
        if self.goal.excludes(&shifts) {
            return;
        }
        let is_unprobed = survey.probes().next().is_none();
        if survey.terms.are_restricted() && is_unprobed && !self.restrict(&shifts, survey) {
            return;
        }
        // The corner bound gives away the squared radius for each term: no use beyond the cap.
        let too_large = shifts.squared_radius() > self.problem.limit;
        let mut bound = bound.max(self.bound_by_terms(&shifts, survey, too_large));
        if bound >= self.threshold {
            return;
        }
        if too_large {
            let Some(part) = self.problem.shrink(&shifts, &survey.terms, self.threshold) else {
                return;
            };
            if part.squared_radius() <= CONTRACTION * shifts.squared_radius() {
                return self.assess(part, bound, &mut survey.without_corners());
            }
        } else {
            let Some(minorant) = self.bound_by_corners(&shifts, survey) else { return };
            (bound, survey.minorant) = (bound.max(minorant.bound), Some(minorant));
            if bound < self.threshold && self.goal.resolves(&shifts, survey, &mut self.found.leads)
            {
                return;
            }
        }
        if survey.terms.len() > self.kept_terms {
            survey.terms.forget_shortlists();
        }
        if bound < self.threshold {
            let stage = Stage::Branch(Box::new(survey.clone()));
            self.open.push(Node { shifts, bound, share: 0.0, stage });
        }
    }

    /// Narrows the terms if that is due, and returns the bound that they give without corners.
    fn bound_by_terms(
        &mut self,
        shifts: &ShiftBox<D>,
        survey: &mut Survey<D>,
        too_large: bool,
    ) -> f64 {
        let (problem, side, mut bound) = (self.problem, shifts.longest_side(), 0.0);
        let is_unprobed = survey.probes().next().is_none();
        // Shortlists that are not kept must pay for themselves on the corners of this box.
        let pays = survey.terms.len() <= self.kept_terms
            || problem.limit <= self.threshold
            || D > 1 && is_unprobed;
        let is_due = too_large || pays && side <= 0.5 * survey.narrowed_at;
        if is_due && !survey.terms.are_restricted() {
            self.queries += survey.terms.len();
            (survey.terms, bound) = problem.narrow(shifts, &survey.terms, self.threshold);
            survey.narrowed_at = side;
        }
        if bound < self.threshold
            && problem.limit > self.threshold
            && is_unprobed
            && survey.terms.have_one_candidate()
        {
            bound = bound.max(problem.bound_of_one_matching(shifts, &survey.terms));
        }
        bound
    }

    /// The corner bound, unless the box turns out to hold no local minimum below the threshold.
    fn bound_by_corners(
        &mut self,
        shifts: &ShiftBox<D>,
        survey: &mut Survey<D>,
    ) -> Option<Minorant<D>> {
        // No corner is this far above a local minimum in the box, so higher values help little.
        let ceiling = self.threshold + 4.0 * survey.terms.pairable() * shifts.squared_radius();
        self.probe_corners(shifts, survey, ceiling, None);
        let relaxed = self.corner_bound(shifts, survey);
        if relaxed.bound >= self.threshold || !self.relaxation_dips(shifts, survey) {
            return Some(relaxed);
        }
        if survey.terms.len() >= FEWEST_TO_RESTRICT {
            let radius = shifts.squared_radius().sqrt() / self.pair_length();
            if radius <= RESTRICTED_RADIUS {
                self.restrict(shifts, survey).then_some(())?;
            } else if radius <= HALVED_RADIUS {
                return Some(relaxed);
            }
        }
        self.probe_corners(shifts, survey, ceiling, Some(Quality::Relaxed));
        Some(self.corner_bound(shifts, survey))
    }

    /// About how long the pairs are at the threshold, with the cap for those that are missing.
    fn pair_length(&self) -> f64 {
        (self.threshold / self.problem.terms.len() as f64).sqrt()
    }

    /// Restricts the terms if that is due. Returns false if the box then turns out to hold no local
    /// minimum below the threshold.
    ///
    /// Why: the matching at such a minimum has its apex there, unless the window is in the way. At
    /// the centre it costs more by at most the squared radius for each pair.
    pub(super) fn restrict(&mut self, shifts: &ShiftBox<D>, survey: &mut Survey<D>) -> bool {
        let (problem, side) = (self.problem, shifts.longest_side());
        if side > survey.restrict_at || survey.terms.len() > self.kept_terms {
            return true;
        }
        let rise = survey.terms.pairable() * shifts.squared_radius();
        let ceiling =
            if problem.window.surrounds(shifts) { self.threshold + rise } else { f64::INFINITY };
        let ceiling = ceiling * (1.0 + 4.0 * problem.rounding());
        self.queries += 2 * ASSIGNMENT_QUERIES * survey.terms.len();
        match problem.objective.restrict(problem, shifts, &survey.terms, ceiling) {
            Restriction::To(terms) => (survey.terms, survey.restrict_at) = (terms, 0.5 * side),
            Restriction::Failed => survey.restrict_at = 0.25 * side,
            Restriction::AboveCeiling => return false,
        }
        true
    }

    /// Probes the corners that are missing, by nearest neighbours unless the terms are restricted;
    /// or those of the quality `redo` again, exactly.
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
        let is_exact = redo.is_some() || terms.are_restricted();
        let probe = if is_exact { Problem::probe_exact } else { Problem::probe_nearest };
        let probe = |&corner: &usize| probe(problem, &shifts.corner(corner), terms, ceiling);
        let queries = terms.len() * if is_exact { ASSIGNMENT_QUERIES } else { 1 };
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
}
