//! What terms save by chance, if the other set is spread evenly at random. Only plans rely on it.

use std::f64::consts::PI;

use super::Brush;

/// The saving of a term is integrated in this many steps.
const STEPS: usize = 8;

/// The mean and the variance of a saving, in squared reaches.
#[derive(Clone, Copy, Debug)]
pub(super) struct Chance {
    pub(super) mean: f64,
    variance: f64,
}

impl Chance {
    pub(super) const NONE: Self = Self { mean: 0.0, variance: 0.0 };

    /// For one term, on an image that `brush` has drawn of `density` points to the pixel.
    pub(super) fn of_term<const D: usize>(brush: Brush, density: f64) -> Self {
        let step = brush.peak() / STEPS as f64;
        let (mut mean, mut square) = (0.0, 0.0);
        for share in (0..STEPS).map(|i| (i as f64 + 0.5) / STEPS as f64) {
            // The term saves this much or more if some point is this near.
            let (saving, gap) = ((1.0 - share) * brush.peak(), brush.radius * share.sqrt());
            let likelihood = any_of(density * rounded_cube::<D>(2.0 * brush.flat, gap));
            mean += likelihood * step;
            square += 2.0 * saving * likelihood * step;
        }
        Self { mean, variance: (square - mean * mean).max(0.0) }
    }

    pub(super) fn times(self, terms: f64) -> Self {
        Self { mean: terms * self.mean, variance: terms * self.variance }
    }

    pub(super) fn plus(self, other: Self) -> Self {
        Self { mean: self.mean + other.mean, variance: self.variance + other.variance }
    }

    pub(super) fn deviation(self) -> f64 {
        self.variance.sqrt()
    }
}

/// The volume within `gap` of a cube.
pub(super) fn rounded_cube<const D: usize>(side: f64, gap: f64) -> f64 {
    match D {
        1 => side + 2.0 * gap,
        2 => side * (side + 4.0 * gap) + PI * gap * gap,
        _ => side * side * (side + 6.0 * gap) + PI * gap * gap * (3.0 * side + 4.0 / 3.0 * gap),
    }
}

/// About `1 − exp(−mean)`, and the same on every platform.
fn any_of(mean: f64) -> f64 {
    let rise = mean * (1.0 + mean / 2.0 * (1.0 + mean / 3.0 * (1.0 + mean / 4.0)));
    1.0 / (1.0 + 1.0 / rise)
}
