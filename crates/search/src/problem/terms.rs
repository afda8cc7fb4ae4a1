//! Sets of terms, and sums over them that do not depend on the number of threads.

use std::ops::Range;
use std::sync::Arc;

use rayon::prelude::*;
use shiftmatch_geometry::index::{Spot, Tree};

use super::{Problem, Sums};
use crate::paraboloid::{Bowl, Paraboloid};

/// How many terms one thread adds up in a row.
pub(super) const RUN: usize = 1024;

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
}

/// The slots of the points that may have a partner. The others pay the cap.
#[derive(Clone, Debug)]
pub struct Terms {
    slots: Arc<[Vec<u32>; 2]>,
    shortlists: Option<Arc<[Shortlists; 2]>>,
}

/// For each term of one side, the slots among which its nearest point is. An empty list says
/// nothing.
#[derive(Debug, Default)]
pub(super) struct Shortlists {
    /// Where the list of each term ends.
    pub(super) ends: Vec<usize>,
    pub(super) slots: Vec<u32>,
}

impl Terms {
    pub(super) fn all(forward: usize, backward: usize) -> Self {
        Self::new([forward, backward].map(|len| (0..len as u32).collect()))
    }

    pub(super) fn new(slots: [Vec<u32>; 2]) -> Self {
        Self { slots: Arc::new(slots), shortlists: None }
    }

    /// Some of these terms, with their shortlists.
    pub(super) fn narrowed(&self, slots: [Vec<u32>; 2], shortlists: [Shortlists; 2]) -> Self {
        let same = slots[0].len() + slots[1].len() == self.len();
        Self {
            slots: if same { Arc::clone(&self.slots) } else { Arc::new(slots) },
            shortlists: Some(Arc::new(shortlists)),
        }
    }

    /// The slots on one side.
    pub fn of(&self, side: Side) -> &[u32] {
        &self.slots[side as usize]
    }

    /// The shortlist of the term at `position` among those of `side`.
    #[inline]
    pub(super) fn shortlist(&self, side: Side, position: usize) -> &[u32] {
        self.shortlists.as_ref().map_or(&[], |sides| {
            let Shortlists { ends, slots } = &sides[side as usize];
            &slots[position.checked_sub(1).map_or(0, |before| ends[before])..ends[position]]
        })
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

    pub(crate) fn len(&self) -> usize {
        self.slots[0].len() + self.slots[1].len()
    }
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

    /// What the terms of `side` that are not among `terms` pay.
    pub fn left_out(&self, side: Side, terms: &Terms) -> f64 {
        match self.terms.of(side).len() - terms.of(side).len() {
            0 => 0.0,
            count => count as f64 * self.limit,
        }
    }

    /// The cost, given the sum over each side in that side's own frame.
    pub(super) fn combine(&self, forward: Paraboloid<D>, backward: Paraboloid<D>) -> Bowl<D> {
        let backward = Paraboloid { pull: backward.pull.map(|x| -x), ..backward };
        match self.sums {
            Sums::Forward => Bowl { first: forward, second: None },
            Sums::Added => Bowl { first: forward.plus(&backward), second: None },
            Sums::Larger => Bowl { first: forward, second: Some(backward) },
        }
    }

    /// How many of `terms` are in each branch of the cost. Less that multiple of `|t|²`, the
    /// branch is concave wherever the other terms pay the cap.
    pub(crate) fn curvatures(&self, terms: &Terms) -> [f64; 2] {
        let [forward, backward] = Side::BOTH.map(|side| terms.of(side).len() as f64);
        if self.sums == Sums::Larger { [forward, backward] } else { [forward + backward, 0.0] }
    }
}
