use std::cmp::Ordering;

use fastrand::Rng;
use shiftmatch_geometry::exact::{Exact, Filtered, Number, sign};

/// A number with a random sign and mantissa, between `2^-range` and `2^range` in size.
fn any(rng: &mut Rng, range: i32) -> f64 {
    let sign = if rng.bool() { 1.0 } else { -1.0 };
    sign * (1.0 + rng.f64()) * 2f64.powi(rng.i32(-range..range))
}

#[test]
fn rounds_each_operation_as_the_hardware_does() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..20_000 {
        let range = [2, 60, 500][rng.usize(..3)];
        let [a, b, c] = [(); 3].map(|()| any(&mut rng, range));
        let [x, y, z] = [a, b, c].map(Exact::from);
        assert_eq!((&x + &y).to_f64(), a + b);
        assert_eq!((&x - &y).to_f64(), a - b);
        assert_eq!((&x * &y).to_f64(), a * b);
        assert_eq!((&x * &y + &z).to_f64(), a.mul_add(b, c));
        assert_eq!((&x * &z).quotient(&(&y * &z)), a / b);
        assert_eq!(x.cmp(&y), a.total_cmp(&b));
    }
}

#[test]
fn converts_the_extremes() {
    for value in [0.0, 5e-324, -f64::MIN_POSITIVE, 1e-310, f64::MAX, -1.0] {
        assert_eq!(Exact::from(value).to_f64(), value);
    }
    assert_eq!(Exact::from(-1e300).square().to_f64(), f64::INFINITY);
    assert_eq!(Exact::from(1e-300).square().to_f64(), 0.0);
    assert_eq!(Exact::from(1e-300).square().to_filtered().sign(), None);
    assert_eq!(Exact::from(-2.0).quotient(&Exact::ZERO), f64::NEG_INFINITY);
    assert_eq!(Exact::ZERO.quotient(&Exact::from(-2.0)), 0.0);
    assert_eq!([0.0, 1.0, -3.0].map(|x| Exact::from(x).magnitude()), [None, Some(1), Some(2)]);
}

#[test]
fn equal_numbers_hash_alike() {
    let ways = [Exact::from(-4.0), Exact::from(-3.5) - Exact::from(0.5)];
    assert_eq!(std::collections::HashSet::from(ways).len(), 1);
}

fn polynomial<T: Number>([a, b, c, d, e]: [f64; 5]) -> T {
    (T::difference(a, b).square() - T::from(c) * T::from(d)) * T::difference(e, a) + T::from(b)
}

#[test]
fn the_filter_encloses_the_true_value_through_overflow_and_underflow() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..20_000 {
        let scale = any(&mut rng, 700);
        let values = [(); 5].map(|()| scale * (f64::from(rng.i8(-3..4)) / 10.0));
        let (filtered, exact) = (polynomial::<Filtered>(values), polynomial::<Exact>(values));
        assert!(filtered.lower() == f64::NEG_INFINITY || Exact::from(filtered.lower()) <= exact);
        assert!(filtered.upper() == f64::INFINITY || Exact::from(filtered.upper()) >= exact);
        assert_eq!(sign!(T => polynomial::<T>(values)), exact.sign());
        let divisor = Exact::difference(values[0], values[3]);
        let ratio = filtered.quotient(Filtered::difference(values[0], values[3]));
        let rounded = exact.quotient(&divisor);
        assert!(divisor.is_zero() || (ratio.lower()..=ratio.upper()).contains(&rounded));
    }
}

#[test]
fn only_close_calls_reach_the_exact_stage() {
    let mut fallbacks = 0;
    let mut excess = |c| sign!(T => T::from(0.1) + T::from(0.2) - T::from(c), fallbacks += 1);
    assert_eq!([excess(0.4), excess(0.1 + 0.2)], [Ordering::Less; 2]);
    assert_eq!(fallbacks, 1);
}
