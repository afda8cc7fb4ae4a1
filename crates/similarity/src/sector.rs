//! A range of angles and scales, as the turns of the steps from one pose within it.

use shiftmatch_search::Interval;
use smallvec::SmallVec;

use shiftmatch_geometry::angle::unit_vector;

use crate::place::Pose;
use crate::plane::{Complex, ZERO, cross, dot, length, two_products};

/// The turns `(1 + growth)·(1 + swing) − 1`, where `1 + swing` is on the unit circle. Both are kept
/// without the 1, so that a narrow sector keeps its precision.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Sector {
    /// At the least and the greatest angle.
    swings: [Complex; 2],
    /// At the least and the greatest scale.
    growths: [f64; 2],
    degrees: f64,
}

/// The swing towards `direction`. That of no direction is zero.
pub(crate) fn swing_towards(direction: Complex) -> Complex {
    let size = direction.re.abs().max(direction.im.abs());
    if size == 0.0 {
        return ZERO;
    }
    let direction = direction / size;
    let Complex { re: cos, im: sin } = direction / length(direction);
    Complex::new(if cos > 0.0 { -sin * sin / (1.0 + cos) } else { cos - 1.0 }, sin)
}

fn turn(swing: Complex, growth: f64) -> Complex {
    swing + swing * growth + growth
}

impl Sector {
    /// The pose's own angle and scale.
    pub(crate) const STILL: Self = Self { swings: [ZERO; 2], growths: [0.0; 2], degrees: 0.0 };

    /// The edges are exact to a few ε of their distance from the pose, so the sectors of two
    /// neighbours meet far more closely than their angles are rounded.
    pub(crate) fn new<const D: usize>(pose: &Pose<D>, rotation: Interval, scale: Interval) -> Self {
        let swing = |degrees: f64| {
            let (from, to) = (pose.unit, unit_vector(degrees));
            let (sin, error) = two_products(from.re, to.im, -from.im, to.re);
            swing_towards(Complex::new(dot(from, to), sin + error))
        };
        let own = pose.place.scale;
        Self {
            swings: [rotation.min(), rotation.max()].map(swing),
            growths: [scale.min(), scale.max()].map(|scale| (scale - own) / own),
            degrees: rotation.width(),
        }
    }

    /// Whether the angle, and whether the scale, can vary.
    pub(crate) fn freedoms(&self) -> [bool; 2] {
        [self.degrees > 0.0, self.growths[0] < self.growths[1]]
    }

    fn has_angle_of(&self, direction: Complex) -> bool {
        let [first, last] = self.swings.map(|swing| swing + 1.0);
        let (after, before) = (cross(first, direction) >= 0.0, cross(direction, last) >= 0.0);
        match self.degrees {
            360.0.. => true,
            degrees if degrees > 180.0 => after || before,
            90.0.. => after && before,
            _ => after && before && dot(first + last, direction) > 0.0,
        }
    }

    /// The turn z that minimises `curvature·|z|² + 2·pull·z`.
    ///
    /// At any one scale the best angle is the nearest to that of the free minimum. Along that angle
    /// the function is a parabola in the scale.
    pub(crate) fn lowest(&self, curvature: f64, pull: Complex) -> Complex {
        let along = |swing: Complex| {
            let growth = (curvature * swing.re - dot(pull, swing + 1.0)) / curvature;
            let growth = if growth.is_nan() { 0.0 } else { growth };
            turn(swing, growth.clamp(self.growths[0], self.growths[1]))
        };
        let direction = curvature - pull;
        if self.degrees == 0.0 || direction == ZERO {
            return along(ZERO);
        }
        if self.has_angle_of(direction) {
            return along(swing_towards(direction));
        }
        let value = |z: Complex| curvature * z.norm_sqr() + 2.0 * dot(pull, z);
        let [first, last] = self.swings.map(along);
        if value(first) <= value(last) { first } else { last }
    }

    /// The cosine of the widest angle, less 1.
    fn least_cosine(&self) -> f64 {
        self.swings[0].re.min(self.swings[1].re)
    }

    /// The greatest size of each component of a turn, if the pose is in the middle.
    pub(crate) fn reach(&self) -> Complex {
        let (cosine, most) = (self.least_cosine(), self.growths[1]);
        let sine = if cosine < -1.0 { 1.0 } else { self.swings[1].im.max(-self.swings[0].im) };
        let back = self.growths.map(|growth| -turn(cosine.into(), growth).re);
        Complex::new(most.max(back[0]).max(back[1]), (1.0 + most) * sine)
    }

    /// The corners of a polygon around the sector, if that is well under a half turn wide. The outer
    /// ones are so far out that the edge between them clears the arc.
    pub(crate) fn corners(&self) -> SmallVec<[Complex; 4]> {
        let cosine = self.least_cosine();
        let mut corners = SmallVec::new();
        for growth in [self.growths[0], (self.growths[1] - cosine) / (1.0 + cosine)] {
            for corner in self.swings.map(|swing| turn(swing, growth)) {
                if !corners.contains(&corner) {
                    corners.push(corner);
                }
            }
        }
        corners
    }
}
