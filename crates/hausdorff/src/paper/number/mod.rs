//! The exact numbers that apexes, costs and slab borders need beyond sums and products.

mod ratio;
mod surd;

pub(super) use ratio::Ratio;
pub(super) use surd::Surd;

/// Derives the other comparison traits from `Ord`, for a type with several forms of one value.
macro_rules! ordered_by_cmp {
    ($type:ty) => {
        impl PartialOrd for $type {
            #[inline]
            fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
                Some(self.cmp(other))
            }
        }

        impl PartialEq for $type {
            fn eq(&self, other: &Self) -> bool {
                self.cmp(other).is_eq()
            }
        }

        impl Eq for $type {}
    };
}
pub(super) use ordered_by_cmp;
