//! A box of translations that is still to be dealt with.

use shiftmatch_geometry::index::Spot;

use crate::corners::Minorant;
use crate::problem::{Probe, Problem, Quality, Terms};
use crate::proof::TOLERANCE;
use crate::queue::Bounded;
use crate::screen::Request;
use crate::shift_box::ShiftBox;

/// A cost that is right to this share can serve as a threshold.
const PRECISE: f64 = 0.1 * TOLERANCE;

/// A translation from which a descent will get below the threshold.
#[derive(Clone, Copy, Debug)]
pub(super) struct Lead<const D: usize> {
    pub(super) at: Spot<D>,
    /// The cost there is about this.
    pub(super) cost: f64,
    /// Whether it is at most this, but for a rounding error well within the tolerance.
    pub(super) is_precise: bool,
}

impl<const D: usize> Lead<D> {
    /// The lowest point in the window of the matching that an exact probe at `at` found.
    fn from_probe(problem: &Problem<D>, at: &Spot<D>, probe: &Probe<D>) -> Self {
        let (at, cost) = problem.lowest_in_window(&probe.bowl, at);
        let is_precise = problem.rounding() * probe.bowl.value() <= PRECISE * cost;
        Self { at, cost, is_precise }
    }

    /// Where a `hint` leads, if that is below `goal`. It may be `slack` dearer than its basin.
    pub(super) fn from_hint(
        problem: &Problem<D>,
        hint: &Spot<D>,
        goal: f64,
        slack: f64,
    ) -> Option<Self> {
        let (at, cost) = problem.scout(hint, goal, slack)?;
        // With a cap, a landing is no dearer than the probe that would tell if it is worth making.
        if problem.objective.takes_nearest() || problem.is_sieved() {
            return Some(Self { at, cost, is_precise: false });
        }
        let probe = problem.probe_exact(&at, &problem.terms_in_range(&ShiftBox::at(at)), goal);
        let lead =
            (probe.quality == Quality::Exact).then(|| Self::from_probe(problem, &at, &probe));
        lead.filter(|lead| lead.cost < goal)
    }
}

/// The work that a search has done.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Effort {
    pub(super) boxes: u64,
    pub(super) cells: u64,
}

pub(super) struct Node<const D: usize> {
    pub(super) shifts: ShiftBox<D>,
    /// No cost in the box is lower.
    pub(super) bound: f64,
    /// Its share of the whole search, for progress reports.
    pub(super) share: f64,
    pub(super) stage: Stage<D>,
}

impl<const D: usize> Node<D> {
    /// A box of which only the `bound` is known.
    pub(super) fn unscreened(shifts: ShiftBox<D>, bound: f64) -> Self {
        Self { shifts, bound, share: 1.0, stage: Stage::Screen(Request::FIRST) }
    }
}

impl<const D: usize> Bounded for Node<D> {
    fn bound(&self) -> f64 {
        self.bound
    }

    fn share(&self) -> f64 {
        self.share
    }
}

pub(super) enum Stage<const D: usize> {
    /// To be bounded in bulk.
    Screen(Request),
    /// To be probed at its corners.
    Probe,
    /// Probed, and to be cut down.
    Branch(Box<Survey<D>>),
}

/// What probing has shown about a box.
#[derive(Clone)]
pub(super) struct Survey<const D: usize> {
    /// The terms that may be paired somewhere in the box.
    pub(super) terms: Terms<D>,
    /// The longest side of the box for which `terms` was last narrowed.
    pub(super) narrowed_at: f64,
    /// The longest side that a box may have for `terms` to be restricted anew.
    pub(super) restrict_at: f64,
    /// The corners that have been probed, by [`ShiftBox::corner`].
    pub(super) corners: smallvec::SmallVec<[Option<Probe<D>>; 4]>,
    /// The corner bound, unless the box is too large for one.
    pub(super) minorant: Option<Minorant<D>>,
}

impl<const D: usize> Survey<D> {
    pub(super) fn new(terms: Terms<D>) -> Self {
        let (narrowed_at, restrict_at) = (f64::INFINITY, f64::INFINITY);
        let corners = smallvec::smallvec![None; 1 << D];
        Self { terms, narrowed_at, restrict_at, corners, minorant: None }
    }

    /// The same terms, for a box that shares no corner.
    pub(super) fn without_corners(&self) -> Self {
        let Self { narrowed_at, restrict_at, .. } = *self;
        Self { narrowed_at, restrict_at, ..Self::new(self.terms.clone()) }
    }

    /// The corners that have been probed, with their numbers.
    pub(super) fn probes(&self) -> impl Iterator<Item = (usize, &Probe<D>)> + Clone {
        self.corners
            .iter()
            .enumerate()
            .filter_map(|(corner, probe)| Some((corner, probe.as_ref()?)))
    }

    /// The lowest point in the window of each matching that is optimal at a corner.
    pub(super) fn leads(
        &self,
        problem: &Problem<D>,
        shifts: &ShiftBox<D>,
    ) -> impl Iterator<Item = Lead<D>> {
        self.probes()
            .filter(|(_, probe)| probe.quality == Quality::Exact)
            .map(|(corner, probe)| Lead::from_probe(problem, &shifts.corner(corner), probe))
    }
}
