use crate::exact::{Exact, Filtered, Number};
use crate::predicates::Containment;

/// Why some numbers are not a half-plane, or not a point to test against one.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A coordinate or coefficient is NaN or infinite.
    #[error("{0} is not a finite number")]
    NotFinite(f64),
    /// The two points coincide, or the normal is zero.
    #[error("there is no boundary line: the two points coincide, or the normal is zero")]
    NoLine,
}

/// A closed half-plane. It is held exactly: a bisector is not rounded.
#[derive(Clone, Debug)]
pub struct HalfPlane {
    pub(super) exact: [Exact; 3],
    pub(super) filtered: [Filtered; 3],
}

impl HalfPlane {
    /// The points with `a·x + b·y + c ≥ 0`.
    ///
    /// # Errors
    /// A number is not finite, or `a` and `b` are both zero.
    pub fn new(a: f64, b: f64, c: f64) -> Result<Self, Error> {
        Self::from_exact(lift([a, b, c])?)
    }

    /// The points on or to the left of the line from `from` to `to`.
    ///
    /// # Errors
    /// A coordinate is not finite, or the points coincide.
    pub fn left_of(from: [f64; 2], to: [f64; 2]) -> Result<Self, Error> {
        let ([x, y], [u, v]) = (lift(from)?, lift(to)?);
        Self::from_exact([&y - &v, &u - &x, x * v - y * u])
    }

    /// The points that are at least as near to `site` as to `other`. Its boundary is their
    /// bisector.
    ///
    /// # Errors
    /// A coordinate is not finite, or the points coincide.
    pub fn nearer_to(site: [f64; 2], other: [f64; 2]) -> Result<Self, Error> {
        let ([x, y], [u, v]) = (lift(site)?, lift(other)?);
        let (a, b) = (&x - &u, &y - &v);
        Self::from_exact([a, b, (u.square() + v.square() - x.square() - y.square()).scaled(-1)])
    }

    /// As [`HalfPlane::new`].
    ///
    /// # Errors
    /// [`Error::NoLine`].
    #[doc(hidden)]
    pub fn from_exact(exact: [Exact; 3]) -> Result<Self, Error> {
        // With a normal of about unit length, the filter neither overflows nor underflows.
        let size = exact[0].magnitude().max(exact[1].magnitude()).ok_or(Error::NoLine)?;
        let exact = exact.map(|number| number.scaled(-size));
        Ok(Self { filtered: exact.each_ref().map(Exact::to_filtered), exact })
    }

    /// Where `point` lies, exactly.
    ///
    /// # Errors
    /// A coordinate is not finite.
    pub fn locate(&self, point: [f64; 2]) -> Result<Containment, Error> {
        fn value<T: Number>([a, b, c]: &[T; 3], [x, y]: [f64; 2]) -> T {
            T::from(x) * a + T::from(y) * b + c
        }
        check_finite(&point)?;
        let sign = value(&self.filtered, point).sign();
        Ok(Containment::from_sign(sign.unwrap_or_else(|| value(&self.exact, point).sign())))
    }

    /// The unit vector along the boundary that has the half-plane on its left, rounded.
    pub fn direction(&self) -> [f64; 2] {
        let [a, b, _] = self.filtered.map(Filtered::value);
        let length = (a * a + b * b).sqrt();
        [b / length + 0.0, -a / length + 0.0]
    }
}

pub(super) fn check_finite(numbers: &[f64]) -> Result<(), Error> {
    numbers.iter().find(|number| !number.is_finite()).map_or(Ok(()), |&x| Err(Error::NotFinite(x)))
}

fn lift<const N: usize>(numbers: [f64; N]) -> Result<[Exact; N], Error> {
    check_finite(&numbers).map(|()| numbers.map(Exact::from))
}
