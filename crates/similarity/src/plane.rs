//! Vectors as complex numbers. A line is the real axis.

use std::array::from_fn;

use shiftmatch_geometry::index::two_product;

pub(crate) type Complex = nalgebra::Complex<f64>;

pub(crate) const ZERO: Complex = Complex::new(0.0, 0.0);

#[inline(always)]
pub(crate) fn complex<const D: usize>(vector: [f64; D]) -> Complex {
    Complex::new(vector[0], vector.get(1).copied().unwrap_or(0.0))
}

#[inline(always)]
pub(crate) fn array<const D: usize>(vector: Complex) -> [f64; D] {
    from_fn(|k| part(vector, k))
}

/// The component on one axis.
#[inline(always)]
pub(crate) fn part(vector: Complex, axis: usize) -> f64 {
    if axis == 0 { vector.re } else { vector.im }
}

#[inline(always)]
pub(crate) fn dot(a: Complex, b: Complex) -> f64 {
    a.re * b.re + a.im * b.im
}

#[inline(always)]
pub(crate) fn cross(a: Complex, b: Complex) -> f64 {
    a.re * b.im - a.im * b.re
}

/// The size of each component.
#[inline(always)]
pub(crate) fn abs(vector: Complex) -> Complex {
    Complex::new(vector.re.abs(), vector.im.abs())
}

/// The length, the same on every platform.
#[inline(always)]
pub(crate) fn length(vector: Complex) -> f64 {
    vector.norm_sqr().sqrt()
}

/// The least and the greatest squared length of `centre ± half`.
#[inline(always)]
pub(crate) fn squared_range(centre: Complex, half: Complex) -> (f64, f64) {
    let (near, far) = (abs(centre) - half, abs(centre) + half);
    (((near + abs(near)) * 0.5).norm_sqr(), far.norm_sqr())
}

/// `a·b + c·d`, rounded, and nearly all of its rounding error.
#[inline(always)]
pub(crate) fn two_products(a: f64, b: f64, c: f64, d: f64) -> (f64, f64) {
    let (first, second) = (two_product(a, b), two_product(c, d));
    let (sum, error) = shiftmatch_geometry::index::two_sum(first.0, second.0);
    (sum, error + (first.1 + second.1))
}

/// The corners of the convex hull, by Andrew's monotone chain.
pub(crate) fn hull(points: &[Complex]) -> Vec<Complex> {
    let mut sorted = points.to_vec();
    sorted.sort_unstable_by(|a, b| a.re.total_cmp(&b.re).then(a.im.total_cmp(&b.im)));
    let mut corners = Vec::new();
    for _ in 0..2 {
        let first = corners.len();
        for &point in &sorted {
            while let [.., a, b] = corners[first..]
                && cross(b - a, point - b) <= 0.0
            {
                corners.pop();
            }
            corners.push(point);
        }
        sorted.reverse();
    }
    corners
}
