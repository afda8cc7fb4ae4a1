//! The most that a point lets a term save, at the nodes around it.

use super::chance::rounded_cube;

/// More than the rounding error of a coordinate of up to 2³¹ pixels.
pub(super) const BLUR: f64 = 1.0 / (1 << 16) as f64;

/// How a point is drawn: `radius² − gap²` at each node, where the gap is to a cube around the point.
/// Lengths are in pixels.
#[derive(Clone, Copy, Debug)]
pub(in crate::screen) struct Brush {
    /// Half the side of the cube, or 0.
    pub(super) flat: f64,
    pub(super) radius: f64,
    reach: f64,
}

impl Brush {
    /// The brush for a `reach` that gives away least.
    pub(super) fn new<const D: usize>(reach: f64) -> Self {
        // A term is counted at the lowest corner of its pixel, and so is a translation. Their sum
        // is within a pixel of the node that is one further on each axis.
        let square = Self { flat: 1.0 + BLUR, radius: reach, reach };
        // A term is divided among the corners of its pixel, and a translation among those of its
        // cell. Each interpolation of `reach² − distance²` is too low by at most D/4.
        let round =
            Self { flat: 0.0, radius: ((reach + BLUR).powi(2) + 0.5 * D as f64).sqrt(), reach };
        let paint = |brush: Self| {
            brush.peak() * rounded_cube::<D>(2.0 * brush.flat, brush.radius * 0.5f64.sqrt())
        };
        if paint(round) < paint(square) { round } else { square }
    }

    /// What a term truly saves.
    pub(super) fn exact(reach: f64) -> Self {
        Self { flat: 0.0, radius: reach, reach }
    }

    /// Whether it bounds a cell by its corners. Otherwise the reach is small against the pixel.
    pub(in crate::screen) fn is_round(&self) -> bool {
        self.flat == 0.0
    }

    /// Its highest value, in squared reaches.
    pub(super) fn peak(&self) -> f64 {
        (self.radius / self.reach).powi(2)
    }

    pub(super) fn width(&self) -> f64 {
        2.0 * (self.flat + self.radius)
    }
}
