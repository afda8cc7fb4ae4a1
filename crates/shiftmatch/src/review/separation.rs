//! How far from the optimum a rival must be, where the default for runners-up would not do.

use super::findings::Findings;
use super::valley;
use crate::Warning;
use crate::warning::rounded;

/// Minima closer than this many times the pairs' rms differ only in how noise was paired.
const NOISE_REACH: f64 = 2.5;

/// The separation to use, unless the default is right, and a warning if it is a wider one.
pub(super) fn for_rival(findings: &Findings) -> Option<(f64, Option<Warning>)> {
    let input = findings.input;
    let noise = NOISE_REACH * findings.fit.rms().filter(|_| input.separation.is_none())?;
    let neighbour = 0.5 * findings.spacing();
    let Some(cap) = input.cap else {
        // Half the distance between repeats is within their noise.
        return (noise > neighbour).then_some((noise, None));
    };
    let default = 2.0 * cap;
    if neighbour >= default {
        return None;
    }
    if input.ranges.are_known()
        && findings.has_long_pairs()
        && let Some(reach) = valley::reach(findings, cap).filter(|&reach| reach > default)
    {
        let reach = rounded(reach, 2);
        return Some((reach, Some(Warning::WideValley { reach, separation: default })));
    }
    // Twice a wide cap would hide the next period of a lattice.
    let repeated = findings.sites().filter(|sites| sites.repeats.is_some());
    let separation = noise.max(repeated.map_or(neighbour, |sites| 0.5 * sites.spacing));
    (separation < default).then_some((separation, None))
}
