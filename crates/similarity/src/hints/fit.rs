//! The best transform for given pairs.

use nalgebra::Complex;
use shiftmatch_geometry::angle::{degrees_of, unit_vector};
use shiftmatch_search::Ranges;

use crate::{Pair, PointSet, Transform, Translation};

/// The vector between two points, as far as it lies in the plane.
#[inline]
pub(super) fn offset(from: &[f64], to: &[f64]) -> Complex<f64> {
    Complex::new(to[0] - from[0], if to.len() > 1 { to[1] - from[1] } else { 0.0 })
}

/// The vector with x negated, if `mirrored`.
#[inline]
pub(super) fn reflect(vector: Complex<f64>, mirrored: bool) -> Complex<f64> {
    if mirrored { -vector.conj() } else { vector }
}

/// The transform within `ranges` that makes the sum of the squared lengths of `pairs` least. There
/// is at least one pair. In space, the scale must be known.
pub fn least_squares(
    pattern: &PointSet,
    scene: &PointSet,
    pairs: &[Pair],
    ranges: &Ranges,
    mirrored: bool,
) -> Transform {
    let dimension = scene.dimension();
    let from = &centroid(pairs.iter().map(|pair| &pattern[pair.pattern]))[..dimension];
    let to = &centroid(pairs.iter().map(|pair| &scene[pair.scene]))[..dimension];
    let (mut product, mut spread) = (Complex::new(0.0, 0.0), 0.0);
    for pair in pairs {
        let arm = reflect(offset(from, &pattern[pair.pattern]), mirrored);
        product += offset(to, &scene[pair.scene]) * arm.conj();
        spread += arm.norm_sqr();
    }
    let rotation = ranges.rotation.nearest_angle(degrees_of(product));
    let stretch = (product * unit_vector(rotation).conj()).re;
    let scale = ranges.scale.clamp(if spread > 0.0 { stretch / spread } else { 1.0 });
    Transform::from_parts(Translation::from_components(to), rotation, scale, mirrored)
        .taking(from, to)
}

/// The mean of some points, padded with zeros. Summing offsets keeps it exact far from the origin.
pub fn centroid<'a>(points: impl ExactSizeIterator<Item = &'a [f64]>) -> [f64; 3] {
    let (count, mut first, mut sum) = (points.len() as f64, None, [0.0; 3]);
    for point in points {
        let first: &[f64] = first.get_or_insert(point);
        (0..point.len()).for_each(|k| sum[k] += point[k] - first[k]);
    }
    std::array::from_fn(|k| {
        first.and_then(|first| first.get(k)).map_or(0.0, |x| x + sum[k] / count)
    })
}
