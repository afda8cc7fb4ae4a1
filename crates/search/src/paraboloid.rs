//! The cost of one matching as a function of the translation.

use std::array::from_fn;

use shiftmatch_geometry::index::Cuboid;

use crate::shift_box::{dot, square};

/// `value + 2·pull·u + curvature·|u|²` at the offset `u` from some translation.
///
/// For a matching, `pull` is the sum of its residuals and `curvature` the number of its pairs.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Paraboloid<const D: usize> {
    pub(crate) value: f64,
    pub(crate) pull: [f64; D],
    pub(crate) curvature: f64,
}

impl<const D: usize> Paraboloid<D> {
    pub(crate) fn constant(value: f64) -> Self {
        Self { value, pull: [0.0; D], curvature: 0.0 }
    }

    /// The cost of one pair with this residual.
    #[inline]
    pub(crate) fn of_pair(residual: [f64; D]) -> Self {
        Self { value: square(&residual), pull: residual, curvature: 1.0 }
    }

    #[inline]
    pub(crate) fn plus(&self, other: &Self) -> Self {
        Self {
            value: self.value + other.value,
            pull: from_fn(|k| self.pull[k] + other.pull[k]),
            curvature: self.curvature + other.curvature,
        }
    }

    pub(crate) fn times(&self, factor: f64) -> Self {
        Self {
            value: factor * self.value,
            pull: self.pull.map(|x| factor * x),
            curvature: factor * self.curvature,
        }
    }

    pub(crate) fn at(&self, offset: &[f64; D]) -> f64 {
        self.value + 2.0 * dot(&self.pull, offset) + self.curvature * square(offset)
    }

    /// The same function, with offsets counted from `offset`.
    pub(crate) fn seen_from(&self, offset: &[f64; D]) -> Self {
        let pull = from_fn(|k| self.pull[k] + self.curvature * offset[k]);
        Self { value: self.at(offset), pull, curvature: self.curvature }
    }

    /// The offset of the lowest point. A paraboloid without curvature is constant.
    pub(crate) fn apex(&self) -> [f64; D] {
        self.pull.map(|x| if self.curvature > 0.0 { -x / self.curvature } else { 0.0 })
    }

    #[inline]
    fn bottom(self, room: &Cuboid<D>) -> Bottom<D> {
        Bottom { offset: room.clamp(self.apex()), support: self }
    }

    /// A box around the offsets within `room` at which the function is below `level`.
    pub(crate) fn below(&self, level: f64, room: &Cuboid<D>) -> Cuboid<D> {
        if self.curvature == 0.0 || level.is_infinite() {
            return *room;
        }
        // The axes add up: one may use what is left when the others are at their lowest.
        let apex = self.apex();
        let lowest = room.clamp(apex);
        let spare = (level - self.at(&lowest)).max(0.0) / self.curvature;
        let reach = |k: usize| {
            let reach = (spare + (lowest[k] - apex[k]).powi(2)).sqrt();
            reach + 8.0 * f64::EPSILON * (reach + apex[k].abs())
        };
        let (min, max) = (from_fn(|k| apex[k] - reach(k)), from_fn(|k| apex[k] + reach(k)));
        Cuboid { min: room.clamp(min), max: room.clamp(max) }
    }
}

/// A cost that is one paraboloid, or the larger of two.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Bowl<const D: usize> {
    pub(crate) first: Paraboloid<D>,
    pub(crate) second: Option<Paraboloid<D>>,
}

/// The lowest point of a [`Bowl`] within a box.
pub(crate) struct Bottom<const D: usize> {
    pub(crate) offset: [f64; D],
    /// A paraboloid that is nowhere above the bowl, and is lowest at `offset` too.
    pub(crate) support: Paraboloid<D>,
}

impl<const D: usize> Bowl<D> {
    pub(crate) fn branches(&self) -> impl Iterator<Item = &Paraboloid<D>> {
        std::iter::once(&self.first).chain(&self.second)
    }

    pub(crate) fn value(&self) -> f64 {
        self.second.map_or(self.first.value, |second| second.value.max(self.first.value))
    }

    pub(crate) fn at(&self, offset: &[f64; D]) -> f64 {
        let first = self.first.at(offset);
        self.second.map_or(first, |second| second.at(offset).max(first))
    }

    /// The lowest point within `room`.
    ///
    /// Any mix `λ·first + (1 − λ)·second` is below the larger of the two. Both are convex, so the
    /// best mix has the same minimum, and its λ is where the two agree at the mix's lowest point.
    #[inline]
    pub(crate) fn bottom(&self, room: &Cuboid<D>) -> Bottom<D> {
        match self.second {
            None => self.first.bottom(room),
            Some(second) => self.bottom_of_two(&second, room),
        }
    }

    fn bottom_of_two(&self, second: &Paraboloid<D>, room: &Cuboid<D>) -> Bottom<D> {
        let mix =
            |share: f64| self.first.times(share).plus(&second.times(1.0 - share)).bottom(room);
        let excess = |bottom: &Bottom<D>| self.first.at(&bottom.offset) - second.at(&bottom.offset);
        if excess(&mix(1.0)) >= 0.0 {
            return mix(1.0);
        }
        let (mut low, mut high) = (0.0, 1.0);
        if excess(&mix(low)) > 0.0 {
            for _ in 0..f64::MANTISSA_DIGITS {
                let middle = 0.5 * (low + high);
                *(if excess(&mix(middle)) > 0.0 { &mut low } else { &mut high }) = middle;
            }
        }
        mix(low)
    }
}
