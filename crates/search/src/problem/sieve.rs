//! Candidates for the terms of a large pattern with a small cap, without a search for each.
//!
//! Consecutive terms are close together. For a group of them, one range query finds the few points
//! that any can reach. Each axis is cut into strips, with a bit mask of the points that come within
//! the cap of each, and the candidates of a term are the bits that all its strips have.

use std::array::from_fn;
use std::ops::Range;

use shiftmatch_geometry::index::{Cuboid, Hit, Spot, Tree};

use super::{Problem, Side, Terms};
use crate::shift_box::ShiftBox;

/// The masks of a group, which its axes share.
const MASKS: usize = 96;

/// The most points that a group may reach: one for each bit of a mask.
const CAPACITY: usize = u64::BITS as usize;

const LARGEST_GROUP: usize = 48;

/// Where a group this small reaches too many points, the tree is quicker.
const SMALLEST_GROUP: usize = 6;

/// After that, this many terms are left to the tree.
const PAUSE: usize = 96;

/// A term with more candidates is left to the tree.
const MOST_CANDIDATES: usize = 12;

/// A side with fewer terms is left to the tree. Tests have few.
const FEWEST_TERMS: usize = if cfg!(test) { 4 } else { 128 };

/// Far more than the rounding error of an offset, as a share of the lengths that go into it.
const MARGIN: f64 = 1e-9;

/// Serves the terms of one run, in order.
pub(super) struct Sieve<'a, const D: usize> {
    own: &'a Tree<D>,
    other: &'a Tree<D>,
    side: Side,
    terms: &'a Terms<D>,
    limit: f64,
    /// What moves the terms into the other set's frame.
    shifts: ShiftBox<D>,
    run_end: usize,
    /// The position after the present group, and the size of the next.
    group_end: usize,
    group_size: usize,
    group: Option<Group<D>>,
    list: [u32; MOST_CANDIDATES],
}

struct Group<const D: usize> {
    /// The lowest corner of the terms, and the strips to the unit of length.
    corner: [f64; D],
    scale: [f64; D],
    /// Axis after axis, one for each strip and one past the last.
    masks: [u64; MASKS],
    /// The last is for points that are not kept.
    slots: [u32; CAPACITY + 1],
    len: usize,
}

impl<'a, const D: usize> Sieve<'a, D> {
    /// A sieve for the terms of `side` at the positions `run`, under the translations `shifts`.
    pub(super) fn new(
        problem: &Problem<'a, D>,
        side: Side,
        shifts: &ShiftBox<D>,
        terms: &'a Terms<D>,
        run: &Range<usize>,
    ) -> Self {
        let (own, other) = problem.sets(side);
        let pays = problem.limit.is_finite()
            && !terms.has_shortlists()
            && !terms.is_sample
            && terms.of(side).len() >= FEWEST_TERMS;
        Self {
            own,
            other,
            side,
            terms,
            limit: problem.limit,
            shifts: if side == Side::Forward { *shifts } else { shifts.negated() },
            run_end: run.end,
            group_end: if pays { run.start } else { usize::MAX },
            group_size: LARGEST_GROUP / 2,
            group: None,
            list: [0; MOST_CANDIDATES],
        }
    }

    /// The slots of all points that the term at `position` can have within the cap, and perhaps a
    /// few more, in the order of their indices; unless they are many. A pile is there once.
    #[inline]
    pub(super) fn candidates(&mut self, position: usize) -> Option<&[u32]> {
        if position >= self.group_end {
            self.begin_group(position);
        }
        let group = self.group.as_ref()?;
        let point = &self.own.points()[self.terms.of(self.side)[position] as usize];
        let strips = (0..D).map(|k| group.masks[group.strip(k, point[k] - group.corner[k])]);
        let (mut mask, mut len) = (strips.fold(u64::MAX, |all, mask| all & mask), 0);
        while mask != 0 {
            *self.list.get_mut(len)? = group.slots[mask.trailing_zeros() as usize];
            (mask, len) = (mask & (mask - 1), len + 1);
        }
        if len > 1 {
            self.list[..len].sort_unstable_by_key(|&slot| self.other.indices()[slot as usize]);
        }
        Some(&self.list[..len])
    }

    /// The nearest point within the cap for the term at `position`, which has been moved to `spot`.
    #[inline]
    pub(super) fn nearest(&mut self, position: usize, spot: &Spot<D>) -> Option<Hit> {
        let Self { other, side, terms, limit, .. } = *self;
        match self.candidates(position) {
            Some([]) => None,
            found => other.nearest_among(
                spot,
                limit,
                found.unwrap_or_else(|| terms.shortlist(side, position)),
            ),
        }
    }

    fn begin_group(&mut self, position: usize) {
        loop {
            self.group_end = self.run_end.min(position + self.group_size);
            self.group = self.gather(&self.terms.of(self.side)[position..self.group_end]);
            if let Some(group) = &self.group {
                self.group_size = (self.group_size * CAPACITY / (2 * group.len + 1))
                    .clamp(self.group_size, LARGEST_GROUP);
                return;
            }
            if self.group_size <= SMALLEST_GROUP {
                self.group_end = position + PAUSE;
                return;
            }
            self.group_size /= 2;
        }
    }

    /// The group of the terms in `slots`, unless they reach too many points.
    fn gather(&self, slots: &[u32]) -> Option<Group<D>> {
        let points = slots.iter().map(|&slot| Cuboid::at(self.own.points()[slot as usize]));
        let bounds = points.fold(Cuboid::EMPTY, |bounds, point| bounds.union(&point));
        let (sides, half, cap) = (bounds.sides(), self.shifts.centred().max, self.limit.sqrt());
        let reach: [f64; D] = from_fn(|k| (cap + half[k]) * (1.0 + MARGIN) + MARGIN * sides[k]);
        let scale = from_fn(|k| Group::<D>::STRIPS as f64 / (sides[k] + cap));
        let mut group = Group {
            corner: bounds.min,
            scale,
            masks: [0; MASKS],
            slots: [0; CAPACITY + 1],
            len: 0,
        };
        let origin = self.shifts.centre().moved(&bounds.min);
        let region = self.shifts.sweep(&bounds).grown(cap * (1.0 + MARGIN));
        let fits = self.other.all_leaves_in(&region, |first, points| {
            // Without branches: which points of a leaf are inside is not predictable.
            for (slot, point) in (first..).zip(points) {
                group.slots[group.len.min(CAPACITY)] = slot;
                group.len += usize::from(region.contains(&Cuboid::at(*point)));
            }
            group.len <= CAPACITY
        });
        fits.then_some(())?;
        for bit in 0..group.len {
            let point = &self.other.points()[group.slots[bit] as usize];
            group.mark(bit, origin.offset_from(point).map(|x| -x), &reach);
        }
        // So far a bit marks the strips at which a point's reach begins and ends. They cancel by
        // the end of each axis.
        (1..MASKS).for_each(|strip| group.masks[strip] ^= group.masks[strip - 1]);
        Some(group)
    }
}

impl<const D: usize> Group<D> {
    const STRIPS: usize = MASKS / D - 1;

    /// The mask of the strip at `offset` from the corner, or the nearest. It never falls as the offset rises.
    #[inline]
    fn strip(&self, axis: usize, offset: f64) -> usize {
        let strip = ((offset * self.scale[axis]) as i32).clamp(0, Self::STRIPS as i32 - 1);
        axis * (Self::STRIPS + 1) + strip as usize
    }

    /// Gives a `bit` to the point that a term at `offset` from the corner would meet.
    #[inline]
    fn mark(&mut self, bit: usize, offset: [f64; D], reach: &[f64; D]) {
        for k in 0..D {
            let (first, last) =
                (self.strip(k, offset[k] - reach[k]), self.strip(k, offset[k] + reach[k]));
            self.masks[first] ^= 1 << bit;
            self.masks[last + 1] ^= 1 << bit;
        }
    }
}
