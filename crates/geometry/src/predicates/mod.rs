//! Geometric questions in the plane, answered exactly.
//!
//! Each predicate tries floating point with an error bound first, and turns to exact arithmetic
//! only for a close call. Coordinates obey the limits of a [`PointSet`](crate::PointSet).
//!
//! ```
//! use shiftmatch_geometry::predicates::{Side, orientation};
//!
//! // These decimals are collinear, but the nearest `f64` values to them are not.
//! assert_eq!(orientation([0.1, 0.1], [0.2, 0.3], [0.3, 0.5])?, Side::Left);
//! assert_eq!(orientation([1.0, 1.0], [2.0, 3.0], [3.0, 5.0])?, Side::On);
//! # Ok::<(), shiftmatch_geometry::Error>(())
//! ```

use std::cmp::Ordering;

use crate::exact::{Number, sign};
use crate::{Error, check_coordinate};

/// Where a point lies relative to a directed line, with the y axis pointing up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Side {
    /// To the left of the line.
    Left,
    /// On the line.
    On,
    /// To the right of the line.
    Right,
}

/// Where a point lies relative to a disc, a half-plane or a polygon.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Containment {
    /// In the interior.
    Inside,
    /// On the boundary.
    Boundary,
    /// In neither.
    Outside,
}

/// Which of two sites is nearer to a point.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Nearer {
    /// The first site.
    First,
    /// Neither: the point is on their bisector, or they coincide.
    Neither,
    /// The second site.
    Second,
}

impl Side {
    /// From the sign of a function that is positive on the left.
    #[doc(hidden)]
    pub fn from_sign(sign: Ordering) -> Self {
        by_sign(sign, [Self::Right, Self::On, Self::Left])
    }
}

impl Containment {
    /// From the sign of a function that is positive inside.
    pub(crate) fn from_sign(sign: Ordering) -> Self {
        by_sign(sign, [Self::Outside, Self::Boundary, Self::Inside])
    }
}

/// The side of the line from `from` to `to` on which `point` lies. If those two coincide, every
/// point is [`Side::On`].
///
/// # Errors
/// [`Error::NotFinite`] or [`Error::OutOfRange`], with the position of the argument.
pub fn orientation(from: [f64; 2], to: [f64; 2], point: [f64; 2]) -> Result<Side, Error> {
    let [from, to, point] = checked([from, to, point])?;
    Ok(Side::from_sign(sign_of(robust::orient2d(from, to, point))))
}

/// Where `point` lies relative to the disc whose rim passes through the three points of `circle`,
/// in any order, or `None` if those are collinear.
///
/// ```
/// use shiftmatch_geometry::predicates::{Containment, in_circle};
///
/// let circle = [[5.0, 0.0], [-5.0, 0.0], [0.0, 5.0]];
/// assert_eq!(in_circle(circle, [3.0, -4.0])?, Some(Containment::Boundary));
/// # Ok::<(), shiftmatch_geometry::Error>(())
/// ```
///
/// # Errors
/// [`Error::NotFinite`] or [`Error::OutOfRange`], counting the points of `circle` first.
pub fn in_circle(circle: [[f64; 2]; 3], point: [f64; 2]) -> Result<Option<Containment>, Error> {
    let [a, b, c, point] = checked([circle[0], circle[1], circle[2], point])?;
    let turn = robust::orient2d(a, b, c);
    // The determinant is positive inside a counter-clockwise circle.
    let inside = || sign_of(robust::incircle(a, b, c, point) * turn.signum());
    Ok((turn != 0.0).then(|| Containment::from_sign(inside())))
}

/// How the distance between the two points of `first` compares with that of `second`.
///
/// # Errors
/// [`Error::NotFinite`] or [`Error::OutOfRange`], counting the points of `first` first.
pub fn compare_distances(first: [[f64; 2]; 2], second: [[f64; 2]; 2]) -> Result<Ordering, Error> {
    checked([first[0], first[1], second[0], second[1]])?;
    Ok(distance_order(first, second))
}

/// The side of the bisector of the sites `first` and `second` on which `point` lies.
///
/// ```
/// use shiftmatch_geometry::predicates::{Nearer, bisector_side};
///
/// // Both squared distances round to the same `f64`.
/// assert_eq!(bisector_side([0.0, 0.0], [2.0, 0.0], [1.5, 1e20])?, Nearer::Second);
/// # Ok::<(), shiftmatch_geometry::Error>(())
/// ```
///
/// # Errors
/// [`Error::NotFinite`] or [`Error::OutOfRange`], with the position of the argument.
pub fn bisector_side(first: [f64; 2], second: [f64; 2], point: [f64; 2]) -> Result<Nearer, Error> {
    checked([first, second, point])?;
    let order = distance_order([first, point], [second, point]);
    Ok(by_sign(order, [Nearer::First, Nearer::Neither, Nearer::Second]))
}

fn distance_order(first: [[f64; 2]; 2], second: [[f64; 2]; 2]) -> Ordering {
    fn squared_length<T: Number>([p, q]: [[f64; 2]; 2]) -> T {
        T::difference(p[0], q[0]).square() + T::difference(p[1], q[1]).square()
    }
    sign!(T => squared_length::<T>(first) - squared_length::<T>(second))
}

/// `robust` is exact as long as nothing overflows or underflows. Within the coordinate limits a
/// difference is a multiple of 2⁻¹⁹² and less than 2²⁰¹, so no product of four does.
fn checked<const N: usize>(points: [[f64; 2]; N]) -> Result<[robust::Coord<f64>; N], Error> {
    for (index, point) in points.iter().enumerate() {
        point.iter().try_for_each(|&value| check_coordinate(index, value))?;
    }
    Ok(points.map(|[x, y]| robust::Coord { x, y }))
}

fn sign_of(value: f64) -> Ordering {
    (value + 0.0).total_cmp(&0.0)
}

fn by_sign<T: Copy>(sign: Ordering, negative_zero_positive: [T; 3]) -> T {
    negative_zero_positive[(sign as i8 + 1) as usize]
}
