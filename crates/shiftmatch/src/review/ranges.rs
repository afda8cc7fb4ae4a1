//! Turns a distortion into warnings, each with the range of the option that removes it.

use super::drift::Distortion;
use super::findings::Findings;
use crate::Warning;

/// A range reaches at most this far past the estimate, in degrees and as a share of the scale.
const WIDEST: (f64, f64) = (2.0, 0.02);

pub(super) fn warnings(findings: &Findings, distortion: Distortion) -> Vec<Warning> {
    let (dimension, transform) = (findings.input.dimension(), findings.fit.transform());
    let rotation = distortion.rotation.map(|radians| {
        let degrees = radians.to_degrees();
        let range = (dimension == 2)
            .then(|| around(transform.rotation() + degrees, degrees.abs().min(WIDEST.0)));
        Warning::Rotation { radians, range }
    });
    let scale = distortion.scale.map(|factor| {
        let scale = transform.scale() * factor;
        let reach = transform.scale() * (factor - 1.0).abs().min(WIDEST.1 * factor);
        let known = nearest(scale, 1e-3 * reach, f64::round);
        match dimension {
            1 => Warning::Drift { factor, range: around(scale, reach) },
            2 => Warning::Scale { factor, range: around(scale, reach) },
            _ => Warning::Scale { factor, range: (known, known) },
        }
    });
    rotation.into_iter().chain(scale).collect()
}

/// Round numbers that are at least `reach` below and above `centre`.
pub(crate) fn around(centre: f64, reach: f64) -> (f64, f64) {
    (nearest(centre - reach, reach, f64::floor), nearest(centre + reach, reach, f64::ceil))
}

/// `value` as a multiple of the largest power of ten that is at most half of `size`.
fn nearest(value: f64, size: f64, round: fn(f64) -> f64) -> f64 {
    let exponent = (0.5 * size).log10().floor();
    let multiple = round(value / 10f64.powf(exponent));
    format!("{multiple}e{exponent}").parse().map_or(value, |rounded: f64| rounded + 0.0)
}
