//! Finds the half turn or the mirror that two sets differ by, from the pairs of a wrong fit.
//!
//! A flip is its own inverse. So if the flipped copy of one object happens to fall on another, the
//! copy of that one falls on the first: chance pairs come in twos, and seem far better than chance.
//! The flip that swaps such a two is the alignment that was missed.

use std::array::from_fn;

use nalgebra::Vector3;
use shiftmatch_geometry::by_dimension;
use shiftmatch_geometry::index::Spot;

use super::findings::Findings;
use super::residuals::{Residual, placed};
use crate::sites;

/// Twins at most double the evidence, so a fit with this logarithm of chances beats chance anyway.
pub(super) const BEYOND_TWINS: f64 = -50.0;

/// How many pairs have their twin sought. A twin is missing if either set lacks one of its points.
const ANCHORS: usize = 4;

/// Among more pairs than this, the margin of the test against chance covers the twins.
const MOST_PAIRS: usize = 512;

/// How many pattern points rank the flips, and how many test the best.
const PROBES: (usize, usize) = (12, 256);

/// A flip counts if this many times as many points hit with it.
const GAIN: f64 = 1.5;

/// A reflection of the scene's space.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Flip {
    centre: Vector3<f64>,
    /// The unit normal of a mirror, or `None` for the reflection in the centre.
    pub(super) normal: Option<Vector3<f64>>,
}

impl Flip {
    pub(super) fn apply(&self, place: Vector3<f64>) -> Vector3<f64> {
        let arm = place - self.centre;
        place - 2.0 * self.normal.map_or(arm, |normal| normal * normal.dot(&arm))
    }

    /// Those that swap two pairs and, in the plane, the mirror that leaves both in place.
    fn between(a: &Residual, b: &Residual, dimension: usize) -> impl Iterator<Item = Self> + use<> {
        let chord = b.place + b.offset - a.place;
        let (centre, along) = (a.place + 0.5 * chord, chord.try_normalize(0.0));
        let across = along.filter(|_| dimension == 2).map(|along| along.cross(&Vector3::z()));
        let normals = along.filter(|_| dimension > 1).into_iter().chain(across);
        [None].into_iter().chain(normals.map(Some)).map(move |normal| Self { centre, normal })
    }
}

/// Whether the pairs are few enough to be twins.
pub(super) fn is_possible(Findings { input, fit, .. }: &Findings) -> bool {
    fit.matched() <= MOST_PAIRS.min(input.pattern.len().min(input.scene.len()) / 2)
}

/// A flip after which far more of the pattern is within `cap` of the scene.
pub(super) fn find(findings: &Findings, cap: f64) -> Option<Flip> {
    let Findings { input, fit, residuals, .. } = findings;
    if !is_possible(findings) {
        return None;
    }
    by_dimension!(input.dimension(), D => {
        let (pattern, scene) = (input.pattern.tree::<D>().points(), input.scene.tree::<D>());
        let probes = |count| Vec::from_iter(sites::evenly(pattern, count).map(|p| placed(fit, p)));
        let (few, many) = (probes(PROBES.0), probes(PROBES.1));
        let is_hit = |at: Vector3<f64>| scene.nearest(&Spot::new(from_fn(|k| at[k])), cap * cap).is_some();
        let hits = |places: &[Vector3<f64>], flip: &Flip| places.iter().filter(|&&at| is_hit(flip.apply(at))).count();
        let twos = sites::evenly(residuals, ANCHORS).flat_map(|a| residuals.iter().map(move |b| (a, b)));
        let flips = twos.flat_map(|(a, b)| Flip::between(a, b, D));
        let best = flips.max_by_key(|flip| hits(&few, flip))?;
        let before = many.iter().filter(|&&at| is_hit(at)).count();
        (hits(&many, &best) as f64 >= GAIN * (before + 1) as f64).then_some(best)
    })
}
