//! The standard errors of a least-squares fit.

use nalgebra::Vector3;
use shiftmatch_search::Ranges;
use shiftmatch_similarity::hints::centroid;

use super::limits;
use crate::{Pair, PointSet, Transform};

/// The standard errors of a transform, from the scatter of its pairs.
///
/// They hold if the pairs are right and their errors independent. A distortion that no similarity
/// removes makes the true error larger.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct Uncertainty {
    position: f64,
    farthest: f64,
    rotation: f64,
    scale: f64,
}

impl Uncertainty {
    /// That of `transform`, fitted to `pairs` within `ranges`, or `None` if they are too few.
    pub(crate) fn new(
        [pattern, scene]: [&PointSet; 2],
        pairs: &[Pair],
        transform: &Transform,
        ranges: &Ranges,
    ) -> Option<Self> {
        let (dimension, freedoms) = (scene.dimension(), limits::freedoms(ranges));
        let spare =
            (dimension * pairs.len()).checked_sub(dimension + freedoms).filter(|&n| n > 0)?;
        let moved = |point: &[f64]| Vector3::from(transform.image(point));
        let residual = |pair: &Pair| moved(&pattern[pair.pattern]) - padded(&scene[pair.scene]);
        let variance =
            pairs.iter().map(|pair| residual(pair).norm_squared()).sum::<f64>() / spare as f64;

        let paired = || pairs.iter().map(|pair| &pattern[pair.pattern]);
        let centre = Vector3::from(centroid(paired()));
        let arm =
            |point: &[f64]| transform.scale().powi(2) * (padded(point) - centre).norm_squared();
        let spread: f64 = paired().map(arm).sum();
        let relative = if freedoms == 0 { 0.0 } else { variance / spread };
        let at_centre = variance / pairs.len() as f64;
        let longest_arm = pattern.iter().map(arm).fold(0.0, f64::max);
        let if_free = |is_known: bool| if is_known { 0.0 } else { relative.sqrt() };
        relative.is_finite().then(|| Self {
            position: at_centre.sqrt(),
            farthest: (at_centre + relative * longest_arm).sqrt(),
            rotation: if_free(ranges.rotation.is_known()).to_degrees(),
            scale: if_free(ranges.scale.is_known()) * transform.scale(),
        })
    }

    /// That of each coordinate of a moved point, at the centroid of the pairs.
    pub fn position(&self) -> f64 {
        self.position
    }

    /// The same at the pattern point that is farthest from there.
    pub fn farthest(&self) -> f64 {
        self.farthest
    }

    /// That of the rotation in degrees, or 0 if it was not fitted.
    pub fn rotation(&self) -> f64 {
        self.rotation
    }

    /// That of the scale, or 0 if it was not fitted.
    pub fn scale(&self) -> f64 {
        self.scale
    }
}

pub(super) fn padded(point: &[f64]) -> Vector3<f64> {
    Vector3::from_fn(|axis, _| point.get(axis).copied().unwrap_or(0.0))
}
