use crate::{MAX_COORDINATE, MAX_POINTS, MIN_COORDINATE};

/// Why some numbers are not a point set, a point, a translation or a transform.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The set has no points.
    #[error("there are no points")]
    Empty,
    /// The set has more than [`MAX_POINTS`] points.
    #[error("there are {0} points, and the limit is {MAX_POINTS}")]
    TooManyPoints(usize),
    /// The number of coordinates of a point is not 1, 2 or 3.
    #[error("a point has 1, 2 or 3 coordinates, not {0}")]
    UnsupportedDimension(usize),
    /// A point has another number of coordinates than is required of it.
    #[error("point {point} has {found} coordinates instead of {expected}")]
    MixedDimensions {
        /// The index of the point.
        point: usize,
        /// The number of coordinates it should have.
        expected: usize,
        /// The number it has.
        found: usize,
    },
    /// A coordinate is NaN or infinite.
    #[error("point {point} has the coordinate {value}, which is not a finite number")]
    NotFinite {
        /// The index of the point.
        point: usize,
        /// The coordinate.
        value: f64,
    },
    /// A coordinate other than zero is outside [`MIN_COORDINATE`] to [`MAX_COORDINATE`] in size.
    #[error(
        "point {point} has the coordinate {value:e}, which is neither 0 nor \
         between {MIN_COORDINATE:e} and {MAX_COORDINATE:e} in size"
    )]
    OutOfRange {
        /// The index of the point.
        point: usize,
        /// The coordinate.
        value: f64,
    },
    /// A rotation, a scale and a translation do not make a transform, for this reason.
    #[error("this is no transform: {0}")]
    InvalidTransform(&'static str),
}
