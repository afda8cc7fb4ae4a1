//! What the pairs of a fit show: whether they are to be doubted, and why.

use std::cell::OnceCell;
use std::f64::consts::TAU;

use shiftmatch_search::Input;

use super::drift::{Distortion, Trend};
use super::residuals::{self, Residual, placed};
use super::{blend, flip, growth, valley};
use crate::Fit;
use crate::chance::{FEWEST_PAIRS, Freedom, LEVEL, Trial};
use crate::sites::{self, Sites};

/// Long pairs decide the fit if the rms is over twice what noise would make it, going by this
/// share of the shortest pairs.
const SHORT_SHARES: [f64; 2] = [0.5, 0.2];

/// A trend is followed outwards if less than this share of the pattern is paired.
const MOSTLY_PAIRED: f64 = 0.8;

/// With this gain a grown trend is worth a warning, and with that the fit is only a part.
const GAINS: (f64, f64) = (1.15, 1.5);

/// Why a fit is poor.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Doubt {
    /// Unrelated sets would do as well.
    Chance,
    /// Points that have no partner outweigh those that have one.
    Strays,
    /// It lies between two alignments that are this far apart.
    Blend(f64),
    /// Most of the pattern pairs only after a rotation or a change of scale.
    Distorted,
    /// Far more of it pairs after half a turn, or in a mirror.
    Flipped { is_mirror: bool },
}

/// A fit under examination.
pub(super) struct Findings<'a> {
    pub(super) input: &'a Input,
    pub(super) fit: &'a Fit,
    pub(super) residuals: Vec<Residual>,
    /// What was tried before the input's window and ranges were chosen.
    pub(super) tried: Option<Freedom>,
    sites: OnceCell<Option<Sites>>,
}

impl<'a> Findings<'a> {
    pub(super) fn new(input: &'a Input, fit: &'a Fit, tried: Option<Freedom>) -> Self {
        Self { input, fit, residuals: residuals::sample(input, fit), tried, sites: OnceCell::new() }
    }

    /// The scales of the scene.
    pub(super) fn sites(&self) -> Option<Sites> {
        *self.sites.get_or_init(|| Sites::of(&self.input.scene))
    }

    /// Everything that bears on a verdict.
    pub(super) fn doubt(&self) -> (Option<Doubt>, Distortion) {
        if let Some(gap) = self.blend() {
            return (Some(Doubt::Blend(gap)), Distortion::default());
        }
        let (distortion, gain) = self.grown().unwrap_or_else(|| (self.distortion(), 1.0));
        if gain >= GAINS.1 {
            return (Some(Doubt::Distorted), distortion);
        }
        let enough = if flip::is_possible(self) { flip::BEYOND_TWINS } else { LEVEL };
        let significance =
            self.trial().significance(&|point| placed(self.fit, point).into(), enough);
        if significance.log_chances > enough
            && let Some(flipped) = self.flipped()
        {
            return (Some(flipped), Distortion::default());
        }
        let doubt = match significance.beats_chance() || valley::is_one_shape(self) {
            true => self.has_strays().then_some(Doubt::Strays),
            false => Some(if distortion.is_some() { Doubt::Distorted } else { Doubt::Chance }),
        };
        (doubt, distortion)
    }

    /// The rotation and the change of scale in the pairs, if they beat chance without those.
    pub(super) fn distortion(&self) -> Distortion {
        Trend::of(&self.residuals)
            .and_then(|t| self.confirm(&t, &self.residuals))
            .unwrap_or_default()
    }

    /// Whether the fit beats chance, counting no distance above `cap`.
    pub(super) fn beats_chance(&self, cap: Option<f64>) -> bool {
        let trial = Trial { cap, ..self.trial() };
        trial.beats_chance(&|point| placed(self.fit, point).into()) || valley::is_one_shape(self)
    }

    /// Whether the fit beats chance once it is known that the scene repeats.
    pub(super) fn is_copy_of_repeats(&self) -> bool {
        self.trial().beats_chance_if_repeated(&|point| placed(self.fit, point).into())
    }

    fn flipped(&self) -> Option<Doubt> {
        let flip = flip::find(self, self.input.cap?)?;
        let freedom =
            Freedom { searches: 2.0 * self.trial().freedom.searches, angles: TAU, ..Freedom::NONE };
        let trial = Trial { window: None, freedom, ..self.trial() };
        let is_mirror = flip.normal.is_some() || self.input.dimension() != 2;
        let place = |point: &[f64]| flip.apply(placed(self.fit, point)).into();
        trial.beats_chance(&place).then_some(Doubt::Flipped { is_mirror })
    }

    fn trial(&self) -> Trial<'a> {
        let Input { pattern, scene, cap, window, .. } = self.input;
        Trial {
            pattern,
            scene,
            cap: *cap,
            window: window.filter(|_| self.tried.is_none()),
            freedom: self.tried.unwrap_or_else(|| Freedom::of(&self.input.ranges)),
        }
    }

    fn confirm(&self, trend: &Trend, residuals: &[Residual]) -> Option<Distortion> {
        let rounding = residuals::rounding(self.input, self.fit);
        let distortion = trend.test(residuals, self.input.dimension(), rounding);
        let mut trial = self.trial();
        trial.freedom.angles += 2.0 * distortion.rotation.unwrap_or(0.0).abs();
        trial.freedom.scales += 2.0 * distortion.scale.unwrap_or(1.0).ln().abs();
        let place = |point: &[f64]| {
            let place = placed(self.fit, point);
            (place + trend.at(&place)).into()
        };
        (distortion.is_some() && trial.beats_chance(&place)).then_some(distortion)
    }

    /// A distortion under which more points pair, and the gain.
    fn grown(&self) -> Option<(Distortion, f64)> {
        let partly = FEWEST_PAIRS as f64..MOSTLY_PAIRED * self.input.pattern.len() as f64;
        let cap = self.input.cap.filter(|_| partly.contains(&(self.fit.matched() as f64)))?;
        let growth = growth::grow(self.input, self.fit, cap).filter(|all| all.gain >= GAINS.0)?;
        Some((self.confirm(&growth.trend, &growth.residuals)?, growth.gain))
    }

    fn blend(&self) -> Option<f64> {
        // Residuals between sets on a grid fall into groups that are a step apart on each axis.
        let grain = || sites::grain(&self.input.pattern).max(sites::grain(&self.input.scene));
        let rounding = residuals::rounding(self.input, self.fit);
        blend::gap(&self.residuals, || 2.0 * grain().max(rounding))
    }

    fn has_strays(&self) -> bool {
        let rms = self.fit.rms().unwrap_or(0.0);
        let is_outweighed = |share: f64| {
            // Within a factor of 1.3, this is how the quantiles of normal noise go.
            let noise = residuals::length_at(&self.residuals, share)
                / share.powf(1.0 / self.input.dimension() as f64);
            rms > 2.0 * noise
        };
        // Along a curve, short pairs are more common than noise would make them.
        let [most, few] = SHORT_SHARES.map(is_outweighed);
        (most || few) && self.has_long_pairs() && (most || !valley::is_one_shape(self))
    }

    /// Whether the pairs are as long as those that any placement finds.
    pub(super) fn has_long_pairs(&self) -> bool {
        let rms = self.fit.rms().unwrap_or(0.0);
        self.sites().is_some_and(|sites| sites.is_long(rms))
    }

    /// The median distance from a paired scene point to its neighbour.
    pub(super) fn spacing(&self) -> f64 {
        let partners = sites::evenly(self.fit.pairs(), 64).map(|pair| pair.scene);
        self.input.scene.spacing_at(Vec::from_iter(partners).into_iter()).unwrap_or(0.0)
    }
}
