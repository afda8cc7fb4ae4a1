//! Candidates for all the points of a small pattern at once, by scanning instead of searching.
//!
//! A tree search mostly waits for mispredicted branches. When all terms of a box look at the same
//! hundred scene points, comparing every term with every one of those in vectors is much faster.

use std::array::from_fn;

use shiftmatch_geometry::index::{Cuboid, Spot};

use super::Problem;
use crate::lanes::vectorized;
use crate::shift_box::{ShiftBox, root, square};

/// The most scene points in a patch, so that a byte numbers them. The tree is faster for more.
const CAPACITY: usize = 256;

/// The most pattern points.
const MOST_TERMS: usize = 80;

/// How many nearest points each term keeps. The last only shows that the others are enough.
const KEPT: usize = 4;

/// Distances are right to well within this share of the patch's size.
const BLUR: f32 = 1e-4;

pub(super) struct Patch<const D: usize> {
    slots: [u32; CAPACITY],
    /// For each rank and term, the bits of a squared distance from the box's centre, which are in
    /// the order of the numbers, with the point's number in place of the last eight.
    nearest: [[u32; MOST_TERMS]; KEPT],
    /// How far each term can look without leaving the patch.
    room: [f32; MOST_TERMS],
    /// Half the diagonal of the box.
    radius: f32,
    cap: f32,
}

impl<const D: usize> Patch<D> {
    /// The patch for all forward terms under `shifts`, if it is small.
    pub(super) fn new(problem: &Problem<D>, shifts: &ShiftBox<D>) -> Option<Self> {
        let (pattern, bounds) = (problem.pattern.points(), problem.pattern.bounds());
        // Nearest points are seldom farther off than the pattern's points are from each other.
        let spacing = bounds.longest_side() / root(pattern.len() as f64, D as i32);
        if !(8..=MOST_TERMS).contains(&pattern.len()) || shifts.longest_side() >= 0.5 * spacing {
            return None;
        }
        let (cap, radius, middle) =
            (problem.limit.sqrt(), shifts.squared_radius().sqrt(), bounds.centre());
        let half: [f64; D] = from_fn(|k| {
            (bounds.max[k] - middle[k]).max(middle[k] - bounds.min[k])
                + (0.7 * spacing).min(cap)
                + 2.0 * radius
        });
        // Single precision needs offsets from the middle, scaled to about 1.
        let (origin, scale) = (shifts.centre().moved(&middle), square(&half).sqrt().recip());
        let (slots, scene) = gather(problem, &origin, half, scale)?;
        let (mut terms, mut room) = ([[0.0; MOST_TERMS]; D], [f32::INFINITY; MOST_TERMS]);
        for (term, point) in pattern.iter().enumerate() {
            for k in 0..D {
                terms[k][term] = ((point[k] - middle[k]) * scale) as f32;
                room[term] = room[term].min((half[k] * scale) as f32 - terms[k][term].abs());
            }
        }
        let mut nearest = [[f32::INFINITY.to_bits(); MOST_TERMS]; KEPT];
        vectorized(
            pulp::Arch::new(),
            #[inline(always)]
            || rank(&scene, &terms, pattern.len(), &mut nearest),
        );
        Some(Self {
            slots,
            nearest,
            room,
            radius: (radius * scale) as f32,
            cap: (cap * scale) as f32,
        })
    }

    /// The slots that may be nearest to a term, and within the cap, somewhere in the box, and how
    /// many they are; unless there are many or some may lie outside the patch.
    ///
    /// Such a point is at most the box's diameter farther from its centre than the nearest is.
    #[inline]
    pub(super) fn candidates(&self, term: usize) -> Option<([u32; KEPT], usize)> {
        let keys: [u32; KEPT] = from_fn(|rank| self.nearest[rank][term]);
        let nearest = f32::from_bits(keys[0] & !0xff).sqrt();
        let reach = (nearest + self.radius).min(self.cap) + self.radius + BLUR;
        let len = keys.iter().filter(|&&key| key & !0xff <= (reach * reach).to_bits()).count();
        (len < KEPT && reach + BLUR <= self.room[term])
            .then(|| (keys.map(|key| self.slots[key as usize & 0xff]), len))
    }
}

/// The slots and the scaled offsets of the scene points within `half` of `origin`, if few.
fn gather<const D: usize>(
    problem: &Problem<D>,
    origin: &Spot<D>,
    half: [f64; D],
    scale: f64,
) -> Option<([u32; CAPACITY], Vec<[f32; D]>)> {
    let region =
        ShiftBox { min: *origin, max: *origin }.sweep(&Cuboid { min: half.map(|x| -x), max: half });
    let (mut slots, mut offsets, mut len) = ([0; CAPACITY], vec![[0.0; D]; CAPACITY], 0);
    let fits = problem.scene.all_leaves_in(&region, |first, points| {
        if len + points.len() > CAPACITY {
            return false;
        }
        // A point outside the region is overwritten by the next, which needs no branch.
        for (slot, point) in (first..).zip(points) {
            (slots[len], offsets[len]) =
                (slot, origin.offset_from(point).map(|x| (-x * scale) as f32));
            len += usize::from(region.contains(&Cuboid::at(*point)));
        }
        true
    });
    offsets.truncate(len);
    fits.then_some((slots, offsets))
}

/// Sorts every scene point into the nearest of each of the first `count` terms.
#[inline(always)]
fn rank<const D: usize>(
    scene: &[[f32; D]],
    terms: &[[f32; MOST_TERMS]; D],
    count: usize,
    nearest: &mut [[u32; MOST_TERMS]; KEPT],
) {
    const LANES: usize = 16;
    for vector in 0..count.div_ceil(LANES) {
        let terms: [[f32; LANES]; D] = from_fn(|k| terms[k].as_chunks().0[vector]);
        let mut best: [[u32; LANES]; KEPT] = from_fn(|rank| nearest[rank].as_chunks().0[vector]);
        for (number, point) in (0..).zip(scene) {
            for lane in 0..LANES {
                let mut square = 0.0;
                for k in 0..D {
                    square += (terms[k][lane] - point[k]) * (terms[k][lane] - point[k]);
                }
                let mut key = f32::to_bits(square) & !0xff | number;
                for rank in 0..KEPT {
                    (best[rank][lane], key) =
                        (key.min(best[rank][lane]), key.max(best[rank][lane]));
                }
            }
        }
        for rank in 0..KEPT {
            nearest[rank].as_chunks_mut().0[vector] = best[rank];
        }
    }
}
