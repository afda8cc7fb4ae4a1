//! Follows a rotation or a change of scale outwards from the patch where a fit's pairs are.
//!
//! Once a rotation moves points by more than the cap, only a patch of the pattern pairs, and chance
//! pairs elsewhere hide its trend. So the trend is fitted to the patch, the patch is doubled and
//! paired again under that trend, and so on until it is the whole pattern.

use std::array::from_fn;

use shiftmatch_geometry::by_dimension;
use shiftmatch_geometry::index::{Spot, Tree};
use shiftmatch_search::Input;

use super::drift::Trend;
use super::residuals::{Residual, padded, placed};
use crate::chance::FEWEST_PAIRS;
use crate::{Fit, sites};

/// The points of the first patch.
const FIRST_PATCH: usize = 8;

/// The patch starts in the run of this many slots that has the most pairs.
const RUN: usize = 12;

/// The patch grows over this many neighbours, and then over a sample of the pattern of this size.
const CANDIDATES: usize = 512;

/// The most points that one step pairs.
const STEP_SAMPLE: usize = 64;

/// How often a trend is fitted again to the whole pattern.
const ROUNDS: usize = 4;

/// A trend that was followed over the whole pattern.
pub(super) struct Growth {
    pub(super) trend: Trend,
    /// The pairs that the trend was fitted to.
    pub(super) residuals: Vec<Residual>,
    /// What the pairs save against pairing nothing, over what they do without the trend.
    pub(super) gain: f64,
}

pub(super) fn grow(input: &Input, fit: &Fit, cap: f64) -> Option<Growth> {
    by_dimension!(input.dimension(), D => {
        let (pattern, scene) = (input.pattern.tree::<D>(), input.scene.tree::<D>());
        Grower { pattern, scene, fit, cap }.grow()
    })
}

struct Grower<'a, const D: usize> {
    pattern: &'a Tree<D>,
    scene: &'a Tree<D>,
    fit: &'a Fit,
    cap: f64,
}

impl<const D: usize> Grower<'_, D> {
    fn grow(&self) -> Option<Growth> {
        let outwards = self.outwards(&Spot::new(self.seed()?));
        let (mut trend, mut size) = (Trend::default(), FIRST_PATCH);
        while size < 2 * outwards.len() {
            let patch = &outwards[..size.min(outwards.len())];
            let pairs = self.pair(sites::evenly(patch, STEP_SAMPLE), &trend);
            trend = Trend::of(&pairs).filter(|_| pairs.len() >= FEWEST_PAIRS).unwrap_or(trend);
            size *= 2;
        }
        // A first patch can mislead, so a slight trend is also sought in all the pairs at once.
        let (grown, direct) = (self.settle(trend), self.settle(Trend::default()));
        let trend = if direct.1 > grown.1 { direct.0 } else { grown.0 };
        let all = sites::evenly(self.pattern.points(), CANDIDATES);
        let (residuals, level) = (self.pair(all.clone(), &trend), Trend::default());
        let trend = Trend::of(&residuals)?;
        let gain = self.saving(&residuals, &trend) / self.saving(&self.pair(all, &level), &level);
        Some(Growth { trend, residuals, gain })
    }

    /// The trend after a few rounds of pairing and fitting all over the pattern, and its saving.
    fn settle(&self, mut trend: Trend) -> (Trend, f64) {
        let mut pairs = Vec::new();
        for _ in 0..ROUNDS {
            pairs = self.pair(sites::evenly(self.pattern.points(), 2 * STEP_SAMPLE), &trend);
            trend = Trend::of(&pairs).filter(|_| pairs.len() >= FEWEST_PAIRS).unwrap_or(trend);
        }
        (trend, self.saving(&pairs, &trend))
    }

    /// One pair is added, so that a sample which misses the patch gives a finite gain.
    fn saving(&self, pairs: &[Residual], trend: &Trend) -> f64 {
        let share = |pair: &Residual| (pair.offset - trend.at(&pair.place)).norm() / self.cap;
        1.0 + pairs.iter().map(|pair| (1.0 - share(pair).powi(2)).max(0.0)).sum::<f64>()
    }

    /// A paired pattern point with many others around it.
    fn seed(&self) -> Option<[f64; D]> {
        let mut is_paired = vec![false; self.pattern.points().len()];
        self.fit.pairs().iter().for_each(|pair| is_paired[pair.pattern] = true);
        let by_slot: Vec<bool> =
            self.pattern.indices().iter().map(|&index| is_paired[index as usize]).collect();
        let run = RUN.min(by_slot.len());
        let pairs_from = |&start: &usize| by_slot[start..][..run].iter().filter(|&&is| is).count();
        let start = (0..=by_slot.len() - run).step_by(RUN / 3).max_by_key(pairs_from)?;
        let slots: Vec<_> = (start..start + run).filter(|&slot| by_slot[slot]).collect();
        slots.get(slots.len() / 2).map(|&slot| self.pattern.points()[slot])
    }

    /// Pattern points by their distance from `seed`: all near ones, and a sample of the rest.
    fn outwards(&self, seed: &Spot<D>) -> Vec<[f64; D]> {
        let (points, mut hits) = (self.pattern.points(), Vec::new());
        self.pattern.nearest_few(seed, CANDIDATES, f64::INFINITY, &mut hits);
        let reach = hits.last().map_or(0.0, |hit| hit.squared_distance);
        let mut far: Vec<_> = sites::evenly(points, CANDIDATES)
            .filter(|point| seed.squared_distance(point) > reach)
            .collect();
        far.sort_by(|a, b| seed.squared_distance(a).total_cmp(&seed.squared_distance(b)));
        hits.iter().map(|hit| &points[hit.slot as usize]).chain(far).copied().collect()
    }

    /// The residuals, without `trend`, to the scene points that are within the cap with it.
    fn pair<'p>(&self, points: impl Iterator<Item = &'p [f64; D]>, trend: &Trend) -> Vec<Residual> {
        let pair = |point: &[f64; D]| {
            let place = placed(self.fit, point);
            let moved = place + trend.at(&place);
            let hit = self.scene.nearest(&Spot::new(from_fn(|k| moved[k])), self.cap * self.cap)?;
            Some(Residual {
                place,
                offset: padded(&self.scene.points()[hit.slot as usize]) - place,
            })
        };
        points.filter_map(pair).collect()
    }
}
