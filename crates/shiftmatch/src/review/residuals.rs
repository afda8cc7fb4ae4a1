//! Where a fit puts the pattern, and how far that is from the partners.

use std::array::from_fn;

use nalgebra::Vector3;
use shiftmatch_search::Input;

use crate::{Fit, Pair, sites};

/// More pairs than this show no trend or blend that is worth a warning and that fewer would miss.
const MOST_PAIRS: usize = 2048;

/// A pair, padded to three dimensions.
#[derive(Clone, Copy)]
pub(super) struct Residual {
    /// Where the fit puts the pattern point.
    pub(super) place: Vector3<f64>,
    /// From there to its partner.
    pub(super) offset: Vector3<f64>,
}

pub(super) fn padded(point: &[f64]) -> Vector3<f64> {
    Vector3::from(from_fn(|k| point.get(k).copied().unwrap_or(0.0)))
}

/// Where `fit` puts a pattern point.
pub(super) fn placed(fit: &Fit, point: &[f64]) -> Vector3<f64> {
    fit.transform().image(point).into()
}

/// An even sample of the fit's pairs.
pub(super) fn sample(input: &Input, fit: &Fit) -> Vec<Residual> {
    let residual = |pair: &Pair| {
        let place = placed(fit, &input.pattern[pair.pattern]);
        Residual { place, offset: padded(&input.scene[pair.scene]) - place }
    };
    sites::evenly(fit.pairs(), MOST_PAIRS).map(residual).collect()
}

/// The length that this `share` of the residuals stay below.
pub(super) fn length_at(residuals: &[Residual], share: f64) -> f64 {
    sites::quantile(residuals.iter().map(|residual| residual.offset.norm()).collect(), share)
}

/// The length below which a residual may be all rounding error.
pub(super) fn rounding(input: &Input, fit: &Fit) -> f64 {
    let corners = [input.scene.min(), input.scene.max(), &fit.translation()].map(padded);
    8.0 * f64::EPSILON * corners.iter().map(Vector3::amax).fold(0.0, f64::max)
}
