//! What each term can do within one box of translations.
//!
//! Why the sum of the gaps is a bound: no term pays less than the squared distance between the box
//! that its point sweeps and the nearest point of the other set.

use std::array::from_fn;
use std::ops::Range;

use shiftmatch_geometry::index::{Spot, Sweep};

use super::patch::Patch;
use super::settled::Settled;
use super::sieve::Sieve;
use super::terms::{Shortlists, by_runs, waves};
use super::{Problem, Side, Terms};
use crate::paraboloid::Paraboloid;
use crate::shift_box::{ShiftBox, square};

/// Fewer terms than this are quicker to look at than to cull.
const FEW_TERMS: usize = 64;

/// Fewer terms than this are quicker to look at than to settle. Tests have few.
const FEWEST_TO_SETTLE: usize = if cfg!(test) { 3 } else { 64 };

/// Some terms of one side that can pair, and the sum of the gaps of all that were looked at and
/// not settled.
#[derive(Default)]
struct Narrowed<const D: usize> {
    slots: Vec<u32>,
    shortlists: Shortlists,
    settled: Vec<Settled<D>>,
    gaps: f64,
    /// How many of them sweep over a point.
    touching: usize,
}

impl<const D: usize> Narrowed<D> {
    fn append(&mut self, next: Self) {
        if self.slots.is_empty() {
            (self.slots, self.shortlists) = (next.slots, next.shortlists);
        } else {
            let Shortlists { ends, items } = &mut self.shortlists;
            ends.extend(next.shortlists.ends.iter().map(|end| items.len() + end));
            items.extend(next.shortlists.items);
            self.slots.extend(next.slots);
        }
        self.settled.extend(next.settled);
        self.gaps += next.gaps;
    }
}

impl<const D: usize> Problem<'_, D> {
    /// The terms that come within the cap of the other set's bounding box under `shifts`. Unlike
    /// [`Problem::narrow`], this does not look at the rest, which may be nearly all.
    pub(crate) fn terms_in_range(&self, shifts: &ShiftBox<D>) -> Terms<D> {
        if self.limit.is_infinite() || self.terms.len() < FEW_TERMS {
            return self.terms.clone();
        }
        Terms::new(Side::BOTH.map(|side| {
            let ((own, other), mut slots) = (self.sets(side), Vec::new());
            if !self.terms.of(side).is_empty() {
                let back = if side == Side::Forward { shifts.negated() } else { *shifts };
                let range = back.sweep(&other.bounds()).grown(self.limit.sqrt() * (1.0 + 1e-9));
                own.for_each_in(&range, |_, found| slots.extend(found));
            }
            slots
        }))
    }

    /// The residual at the translation `at` of every pair that a cheapest matching can have in the
    /// box for which `terms` were narrowed, if their lists tell. Settled pairs are all there
    /// together, so their mean stands for them.
    pub(crate) fn possible_residuals(
        &self,
        at: &Spot<D>,
        terms: &Terms<D>,
    ) -> Option<Vec<[f64; D]>> {
        let (mut residuals, mut wanted) = (Vec::new(), Vec::new());
        for side in Side::BOTH {
            let ((own, other), shift) = (self.sets(side), Self::shift(side, at));
            let settled = terms.settled(side).map(|settled| settled.around(at));
            residuals.extend(settled.map(|cost| cost.apex().map(|x| -x)));
            for (position, &slot) in terms.of(side).iter().enumerate() {
                let (spot, before) = (shift.plus(&own.points()[slot as usize]), wanted.len());
                wanted.extend_from_slice(terms.shortlist(side, position));
                wanted.extend(terms.choices(position).iter().map(|site| site.slot));
                let partners = Some(&wanted[before..]).filter(|partners| !partners.is_empty())?;
                residuals.extend(partners.iter().map(|&slot| {
                    spot.offset_from(&other.points()[slot as usize]).map(|x| side.sign() * x)
                }));
            }
        }
        if self.objective.takes_nearest() || terms.are_restricted() {
            return Some(residuals);
        }
        // Terms that never want the same point all get their nearest, whatever the objective.
        wanted.sort_unstable();
        wanted.is_sorted_by(|a, b| a < b).then_some(residuals)
    }

    /// Drops the terms that pay the cap throughout `shifts`, settles those that keep one partner
    /// there, gives the others shortlists that hold there, and bounds the cost there.
    /// It returns the terms as they are once the bound reaches `ceiling`.
    pub(crate) fn narrow(
        &self,
        shifts: &ShiftBox<D>,
        terms: &Terms<D>,
        ceiling: f64,
    ) -> (Terms<D>, f64) {
        self.count_probe();
        let narrowed = |side| self.narrow_side(side, shifts, terms, ceiling);
        let sides =
            narrowed(Side::Forward).and_then(|forward| Ok([forward, narrowed(Side::Backward)?]));
        let sides = match sides {
            Ok(sides) => sides,
            Err(bound) => return (terms.clone(), bound),
        };
        let settled = sides.each_ref().map(|side| Settled::sum(&side.settled));
        let least = |side: usize| settled[side].map_or(0.0, |sum| sum.least_in(shifts));
        let bound = self.gap_bound(from_fn(|side| sides[side].gaps + least(side)));
        let [forward, backward] = sides;
        let shortlists = [forward.shortlists, backward.shortlists];
        (terms.narrowed([forward.slots, backward.slots], shortlists, settled), bound)
    }

    /// The terms of one side narrowed, or a bound from some of them that reaches `ceiling`.
    fn narrow_side(
        &self,
        side: Side,
        shifts: &ShiftBox<D>,
        terms: &Terms<D>,
        ceiling: f64,
    ) -> Result<Narrowed<D>, f64> {
        let settles = self.terms.len() >= FEWEST_TO_SETTLE && shifts.squared_radius() < self.limit;
        let least =
            |parts: &[Settled<D>]| parts.iter().map(|part| part.least_in(shifts)).sum::<f64>();
        let settled = Vec::from_iter(terms.settled(side).copied());
        let mut all = Narrowed { gaps: self.left_out(side, terms), settled, ..Narrowed::default() };
        let (mut sum, mut runs) = (all.gaps + least(&all.settled), Vec::new());
        for wave in waves(terms.of(side).len()) {
            if sum * (1.0 - self.rounding()) >= ceiling {
                return Err(sum * (1.0 - self.rounding()));
            }
            for run in by_runs(wave, |run| self.narrow_run(side, shifts, terms, run, 1, settles)) {
                sum += run.gaps + least(&run.settled);
                runs.push(run);
            }
        }
        runs.into_iter().for_each(|run| all.append(run));
        Ok(all)
    }

    /// The bound of [`Problem::narrow`] from at most `count` terms of each side, and whether most
    /// of the forward ones sweep over a scene point.
    pub(crate) fn sample_gaps(&self, shifts: &ShiftBox<D>, count: usize) -> (f64, bool) {
        let [(forward, sampled), (backward, _)] = Side::BOTH.map(|side| {
            let len = self.terms.of(side).len();
            let step = len.div_ceil(count).max(1);
            (self.narrow_run(side, shifts, &self.terms, 0..len, step, false), len.div_ceil(step))
        });
        (self.gap_bound([forward.gaps, backward.gaps]), 2 * forward.touching > sampled)
    }

    /// A bound on the cost, given one on the sum over each side.
    pub(super) fn gap_bound(&self, gaps: [f64; 2]) -> f64 {
        self.combine(Paraboloid::constant(gaps[0]), Paraboloid::constant(gaps[1])).value()
            * (1.0 - self.rounding())
    }

    fn narrow_run(
        &self,
        side: Side,
        shifts: &ShiftBox<D>,
        terms: &Terms<D>,
        run: Range<usize>,
        step: usize,
        settles: bool,
    ) -> Narrowed<D> {
        let ((own, other), shift) = (self.sets(side), Self::shift(side, &shifts.centre()));
        let half = shifts.covering_half();
        let len = run.len() / step;
        let shortlists =
            Shortlists { ends: Vec::with_capacity(len), items: Vec::with_capacity(2 * len) };
        let mut narrowed =
            Narrowed { slots: Vec::with_capacity(len), shortlists, ..Narrowed::default() };
        let is_fresh = side == Side::Forward
            && terms.of(side).len() == self.pattern.points().len()
            && !terms.has_shortlists();
        let patch = is_fresh.then(|| Patch::new(self, shifts)).flatten();
        let is_hasty = self.is_hasty(&run);
        let (mut sieve, mut pairs) = (Sieve::new(self, side, shifts, terms, &run), Vec::new());
        for position in run.step_by(step) {
            let slot = terms.of(side)[position];
            let sweep = Sweep { centre: shift.plus(&own.points()[slot as usize]), half };
            let list = &mut narrowed.shortlists.items;
            let before = list.len();
            let near = patch.as_ref().and_then(|patch| patch.candidates(position));
            let found = match &near {
                Some((found, len)) => Some(&found[..*len]),
                None if step == 1 && !is_hasty => sieve.candidates(position),
                None => None,
            };
            let gap = match found {
                Some([]) => self.limit,
                Some(found) => other.shortlist(&sweep, self.limit, found, list),
                None if is_hasty => 0.0,
                None => other.shortlist(&sweep, self.limit, terms.shortlist(side, position), list),
            };
            if settles
                && let [only] = list[before..]
                && self.keeps_partner(slot, &sweep, &other.points()[only as usize])
            {
                list.pop();
                pairs.push([slot, only]);
                continue;
            }
            narrowed.gaps += gap;
            narrowed.touching += usize::from(gap == 0.0);
            if gap < self.limit {
                narrowed.slots.push(slot);
                narrowed.shortlists.ends.push(narrowed.shortlists.items.len());
            }
        }
        narrowed.settled.extend(self.settle_pairs(side, &pairs, &shifts.centre()));
        narrowed
    }

    /// Whether the term in `slot` is paired with its `only` candidate throughout its `sweep`.
    #[inline]
    fn keeps_partner(&self, slot: u32, sweep: &Sweep<D>, only: &[f64; D]) -> bool {
        let offset = sweep.centre.offset_from(only);
        let farthest = square::<D>(&from_fn(|k| offset[k].abs() + sweep.half[k]));
        farthest * (1.0 + 1e-12) < self.limit
            && (self.objective.takes_nearest() || self.is_uncontested(slot))
    }
}
