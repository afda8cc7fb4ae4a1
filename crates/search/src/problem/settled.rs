//! Terms that keep one partner throughout a box, added up once and for all.
//!
//! Their cost is one paraboloid there, so the box and all its parts need not look at them again.

use std::sync::atomic::{AtomicU8, Ordering};

use shiftmatch_geometry::index::{Cuboid, Spot};

use super::{Problem, Side};
use crate::paraboloid::Paraboloid;
use crate::shift_box::{ShiftBox, square};

/// Each move to the apex gains the precision of an `f64`, and a translation has twice that.
const MOST_MOVES: usize = 3;

/// The cost of some fixed pairs.
#[derive(Clone, Copy, Debug)]
pub(super) struct Settled<const D: usize> {
    /// A translation at which they cost at most twice their least. Seen from there, the parts of
    /// the paraboloid never cancel, so its value is as precise as a sum over the pairs.
    origin: Spot<D>,
    cost: Paraboloid<D>,
}

impl<const D: usize> Settled<D> {
    /// The pairs whose cost around any translation is given by `measure`.
    fn new(start: &Spot<D>, measure: impl Fn(&Spot<D>) -> Paraboloid<D>) -> Self {
        let mut settled = Self { origin: *start, cost: measure(start) };
        for _ in 0..MOST_MOVES {
            let Self { origin, cost } = settled;
            if 2.0 * cost.at(&cost.apex()) >= cost.value {
                break;
            }
            let origin = origin.moved(&cost.apex());
            settled = Self { origin, cost: measure(&origin) };
        }
        settled
    }

    /// All of `parts` together, if there are any.
    pub(super) fn sum(parts: &[Self]) -> Option<Self> {
        let add = |at: &Spot<D>| {
            parts.iter().fold(Paraboloid::constant(0.0), |sum, part| sum.plus(&part.around(at)))
        };
        parts.first().map(|first| Self::new(&first.origin, add))
    }

    /// How many pairs there are.
    pub(super) fn count(&self) -> usize {
        self.cost.curvature as usize
    }

    /// Their cost around the translation `at`.
    pub(super) fn around(&self, at: &Spot<D>) -> Paraboloid<D> {
        self.cost.seen_from(&at.minus(&self.origin))
    }

    /// Their least cost in `shifts`.
    pub(super) fn least_in(&self, shifts: &ShiftBox<D>) -> f64 {
        self.cost.at(&shifts.seen_from(&self.origin).clamp(self.cost.apex()))
    }
}

/// For each pattern point, whether it is [`ALONE`], once that has been asked.
pub(super) struct Solitude(Vec<AtomicU8>);

const UNKNOWN: u8 = 0;
const ALONE: u8 = 1;
const CROWDED: u8 = 2;

impl Solitude {
    pub(super) fn unknown(len: usize) -> Self {
        Self((0..len).map(|_| AtomicU8::new(UNKNOWN)).collect())
    }
}

impl<const D: usize> Problem<'_, D> {
    /// The cost of `pairs` of `side`, each a term's slot and its partner's, if there are any.
    pub(super) fn settle_pairs(
        &self,
        side: Side,
        pairs: &[[u32; 2]],
        near: &Spot<D>,
    ) -> Option<Settled<D>> {
        let (own, other) = self.sets(side);
        let measure = |at: &Spot<D>| {
            let shift = Self::shift(side, at);
            let sum = pairs.iter().fold(Paraboloid::constant(0.0), |sum, &[term, partner]| {
                let spot = shift.plus(&own.points()[term as usize]);
                sum.plus(&Paraboloid::of_pair(spot.offset_from(&other.points()[partner as usize])))
            });
            side.turn(sum)
        };
        (!pairs.is_empty()).then(|| Settled::new(near, measure))
    }

    /// Whether the term in `slot` gets its nearest point at every translation.
    ///
    /// Two points can want one partner only if both are within the cap of it, and so within twice
    /// the cap of each other.
    #[inline]
    pub(super) fn is_uncontested(&self, slot: u32) -> bool {
        let Some(known) = self.solitude.0.get(slot as usize) else {
            return false;
        };
        if known.load(Ordering::Relaxed) == UNKNOWN {
            let (point, reach) =
                (self.pattern.points()[slot as usize], 2.0 * (1.0 + 1e-9) * self.limit.sqrt());
            let mut near = 0;
            let is_alone =
                self.pattern.all_leaves_in(&Cuboid::at(point).grown(reach), |_, points| {
                    let is_near = |other: &&[f64; D]| {
                        square::<D>(&std::array::from_fn(|k| other[k] - point[k])) <= reach * reach
                    };
                    near += points.iter().filter(is_near).count();
                    near <= 1
                });
            // A pile is shown as one point, and lies in consecutive slots.
            let has_twin = [slot.wrapping_sub(1), slot + 1]
                .iter()
                .any(|&other| self.pattern.points().get(other as usize) == Some(&point));
            known.store(if is_alone && !has_twin { ALONE } else { CROWDED }, Ordering::Relaxed);
        }
        known.load(Ordering::Relaxed) == ALONE
    }
}
