//! The cost at one translation, or a lower bound on it.

use std::ops::Range;

use shiftmatch_geometry::index::Spot;

use super::sieve::Sieve;
use super::terms::{by_runs, waves};
use super::{Problem, Side, Sums, Terms};
use crate::paraboloid::{Bowl, Paraboloid};
use crate::shift_box::ShiftBox;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Quality {
    /// The work was cut short: only the values mean anything, and they are lower bounds.
    Cut,
    /// Every term took its nearest point, which the objective may not allow: a lower bound.
    Relaxed,
    /// The paraboloids are those of an optimal matching, so they bound the cost above everywhere.
    Exact,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Probe<const D: usize> {
    pub(crate) bowl: Bowl<D>,
    pub(crate) quality: Quality,
}

impl<const D: usize> Problem<'_, D> {
    /// Lets each of `terms` take its nearest point, and stops once the cost reaches `ceiling`.
    pub(crate) fn probe_nearest(&self, at: &Spot<D>, terms: &Terms<D>, ceiling: f64) -> Probe<D> {
        self.count_probe();
        let (forward, forward_done) = self.nearest_sum(Side::Forward, at, terms, ceiling);
        let rest = if self.sums == Sums::Added { ceiling - forward.value } else { ceiling };
        let (backward, backward_done) = self.nearest_sum(Side::Backward, at, terms, rest);
        let quality = match (forward_done && backward_done, self.objective.takes_nearest()) {
            (false, _) => Quality::Cut,
            (true, false) => Quality::Relaxed,
            (true, true) => Quality::Exact,
        };
        Probe { bowl: self.combine(forward, backward), quality }
    }

    /// Asks the objective for the best partners, unless the cost reaches `ceiling`.
    pub(crate) fn probe_exact(&self, at: &Spot<D>, terms: &Terms<D>, ceiling: f64) -> Probe<D> {
        if self.objective.takes_nearest() {
            return self.probe_nearest(at, terms, ceiling);
        }
        let pairing = self.objective.pair(self, at, terms, ceiling);
        match pairing.abandoned_at {
            Some(bound) => Probe {
                bowl: self.combine(Paraboloid::constant(bound), Paraboloid::constant(0.0)),
                quality: Quality::Cut,
            },
            None => Probe { bowl: self.measure(at, terms, &pairing), quality: Quality::Exact },
        }
    }

    /// Probes outside the box for which `terms` were narrowed. The value is at most what any
    /// matching costs at `at` that is optimal somewhere in that box.
    ///
    /// Where terms take their nearest point, such a matching keeps to the shortlists, so the probe
    /// may too. Any other objective may need partners beyond them, and relies on being given the
    /// true nearest points. Restricted terms have no shortlists, and their choices serve as well.
    pub(crate) fn probe_outside(&self, at: &Spot<D>, terms: &Terms<D>, ceiling: f64) -> Probe<D> {
        let mut terms = terms.clone();
        if !self.objective.takes_nearest() {
            terms.forget_shortlists();
        }
        self.probe_exact(at, &terms, ceiling)
    }

    /// Bounds the cost in a box in which each of `terms` has one candidate, by a single probe.
    ///
    /// Why it is a bound: wherever no term pays the cap, nearest neighbours cost exactly the
    /// paraboloid of those pairs.
    pub(crate) fn bound_of_one_matching(&self, shifts: &ShiftBox<D>, terms: &Terms<D>) -> f64 {
        let Probe { bowl, quality } = self.probe_nearest(&shifts.centre(), terms, f64::INFINITY);
        if quality == Quality::Cut || bowl.value() >= self.limit {
            return 0.0;
        }
        let bottom = bowl.bottom(&shifts.centred());
        let error = self.rounding() * (bowl.value() + terms.pairable() * shifts.squared_radius());
        (bottom.support.at(&bottom.offset) - error).min(self.limit)
    }

    /// The sum over one side, and whether it is whole. Any part of it is a lower bound.
    fn nearest_sum(
        &self,
        side: Side,
        at: &Spot<D>,
        terms: &Terms<D>,
        ceiling: f64,
    ) -> (Paraboloid<D>, bool) {
        let ((own, other), shift, slots) = (self.sets(side), Self::shift(side, at), terms.of(side));
        let add_run = |mut sum: Paraboloid<D>, run: Range<usize>, ceiling: f64| {
            if self.is_hasty(&run) {
                return (sum, false);
            }
            let mut sieve = Sieve::new(self, side, &ShiftBox::at(*at), terms, &run);
            for position in run {
                if sum.value >= ceiling {
                    return (sum, false);
                }
                let spot = shift.plus(&own.points()[slots[position] as usize]);
                match sieve.nearest(position, &spot) {
                    Some(hit) => {
                        sum = sum.plus(&Paraboloid::of_pair(
                            spot.offset_from(&other.points()[hit.slot as usize]),
                        ))
                    }
                    None => sum.value += self.limit,
                }
            }
            (sum, true)
        };
        let mut waves = waves(slots.len());
        let first = waves.next().unwrap_or(0..0);
        let (mut sum, mut whole) = add_run(self.fixed_part(side, at, terms), first, ceiling);
        while whole && let Some(wave) = waves.next() {
            let room = ceiling - sum.value;
            for (run, run_whole) in
                by_runs(wave, |run| add_run(Paraboloid::constant(0.0), run, room))
            {
                (sum, whole) = (sum.plus(&run), whole && run_whole);
            }
        }
        (sum, whole)
    }
}
