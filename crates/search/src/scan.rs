//! The nearest of a few points to many terms, by scanning instead of searching.
//!
//! A tree search mostly waits for mispredicted branches. Where several terms look at the same hundred
//! points, comparing every term with every one of those in vectors is several times faster.

use pulp::{Simd, WithSimd};
use shiftmatch_geometry::index::{Cuboid, Spot, Tree};

/// The terms that are ranked together.
pub(crate) const LANES: usize = 16;

/// The most points of a scan, so that a byte numbers them. The tree is faster for more.
const CAPACITY: usize = 256;

/// The bits of a key that number a point. The others are those of a squared distance, which are in
/// the order of the numbers.
const NUMBER: u32 = CAPACITY as u32 - 1;

/// The squared distance of a key, rounded down.
#[inline]
pub(crate) fn square_of(key: u32) -> f32 {
    f32::from_bits(key & !NUMBER)
}

/// The points of one region, in single precision.
pub(crate) struct Scan<const D: usize> {
    slots: [u32; CAPACITY],
    offsets: [[f32; D]; CAPACITY],
    len: usize,
}

impl<const D: usize> Scan<D> {
    pub(crate) const EMPTY: Self =
        Self { slots: [0; CAPACITY], offsets: [[0.0; D]; CAPACITY], len: 0 };

    /// Takes the points of `tree` in `region`, as offsets from `origin` times `scale`, unless they
    /// are too many. A pile is there once.
    pub(crate) fn gather(
        &mut self,
        tree: &Tree<D>,
        region: &Cuboid<D>,
        origin: &Spot<D>,
        scale: f64,
    ) -> bool {
        let mut len = 0;
        let fits = tree.all_leaves_in(region, |first, points| {
            if len + points.len() > CAPACITY {
                return false;
            }
            // A point outside the region is overwritten by the next, which needs no branch.
            for (slot, point) in (first..).zip(points) {
                let offset = origin.offset_from(point).map(|x| (-x * scale) as f32);
                (self.slots[len % CAPACITY], self.offsets[len % CAPACITY]) = (slot, offset);
                len += usize::from(region.contains(&Cuboid::at(*point)));
            }
            true
        });
        self.len = len;
        fits
    }

    /// By rank, the keys of the points nearest to each of `terms`, which are offsets too. Where none is
    /// left below the squared distance `limit`, the key is the bits of that.
    pub(crate) fn nearest<const RANKS: usize>(
        &self,
        arch: pulp::Arch,
        terms: &[[f32; LANES]; D],
        limit: f32,
    ) -> [[u32; LANES]; RANKS] {
        arch.dispatch(Ranks { points: &self.offsets[..self.len], terms, limit })
    }

    /// The slot of the point that a key stands for.
    #[inline]
    pub(crate) fn slot(&self, key: u32) -> u32 {
        self.slots[(key & NUMBER) as usize]
    }
}

struct Ranks<'a, const D: usize, const RANKS: usize> {
    points: &'a [[f32; D]],
    terms: &'a [[f32; LANES]; D],
    limit: f32,
}

impl<const D: usize, const RANKS: usize> WithSimd for Ranks<'_, D, RANKS> {
    type Output = [[u32; LANES]; RANKS];

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> Self::Output {
        let mut keys = [[0; LANES]; RANKS];
        for vector in 0..LANES / S::F32_LANES {
            let mut best = [simd.splat_u32s(self.limit.to_bits()); RANKS];
            for (number, point) in (0..).zip(self.points) {
                let mut square = simd.splat_f32s(0.0);
                for k in 0..D {
                    let terms = S::as_simd_f32s(&self.terms[k]).0[vector];
                    let gap = simd.sub_f32s(terms, simd.splat_f32s(point[k]));
                    square = simd.add_f32s(square, simd.mul_f32s(gap, gap));
                }
                let key = simd.and_u32s(simd.transmute_u32s_f32s(square), simd.splat_u32s(!NUMBER));
                let mut key = simd.or_u32s(key, simd.splat_u32s(number));
                for best in &mut best {
                    (*best, key) = (simd.min_u32s(key, *best), simd.max_u32s(key, *best));
                }
            }
            for rank in 0..RANKS {
                S::as_mut_simd_u32s(&mut keys[rank]).0[vector] = best[rank];
            }
        }
        keys
    }
}
