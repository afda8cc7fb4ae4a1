//! The corner bound.

use std::array::from_fn;

use shiftmatch_geometry::index::Cuboid;

use crate::paraboloid::{Bottom, Bowl, Paraboloid};
use crate::shift_box::{dot, square};

/// Lower bounds on one branch of the cost at the corners of a box, by [`Cuboid::corner`].
pub(crate) struct CornerValues {
    pub(crate) values: [f64; 8],
    /// The branch less this multiple of `|t|²` is concave on the box.
    pub(crate) curvature: f64,
}

/// A paraboloid that is nowhere in the box above the cost, and its minimum there.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Minorant<const D: usize> {
    pub(crate) paraboloid: Paraboloid<D>,
    pub(crate) bound: f64,
}

/// Bounds the larger of one or two branches on `cell`, whose centre is the origin.
///
/// Why it is a bound: a concave function that is above a plane at the corners of a box is above it
/// throughout. Any slope will do for the plane, and three are tried. The first two are exact when
/// one matching is optimal at every corner. They follow the corner values, which need not come
/// closer as a box shrinks: a probe that was cut short keeps whatever it had reached. So the third
/// is level, and tends to the lowest corner value whatever the others are.
pub(crate) fn minorant<const D: usize>(
    cell: &Cuboid<D>,
    first: &CornerValues,
    second: Option<&CornerValues>,
    rounding: f64,
) -> Minorant<D> {
    let with = |slope: fn(&CornerValues, usize) -> f64| {
        let below = |branch: &CornerValues| {
            below_corners(cell, branch, from_fn(|k| slope(branch, k)), rounding)
        };
        bottom(cell, below(first), second.map(below))
    };
    let (mean, lowest) = (with(mean_rise::<D>), with(rise_at_lowest::<D>));
    let sloped = if mean.bound >= lowest.bound { mean } else { lowest };
    let level = bottom(
        cell,
        below_lowest(cell, first, rounding),
        second.map(|second| below_lowest(cell, second, rounding)),
    );
    if sloped.bound >= level.bound { sloped } else { level }
}

fn bottom<const D: usize>(
    cell: &Cuboid<D>,
    first: Paraboloid<D>,
    second: Option<Paraboloid<D>>,
) -> Minorant<D> {
    let Bottom { offset, support } = Bowl { first, second }.bottom(cell);
    Minorant { paraboloid: support, bound: support.at(&offset) }
}

/// The level paraboloid through the lowest corner value. The others do not add to its margin.
fn below_lowest<const D: usize>(
    cell: &Cuboid<D>,
    branch: &CornerValues,
    rounding: f64,
) -> Paraboloid<D> {
    let lowest = branch.values[..1 << D].iter().copied().fold(f64::INFINITY, f64::min);
    below_corners(cell, &CornerValues { values: [lowest; 8], ..*branch }, [0.0; D], rounding)
}

/// The bound of [`minorant`] for one branch and one slope, for values that need no margin.
#[inline]
pub(crate) fn quick_bound<const D: usize>(cell: &Cuboid<D>, branch: &CornerValues) -> f64 {
    let paraboloid = below_corners(cell, branch, from_fn(|k| mean_rise::<D>(branch, k)), 0.0);
    paraboloid.at(&cell.clamp(paraboloid.apex()))
}

/// The mean rise along the edges that are parallel to `axis`.
#[inline]
fn mean_rise<const D: usize>(branch: &CornerValues, axis: usize) -> f64 {
    let rise =
        |corner: usize| branch.values[corner | 1 << axis] - branch.values[corner & !(1 << axis)];
    (0..1 << D).map(rise).sum::<f64>() / f64::from(1 << D)
}

/// The rise along that edge parallel to `axis` which ends at the lowest corner.
fn rise_at_lowest<const D: usize>(branch: &CornerValues, axis: usize) -> f64 {
    let values = &branch.values;
    let lowest = (1..1 << D)
        .fold(0, |best, corner| if values[corner] < values[best] { corner } else { best });
    values[lowest | 1 << axis] - values[lowest & !(1 << axis)]
}

/// The highest paraboloid with this `rise` across the box that is below every corner value,
/// lowered by more than the rounding error of the values and of all that is done with it.
#[inline]
fn below_corners<const D: usize>(
    cell: &Cuboid<D>,
    branch: &CornerValues,
    rise: [f64; D],
    rounding: f64,
) -> Paraboloid<D> {
    let flat = branch.curvature == 0.0;
    let pull =
        from_fn(|k| if cell.max[k] > 0.0 && !flat { 0.25 * rise[k] / cell.max[k] } else { 0.0 });
    let (mut plane, mut largest) = (f64::INFINITY, 0.0f64);
    for corner in 0..1 << D {
        plane = plane.min(branch.values[corner] - 2.0 * dot(&pull, &cell.corner(corner)));
        largest = largest.max(branch.values[corner].abs());
    }
    let sag = branch.curvature * square(&cell.max);
    Paraboloid {
        value: plane - sag - rounding * (largest + sag),
        pull,
        curvature: branch.curvature,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_bound_tends_to_the_lowest_corner_whatever_the_others_are() {
        let mut rng = fastrand::Rng::with_seed(1);
        let cell = Cuboid { min: [-1e-7; 3], max: [1e-7; 3] };
        for _ in 0..200 {
            let values: [f64; 8] = from_fn(|_| 1.0 + 10f64.powi(rng.i32(-3..9)) * rng.f64());
            let lowest = values.into_iter().fold(f64::INFINITY, f64::min);
            let bound =
                minorant(&cell, &CornerValues { values, curvature: 100.0 }, None, 1e-12).bound;
            assert!(lowest * (1.0 - 1e-10) < bound && bound <= lowest, "{bound} for {values:?}");
        }
    }
}
