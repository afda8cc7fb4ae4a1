//! Sets of terms, and sums over them that do not depend on the number of threads.

use std::ops::Range;
use std::sync::Arc;

use rayon::prelude::*;
use shiftmatch_geometry::index::{Spot, Tree};

use super::{Problem, Sums};
use crate::paraboloid::{Bowl, Paraboloid};
use crate::shift_box::ShiftBox;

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
}

/// The slots of the points that may have a partner. The others pay the cap.
#[derive(Clone, Debug)]
pub struct Terms(Arc<[Vec<u32>; 2]>);

impl Terms {
    pub(super) fn all(forward: usize, backward: usize) -> Self {
        Self(Arc::new([forward, backward].map(|len| (0..len as u32).collect())))
    }

    /// The slots on one side.
    pub fn of(&self, side: Side) -> &[u32] {
        &self.0[side as usize]
    }

    pub(crate) fn len(&self) -> usize {
        self.0[0].len() + self.0[1].len()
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

    /// Drops the terms that pay the cap throughout `shifts`, and bounds the cost there.
    ///
    /// Why it is a bound: no term pays less than the gap between the box that its point sweeps
    /// and the nearest point of the other set.
    pub(crate) fn narrow(&self, shifts: &ShiftBox<D>, terms: &Terms) -> (Terms, f64) {
        self.count_probe();
        let [(forward, first), (backward, second)] = Side::BOTH.map(|side| {
            let slots = terms.of(side);
            let runs = by_runs(0..slots.len(), |run| {
                let gaps =
                    slots[run].iter().map(|&slot| (slot, self.squared_gap(side, shifts, slot)));
                let mut sum = 0.0;
                let kept = gaps.inspect(|(_, gap)| sum += gap).filter(|&(_, gap)| gap < self.limit);
                (kept.map(|(slot, _)| slot).collect::<Vec<_>>(), sum)
            });
            let sum = runs.iter().fold(self.left_out(side, terms), |sum, run| sum + run.1);
            (runs.into_iter().flat_map(|run| run.0).collect(), Paraboloid::constant(sum))
        });
        (
            Terms(Arc::new([forward, backward])),
            self.combine(first, second).value() * (1.0 - self.rounding()),
        )
    }

    /// The bound of [`Problem::narrow`] from at most `count` terms of each side.
    pub(crate) fn sampled_gap_bound(&self, shifts: &ShiftBox<D>, count: usize) -> f64 {
        let [forward, backward] = Side::BOTH.map(|side| {
            let slots = self.terms.of(side);
            let sample = slots.iter().step_by(slots.len().div_ceil(count).max(1));
            Paraboloid::constant(sample.map(|&slot| self.squared_gap(side, shifts, slot)).sum())
        });
        self.combine(forward, backward).value() * (1.0 - self.rounding())
    }

    #[inline]
    fn squared_gap(&self, side: Side, shifts: &ShiftBox<D>, slot: u32) -> f64 {
        let (own, other) = self.sets(side);
        let shifts = if side == Side::Forward { *shifts } else { shifts.negated() };
        let point = &own.points()[slot as usize];
        other.squared_gap(&shifts.min.plus(point), &shifts.max.plus(point), self.limit)
    }
}
