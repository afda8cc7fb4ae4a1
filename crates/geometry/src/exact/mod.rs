//! Exact signs of polynomials in `f64` values.
//!
//! Write the polynomial once, over any [`Number`]. [`sign!`] evaluates it in [`Filtered`], which
//! is floating point with an error bound, and again in [`Exact`] only if that bound leaves the sign
//! open.
//!
//! ```
//! use std::cmp::Ordering;
//! use shiftmatch_geometry::exact::{Exact, Number, sign};
//!
//! fn excess<T: Number>(a: f64, b: f64, c: f64) -> T {
//!     T::from(a) + T::from(b) - T::from(c)
//! }
//!
//! assert_eq!(sign!(T => excess::<T>(1e30, 1.0, 1e30)), Ordering::Greater);
//! assert_eq!(excess::<Exact>(1e30, 1.0, 1e30).quotient(&Exact::from(3.0)), 1.0 / 3.0);
//! ```

mod dyadic;
mod filtered;

use std::ops::{Add, Mul, Neg, Sub};

pub use dyadic::Exact;
pub use filtered::Filtered;

/// An arithmetic in which a polynomial can be evaluated: [`Exact`], [`Filtered`] or plain `f64`.
pub trait Number:
    Clone
    + From<f64>
    + Neg<Output = Self>
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + for<'a> Add<&'a Self, Output = Self>
    + for<'a> Sub<&'a Self, Output = Self>
    + for<'a> Mul<&'a Self, Output = Self>
{
    /// `self²`.
    #[inline]
    fn square(self) -> Self {
        self.clone() * self
    }

    /// `a − b`.
    #[inline]
    fn difference(a: f64, b: f64) -> Self {
        Self::from(a) - Self::from(b)
    }
}

impl Number for f64 {}
impl Number for Filtered {}
impl Number for Exact {}

/// The exact sign of an expression, as its [`Ordering`](std::cmp::Ordering) against zero.
///
/// In `sign!(T => expression)` the expression has the type `T`, which is first [`Filtered`] and
/// then, if need be, [`Exact`]. In `sign!(T => expression, fallback)` the expression `fallback` is
/// evaluated in between, for instance to count how often the filter fails.
#[doc(hidden)]
#[macro_export]
macro_rules! exact_sign {
    ($number:ident => $value:expr $(, $fallback:expr)? $(,)?) => {{
        let filtered: $crate::exact::Filtered = {
            #[allow(dead_code)]
            type $number = $crate::exact::Filtered;
            $value
        };
        match filtered.sign() {
            Some(sign) => sign,
            None => {
                $($fallback;)?
                #[allow(dead_code)]
                type $number = $crate::exact::Exact;
                let exact: $crate::exact::Exact = $value;
                exact.sign()
            }
        }
    }};
}
pub use crate::exact_sign as sign;
