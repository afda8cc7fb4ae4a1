//! An alignment that exploration has found, with only the freedoms that its pairs demand.

use shiftmatch_search::Ranges;
use shiftmatch_similarity::hints::{Guess, Sets};

use super::cap;
use super::catalogue::Catalogue;
use super::limits::{self, Limits};
use crate::chance::Trial;
use crate::{PointSet, Transform};

/// The most points that are paired to judge a transform.
pub(super) const SAMPLE: usize = 2048;

/// A freedom is kept if it raises twice the log-likelihood by this much: 3.5 standard errors.
const DEMANDED: f64 = 12.0;

/// What a freedom, a mirror and half a turn each take from the evidence, so that the simpler of
/// two equal findings comes first.
const COMPLEXITY: f64 = 2.0;

/// Pairs shorter than this share of the reach of repeats tell one repeat from another.
const RESOLVED: f64 = 0.1;

/// Repeats that cannot be told apart swell the evidence of single points by up to this factor.
const SWELLING: f64 = 4.0;

#[derive(Clone, Debug)]
pub(super) struct Finding {
    pub(super) guess: Guess,
    /// The ranges that it was fitted in: one of [`Limits::kinds`].
    pub(super) kind: Ranges,
    /// The sets that the pairs refer to.
    pub(super) pattern: PointSet,
    pub(super) scene: PointSet,
    /// The reach in the scene of the repeats that are merged in those sets, or zero.
    pub(super) repeats: f64,
}

impl Finding {
    /// What `start` settles to, on single points or on sites, whichever shows it better.
    pub(super) fn new(
        pattern: &Catalogue,
        scene: &Catalogue,
        limits: &Limits,
        start: Transform,
    ) -> Self {
        let single = Self::settle(&pattern.points, &scene.points, limits, start);
        let reaches = [pattern.repeats.map(|reach| reach * start.scale()), scene.repeats];
        let Some(repeats) = reaches.into_iter().flatten().reduce(f64::max) else { return single };
        let merged = Self { repeats, ..Self::settle(&pattern.sites, &scene.sites, limits, start) };
        let weight = if single.guess.radius < RESOLVED * repeats { 1.0 } else { SWELLING };
        if weight * merged.guess.evidence > single.guess.evidence { merged } else { single }
    }

    fn settle(pattern: &PointSet, scene: &PointSet, limits: &Limits, start: Transform) -> Self {
        let sets = |kind| Sets::new(pattern, scene, kind);
        let free = sets(limits.widest);
        let pairs = cap::inliers(&free, &free.settle(start, SAMPLE));
        let fit = |kind| sets(kind).fit(&pairs, start.is_mirrored());
        let (count, dimension) = (pairs.len() as f64, limits.dimension as f64);
        let spare = (dimension * (count - 1.0) - limits::freedoms(&limits.widest) as f64).max(1.0);
        let rounding = count * rounding(pattern, scene, &start).powi(2);
        let demerit = |&kind: &Ranges| {
            let transform = fit(kind);
            let squares = pairs.iter().map(|&pair| sets(kind).squared_length(&transform, pair));
            spare * (squares.sum::<f64>() + rounding).ln()
                + DEMANDED * limits::freedoms(&kind) as f64
        };
        let scored = limits.kinds().into_iter().map(|kind| (demerit(&kind), kind));
        let kind = scored.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(limits.widest, |best| best.1);
        let guess = sets(kind).judge(fit(kind), SAMPLE);
        Self { guess, kind, pattern: pattern.clone(), scene: scene.clone(), repeats: 0.0 }
    }

    pub(super) fn sets(&self) -> Sets<'_> {
        Sets::new(&self.pattern, &self.scene, self.kind)
    }

    pub(super) fn transform(&self) -> Transform {
        self.guess.transform
    }

    /// By which findings are ranked, highest first.
    pub(super) fn merit(&self) -> f64 {
        let transform = self.transform();
        let parts = limits::freedoms(&self.kind) + usize::from(transform.is_mirrored());
        self.guess.evidence - COMPLEXITY * (parts as f64 + transform.rotation().abs() / 180.0)
    }

    /// Whether `other` is the same alignment.
    pub(super) fn is_at(&self, other: &Transform) -> bool {
        self.sets().agree(other, &self.guess.pairs, &self.guess)
    }

    /// Whether it passes the verdict's test, allowing for everything that may be tried.
    pub(super) fn beats_chance(&self) -> bool {
        let (pattern, scene, freedom) = (&self.pattern, &self.scene, limits::freedom(&self.kind));
        let trial = Trial { pattern, scene, cap: Some(cap::choose(self)), window: None, freedom };
        trial.beats_chance(&|point| self.guess.transform.image(point))
    }
}

/// How far rounding alone can put a moved pattern point from its partner.
pub(super) fn rounding(pattern: &PointSet, scene: &PointSet, transform: &Transform) -> f64 {
    let size = |set: &PointSet| shiftmatch_geometry::magnitude(set.min().iter().chain(set.max()));
    let largest: f64 = size(scene) + transform.scale() * size(pattern);
    (4.0 * f64::EPSILON * largest).max(crate::geometry::MIN_COORDINATE)
}
