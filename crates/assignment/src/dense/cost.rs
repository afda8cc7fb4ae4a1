use std::cmp::Ordering;

/// The largest size of an `f64` cost. Sums along any augmenting path stay finite.
pub const MAX_FLOAT_COST: f64 = 1e280;

/// A type that can be added, subtracted and compared, such that adding keeps the order.
///
/// It is implemented for `f64` and the signed integers (duals are negative), and for pairs and
/// arrays of costs. Those compare lexicographically, so later parts break the ties of earlier ones.
///
/// ```
/// use shiftmatch_assignment::dense;
///
/// // Every assignment costs 2, so the second part decides.
/// let costs = [[(1, 5), (1, 0)], [(1, 0), (1, 5)]];
/// let best = dense::solve(2, 2, |row, column| Some(costs[row][column]))?;
/// assert_eq!((best.columns(), *best.cost()), (&[1, 0][..], (2, 0)));
/// # Ok::<(), dense::Error>(())
/// ```
pub trait Cost: Clone {
    /// The cost of nothing.
    fn zero() -> Self;

    /// The sum, or `None` if it overflows.
    fn plus(&self, other: &Self) -> Option<Self>;

    /// The difference, or `None` if it overflows.
    fn minus(&self, other: &Self) -> Option<Self>;

    /// A total order on the valid costs.
    fn compare(&self, other: &Self) -> Ordering;

    /// Whether this may be the cost of a pair. By default, every value may.
    fn is_valid(&self) -> bool {
        true
    }
}

/// A valid cost is at most [`MAX_FLOAT_COST`] in size.
impl Cost for f64 {
    #[inline]
    fn zero() -> Self {
        0.0
    }

    #[inline]
    fn plus(&self, other: &Self) -> Option<Self> {
        Some(self + other).filter(|sum| sum.is_finite())
    }

    #[inline]
    fn minus(&self, other: &Self) -> Option<Self> {
        Some(self - other).filter(|difference| difference.is_finite())
    }

    #[inline]
    fn compare(&self, other: &Self) -> Ordering {
        self.partial_cmp(other).unwrap_or(Ordering::Equal)
    }

    #[inline]
    fn is_valid(&self) -> bool {
        self.abs() <= MAX_FLOAT_COST
    }
}

macro_rules! integers {
    ($($integer:ty),*) => {$(
        impl Cost for $integer {
            #[inline]
            fn zero() -> Self {
                0
            }

            #[inline]
            fn plus(&self, other: &Self) -> Option<Self> {
                self.checked_add(*other)
            }

            #[inline]
            fn minus(&self, other: &Self) -> Option<Self> {
                self.checked_sub(*other)
            }

            #[inline]
            fn compare(&self, other: &Self) -> Ordering {
                self.cmp(other)
            }
        }
    )*};
}
integers!(i8, i16, i32, i64, i128, isize);

impl<A: Cost, B: Cost> Cost for (A, B) {
    fn zero() -> Self {
        (A::zero(), B::zero())
    }

    fn plus(&self, other: &Self) -> Option<Self> {
        Some((self.0.plus(&other.0)?, self.1.plus(&other.1)?))
    }

    fn minus(&self, other: &Self) -> Option<Self> {
        Some((self.0.minus(&other.0)?, self.1.minus(&other.1)?))
    }

    fn compare(&self, other: &Self) -> Ordering {
        self.0.compare(&other.0).then_with(|| self.1.compare(&other.1))
    }

    fn is_valid(&self) -> bool {
        self.0.is_valid() && self.1.is_valid()
    }
}

impl<C: Cost, const N: usize> Cost for [C; N] {
    fn zero() -> Self {
        std::array::from_fn(|_| C::zero())
    }

    fn plus(&self, other: &Self) -> Option<Self> {
        combine(self, other, C::plus)
    }

    fn minus(&self, other: &Self) -> Option<Self> {
        combine(self, other, C::minus)
    }

    fn compare(&self, other: &Self) -> Ordering {
        let mut orders = self.iter().zip(other).map(|(a, b)| a.compare(b));
        orders.find(|order| order.is_ne()).unwrap_or(Ordering::Equal)
    }

    fn is_valid(&self) -> bool {
        self.iter().all(C::is_valid)
    }
}

fn combine<C: Cost, const N: usize>(
    left: &[C; N],
    right: &[C; N],
    operation: impl Fn(&C, &C) -> Option<C>,
) -> Option<[C; N]> {
    let mut result = <[C; N]>::zero();
    for part in 0..N {
        result[part] = operation(&left[part], &right[part])?;
    }
    Some(result)
}
