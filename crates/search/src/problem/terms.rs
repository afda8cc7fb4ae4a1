//! Sets of terms, and sums over them that do not depend on the number of threads.

use std::ops::Range;
use std::sync::Arc;

use rayon::prelude::*;
use shiftmatch_geometry::index::{Hit, Spot, Tree};

use super::settled::Settled;
use super::{Problem, Sums};
use crate::paraboloid::{Bowl, Paraboloid};

/// How many terms one thread adds up in a row.
pub(super) const RUN: usize = 1024;

/// The most terms between two looks at a ceiling.
const LARGEST_WAVE: usize = 32 * RUN;

/// Whose points the terms are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    /// Pattern points, which look for scene points.
    Forward,
    /// Scene points, which look for pattern points.
    Backward,
}

impl Side {
    pub(crate) const BOTH: [Self; 2] = [Self::Forward, Self::Backward];

    /// Which way a translation moves the points of this side against the other set.
    pub(crate) fn sign(self) -> f64 {
        if self == Self::Forward { 1.0 } else { -1.0 }
    }

    /// A cost in this side's frame as one of the translation, or the other way round.
    pub(super) fn turn<const D: usize>(self, cost: Paraboloid<D>) -> Paraboloid<D> {
        Paraboloid { pull: cost.pull.map(|x| self.sign() * x), ..cost }
    }
}

/// The slots of the points whose partners are open. The others are settled, or pay the cap.
#[derive(Clone, Debug)]
pub struct Terms<const D: usize> {
    slots: Arc<[Vec<u32>; 2]>,
    shortlists: Option<Arc<[Shortlists; 2]>>,
    /// For each forward term, all the scene points that the objective may give it.
    choices: Option<Arc<Lists<Hit>>>,
    settled: Option<Arc<[Option<Settled<D>>; 2]>>,
    /// Whether the terms that are left out pay nothing instead.
    pub(super) is_sample: bool,
}

/// For each term of one side, the slots among which its nearest point is. An empty list says
/// nothing.
pub(super) type Shortlists = Lists<u32>;

/// A list for each term of one side.
#[derive(Debug)]
pub(super) struct Lists<T> {
    /// Where the list of each term ends.
    pub(super) ends: Vec<usize>,
    pub(super) items: Vec<T>,
}

impl<T> Default for Lists<T> {
    fn default() -> Self {
        Self { ends: Vec::new(), items: Vec::new() }
    }
}

impl<T> Lists<T> {
    #[inline]
    fn of(&self, position: usize) -> &[T] {
        let start = position.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.items[start..self.ends[position]]
    }
}

impl<const D: usize> Terms<D> {
    pub(super) fn all(forward: usize, backward: usize) -> Self {
        Self::new([forward, backward].map(|len| (0..len as u32).collect()))
    }

    pub(super) fn new(slots: [Vec<u32>; 2]) -> Self {
        Self {
            slots: Arc::new(slots),
            shortlists: None,
            choices: None,
            settled: None,
            is_sample: false,
        }
    }

    /// Forward terms that keep to their `choices`, beside those that are `settled`.
    pub(super) fn restricted(
        slots: Vec<u32>,
        choices: Lists<Hit>,
        settled: Option<Settled<D>>,
    ) -> Self {
        let (choices, settled) = (Some(Arc::new(choices)), Some(Arc::new([settled, None])));
        Self { choices, settled, ..Self::new([slots, Vec::new()]) }
    }

    /// One in every `step` of the open terms, as a cost of their own.
    pub(crate) fn sample(&self, step: usize) -> Self {
        let slots =
            self.slots.each_ref().map(|slots| slots.iter().copied().step_by(step).collect());
        Self { is_sample: true, ..Self::new(slots) }
    }

    /// Some of these terms, with their shortlists, and all that are now settled.
    pub(super) fn narrowed(
        &self,
        slots: [Vec<u32>; 2],
        shortlists: [Shortlists; 2],
        settled: [Option<Settled<D>>; 2],
    ) -> Self {
        let same = slots[0].len() + slots[1].len() == self.len();
        Self {
            slots: if same { Arc::clone(&self.slots) } else { Arc::new(slots) },
            shortlists: Some(Arc::new(shortlists)),
            choices: None,
            settled: settled.iter().any(Option::is_some).then(|| Arc::new(settled)),
            is_sample: self.is_sample,
        }
    }

    /// The slots on one side.
    pub fn of(&self, side: Side) -> &[u32] {
        &self.slots[side as usize]
    }

    pub(super) fn settled(&self, side: Side) -> Option<&Settled<D>> {
        self.settled.as_ref()?[side as usize].as_ref()
    }

    /// How many terms of `side` may be paired, the settled ones included.
    fn pairable_on(&self, side: Side) -> usize {
        self.of(side).len() + self.settled(side).map_or(0, Settled::count)
    }

    /// The most pairs that a matching of these terms has.
    pub(crate) fn pairable(&self) -> f64 {
        (self.pairable_on(Side::Forward) + self.pairable_on(Side::Backward)) as f64
    }

    /// The shortlist of the term at `position` among those of `side`.
    #[inline]
    pub(super) fn shortlist(&self, side: Side, position: usize) -> &[u32] {
        self.shortlists.as_ref().map_or(&[], |sides| sides[side as usize].of(position))
    }

    /// Whether the terms have [choices](Self::choices), to which every pairing must keep.
    pub fn are_restricted(&self) -> bool {
        self.choices.is_some()
    }

    /// The scene points that the forward term at `position` may have, without their distances.
    #[inline]
    pub fn choices(&self, position: usize) -> &[Hit] {
        self.choices.as_ref().map_or(&[], |choices| choices.of(position))
    }

    pub(super) fn has_shortlists(&self) -> bool {
        self.shortlists.is_some()
    }

    /// Whether every term has a shortlist of one point.
    pub(crate) fn have_one_candidate(&self) -> bool {
        let one_each = |side: &Shortlists| side.ends.iter().copied().eq(1..=side.ends.len());
        self.shortlists.as_ref().is_some_and(|sides| sides.iter().all(one_each))
    }

    pub(crate) fn forget_shortlists(&mut self) {
        self.shortlists = None;
    }

    /// How many terms are open.
    pub(crate) fn len(&self) -> usize {
        self.slots[0].len() + self.slots[1].len()
    }
}

/// Cuts `0..len` into growing stretches of whole runs, between which a sum can be given up.
pub(super) fn waves(len: usize) -> impl Iterator<Item = Range<usize>> {
    let next = move |wave: &Range<usize>| {
        Some(wave.end..len.min(wave.end + (3 * wave.end).min(LARGEST_WAVE)))
    };
    std::iter::successors(Some(0..len.min(RUN)), next).take_while(|wave| !wave.is_empty())
}

/// Applies `job` to each run of `0..len`, on several threads if there are several runs.
pub(super) fn by_runs<T: Send>(
    range: Range<usize>,
    job: impl Fn(Range<usize>) -> T + Sync,
) -> Vec<T> {
    let run = |index: usize| {
        job(range.start + index * RUN..(range.start + (index + 1) * RUN).min(range.end))
    };
    match range.len().div_ceil(RUN) {
        runs @ 0..=2 => (0..runs).map(run).collect(),
        runs => (0..runs).into_par_iter().map(run).collect(),
    }
}

impl<'a, const D: usize> Problem<'a, D> {
    /// The set whose points are the terms of `side`, and the set in which they look.
    pub(crate) fn sets(&self, side: Side) -> (&'a Tree<D>, &'a Tree<D>) {
        match side {
            Side::Forward => (self.pattern, self.scene),
            Side::Backward => (self.scene, self.pattern),
        }
    }

    /// Whether a run of terms should be cut short because the search is to stop. The first few
    /// never are, so a small problem that is stopped still has the best pairs for its translation.
    pub(super) fn is_hasty(&self, run: &Range<usize>) -> bool {
        run.start >= 2 * RUN && self.monitor.should_stop()
    }

    /// What moves a point of `side` into the other set's frame, at the translation `at`.
    pub(super) fn shift(side: Side, at: &Spot<D>) -> Spot<D> {
        if side == Side::Forward { *at } else { at.negated() }
    }

    /// What the terms of `side` that are not open pay at the translation `at`.
    pub fn fixed_cost(&self, side: Side, at: &Spot<D>, terms: &Terms<D>) -> f64 {
        self.fixed_part(side, at, terms).value
    }

    /// The same around `at`, in the frame of `side`.
    pub(super) fn fixed_part(&self, side: Side, at: &Spot<D>, terms: &Terms<D>) -> Paraboloid<D> {
        let unpaired = Paraboloid::constant(self.left_out(side, terms));
        terms
            .settled(side)
            .map_or(unpaired, |settled| side.turn(settled.around(at)).plus(&unpaired))
    }

    /// What the terms of `side` pay that `terms` has left unpaired.
    pub(super) fn left_out(&self, side: Side, terms: &Terms<D>) -> f64 {
        match self.terms.of(side).len() - terms.pairable_on(side) {
            count if count > 0 && !terms.is_sample => count as f64 * self.limit,
            _ => 0.0,
        }
    }

    /// The cost, given the sum over each side in that side's own frame.
    pub(super) fn combine(&self, forward: Paraboloid<D>, backward: Paraboloid<D>) -> Bowl<D> {
        let backward = Side::Backward.turn(backward);
        match self.sums {
            Sums::Forward => Bowl { first: forward, second: None },
            Sums::Added => Bowl { first: forward.plus(&backward), second: None },
            Sums::Larger => Bowl { first: forward, second: Some(backward) },
        }
    }

    /// How many of `terms` are in each branch of the cost. Less that multiple of `|t|²`, the
    /// branch is concave wherever the other terms pay the cap.
    pub(crate) fn curvatures(&self, terms: &Terms<D>) -> [f64; 2] {
        let [forward, backward] = Side::BOTH.map(|side| terms.pairable_on(side) as f64);
        if self.sums == Sums::Larger { [forward, backward] } else { [forward + backward, 0.0] }
    }
}
