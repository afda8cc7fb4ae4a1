//! Boxes of translations.

use std::array::from_fn;

use shiftmatch_geometry::index::{Cuboid, Spot};

/// The squared length of a vector.
#[inline]
pub(crate) fn square<const D: usize>(vector: &[f64; D]) -> f64 {
    dot(vector, vector)
}

#[inline]
pub(crate) fn dot<const D: usize>(a: &[f64; D], b: &[f64; D]) -> f64 {
    (1..D).fold(a[0] * b[0], |sum, k| sum + a[k] * b[k])
}

/// A root that is the same on every platform, which that of `powf` need not be.
pub(crate) fn root(value: f64, degree: i32) -> f64 {
    match degree {
        1 => value,
        2 => value.sqrt(),
        // The fixed point of this is the cube root, and each round gains two bits of the exponent.
        _ => (0..8).fold(1.0, |root, _| (value * root).sqrt().sqrt()),
    }
}

/// A closed box of translations. Its corners have doubled precision, so it can be small and far
/// from zero at once. All arithmetic within it is done on offsets.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ShiftBox<const D: usize> {
    /// The lower corner.
    pub min: Spot<D>,
    /// The upper corner.
    pub max: Spot<D>,
}

impl<const D: usize> ShiftBox<D> {
    /// The box of one translation.
    pub fn at(spot: Spot<D>) -> Self {
        Self { min: spot, max: spot }
    }

    /// The length along each axis.
    pub fn sides(&self) -> [f64; D] {
        self.max.minus(&self.min).map(|side| side.max(0.0))
    }

    /// The box as offsets from its centre.
    pub fn centred(&self) -> Cuboid<D> {
        let half = self.sides().map(|side| 0.5 * side);
        Cuboid { min: half.map(|x| -x), max: half }
    }

    /// Half of each side, and enough more to cover the rounding of the centre and of offsets from it.
    pub fn covering_half(&self) -> [f64; D] {
        self.centred().max.map(|half| half * (1.0 + 64.0 * f64::EPSILON))
    }

    /// The middle of the box.
    pub fn centre(&self) -> Spot<D> {
        self.min.moved(&self.centred().max)
    }

    /// The square of half the diagonal.
    pub fn squared_radius(&self) -> f64 {
        square(&self.centred().max)
    }

    /// The greatest of its sides.
    pub fn longest_side(&self) -> f64 {
        self.centred().longest_side()
    }

    /// The corner that is at `max` on the axes whose bit is set in `bits`.
    pub fn corner(&self, bits: usize) -> Spot<D> {
        (0..D)
            .filter(|k| bits >> k & 1 == 1)
            .fold(self.min, |corner, k| corner.with_axis(k, &self.max))
    }

    /// The box as offsets from `origin`.
    pub fn seen_from(&self, origin: &Spot<D>) -> Cuboid<D> {
        Cuboid { min: self.min.minus(origin), max: self.max.minus(origin) }
    }

    /// Whether `inner` keeps off the sides of this box, along each axis on which it has a length.
    pub fn surrounds(&self, inner: &Self) -> bool {
        let (below, above) = (inner.min.minus(&self.min), self.max.minus(&inner.max));
        (0..D).all(|k| inner.sides()[k] == 0.0 || below[k] > 0.0 && above[k] > 0.0)
    }

    /// Whether the boxes have a translation in common.
    pub(crate) fn meets(&self, other: &Self) -> bool {
        let gaps = [self.max.minus(&other.min), other.max.minus(&self.min)];
        gaps.as_flattened().iter().all(|&gap| gap >= 0.0)
    }

    /// `origin + offset`, or the nearest point of the box: exactly on its side, if outside.
    pub fn clamp(&self, origin: &Spot<D>, offset: &[f64; D]) -> Spot<D> {
        let room = self.seen_from(origin);
        (0..D).fold(origin.moved(offset), |spot, k| {
            if offset[k] <= room.min[k] {
                spot.with_axis(k, &self.min)
            } else if offset[k] >= room.max[k] {
                spot.with_axis(k, &self.max)
            } else {
                spot
            }
        })
    }

    /// The part of the box within these `offsets` from `origin`.
    pub fn part(&self, origin: &Spot<D>, offsets: &Cuboid<D>) -> Self {
        Self { min: self.clamp(origin, &offsets.min), max: self.clamp(origin, &offsets.max) }
    }

    /// Each corner of `other` moved to the nearest point of this box.
    pub fn clamp_box(&self, other: &Self) -> Self {
        Self { min: self.clamp(&other.min, &[0.0; D]), max: self.clamp(&other.max, &[0.0; D]) }
    }

    /// The longest axis and the two halves across it, unless even doubled precision has no
    /// translation in between.
    pub fn halves(&self) -> Option<(usize, [Self; 2])> {
        let (axis, centre) = (self.centred().longest_axis(), self.centre());
        let resolution = 16.0 * f64::EPSILON * centre.low[axis].abs();
        (self.sides()[axis] > resolution.max(1e-150)).then(|| {
            let lower = Self { min: self.min, max: self.max.with_axis(axis, &centre) };
            (axis, [lower, Self { min: self.min.with_axis(axis, &centre), max: self.max }])
        })
    }

    /// The box mirrored in the origin.
    pub fn negated(&self) -> Self {
        Self { min: self.max.negated(), max: self.min.negated() }
    }

    /// A plain box that holds everything in `points` moved by any of these translations.
    #[inline]
    pub fn sweep(&self, points: &Cuboid<D>) -> Cuboid<D> {
        let (min, max) =
            (self.min.plus(&points.min).rounded(), self.max.plus(&points.max).rounded());
        Cuboid {
            min: from_fn(|k| min[k] - min[k].abs() * f64::EPSILON),
            max: from_fn(|k| max[k] + max[k].abs() * f64::EPSILON),
        }
    }
}
