//! The few points that can be nearest to a query anywhere in a small box.

use std::hint::select_unpredictable;

use smallvec::SmallVec;

use super::cuboid::{greater, lesser, positive};
use super::{Cuboid, Hit, LEAF_SIZE, Spot, Tree};

/// A longer list would be no faster to scan than the tree is to search.
const LONGEST: usize = 24;

/// The positions that a query can take: `centre ± half`.
#[derive(Clone, Copy, Debug)]
pub struct Sweep<const D: usize> {
    /// The middle of the box.
    pub centre: Spot<D>,
    /// Half of each side.
    pub half: [f64; D],
}

impl<const D: usize> Sweep<D> {
    /// The squared distance from the box to `bounds`.
    #[inline]
    fn nearest(&self, bounds: &Cuboid<D>) -> f64 {
        let (past, before) =
            (self.centre.offset_from(&bounds.max), self.centre.offset_from(&bounds.min));
        (0..D)
            .map(|k| positive(greater(past[k], -before[k]) - self.half[k]))
            .fold(0.0, |sum, gap| sum + gap * gap)
    }

    /// The least and the greatest squared distance from the box to `point`.
    #[inline]
    fn range(&self, point: &[f64; D]) -> (f64, f64) {
        let offset = self.centre.offset_from(point);
        (0..D).fold((0.0, 0.0), |(near, far), k| {
            let (least, most) =
                (positive(offset[k].abs() - self.half[k]), offset[k].abs() + self.half[k]);
            (near + least * least, far + most * most)
        })
    }

    /// Whether the whole box is clearly on the side of `leader` of the bisector with `other`.
    #[inline]
    fn prefers(&self, leader: &[f64; D], other: &[f64; D], reach: f64) -> bool {
        let swing: f64 = (0..D).map(|k| self.half[k] * (leader[k] - other[k]).abs()).sum();
        self.centre.squared_distance(other) - self.centre.squared_distance(leader) - 2.0 * swing
            > 1e-12 * reach
    }
}

/// The state of one query.
struct Draft {
    /// The least squared distance from the box to a point so far.
    gap: f64,
    /// No position in the box is farther than this from `leader`, or this is the limit.
    reach: f64,
    leader: Option<u32>,
    /// Slots and their least squared distances.
    found: SmallVec<[(u32, f64); 2 * LONGEST]>,
}

impl Draft {
    #[inline]
    fn consider<const D: usize>(
        &mut self,
        sweep: &Sweep<D>,
        points: &[[f64; D]],
        slots: impl Iterator<Item = u32>,
    ) {
        // Without branches: whether a point is kept is not predictable.
        let (mut batch, mut len, mut leader) = ([(0, 0.0); LONGEST + 1], 0, u32::MAX);
        for slot in slots {
            let (near, far) = sweep.range(&points[slot as usize]);
            leader = select_unpredictable(far < self.reach, slot, leader);
            (self.gap, self.reach) = (lesser(near, self.gap), lesser(far, self.reach));
            batch[len] = (slot, near);
            len += usize::from(near <= self.reach);
        }
        self.leader = if leader == u32::MAX { self.leader } else { Some(leader) };
        if self.found.len() <= LONGEST {
            self.found.extend_from_slice(&batch[..len]);
        }
    }
}

impl<const D: usize> Tree<D> {
    /// Returns the squared distance from `sweep` to the nearest point, or `limit` if that is less.
    ///
    /// Appends to `list` the slots of all points that are nearest, and nearer than `limit`,
    /// somewhere in the box, and perhaps a few more; or nothing, if there are many. `among` is such
    /// a list for a box around this one, or empty.
    #[inline]
    pub fn shortlist(
        &self,
        sweep: &Sweep<D>,
        limit: f64,
        among: &[u32],
        list: &mut Vec<u32>,
    ) -> f64 {
        if let [only] = *among {
            let gap = sweep.range(&self.points[only as usize]).0;
            list.extend((gap < limit).then_some(only));
            return lesser(gap, limit);
        }
        let mut draft = Draft { gap: limit, reach: limit, leader: None, found: SmallVec::new() };
        if among.is_empty() {
            self.search(
                limit,
                |bounds| sweep.nearest(bounds),
                |leaf| {
                    draft.consider(sweep, &self.points, leaf.sites().0.map(|slot| slot as u32));
                    // Once the list is too long only the gap is wanted, and none is below 0.
                    if draft.found.len() <= LONGEST { draft.reach } else { draft.gap.next_down() }
                },
            );
        } else {
            draft.consider(sweep, &self.points, among.iter().copied());
        }
        if draft.found.len() <= LONGEST {
            let beaten = |slot: u32| {
                let point = |slot: u32| &self.points[slot as usize];
                draft.leader.is_some_and(|leader| {
                    leader != slot && sweep.prefers(point(leader), point(slot), draft.reach)
                })
            };
            let kept = draft
                .found
                .iter()
                .filter(|&&(slot, near)| near <= draft.reach && near < limit && !beaten(slot));
            list.extend(kept.map(|&(slot, _)| slot));
        }
        draft.gap
    }

    /// [`Tree::nearest`], but for the choice among ties, given a shortlist that holds at `spot`.
    #[inline]
    pub fn nearest_among(&self, spot: &Spot<D>, limit: f64, shortlist: &[u32]) -> Option<Hit> {
        let (mut least, mut nearest) = (limit, 0);
        for &slot in shortlist {
            let distance = spot.squared_distance(&self.points[slot as usize]);
            nearest = select_unpredictable(distance < least, slot, nearest);
            least = lesser(distance, least);
        }
        // Only the tree knows the size of a pile.
        let may_be_pile =
            self.points.get(nearest as usize + LEAF_SIZE) == Some(&self.points[nearest as usize]);
        if shortlist.is_empty() || may_be_pile {
            return self.nearest(spot, limit);
        }
        (least < limit).then_some(Hit { squared_distance: least, slot: nearest, copies: 1 })
    }
}
