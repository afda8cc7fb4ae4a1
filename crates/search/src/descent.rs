//! Iterative closest point: pair, move to the apex, repeat.

use std::array::from_fn;

use nalgebra::{SMatrix, SVector};
use shiftmatch_geometry::index::Spot;

use crate::problem::{Pairing, Problem, Side, UNPAIRED};
use crate::shift_box::square;

/// A move of less than this share of the length of a pair is rounding error.
const STILL: f64 = 1e-12;

/// A pairing of all terms, at the translation where it is cheapest.
#[derive(Clone, Debug)]
pub(crate) struct Landing<const D: usize> {
    pub(crate) at: Spot<D>,
    pub(crate) cost: f64,
    pub(crate) pairing: Pairing,
    /// Whether the pairing was made at `at`, but for rounding, and is the best there.
    is_still: bool,
    /// The rounds of pairing and moving that led here.
    pub(crate) iterations: u64,
}

impl<const D: usize> Landing<D> {
    pub(crate) fn has_pairs(&self) -> bool {
        Problem::<D>::slot_pairs(Side::Forward, &self.pairing).next().is_some()
    }
}

impl<const D: usize> Problem<'_, D> {
    /// One round. The pairing is the best at `from` unless that reaches `ceiling` or time is up.
    pub(crate) fn land(&self, from: &Spot<D>, ceiling: f64) -> Landing<D> {
        self.count_probe();
        let pairing = self.objective.pair(self, from, &self.terms, ceiling);
        let (at, cost) = self.settle(&pairing, from);
        let moved = self.terms.len() as f64 * square(&at.minus(from));
        let is_still = pairing.abandoned_at.is_none() && moved <= STILL * STILL * cost;
        Landing { at, cost, pairing, is_still, iterations: 1 }
    }

    /// The landing at `at` that pairs nothing. It needs a cap.
    pub(crate) fn land_unpaired(&self, at: &Spot<D>) -> Landing<D> {
        let partners = Side::BOTH.map(|side| vec![UNPAIRED; self.terms.of(side).len()]);
        let pairing = Pairing { partners, abandoned_at: Some(0.0) };
        Landing { at: *at, cost: self.unpaired_cost(), pairing, is_still: false, iterations: 0 }
    }

    /// Goes on for up to `rounds` rounds, while the cost falls. It may stall on a tie.
    ///
    /// The cost is a function of the pairing, so no pairing comes twice and the descent ends.
    pub(crate) fn descend(&self, mut landing: Landing<D>, rounds: u64) -> Landing<D> {
        for _ in 0..rounds {
            if landing.cost == 0.0 || landing.is_still || self.monitor.should_stop() {
                break;
            }
            let next = self.land(&landing.at, f64::INFINITY);
            let iterations = landing.iterations + 1;
            if next.cost >= landing.cost {
                return Landing { iterations, ..landing };
            }
            landing = Landing { iterations, ..next };
        }
        landing
    }

    /// Descends to a true local minimum, unless time is up first.
    pub(crate) fn descend_fully(&self, mut landing: Landing<D>) -> Landing<D> {
        loop {
            landing = self.descend(landing, u64::MAX);
            match self.step_off(&landing) {
                Some(lower) => landing = Landing { iterations: landing.iterations + 1, ..lower },
                None => return landing,
            }
        }
    }

    /// Looks for a lower landing from just beside this one.
    ///
    /// If a matching ties here and has its apex elsewhere, it falls along one of the directions of
    /// any frame, and a probe in that direction finds it or one that falls faster. Where two sums
    /// cross, the cost can fall only across their gradients, so the frame has one axis along them.
    fn step_off(&self, landing: &Landing<D>) -> Option<Landing<D>> {
        if landing.cost == 0.0 {
            return None;
        }
        let bowl = self.measure(&landing.at, &self.terms, &landing.pairing);
        let steepest = bowl
            .branches()
            .map(|branch| branch.pull)
            .max_by(|a, b| square(a).total_cmp(&square(b)));
        let mut frames = vec![SMatrix::identity()];
        frames.extend(steepest.filter(|_| bowl.second.is_some()).and_then(frame_along));
        let mut offsets = Vec::new();
        for length in self.step_lengths(landing) {
            for direction in frames.iter().flat_map(SMatrix::<f64, D, D>::column_iter) {
                offsets.extend([length, -length].map(|length| from_fn(|k| length * direction[k])));
            }
        }
        let offsets = offsets.iter().take_while(|_| !self.monitor.should_stop());
        let landings =
            offsets.map(|offset| self.land(&self.window.clamp(&landing.at, offset), f64::INFINITY));
        landings.into_iter().find(|next| next.cost < landing.cost)
    }

    /// A step long enough to break an exact tie. If the rounding of the coordinates is coarser,
    /// also one that crosses a basin which only that rounding has made.
    fn step_lengths(&self, landing: &Landing<D>) -> impl Iterator<Item = f64> + use<D> {
        let rms = (landing.cost / self.terms.len() as f64).sqrt();
        let points =
            Self::slot_pairs(Side::Forward, &landing.pairing).flat_map(|(pattern, scene)| {
                [self.pattern.points()[pattern], self.scene.points()[scene]]
            });
        let magnitude = shiftmatch_geometry::magnitude(points.flatten());
        let (fine, coarse) = (1e-9 * rms, (16.0 * f64::EPSILON * magnitude).min(1e-2 * rms));
        std::iter::once(fine).chain((coarse > fine).then_some(coarse))
    }
}

/// An orthonormal frame whose first axis is parallel to `direction`: a Householder reflection.
fn frame_along<const D: usize>(direction: [f64; D]) -> Option<SMatrix<f64, D, D>> {
    let mut normal = SVector::from(direction).try_normalize(0.0)?;
    normal[0] += 1f64.copysign(normal[0]);
    Some(SMatrix::identity() - normal * normal.transpose() * (2.0 / normal.norm_squared()))
}
