//! The test against chance: how many placements as good as this one unrelated sets would give.
//!
//! For a radius r, pattern points within 2r of each other count as one *site*, and a site with a
//! scene point within r is a *hit*. `controls` measures on these two sets how often a site hits
//! by chance. The binomial tail of the hits, times the number of placements that were open to the
//! search, is the expected number of chance placements that are as good. The radius is the best of
//! a few that the distances suggest.
//!
//! Only nearest points are used, so the test is the same for every metric and needs no matching.

mod controls;
mod sample;
mod tail;

use shiftmatch_geometry::by_dimension;
use shiftmatch_geometry::index::{Cuboid, Tree};
use shiftmatch_search::Ranges;

use crate::{PointSet, Translation};
use controls::Control;
use sample::{Sample, Tally};

/// A placement beats chance if unrelated sets would give fewer than e to this power that are as
/// good: 0.02. The estimate errs on the high side; docs/choosing.md has the measured rates.
pub const LEVEL: f64 = -3.9;

/// One pair fits anywhere, and two fit by chance in all but tiny scenes.
pub const FEWEST_PAIRS: usize = 3;

/// The sizes of the samples of the pattern. The first decides most true alignments.
const SAMPLES: [usize; 4] = [48, 384, 3072, 24_576];

/// A placement at which this share of the sites over the scene hit is a whole copy.
const WHOLE_COPY: f64 = 0.75;

/// In a regular set one hit foretells the next, so a whole copy of one has only this share of its
/// evidence. Then nine points of a lattice pass, and eight that merely keep their distance fail.
const REGULAR_SHARE: f64 = 0.4;

/// No hit of a regular set counts as rarer than this, since points on a grid coincide exactly.
const REGULAR_RATE: f64 = 3e-3;

/// Takes a pattern point to its place in the scene, padded with zeros, as `Transform::image` does.
pub type Placement<'a> = &'a dyn Fn(&[f64]) -> [f64; 3];

/// What was open to a search besides the translation.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Freedom {
    /// The width of the range of angles, in radians.
    pub angles: f64,
    /// The logarithm of the largest scale over the smallest.
    pub scales: f64,
    /// How many such searches there were: 2 with a mirror, and more if several caps were tried.
    pub searches: f64,
}

impl Freedom {
    /// One search for a translation.
    pub const NONE: Self = Self { angles: 0.0, scales: 0.0, searches: 1.0 };

    /// One search of these ranges.
    pub fn of(ranges: &Ranges) -> Self {
        Self {
            angles: ranges.rotation.width().to_radians(),
            scales: (ranges.scale.max() / ranges.scale.min()).ln(),
            searches: if ranges.mirror { 2.0 } else { 1.0 },
        }
    }
}

/// Two sets, and everything that was tried to align them.
#[derive(Clone, Copy, Debug)]
pub struct Trial<'a> {
    /// The pattern, as it was before it was placed.
    pub pattern: &'a PointSet,
    /// The scene, which has the pattern's dimension.
    pub scene: &'a PointSet,
    /// No longer distance counts as a hit.
    pub cap: Option<f64>,
    /// The translations that were searched. Only the size of the box matters.
    pub window: Option<(Translation, Translation)>,
    /// The rest of the search.
    pub freedom: Freedom,
}

/// How a placement stands against chance.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Significance {
    /// The natural logarithm of the expected number of chance placements that are as good. It is
    /// infinite if fewer than three sites hit.
    pub log_chances: f64,
    /// The radius at which the hits show that.
    pub radius: f64,
}

impl Significance {
    const NONE: Self = Self { log_chances: f64::INFINITY, radius: 0.0 };

    /// Whether it is below [`LEVEL`].
    pub fn beats_chance(&self) -> bool {
        self.log_chances <= LEVEL
    }
}

impl Trial<'_> {
    /// Whether `place` beats chance. A plain case takes some 300 queries for a nearest point.
    pub fn beats_chance(&self, place: Placement) -> bool {
        self.significance(place, LEVEL).beats_chance()
    }

    /// The significance of `place`, from ever larger samples until the logarithm is down to
    /// `enough`. To rank placements of one pattern, pass minus infinity.
    pub fn significance(&self, place: Placement, enough: f64) -> Significance {
        by_dimension!(self.scene.dimension(), D => self.weigh::<D>(place, enough, &SAMPLES, REGULAR_SHARE))
    }

    /// Whether `place` beats chance if a whole copy of a regular set has all its evidence. That is
    /// enough to call it ambiguous, and not to call it clear.
    pub(crate) fn beats_chance_if_repeated(&self, place: Placement) -> bool {
        by_dimension!(self.scene.dimension(), D => self.weigh::<D>(place, LEVEL, &SAMPLES[..1], 1.0))
            .beats_chance()
    }

    fn weigh<const D: usize>(
        &self,
        place: Placement,
        enough: f64,
        samples: &[usize],
        regular_share: f64,
    ) -> Significance {
        let mut best = Significance::NONE;
        let smaller = samples.iter().take_while(|&&size| size < self.pattern.len()).count();
        for &size in samples.iter().take(smaller + 1) {
            let Some(sample) = Sample::<D>::new(self, place, size) else { break };
            let radii = sample.radii(self.cap);
            for &radius in &radii {
                let Some(tally) = sample.tally(radius) else { continue };
                let tried = self.log_placements(&sample, &tally) + (radii.len() as f64).ln();
                let log_chances =
                    tried - evidence(sample.scene, &tally, tried - enough, regular_share);
                if log_chances < best.log_chances {
                    best = Significance { log_chances, radius };
                }
                if log_chances <= enough {
                    return best;
                }
            }
        }
        best
    }

    /// The logarithm of the number of placements that differ at the tally's radius.
    ///
    /// Each puts some site on a scene point that the window lets it reach, which spends one hit.
    /// Of k hits, any could be that one, and fitting a parameter to all of them makes it k times
    /// likelier that they are all within the radius.
    fn log_placements<const D: usize>(&self, sample: &Sample<D>, tally: &Tally<D>) -> f64 {
        let hits = tally.hits.len() as f64;
        let reachable = self.window.map_or(self.scene.len(), |(min, max)| {
            let half = std::array::from_fn(|k| (0.5 * (max[k] - min[k])).min(1e100) + tally.radius);
            let middle = Cuboid::at(tally.hits[tally.hits.len() / 2].place);
            sample.scene.census(&middle.plus(&Cuboid { min: half.map(|x| -x), max: half })).count
        });
        let Freedom { angles, scales, searches } = self.freedom;
        let steps = |range: f64| (1.0 + hits * range * sample.lever() / tally.radius).ln();
        (tally.sites.len() as f64 * reachable.max(1) as f64 * searches).ln()
            + (D - 1) as f64 * hits.ln()
            + steps(angles)
            + steps(scales)
    }
}

/// Minus the logarithm of the chance of the tally's hits at one placement. Work ends at `enough`.
fn evidence<const D: usize>(
    scene: &Tree<D>,
    tally: &Tally<D>,
    enough: f64,
    regular_share: f64,
) -> f64 {
    let surprise = |rate| tail::surprise(tally.hits.len() - 1, tally.sites.len() - 1, rate);
    let irregular = surprise(controls::hit_rate(scene, tally, Control::Anchored));
    if irregular >= enough || !tally.is_whole_copy() {
        return irregular;
    }
    // A lattice fits itself at every anchor, and is aligned all the same.
    let rate = controls::hit_rate(scene, tally, Control::Displaced).max(REGULAR_RATE);
    irregular.max(regular_share * surprise(rate))
}
