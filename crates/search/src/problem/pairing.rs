//! Explicit partners for the terms, and what follows from them.

use std::array::from_fn;

use shiftmatch_geometry::index::{Hit, Spot, two_product, two_sum};

use super::sieve::Sieve;
use super::terms::by_runs;
use super::{Problem, Side, Sums, Terms};
use crate::paraboloid::{Bowl, Paraboloid};
use crate::shift_box::ShiftBox;
use crate::{Fit, Pair, Translation};

/// The partner of a term that pays the cap.
pub const UNPAIRED: u32 = u32::MAX;

/// A partner for each of some [`Terms`].
#[derive(Clone, Debug, PartialEq)]
pub struct Pairing {
    /// For the forward and the backward terms, a slot of the other set or [`UNPAIRED`].
    pub partners: [Vec<u32>; 2],
    /// `None` if the partners are the best. Otherwise they are merely allowed, and the best cost
    /// is at least this.
    pub abandoned_at: Option<f64>,
}

impl<const D: usize> Problem<'_, D> {
    /// Where the terms of `side` are at the translation `at`, in the other set's frame.
    pub fn positions(&self, side: Side, at: &Spot<D>, terms: &Terms<D>) -> Vec<Spot<D>> {
        let (points, shift) = (self.sets(side).0.points(), Self::shift(side, at));
        terms.of(side).iter().map(|&slot| shift.plus(&points[slot as usize])).collect()
    }

    /// The nearest point within the cap for each of the terms of `side`, and whether they are: once
    /// the search is to stop, the remaining terms get a point that is merely near.
    pub fn nearest_hits(
        &self,
        side: Side,
        at: &Spot<D>,
        terms: &Terms<D>,
    ) -> (Vec<Option<Hit>>, bool) {
        let ((own, other), shift, slots) = (self.sets(side), Self::shift(side, at), terms.of(side));
        let runs = by_runs(0..slots.len(), |run| {
            let is_hasty = self.is_hasty(&run);
            let mut sieve = Sieve::new(self, side, &ShiftBox::at(*at), terms, &run);
            let hit = |position: usize| match shift.plus(&own.points()[slots[position] as usize]) {
                spot if is_hasty => other.nearby(&spot, self.limit),
                spot => sieve.nearest(position, &spot),
            };
            (run.map(hit).collect::<Vec<_>>(), is_hasty)
        });
        let mut hits = Vec::with_capacity(slots.len());
        runs.iter().for_each(|run| hits.extend_from_slice(&run.0));
        (hits, runs.iter().all(|run| !run.1))
    }

    /// Gives each of `terms` its nearest point within the cap.
    pub fn nearest_pairing(&self, at: &Spot<D>, terms: &Terms<D>) -> Pairing {
        let sides = Side::BOTH.map(|side| self.nearest_hits(side, at, terms));
        let abandoned_at = sides.iter().any(|(_, are_nearest)| !are_nearest).then_some(0.0);
        let partners = sides
            .map(|(hits, _)| hits.iter().map(|hit| hit.map_or(UNPAIRED, |hit| hit.slot)).collect());
        Pairing { partners, abandoned_at }
    }

    /// The cost of a pairing around the translation `at`.
    pub(crate) fn measure(&self, at: &Spot<D>, terms: &Terms<D>, pairing: &Pairing) -> Bowl<D> {
        let [forward, backward] =
            Side::BOTH.map(|side| self.measure_side(side, at, terms, pairing, self.limit));
        self.combine(forward, backward)
    }

    fn measure_side(
        &self,
        side: Side,
        at: &Spot<D>,
        terms: &Terms<D>,
        pairing: &Pairing,
        unpaired: f64,
    ) -> Paraboloid<D> {
        let ((own, other), shift) = (self.sets(side), Self::shift(side, at));
        let (slots, partners) = (terms.of(side), &pairing.partners[side as usize]);
        let term = |i: usize| match other.points().get(partners[i] as usize) {
            Some(partner) => Paraboloid::of_pair(
                shift.plus(&own.points()[slots[i] as usize]).offset_from(partner),
            ),
            None => Paraboloid::constant(unpaired),
        };
        let runs = by_runs(0..slots.len(), |run| {
            run.fold(Paraboloid::constant(0.0), |sum, i| sum.plus(&term(i)))
        });
        runs.iter().fold(self.fixed_part(side, at, terms), |sum, run| sum.plus(run))
    }

    /// The pattern slot and the scene slot of each pair that `side` has in a pairing of all terms.
    pub(crate) fn slot_pairs(
        side: Side,
        pairing: &Pairing,
    ) -> impl Iterator<Item = (usize, usize)> {
        let paired = pairing.partners[side as usize]
            .iter()
            .enumerate()
            .filter(|(_, partner)| **partner != UNPAIRED);
        paired.map(move |(own, &other)| {
            if side == Side::Forward { (own, other as usize) } else { (other as usize, own) }
        })
    }

    /// The mean of scene point minus pattern point over the pairs of `sides`. It is summed in
    /// doubled precision, so that a shift such as 0 or 2.5 comes out as exactly that.
    fn mean_difference(&self, sides: &[Side], pairing: &Pairing) -> Option<Spot<D>> {
        let (mut sum, mut count) = (Spot::new([0.0; D]), 0.0);
        for (pattern, scene) in sides.iter().flat_map(|&side| Self::slot_pairs(side, pairing)) {
            sum = sum
                .plus(&self.scene.points()[scene])
                .plus(&self.pattern.points()[pattern].map(|x| -x));
            count += 1.0;
        }
        (count > 0.0).then(|| {
            let sum: [(f64, f64); D] = from_fn(|k| two_sum(sum.high[k], sum.low[k]));
            let mean: [f64; D] = from_fn(|k| sum[k].0 / count);
            Spot::new(mean).plus(&from_fn(|k| {
                let (product, error) = two_product(mean[k], count);
                (sum[k].0 - product - error + sum[k].1) / count
            }))
        })
    }

    /// The translation in the window at which a pairing of all terms is cheapest, and that cost.
    /// A pairing without pairs stays at `from`.
    pub(crate) fn settle(&self, pairing: &Pairing, from: &Spot<D>) -> (Spot<D>, f64) {
        let bowl = |at: &Spot<D>| self.measure(at, &self.terms, pairing);
        let apex = |sides: &[Side]| {
            let at = self
                .window
                .clamp(&self.mean_difference(sides, pairing).unwrap_or(*from), &[0.0; D]);
            (at, bowl(&at))
        };
        if self.sums != Sums::Larger {
            let (at, bowl) = apex(&Side::BOTH);
            return (at, bowl.value());
        }
        // The apex of a sum is the answer if that sum is the larger one there.
        let (at, here) = apex(&[Side::Forward]);
        if here.first.value == here.value() {
            return (at, here.value());
        }
        let (mut at, mut here) = apex(&[Side::Backward]);
        if here.second.is_some_and(|backward| backward.value == here.value()) {
            return (at, here.value());
        }
        // The second step removes the rounding error of the first, which may be long.
        for _ in 0..2 {
            (at, _) = self.lowest_in_window(&here, &at);
            here = bowl(&at);
        }
        (at, here.value())
    }

    /// A pairing of all terms at the translation `at`, as callers see it.
    pub(crate) fn fit(&self, at: &Spot<D>, pairing: &Pairing) -> Fit {
        let pairs = |side: Side| {
            let ((own, other), slots) = (self.sets(side), &pairing.partners[side as usize]);
            let mut partners = vec![UNPAIRED; slots.len()];
            for (&index, &slot) in
                own.indices().iter().zip(slots).filter(|term| *term.1 != UNPAIRED)
            {
                partners[index as usize] = other.indices()[slot as usize];
            }
            let pair = |(own, other): (usize, u32)| match side {
                Side::Forward => Pair { pattern: own, scene: other as usize },
                Side::Backward => Pair { pattern: other as usize, scene: own },
            };
            partners.into_iter().enumerate().filter(|term| term.1 != UNPAIRED).map(pair).collect()
        };
        let paired =
            Side::BOTH.map(|side| self.measure_side(side, at, &self.terms, pairing, 0.0).value);
        Fit::new(
            Translation::from_components(&at.rounded()),
            self.measure(at, &self.terms, pairing).value(),
            paired[0] + paired[1],
            pairs(Side::Forward),
            (self.sums != Sums::Forward).then(|| pairs(Side::Backward)),
        )
    }
}
