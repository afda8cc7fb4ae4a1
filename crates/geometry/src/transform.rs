use nalgebra::{Affine2, Complex, DMatrix, Matrix3, Similarity2, Vector2};

use crate::angle::{unit_vector, wrap_degrees};
use crate::{Error, MIN_COORDINATE, PointSet, Points, Translation};

/// A mirror, a rotation, a scale and a translation, in that order:
/// `scene ≈ scale · R(rotation) · mirrored(pattern) + translation`.
///
/// The mirror negates x. Only a transform of the plane has a rotation, which turns the x axis
/// towards the y axis.
///
/// ```
/// use shiftmatch_geometry::Transform;
///
/// let transform = Transform::new([10.0, 0.0], 90.0, 2.0, false)?;
/// let moved = transform.apply(&[[1.0, 0.0], [0.0, 1.0]])?;
/// assert_eq!(moved.coordinates(), [10.0, 2.0, 8.0, 0.0]);
/// assert_eq!(transform.inverse().apply(&moved)?.coordinates(), [1.0, 0.0, 0.0, 1.0]);
/// # Ok::<(), shiftmatch_geometry::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Transform {
    translation: Translation,
    rotation: f64,
    scale: f64,
    mirrored: bool,
    /// The rotation and the scale as one factor.
    factor: Complex<f64>,
}

impl Transform {
    /// The transform with this translation, rotation in degrees, scale and mirror.
    ///
    /// # Errors
    /// [`Error::InvalidTransform`] unless all numbers are finite, the scale is positive, and the
    /// rotation is 0 outside the plane.
    pub fn new(
        translation: impl Into<Translation>,
        rotation: f64,
        scale: f64,
        mirrored: bool,
    ) -> Result<Self, Error> {
        let translation = translation.into();
        let fault = if !translation.iter().chain([&rotation, &scale]).all(|x| x.is_finite()) {
            "its numbers must be finite"
        } else if !(scale.is_normal() && scale > 0.0) {
            "its scale must be positive"
        } else if rotation != 0.0 && translation.dimension() != 2 {
            "only points in the plane can be rotated"
        } else {
            return Ok(Self::from_parts(translation, rotation, scale, mirrored));
        };
        Err(Error::InvalidTransform(fault))
    }

    /// As [`Transform::new`], for arguments that are known to be valid.
    #[doc(hidden)]
    pub fn from_parts(translation: Translation, rotation: f64, scale: f64, mirrored: bool) -> Self {
        let rotation = wrap_degrees(rotation);
        Self { translation, rotation, scale, mirrored, factor: unit_vector(rotation) * scale }
    }

    /// The same mirror, rotation and scale, with the translation that takes `point` to `image`.
    #[doc(hidden)]
    pub fn taking(&self, point: &[f64], image: &[f64]) -> Self {
        let turned = self.turn(point);
        let components: [f64; 3] =
            std::array::from_fn(|k| image.get(k).map_or(0.0, |x| x - turned[k]));
        Self { translation: Translation::from_components(&components[..image.len()]), ..*self }
    }

    /// The dimension of the points that it moves.
    pub fn dimension(&self) -> usize {
        self.translation.dimension()
    }

    /// The translation, which is where the origin goes.
    pub fn translation(&self) -> Translation {
        self.translation
    }

    /// The rotation in degrees, above −180 and up to 180.
    pub fn rotation(&self) -> f64 {
        self.rotation
    }

    /// A length in the scene over that in the pattern. In one dimension, the rate of a clock.
    pub fn scale(&self) -> f64 {
        self.scale
    }

    /// Whether x is negated first.
    pub fn is_mirrored(&self) -> bool {
        self.mirrored
    }

    /// Whether it is a translation alone.
    pub fn is_translation(&self) -> bool {
        self.rotation == 0.0 && self.scale == 1.0 && !self.mirrored
    }

    /// A vector mirrored, rotated and scaled, and padded with zeros.
    #[doc(hidden)]
    #[inline]
    pub fn turn(&self, vector: &[f64]) -> [f64; 3] {
        let [x, y, z] = std::array::from_fn(|k| vector.get(k).copied().unwrap_or(0.0));
        let turned = self.factor * Complex::new(if self.mirrored { -x } else { x }, y);
        [turned.re, turned.im, self.scale * z]
    }

    /// Where a point of the right dimension goes, padded with zeros.
    #[doc(hidden)]
    #[inline]
    pub fn image(&self, point: &[f64]) -> [f64; 3] {
        let mut image = self.turn(point);
        image.iter_mut().zip(self.translation.iter()).for_each(|(x, shift)| *x += shift);
        image
    }

    /// The points after the transform, in order. A coordinate too small for a point set becomes 0.
    ///
    /// # Errors
    /// As [`PointSet::new`], for the points or their images; [`Error::MixedDimensions`] if they
    /// have another dimension than the transform.
    pub fn apply(&self, points: &(impl Points + ?Sized)) -> Result<PointSet, Error> {
        let points = points.to_point_set()?;
        let dimension = self.check_dimension(points.dimension())?;
        let images = points.iter().flat_map(|point| self.image(point).into_iter().take(dimension));
        let coordinates = images.map(|x| if x.abs() < MIN_COORDINATE { 0.0 } else { x });
        PointSet::from_coordinates(dimension, coordinates.collect())
    }

    fn check_dimension(&self, found: usize) -> Result<usize, Error> {
        match self.dimension() {
            expected if expected == found => Ok(found),
            expected => Err(Error::MixedDimensions { point: 0, expected, found }),
        }
    }

    /// The transform that undoes this one: it takes the scene onto the pattern.
    #[must_use]
    pub fn inverse(&self) -> Self {
        // A mirror reverses the sense of a rotation that it changes places with.
        let rotation = if self.mirrored { self.rotation } else { -self.rotation };
        Self::from_parts(self.translation, rotation, self.scale.recip(), self.mirrored)
            .taking(&self.translation, &[0.0; 3][..self.dimension()])
    }

    /// This transform followed by `next`.
    ///
    /// # Errors
    /// [`Error::MixedDimensions`] if they differ in dimension, and [`Error::InvalidTransform`] if
    /// the result overflows.
    pub fn then(&self, next: &Self) -> Result<Self, Error> {
        let dimension = next.check_dimension(self.dimension())?;
        Self::new(
            Translation::from_components(&next.image(&self.translation)[..dimension]),
            next.rotation + if next.mirrored { -self.rotation } else { self.rotation },
            self.scale * next.scale,
            self.mirrored != next.mirrored,
        )
    }

    /// The homogeneous matrix, with one more row and column than the dimension.
    pub fn matrix(&self) -> DMatrix<f64> {
        let last = self.dimension();
        DMatrix::from_fn(last + 1, last + 1, |row, column| match (row == last, column == last) {
            (true, is_corner) => f64::from(is_corner),
            (false, true) => self.translation[row],
            // Adding zero turns −0 into 0.
            (false, false) => self.turn(&[0, 1, 2].map(|k| f64::from(k == column)))[row] + 0.0,
        })
    }

    /// As nalgebra's similarity, or `None` if it is mirrored or not of the plane.
    pub fn to_similarity2(&self) -> Option<Similarity2<f64>> {
        let translation: Vector2<f64> = self.translation.to_vector().filter(|_| !self.mirrored)?;
        Some(Similarity2::new(translation, self.rotation.to_radians(), self.scale))
    }

    /// As nalgebra's affine map, which can mirror, or `None` if it is not of the plane.
    pub fn to_affine2(&self) -> Option<Affine2<f64>> {
        (self.dimension() == 2).then(|| {
            Affine2::from_matrix_unchecked(Matrix3::from_column_slice(self.matrix().as_slice()))
        })
    }
}

impl From<Translation> for Transform {
    fn from(translation: Translation) -> Self {
        let factor = Complex::new(1.0, 0.0);
        Self { translation, rotation: 0.0, scale: 1.0, mirrored: false, factor }
    }
}

/// Written as `translation`, `rotation`, `scale`, `mirrored`, and `matrix` by rows.
#[cfg(feature = "serde")]
impl serde::Serialize for Transform {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        use serde::ser::SerializeStruct;

        let rows: Vec<Vec<f64>> =
            self.matrix().row_iter().map(|row| row.iter().copied().collect()).collect();
        let mut fields = serializer.serialize_struct("Transform", 5)?;
        fields.serialize_field("translation", &self.translation)?;
        fields.serialize_field("rotation", &self.rotation)?;
        fields.serialize_field("scale", &self.scale)?;
        fields.serialize_field("mirrored", &self.mirrored)?;
        fields.serialize_field("matrix", &rows)?;
        fields.end()
    }
}
