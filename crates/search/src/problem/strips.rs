//! Shrinks a box that is large against the cap to where enough pairs agree, in one pass.
//!
//! Why it is a bound: a pair saves the square of the cap less its squared length, and its length is
//! at least that along one axis. So along each axis, a histogram of where the possible pairs would
//! coincide bounds what all of them together save in each strip of the box.

use shiftmatch_geometry::index::Cuboid;

use super::{Problem, Side, Terms};
use crate::shift_box::ShiftBox;

const STRIPS: usize = 128;

/// With fewer terms, halving the box is quicker. Tests have few.
const FEWEST_TERMS: usize = if cfg!(test) { 3 } else { 256 };

/// Far more than the rounding error of an offset or a saving, as a share of what goes into it.
const MARGIN: f64 = 1e-9;

/// The possible pairs of one side.
struct Histograms<const D: usize> {
    /// How many coincide in each strip across each axis. The outer strips are endless.
    pairs: [[u32; STRIPS]; D],
    /// How many terms may have any partner.
    unlisted: usize,
}

impl<const D: usize> Problem<'_, D> {
    /// The part of `shifts` in which the cost can be below `threshold`, if there is one. The
    /// `terms` have been narrowed to it.
    pub(crate) fn shrink(
        &self,
        shifts: &ShiftBox<D>,
        terms: &Terms<D>,
        threshold: f64,
    ) -> Option<ShiftBox<D>> {
        if terms.len() < FEWEST_TERMS || terms.pairable() > terms.len() as f64 {
            return Some(*shifts);
        }
        let sides = Side::BOTH.map(|side| self.histograms(side, shifts, terms));
        let mut part: Cuboid<D> = shifts.centred();
        for k in (0..D).filter(|&k| shifts.sides()[k] > 0.0) {
            let (start, width) = (part.min[k], shifts.sides()[k] / STRIPS as f64);
            let savings = self.savings_by_distance(width);
            let is_low = |&strip: &usize| {
                let cost = |side: Side| {
                    let saving = sides[side as usize].most_saved(k, strip, &savings);
                    self.terms.of(side).len() as f64 * self.limit - saving * (1.0 + MARGIN)
                };
                self.gap_bound(Side::BOTH.map(cost)) < threshold
            };
            let (first, last) = ((0..STRIPS).find(is_low)?, (0..STRIPS).rfind(is_low)?);
            part.min[k] = start + (first as f64 - MARGIN) * width;
            part.max[k] = start + (last as f64 + 1.0 + MARGIN) * width;
        }
        Some(shifts.part(&shifts.centre(), &part))
    }

    fn histograms(&self, side: Side, shifts: &ShiftBox<D>, terms: &Terms<D>) -> Histograms<D> {
        let ((own, other), shift) = (self.sets(side), Self::shift(side, &shifts.centre()));
        let scale = shifts.sides().map(|length| -side.sign() * STRIPS as f64 / length);
        let mut histograms = Histograms { pairs: [[0; STRIPS]; D], unlisted: 0 };
        for (position, &slot) in terms.of(side).iter().enumerate() {
            let (spot, shortlist) =
                (shift.plus(&own.points()[slot as usize]), terms.shortlist(side, position));
            histograms.unlisted += usize::from(shortlist.is_empty());
            for &partner in shortlist {
                let residual = spot.offset_from(&other.points()[partner as usize]);
                for k in 0..D {
                    let strip = (residual[k] * scale[k] + 0.5 * STRIPS as f64) as usize;
                    histograms.pairs[k][strip.min(STRIPS - 1)] += 1;
                }
            }
        }
        histograms
    }

    /// The most that a pair saves 0, 1, 2... strips of this `width` away from its own.
    fn savings_by_distance(&self, width: f64) -> Vec<f64> {
        let saving = |strips: usize| self.limit - (strips.saturating_sub(1) as f64 * width).powi(2);
        (0..STRIPS)
            .map(saving)
            .take_while(|&saving| saving > -MARGIN * self.limit)
            .map(|saving| saving + MARGIN * self.limit)
            .collect()
    }
}

impl<const D: usize> Histograms<D> {
    fn most_saved(&self, axis: usize, strip: usize, savings: &[f64]) -> f64 {
        let near = strip.saturating_sub(savings.len() - 1)..STRIPS.min(strip + savings.len());
        let saved = |own: usize| f64::from(self.pairs[axis][own]) * savings[own.abs_diff(strip)];
        near.map(saved).sum::<f64>() + self.unlisted as f64 * savings[0]
    }
}
