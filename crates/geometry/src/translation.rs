use std::fmt;
use std::ops::Deref;

use crate::{Error, MAX_COORDINATE};

/// The largest size of a translation's component: well past any difference of two coordinates.
pub const MAX_COMPONENT: f64 = 10.0 * MAX_COORDINATE;

/// A vector of 1, 2 or 3 numbers that moves the pattern: `pattern + translation ≈ scene`.
///
/// It dereferences to a slice, and converts from numbers, arrays and nalgebra vectors.
///
/// ```
/// use shiftmatch_geometry::Translation;
///
/// let translation = Translation::from([3.0, -4.0]);
/// assert_eq!(translation[1], -4.0);
/// assert_eq!(translation.to_vector::<2>().map(|v| v.norm()), Some(5.0));
/// ```
#[derive(Clone, Copy, PartialEq)]
pub struct Translation {
    dimension: u8,
    components: [f64; 3],
}

impl Translation {
    /// Pads `components`, of which there are 1 to 3.
    #[doc(hidden)]
    pub fn from_components(components: &[f64]) -> Self {
        let mut padded = [0.0; 3];
        for (to, from) in padded.iter_mut().zip(components) {
            *to = from + 0.0;
        }
        Self { dimension: components.len().min(3) as u8, components: padded }
    }

    /// The first component that is NaN or larger in size than [`MAX_COMPONENT`].
    #[doc(hidden)]
    pub fn out_of_range(&self) -> Option<f64> {
        self.iter().copied().find(|x| x.is_nan() || x.abs() > MAX_COMPONENT)
    }

    /// The number of components.
    pub fn dimension(&self) -> usize {
        usize::from(self.dimension)
    }

    /// The components as an array, or `None` unless `D` is the dimension.
    pub fn to_array<const D: usize>(&self) -> Option<[f64; D]> {
        (**self).try_into().ok()
    }

    /// The components as a nalgebra vector, or `None` unless `D` is the dimension.
    pub fn to_vector<const D: usize>(&self) -> Option<nalgebra::SVector<f64, D>> {
        self.to_array().map(nalgebra::SVector::from)
    }
}

impl Deref for Translation {
    type Target = [f64];

    fn deref(&self) -> &[f64] {
        &self.components[..self.dimension()]
    }
}

impl<const D: usize> PartialEq<[f64; D]> for Translation {
    fn eq(&self, other: &[f64; D]) -> bool {
        **self == *other
    }
}

impl From<f64> for Translation {
    fn from(component: f64) -> Self {
        Self::from_components(&[component])
    }
}

macro_rules! convert {
    ($($dimension:literal),*) => {$(
        impl From<[f64; $dimension]> for Translation {
            fn from(components: [f64; $dimension]) -> Self {
                Self::from_components(&components)
            }
        }

        impl From<nalgebra::SVector<f64, $dimension>> for Translation {
            fn from(vector: nalgebra::SVector<f64, $dimension>) -> Self {
                Self::from_components(vector.as_slice())
            }
        }
    )*};
}
convert!(1, 2, 3);

impl TryFrom<&[f64]> for Translation {
    type Error = Error;

    fn try_from(components: &[f64]) -> Result<Self, Error> {
        match components.len() {
            1..=3 => Ok(Self::from_components(components)),
            other => Err(Error::UnsupportedDimension(other)),
        }
    }
}

impl fmt::Debug for Translation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (**self).fmt(f)
    }
}

#[cfg(feature = "serde")]
impl serde::Serialize for Translation {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        (**self).serialize(serializer)
    }
}
