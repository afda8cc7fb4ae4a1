//! Candidates for all the points of a small pattern at once, from one [`Scan`].

use std::array::from_fn;

use shiftmatch_geometry::index::Cuboid;

use super::Problem;
use crate::scan::{LANES, Scan, square_of};
use crate::shift_box::{ShiftBox, root, square};

/// The most pattern points.
const MOST_TERMS: usize = 80;

/// How many nearest points each term keeps. The last only shows that the others are enough.
const KEPT: usize = 4;

/// Distances are right to well within this share of the patch's size.
const BLUR: f32 = 1e-4;

pub(super) struct Patch<const D: usize> {
    scan: Scan<D>,
    /// For each rank and term, a key of the scan, from the box's centre.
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
        let region = ShiftBox::at(origin).sweep(&Cuboid { min: half.map(|x| -x), max: half });
        let mut scan = Scan::EMPTY;
        scan.gather(problem.scene, &region, &origin, scale).then_some(())?;
        let (mut terms, mut room) = ([[0.0; MOST_TERMS]; D], [f32::INFINITY; MOST_TERMS]);
        for (term, point) in pattern.iter().enumerate() {
            for k in 0..D {
                terms[k][term] = ((point[k] - middle[k]) * scale) as f32;
                room[term] = room[term].min((half[k] * scale) as f32 - terms[k][term].abs());
            }
        }
        let mut nearest = [[0; MOST_TERMS]; KEPT];
        for vector in 0..pattern.len().div_ceil(LANES) {
            let terms = from_fn(|k| terms[k].as_chunks().0[vector]);
            let keys = scan.nearest::<KEPT>(pulp::Arch::new(), &terms, f32::INFINITY);
            (0..KEPT).for_each(|rank| nearest[rank].as_chunks_mut().0[vector] = keys[rank]);
        }
        Some(Self {
            scan,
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
        let nearest = square_of(keys[0]).sqrt();
        let reach = (nearest + self.radius).min(self.cap) + self.radius + BLUR;
        let len = keys.iter().filter(|&&key| square_of(key) <= reach * reach).count();
        (len < KEPT && reach + BLUR <= self.room[term])
            .then(|| (keys.map(|key| self.scan.slot(key)), len))
    }
}
