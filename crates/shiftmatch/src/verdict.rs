//! Whether the pairs of a fit are any better than chance.

use std::fmt;

use shiftmatch_search::Input;

use crate::{Fit, Warning};

/// Pairs this long, in spacings of the scene, are what any translation finds. On points without
/// order, the best of a million chance placements of 30 points still has about 0.7.
const CHANCE_LENGTH: f64 = 0.5;

/// One pair fits anywhere, and two fit by chance in all but tiny scenes.
const FEWEST_PAIRS: usize = 3;

/// A cap of this many spacings gives a few in a hundred points of a plane a chance partner.
const USEFUL_CAP: f64 = 0.2;

/// How far an optimum can be trusted to be the true alignment.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize), serde(rename_all = "kebab-case"))]
#[non_exhaustive]
pub enum Verdict {
    /// The pairs are better than chance, and the search has proved that there is no rival.
    Clear,
    /// There is a rival: another local minimum, farther away than the separation, that costs at
    /// most twice as much or, with a cap, saves at least half as much against pairing nothing.
    Ambiguous,
    /// The pairs are about as far apart as the scene's own points, or too few to mean anything.
    Poor,
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Clear => "clear",
            Self::Ambiguous => "ambiguous",
            Self::Poor => "poor",
        })
    }
}

/// Why a fit is poor.
pub(crate) enum Doubt {
    LongPairs { rms: f64, spacing: f64 },
    FewPairs { matched: usize },
}

impl Doubt {
    pub(crate) fn warning(&self, suggested_cap: Option<f64>) -> Warning {
        match *self {
            Self::LongPairs { rms, spacing } => Warning::LongPairs { rms, spacing, suggested_cap },
            Self::FewPairs { matched } => Warning::FewPairs { matched, suggested_cap },
        }
    }
}

/// Only the share `scatter` of the pairs' length counts against them: pairs that follow a drift
/// closely are true ones, however long.
pub(crate) fn doubt(input: &Input, fit: &Fit, scatter: f64) -> Option<Doubt> {
    let matched = fit.matched();
    let Some(rms) = fit.rms().filter(|_| matched >= FEWEST_PAIRS) else {
        return Some(Doubt::FewPairs { matched });
    };
    // The spacing where the pairs are: chance does best in the densest part of a scene.
    let spacing = input.scene.spacing_at(fit.pairs().iter().map(|pair| pair.scene)).unwrap_or(0.0);
    if scatter * rms >= CHANCE_LENGTH * spacing {
        return Some(Doubt::LongPairs { rms, spacing });
    }
    // Half of all places are within one spacing of a point, if the points have no order.
    let reach = input.cap?.min(2.0 * scatter * rms) / spacing;
    let by_chance =
        input.pattern.len() as f64 * (1.0 - (-reach.powi(input.dimension() as i32)).exp2());
    (matched as f64 <= by_chance + 3.0 * by_chance.sqrt() + 1.0)
        .then_some(Doubt::FewPairs { matched })
}

/// A cap that suits the scene, to two digits, if it is much unlike the one in use.
pub(crate) fn suggested_cap(input: &Input, doubt: &Doubt) -> Option<f64> {
    if input.pattern.len() < FEWEST_PAIRS {
        return None;
    }
    let cap: f64 = format!("{:.1e}", USEFUL_CAP * input.scene.spacing()?).parse().ok()?;
    let helps = |current: f64| {
        current > 1.5 * cap || matches!(doubt, Doubt::FewPairs { .. }) && cap > 1.5 * current
    };
    input.cap.is_none_or(helps).then_some(cap)
}
