//! The plain Rust and nalgebra types that stand for points.

use crate::{Error, PointSet};

/// A type that holds the coordinates of one point.
///
/// Implement it for a type of your own, and slices of that type are [`Points`].
pub trait Point {
    /// Appends the coordinates, in order.
    fn push_coordinates(&self, coordinates: &mut Vec<f64>);
}

impl Point for f64 {
    fn push_coordinates(&self, coordinates: &mut Vec<f64>) {
        coordinates.push(*self);
    }
}

impl Point for (f64, f64) {
    fn push_coordinates(&self, coordinates: &mut Vec<f64>) {
        coordinates.extend([self.0, self.1]);
    }
}

impl Point for (f64, f64, f64) {
    fn push_coordinates(&self, coordinates: &mut Vec<f64>) {
        coordinates.extend([self.0, self.1, self.2]);
    }
}

impl<const D: usize> Point for [f64; D] {
    fn push_coordinates(&self, coordinates: &mut Vec<f64>) {
        coordinates.extend_from_slice(self);
    }
}

impl Point for &[f64] {
    fn push_coordinates(&self, coordinates: &mut Vec<f64>) {
        coordinates.extend_from_slice(self);
    }
}

impl Point for Vec<f64> {
    fn push_coordinates(&self, coordinates: &mut Vec<f64>) {
        coordinates.extend_from_slice(self);
    }
}

impl<const D: usize> Point for nalgebra::Point<f64, D> {
    fn push_coordinates(&self, coordinates: &mut Vec<f64>) {
        self.coords.push_coordinates(coordinates);
    }
}

impl<const D: usize> Point for nalgebra::SVector<f64, D> {
    fn push_coordinates(&self, coordinates: &mut Vec<f64>) {
        coordinates.extend_from_slice(self.as_slice());
    }
}

/// Anything that can be read as a point set: a [`PointSet`], or a slice, array or vector of
/// [`Point`]s.
pub trait Points {
    /// Validates the points. A [`PointSet`] returns a cheap clone of itself.
    ///
    /// # Errors
    /// As [`PointSet::new`].
    fn to_point_set(&self) -> Result<PointSet, Error>;
}

impl Points for PointSet {
    fn to_point_set(&self) -> Result<PointSet, Error> {
        Ok(self.clone())
    }
}

impl<P: Point> Points for [P] {
    fn to_point_set(&self) -> Result<PointSet, Error> {
        let (first, rest) = self.split_first().ok_or(Error::Empty)?;
        let mut coordinates = Vec::new();
        first.push_coordinates(&mut coordinates);
        let expected = coordinates.len();
        if !(1..=3).contains(&expected) {
            return Err(Error::UnsupportedDimension(expected));
        }
        coordinates.reserve_exact(rest.len() * expected);
        for (point, next) in (1..).zip(rest) {
            next.push_coordinates(&mut coordinates);
            let found = coordinates.len().saturating_sub(point * expected);
            if found != expected {
                return Err(Error::MixedDimensions { point, expected, found });
            }
        }
        PointSet::from_coordinates(expected, coordinates)
    }
}

impl<P: Point, const N: usize> Points for [P; N] {
    fn to_point_set(&self) -> Result<PointSet, Error> {
        self.as_slice().to_point_set()
    }
}

impl<P: Point> Points for Vec<P> {
    fn to_point_set(&self) -> Result<PointSet, Error> {
        self.as_slice().to_point_set()
    }
}

impl<T: Points + ?Sized> Points for &T {
    fn to_point_set(&self) -> Result<PointSet, Error> {
        (**self).to_point_set()
    }
}
