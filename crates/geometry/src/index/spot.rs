use std::array::from_fn;

use super::Cuboid;
use super::cuboid::{greater, positive};

/// The rounded sum and its exact rounding error (Knuth).
#[inline]
pub fn two_sum(a: f64, b: f64) -> (f64, f64) {
    let sum = a + b;
    let b_part = sum - a;
    (sum, (a - (sum - b_part)) + (b - b_part))
}

/// The rounded product and its exact rounding error (Dekker). Unless a build asks for fused
/// operations, `mul_add` is a call that begins by asking the processor, which takes a virtual machine
/// tens of microseconds.
#[inline]
pub fn two_product(a: f64, b: f64) -> (f64, f64) {
    let halves = |x: f64| {
        let scaled = f64::from((1 << 27) + 1) * x;
        let high = scaled - (scaled - x);
        (high, x - high)
    };
    let (product, (a_high, a_low), (b_high, b_low)) = (a * b, halves(a), halves(b));
    (product, a_high * b_high - product + a_high * b_low + a_low * b_high + a_low * b_low)
}

/// The integer part of a number from 0 to 2³², or perhaps one less if it is whole. It is several
/// times faster than a cast, which must also saturate.
#[inline(always)]
pub fn floor(value: f64) -> u32 {
    // Adding 2⁵² rounds to an integer, which is then in the low bits.
    (positive(value - 0.5) + 4_503_599_627_370_496.0).to_bits() as u32
}

/// A position in twice the precision of `f64`: each coordinate is `high + low`.
///
/// A moved pattern point is a spot. Rounding it instead would blur a scene near 10¹² by 10⁻⁴;
/// this way its offset from a scene point is right to a few units in the last place.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Spot<const D: usize> {
    /// The position, rounded.
    pub high: [f64; D],
    /// What the rounding left out.
    pub low: [f64; D],
}

impl<const D: usize> Spot<D> {
    /// The spot at `point`.
    #[inline]
    pub fn new(point: [f64; D]) -> Self {
        Self { high: point, low: [0.0; D] }
    }

    /// This spot moved by `step`.
    #[inline]
    pub fn plus(&self, step: &[f64; D]) -> Self {
        let sums: [(f64, f64); D] = from_fn(|k| two_sum(self.high[k], step[k]));
        Self { high: from_fn(|k| sums[k].0), low: from_fn(|k| sums[k].1 + self.low[k]) }
    }

    /// This spot moved by `step`, with `high` the nearest `f64` again. Use it for a spot that
    /// will be moved many times.
    #[inline]
    pub fn moved(&self, step: &[f64; D]) -> Self {
        let sum = self.plus(step);
        Self::new(sum.high).plus(&sum.low)
    }

    /// The vector from `other` to this spot.
    #[inline]
    pub fn minus(&self, other: &Self) -> [f64; D] {
        from_fn(|k| (self.high[k] - other.high[k]) + (self.low[k] - other.low[k]))
    }

    /// This spot with the coordinate of `other` on one axis.
    #[inline]
    pub fn with_axis(mut self, axis: usize, other: &Self) -> Self {
        (self.high[axis], self.low[axis]) = (other.high[axis], other.low[axis]);
        self
    }

    /// The spot mirrored in the origin.
    #[inline]
    pub fn negated(&self) -> Self {
        Self { high: self.high.map(|x| -x), low: self.low.map(|x| -x) }
    }

    /// The nearest `f64` position.
    #[inline]
    pub fn rounded(&self) -> [f64; D] {
        from_fn(|k| self.high[k] + self.low[k])
    }

    /// The vector from `point` to this spot.
    #[inline]
    pub fn offset_from(&self, point: &[f64; D]) -> [f64; D] {
        from_fn(|k| (self.high[k] - point[k]) + self.low[k])
    }

    /// The squared distance to `point`.
    #[inline]
    pub fn squared_distance(&self, point: &[f64; D]) -> f64 {
        let offset = self.offset_from(point);
        (1..D).fold(offset[0] * offset[0], |sum, k| sum + offset[k] * offset[k])
    }

    /// The squared distance to `bounds`. It is rounded like [`Spot::squared_distance`], and
    /// rounding is monotone, so it never exceeds the result of that for a point in the box.
    #[inline]
    pub fn squared_gap(&self, bounds: &Cuboid<D>) -> f64 {
        let (past, before) = (self.offset_from(&bounds.max), self.offset_from(&bounds.min));
        let gap: [f64; D] = from_fn(|k| positive(greater(past[k], -before[k])));
        (1..D).fold(gap[0] * gap[0], |sum, k| sum + gap[k] * gap[k])
    }
}

#[cfg(test)]
mod tests {
    use super::two_product;

    #[test]
    fn the_error_of_a_product_is_that_of_a_fused_operation() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..10_000 {
            let [a, b] = [(); 2].map(|()| (rng.f64() - 0.5) * 2f64.powi(rng.i32(-300..300)));
            assert_eq!(two_product(a, b), (a * b, a.mul_add(b, -(a * b))));
        }
    }
}
