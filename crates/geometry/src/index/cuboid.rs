use std::array::from_fn;

/// A closed axis-parallel box. It is empty if `min` exceeds `max` on some axis.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Cuboid<const D: usize> {
    /// The lower corner.
    pub min: [f64; D],
    /// The upper corner.
    pub max: [f64; D],
}

/// `f64::min` without its care for NaN, which costs three instructions in the hottest loops.
#[inline(always)]
pub(super) fn lesser(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

#[inline(always)]
pub(super) fn greater(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

/// `max(x, 0)`, exactly. The compiler turns a comparison here into a branch, which mispredicts.
#[inline(always)]
pub(super) fn positive(x: f64) -> f64 {
    0.5 * (x + x.abs())
}

impl<const D: usize> Cuboid<D> {
    /// The box that holds nothing, and that changes no union.
    pub const EMPTY: Self = Self { min: [f64::INFINITY; D], max: [f64::NEG_INFINITY; D] };

    /// All of space.
    pub const ALL: Self = Self { min: [f64::NEG_INFINITY; D], max: [f64::INFINITY; D] };

    /// The box of one point.
    #[inline]
    pub fn at(point: [f64; D]) -> Self {
        Self { min: point, max: point }
    }

    /// The bounding box of `points`.
    #[inline]
    pub fn around<'a>(points: impl IntoIterator<Item = &'a [f64; D]>) -> Self {
        points.into_iter().fold(Self::EMPTY, |bounds, &point| bounds.union(&Self::at(point)))
    }

    /// The bounding box of both boxes.
    #[inline]
    pub fn union(&self, other: &Self) -> Self {
        Self {
            min: from_fn(|k| lesser(self.min[k], other.min[k])),
            max: from_fn(|k| greater(self.max[k], other.max[k])),
        }
    }

    /// What lies in both boxes.
    #[inline]
    pub fn intersection(&self, other: &Self) -> Self {
        Self {
            min: from_fn(|k| greater(self.min[k], other.min[k])),
            max: from_fn(|k| lesser(self.max[k], other.max[k])),
        }
    }

    /// All sums of a point of each box, rounded outwards.
    #[inline]
    pub fn plus(&self, other: &Self) -> Self {
        let (min, max) =
            (|k: usize| self.min[k] + other.min[k], |k: usize| self.max[k] + other.max[k]);
        Self {
            min: from_fn(|k| min(k) - min(k).abs() * f64::EPSILON),
            max: from_fn(|k| max(k) + max(k).abs() * f64::EPSILON),
        }
    }

    /// The box mirrored in the origin.
    #[inline]
    pub fn negated(&self) -> Self {
        Self { min: self.max.map(|x| -x), max: self.min.map(|x| -x) }
    }

    /// The box with at least `margin` more on every side.
    #[inline]
    pub fn grown(&self, margin: f64) -> Self {
        self.plus(&Self { min: [-margin; D], max: [margin; D] })
    }

    /// Whether the box holds no point.
    #[inline]
    pub fn is_empty(&self) -> bool {
        (0..D).fold(false, |any, k| any | (self.min[k] > self.max[k]))
    }

    /// Whether `other` lies within this box.
    #[inline]
    pub fn contains(&self, other: &Self) -> bool {
        (0..D).fold(true, |all, k| {
            all & (self.min[k] <= other.min[k]) & (other.max[k] <= self.max[k])
        })
    }

    /// The point of the box that is closest to `point`.
    #[inline]
    pub fn clamp(&self, point: [f64; D]) -> [f64; D] {
        from_fn(|k| lesser(greater(point[k], self.min[k]), self.max[k]))
    }

    /// The middle, rounded to a point of the box.
    #[inline]
    pub fn centre(&self) -> [f64; D] {
        from_fn(|k| 0.5 * (self.min[k] + self.max[k]))
    }

    /// The length of each side.
    #[inline]
    pub fn sides(&self) -> [f64; D] {
        from_fn(|k| self.max[k] - self.min[k])
    }

    /// The first of the axes on which the box is longest.
    #[inline]
    pub fn longest_axis(&self) -> usize {
        let sides = self.sides();
        (1..D).fold(0, |best, k| if sides[k] > sides[best] { k } else { best })
    }

    /// The length of the longest side.
    #[inline]
    pub fn longest_side(&self) -> f64 {
        self.sides()[self.longest_axis()]
    }

    /// The corner that is at `max` on the axes whose bit is set in `bits`.
    #[inline]
    pub fn corner(&self, bits: usize) -> [f64; D] {
        from_fn(|k| if bits >> k & 1 == 1 { self.max[k] } else { self.min[k] })
    }
}
