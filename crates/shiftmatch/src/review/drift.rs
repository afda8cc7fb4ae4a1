//! Tests residuals for a rotation or a change of scale that the fit has left in them.

use nalgebra::{Matrix3, Vector3};

use super::residuals::Residual;

/// Noise alone passes this about once in a million times, for a χ² statistic with 1 and with 3
/// degrees of freedom.
const SIGNIFICANT: [f64; 2] = [24.0, 31.0];

/// A trend that explains less of the squared residuals than this is not worth a warning.
const LEAST_SHARE: f64 = 0.02;

/// The least-squares similarity of some residuals: exact on a line and in the plane, and to first
/// order in space.
#[derive(Clone, Copy, Default)]
pub(super) struct Trend {
    centre: Vector3<f64>,
    shift: Vector3<f64>,
    stretch: f64,
    turn: Vector3<f64>,
}

/// The parts of a trend that noise does not explain.
#[derive(Clone, Copy, Default)]
pub(super) struct Distortion {
    /// In radians.
    pub(super) rotation: Option<f64>,
    pub(super) scale: Option<f64>,
}

impl Trend {
    /// `None` unless the residuals are at two places or more.
    pub(super) fn of(residuals: &[Residual]) -> Option<Self> {
        let (origin, count) = (residuals.first()?.place, residuals.len() as f64);
        let sum = |of: &dyn Fn(&Residual) -> Vector3<f64>| residuals.iter().map(of).sum();
        let mean = |of: &dyn Fn(&Residual) -> Vector3<f64>| -> Vector3<f64> {
            Vector3::unscale(&sum(of), count)
        };
        let (centre, shift) = (origin + mean(&|r| r.place - origin), mean(&|r| r.offset));
        let (mut moments, mut pull, mut torque) = (Matrix3::zeros(), 0.0, Vector3::zeros());
        for residual in residuals {
            let (arm, offset) = (residual.place - centre, residual.offset - shift);
            moments += arm * arm.transpose();
            pull += arm.dot(&offset);
            torque += arm.cross(&offset);
        }
        // Scale and rotation are orthogonal. The excess makes the inertia of a line invertible.
        let spread = Some(moments.trace()).filter(|&spread| spread > 0.0)?;
        let inertia = Matrix3::identity() * (1.0 + 1e-9) - moments / spread;
        let turn = inertia.try_inverse().unwrap_or_default() * torque / spread;
        Some(Self { centre, shift, stretch: pull / spread, turn })
    }

    /// The residual that the trend gives at `place`.
    pub(super) fn at(&self, place: &Vector3<f64>) -> Vector3<f64> {
        let arm = place - self.centre;
        self.shift + arm * self.stretch + self.turn.cross(&arm)
    }

    /// What is significant in this trend of `residuals`, whose error from `rounding` is no sign.
    pub(super) fn test(
        &self,
        residuals: &[Residual],
        dimension: usize,
        rounding: f64,
    ) -> Distortion {
        let misfits: Vec<_> = residuals
            .iter()
            .map(|r| (r.place - self.centre, r.offset - self.at(&r.place)))
            .collect();
        let unexplained: f64 = misfits.iter().map(|(_, misfit)| misfit.norm_squared()).sum();
        let terms = residuals.len() * dimension;
        let freedom = terms.saturating_sub([2, 4, 7][dimension - 1]) as f64;
        let is_significant = |part: &dyn Fn(&Vector3<f64>) -> Vector3<f64>, level: f64| {
            let explained: f64 = misfits.iter().map(|(arm, _)| part(arm).norm_squared()).sum();
            // Noise may differ between points and axes, so also measure it along the trend itself.
            let along: f64 =
                misfits.iter().map(|(arm, misfit)| part(arm).dot(misfit).powi(2)).sum();
            let noise = unexplained.max(along / explained * terms as f64);
            explained > residuals.len() as f64 * rounding * rounding
                && explained > LEAST_SHARE * unexplained
                && (freedom - 0.5) * (explained / noise).ln_1p() > level
        };
        let turn_level = SIGNIFICANT[usize::from(dimension == 3)];
        let (cosine, sine) = (1.0 + self.stretch, self.turn.z);
        let (radians, factor) = match dimension {
            3 => (self.turn.norm().atan2(cosine), cosine.abs()),
            _ => (sine.atan2(cosine), cosine.hypot(sine)),
        };
        // A large rotation shortens the cosine and is no change of scale.
        let stretch = factor - 1.0;
        Distortion {
            rotation: is_significant(&|arm| self.turn.cross(arm), turn_level).then_some(radians),
            scale: (factor > 0.0 && is_significant(&|arm| arm * stretch, SIGNIFICANT[0]))
                .then_some(factor),
        }
    }
}

impl Distortion {
    pub(super) fn is_some(&self) -> bool {
        self.rotation.is_some() || self.scale.is_some()
    }
}
