//! Tests the residuals for a rotation or a change of scale, which no translation can remove.

use nalgebra::{Matrix3, Vector3};
use shiftmatch_geometry::index::Spot;
use shiftmatch_search::Input;

use crate::{Fit, Warning};

/// Noise alone passes this about once in a million times, for a χ² statistic with 1 and with 3
/// degrees of freedom.
const SIGNIFICANT: [f64; 2] = [24.0, 31.0];

/// A trend that explains less of the squared residuals than this is not worth a warning.
const LEAST_SHARE: f64 = 0.02;

/// A pattern point and its residual, both less their mean, padded to three dimensions.
type Sample = (Vector3<f64>, Vector3<f64>);

/// What the residuals of a fit show.
pub(crate) struct Trends {
    /// One for each significant trend.
    pub(crate) warnings: Vec<Warning>,
    /// The share of the residuals' length that is left without those trends.
    pub(crate) scatter: f64,
}

pub(crate) fn trends(input: &Input, fit: &Fit) -> Trends {
    let (samples, dimension) = (samples(input, fit), input.dimension());
    let spread: f64 = samples.iter().map(|(place, _)| place.norm_squared()).sum();
    // The least-squares similarity, to first order. Scale and rotation are orthogonal.
    let scale = samples.iter().map(|(place, residual)| place.dot(residual)).sum::<f64>() / spread;
    let torque: Vector3<f64> = samples.iter().map(|(place, residual)| place.cross(residual)).sum();
    let moments: Matrix3<f64> = samples.iter().map(|(place, _)| place * place.transpose()).sum();
    // The small excess makes the inertia of collinear points invertible.
    let inertia = Matrix3::identity() * (1.0 + 1e-9) - moments / spread;
    let turn = inertia.try_inverse().unwrap_or_default() * torque / spread;

    let misfit = |(place, residual): &Sample| residual - place * scale - turn.cross(place);
    let unexplained: f64 = samples.iter().map(|sample| misfit(sample).norm_squared()).sum();
    let freedom = (samples.len() * dimension).saturating_sub([2, 4, 7][dimension - 1]) as f64;
    let sets = [&input.pattern, &input.scene];
    let magnitude = sets
        .iter()
        .flat_map(|set| set.min().iter().chain(set.max()))
        .fold(0.0, |most, x| x.abs().max(most));
    let rounding = samples.len() as f64 * (4.0 * f64::EPSILON * magnitude).powi(2);
    let is_significant = |trend: &dyn Fn(&Vector3<f64>) -> Vector3<f64>, level: f64| {
        let explained: f64 = samples.iter().map(|(place, _)| trend(place).norm_squared()).sum();
        // Noise may differ between points and axes, so also measure it along the trend itself.
        let along: f64 =
            samples.iter().map(|sample| trend(&sample.0).dot(&misfit(sample)).powi(2)).sum();
        let noise = unexplained.max(along / explained * (samples.len() * dimension) as f64);
        explained > rounding
            && explained > LEAST_SHARE * unexplained
            && (freedom - 0.5) * (explained / noise).ln_1p() > level
    };

    let mut warnings = Vec::new();
    if is_significant(&|place| turn.cross(place), SIGNIFICANT[usize::from(dimension == 3)]) {
        let sine = if dimension == 2 { turn.z } else { turn.norm() };
        warnings.push(Warning::Rotation { radians: sine.atan2(1.0 + scale) });
    }
    if is_significant(&|place| place * scale, SIGNIFICANT[0]) {
        let factor = (1.0 + scale).hypot(if dimension == 2 { turn.z } else { 0.0 });
        warnings.push(if dimension == 1 {
            Warning::Drift { factor }
        } else {
            Warning::Scale { factor }
        });
    }
    let total: f64 = samples.iter().map(|(_, residual)| residual.norm_squared()).sum();
    let scatter = if warnings.is_empty() { 1.0 } else { (unexplained / total).sqrt() };
    Trends { warnings, scatter }
}

fn samples(input: &Input, fit: &Fit) -> Vec<Sample> {
    let padded =
        |point: &[f64]| std::array::from_fn::<_, 3, _>(|k| point.get(k).copied().unwrap_or(0.0));
    let (origin, shift) = (padded(input.pattern.min()), Spot::new(padded(&fit.translation())));
    let sample = |pair: &crate::Pair| {
        let (point, partner) =
            (padded(&input.pattern[pair.pattern]), padded(&input.scene[pair.scene]));
        (
            Vector3::from(point) - Vector3::from(origin),
            -Vector3::from(shift.plus(&point).offset_from(&partner)),
        )
    };
    let mut samples: Vec<Sample> = fit.pairs().iter().map(sample).collect();
    let (places, residuals) =
        samples.iter().fold(Sample::default(), |sum, sample| (sum.0 + sample.0, sum.1 + sample.1));
    let count = samples.len() as f64;
    for (place, residual) in &mut samples {
        *place -= places / count;
        *residual -= residuals / count;
    }
    samples
}
