use std::any::Any;
use std::array::from_fn;
use std::borrow::Borrow;
use std::fmt;
use std::sync::{Arc, OnceLock};

use crate::index::{Cuboid, Tree};
use crate::{Error, Points};

/// The largest size of a coordinate. Sums of its square, and spade's predicates, stay finite.
pub const MAX_COORDINATE: f64 = 1e60;

/// The smallest size of a coordinate other than zero. Squared differences do not underflow.
pub const MIN_COORDINATE: f64 = 1e-42;

/// The most points in one set. Indices are stored in 32 bits.
pub const MAX_POINTS: usize = 1_000_000_000;

/// The greatest size of any of the `coordinates`, which sets their rounding error. Zero of none.
pub fn magnitude(coordinates: impl IntoIterator<Item = impl Borrow<f64>>) -> f64 {
    coordinates.into_iter().fold(0.0, |most, x| x.borrow().abs().max(most))
}

/// Checks one coordinate of the point with index `point`.
///
/// # Errors
/// [`Error::NotFinite`] or [`Error::OutOfRange`].
#[inline]
pub fn check_coordinate(point: usize, value: f64) -> Result<(), Error> {
    if is_valid(value) {
        Ok(())
    } else if value.is_finite() {
        Err(Error::OutOfRange { point, value })
    } else {
        Err(Error::NotFinite { point, value })
    }
}

#[inline]
fn is_valid(value: f64) -> bool {
    (MIN_COORDINATE..=MAX_COORDINATE).contains(&value.abs()) | (value == 0.0)
}

/// One or more points in 1, 2 or 3 dimensions, with coordinates that are known to be valid.
///
/// Points keep the order they were given in, and may repeat. A clone shares the storage, so it
/// is cheap, and a set can be used from many threads at once.
///
/// ```
/// use shiftmatch_geometry::PointSet;
///
/// let set = PointSet::new(&[[0.0, 1.0], [4.0, -2.0]])?;
/// assert_eq!((set.len(), set.dimension()), (2, 2));
/// assert_eq!(set.min(), [0.0, -2.0]);
/// assert!(PointSet::new(&[f64::NAN]).is_err());
/// # Ok::<(), shiftmatch_geometry::Error>(())
/// ```
#[derive(Clone)]
pub struct PointSet(Arc<Storage>);

struct Storage {
    dimension: usize,
    coordinates: Vec<f64>,
    min: [f64; 3],
    max: [f64; 3],
    /// The `Tree<dimension>`, once a query has needed it.
    index: OnceLock<Box<dyn Any + Send + Sync>>,
}

#[expect(clippy::len_without_is_empty, reason = "a point set is never empty")]
impl PointSet {
    /// Validates and copies numbers, arrays, tuples or nalgebra points.
    ///
    /// # Errors
    /// Any [`Error`]: the set is empty or too large, its points differ in dimension, or a
    /// coordinate is not finite or past the limits.
    pub fn new(points: &(impl Points + ?Sized)) -> Result<Self, Error> {
        points.to_point_set()
    }

    /// Takes over coordinates that are stored point after point: `x0, y0, x1, y1, …`.
    ///
    /// # Errors
    /// As [`PointSet::new`]. An incomplete last point is [`Error::MixedDimensions`].
    pub fn from_coordinates(dimension: usize, mut coordinates: Vec<f64>) -> Result<Self, Error> {
        if !(1..=3).contains(&dimension) {
            return Err(Error::UnsupportedDimension(dimension));
        }
        let (len, rest) = (coordinates.len() / dimension, coordinates.len() % dimension);
        if rest != 0 {
            return Err(Error::MixedDimensions { point: len, expected: dimension, found: rest });
        }
        if len == 0 {
            return Err(Error::Empty);
        }
        if len > MAX_POINTS {
            return Err(Error::TooManyPoints(len));
        }
        let (mut min, mut max) = ([f64::INFINITY; 3], [f64::NEG_INFINITY; 3]);
        for (index, point) in coordinates.chunks_exact_mut(dimension).enumerate() {
            for (axis, value) in point.iter_mut().enumerate() {
                check_coordinate(index, *value)?;
                // Turns −0 into 0, so that equal points have equal bits and sort together.
                *value += 0.0;
                min[axis] = min[axis].min(*value);
                max[axis] = max[axis].max(*value);
            }
        }
        Ok(Self(Arc::new(Storage { dimension, coordinates, min, max, index: OnceLock::new() })))
    }

    /// The number of points, at least 1.
    pub fn len(&self) -> usize {
        self.0.coordinates.len() / self.0.dimension
    }

    /// The number of coordinates of each point: 1, 2 or 3.
    pub fn dimension(&self) -> usize {
        self.0.dimension
    }

    /// The coordinates of the point at `index`, or `None` past the end.
    #[inline]
    pub fn get(&self, index: usize) -> Option<&[f64]> {
        self.0.coordinates.chunks_exact(self.0.dimension).nth(index)
    }

    /// The points in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &[f64]> + Clone {
        self.0.coordinates.chunks_exact(self.0.dimension)
    }

    /// All coordinates, point after point.
    pub fn coordinates(&self) -> &[f64] {
        &self.0.coordinates
    }

    /// The points as arrays, or `None` unless `D` is the dimension.
    pub fn as_arrays<const D: usize>(&self) -> Option<&[[f64; D]]> {
        (D == self.0.dimension).then(|| self.0.coordinates.as_chunks().0)
    }

    /// The lower corner of the bounding box.
    pub fn min(&self) -> &[f64] {
        &self.0.min[..self.0.dimension]
    }

    /// The upper corner of the bounding box.
    pub fn max(&self) -> &[f64] {
        &self.0.max[..self.0.dimension]
    }

    /// The spatial index, built on first use. `D` is the dimension.
    #[doc(hidden)]
    pub fn tree<const D: usize>(&self) -> &Tree<D> {
        assert_eq!(D, self.dimension(), "the caller dispatches on the dimension");
        // Built outside the lock: a rayon thread that waits for its half of the build may pick
        // up another query of this set, which would then wait for itself.
        if self.0.index.get().is_none() {
            let bounds =
                Cuboid::<D> { min: from_fn(|k| self.0.min[k]), max: from_fn(|k| self.0.max[k]) };
            let tree = Tree::build(self.0.coordinates.as_chunks().0, &bounds);
            self.0.index.get_or_init(|| Box::new(tree));
        }
        self.0.index.get().and_then(|index| index.downcast_ref()).expect("built for this dimension")
    }
}

/// The coordinates of one point. Like a slice it panics past the end, and [`PointSet::get`] does not.
impl std::ops::Index<usize> for PointSet {
    type Output = [f64];

    #[inline]
    fn index(&self, index: usize) -> &[f64] {
        &self.0.coordinates[index * self.0.dimension..][..self.0.dimension]
    }
}

impl PartialEq for PointSet {
    fn eq(&self, other: &Self) -> bool {
        self.dimension() == other.dimension() && self.coordinates() == other.coordinates()
    }
}

impl fmt::Debug for PointSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter()).finish()
    }
}
