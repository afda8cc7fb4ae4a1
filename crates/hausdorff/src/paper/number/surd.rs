use std::cmp::Ordering;

use super::Ratio;

/// An exact number `base ± √radicand`. The forward and the backward sum cross at such numbers.
#[derive(Clone, Debug)]
pub(crate) struct Surd {
    base: Ratio,
    /// The sign of the root, which is `Equal` exactly when the radicand is zero.
    root: Ordering,
    radicand: Ratio,
}

/// The sign of a product.
fn times(a: Ordering, b: Ordering) -> Ordering {
    (a as i8 * b as i8).cmp(&0)
}

impl Surd {
    /// `√radicand`, which must not be negative.
    pub(crate) fn sqrt(radicand: Ratio) -> Self {
        Self { base: Ratio::from(0.0), root: radicand.sign(), radicand }
    }

    /// `self · factor + shift`.
    pub(crate) fn affine(&self, factor: &Ratio, shift: &Ratio) -> Self {
        Self {
            base: &self.base * factor + shift,
            root: times(self.root, factor.sign()),
            radicand: &self.radicand * factor.square(),
        }
    }

    pub(crate) fn sign(&self) -> Ordering {
        let base = self.base.sign();
        if times(base, self.root).is_lt() {
            times(base, self.base.square().cmp(&self.radicand))
        } else {
            base.then(self.root)
        }
    }

    /// The number rounded to `f64`, from an approximation with twice as many digits.
    pub(crate) fn to_f64(&self) -> f64 {
        let guess = self.radicand.to_f64().sqrt();
        if guess == 0.0 {
            return self.base.to_f64();
        }
        // One step of Newton's method.
        let size = (&self.radicand / Ratio::from(guess) + Ratio::from(guess)) * Ratio::from(0.5);
        let root = if self.root.is_lt() { -size } else { size };
        if times(self.base.sign(), self.root).is_lt() {
            // The conjugate moves the cancellation into exact arithmetic.
            ((self.base.square() - &self.radicand) / (&self.base - root)).to_f64()
        } else {
            (&self.base + root).to_f64()
        }
    }

    /// The number rounded down to `f64`.
    pub(crate) fn rounded_down(&self) -> f64 {
        let nearest = self.to_f64();
        if *self < Ratio::from(nearest).into() { nearest.next_down() } else { nearest }
    }
}

impl From<Ratio> for Surd {
    fn from(base: Ratio) -> Self {
        Self { base, root: Ordering::Equal, radicand: Ratio::from(0.0) }
    }
}

impl Ord for Surd {
    fn cmp(&self, other: &Self) -> Ordering {
        if self.root.is_eq() && other.root.is_eq() {
            return self.base.cmp(&other.base);
        }
        // What remains is to compare `rest` with the root of `other`: by sign, or else by square.
        let rest = Self { base: &self.base - &other.base, ..self.clone() };
        let sign = rest.sign();
        sign.cmp(&other.root).then_with(|| {
            let twice = &rest.base * Ratio::from(2.0);
            let excess = &rest.radicand - rest.base.square() - &other.radicand;
            times(sign, rest.affine(&twice, &excess).sign())
        })
    }
}

super::ordered_by_cmp!(Surd);

#[cfg(test)]
mod tests {
    use super::*;

    fn surd(base: f64, factor: f64, radicand: f64) -> Surd {
        Surd::sqrt(radicand.into()).affine(&factor.into(), &base.into())
    }

    #[test]
    fn order_and_rounding_agree_with_floating_point() {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut random = || {
            let [a, b, c] = [rng.i32(-6..7), rng.i32(-2..3), rng.i32(0..10)].map(f64::from);
            (surd(a, b, c), a + b * c.sqrt())
        };
        for _ in 0..5000 {
            let ((first, x), (second, y)) = (random(), random());
            let expected = if (x - y).abs() < 1e-9 { Ordering::Equal } else { x.total_cmp(&y) };
            assert_eq!(first.cmp(&second), expected, "{x} and {y}");
            assert!((first.to_f64() - x).abs() < 1e-14);
            let below = first.rounded_down();
            assert!(surd(below, 0.0, 0.0) <= first && first < surd(below.next_up(), 0.0, 0.0));
        }
    }

    #[test]
    fn cancellation_costs_no_digits() {
        let radicand = Ratio::from(2f64.powi(200)) + Ratio::from(1.0);
        let small = Surd::sqrt(radicand).affine(&1.0.into(), &(-2f64.powi(100)).into());
        assert_eq!(small.to_f64(), 2f64.powi(-101));
    }
}
