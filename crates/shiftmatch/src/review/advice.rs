//! The next step after a result that is not clear, in the command line's options.

use shiftmatch_search::{Input, Ranges};

use super::findings::{Doubt, Findings};
use super::{ranges, residuals};
use crate::chance::FEWEST_PAIRS;
use crate::sites::Sites;
use crate::warning::{Brief, rounded};
use crate::{Fit, Warning};

/// The advice for sets that nothing tried so far can align.
const REGISTER: &str = "run `shiftmatch register`, which tries other units and orientations";

/// A cap is worth a try if it differs from the one in use by this factor.
const OTHER_CAP: f64 = 1.5;

/// Sets whose spacings differ by this factor are likelier to be in other units than to overlap.
const OTHER_UNITS: f64 = 20.0;

/// A cap of this many median pair lengths holds nearly all true pairs.
const CAP_OVER_MEDIAN: f64 = 4.0;

/// A pattern of fewer points than this may fit well and still be chance.
const SMALL_PATTERN: usize = 8;

/// A cap that may remove the doubt.
pub(super) fn cap(findings: &Findings, doubt: Doubt) -> Option<f64> {
    let input = findings.input;
    let cap = match doubt {
        Doubt::Blend(gap) => return Some(rounded(gap / 3.0, 2)),
        Doubt::Distorted | Doubt::Flipped { .. } => return None,
        _ if is_too_small(findings) => return None,
        _ => Sites::of(&input.scene)?.cap(),
    };
    let is_short_of_pairs = findings.fit.matched() < input.pattern.len();
    let helps = |old: f64| old > OTHER_CAP * cap || is_short_of_pairs && cap > OTHER_CAP * old;
    input.cap.is_none_or(helps).then_some(cap)
}

pub(super) fn when_poor(
    findings: &Findings,
    doubt: Doubt,
    cap: Option<f64>,
    warnings: &[Warning],
) -> String {
    let options: Vec<_> = warnings.iter().filter_map(Warning::remedy).collect();
    let try_cap = cap.map(|cap| format!("try --cap {}", Brief(cap)));
    match (doubt, try_cap) {
        (Doubt::Distorted, _) if options.is_empty() => {
            "turn the pattern by the rotation, and align again".to_owned()
        }
        (Doubt::Distorted, _) => format!("try {}", options.join(" ")),
        (Doubt::Flipped { is_mirror }, _) => match (findings.input.dimension(), is_mirror) {
            (1, _) => "try --mirror",
            (2, true) => "try --mirror --rotation any",
            (2, false) => "try --rotation any",
            _ => "try --mirror, or negate the pattern's other axes",
        }
        .to_owned(),
        (Doubt::Blend(_), Some(try_cap)) => format!("{try_cap} --top 2"),
        (Doubt::Strays, Some(try_cap)) => try_cap,
        (_, try_cap) if findings.input.window.is_some() && findings.tried.is_none() => {
            let other = try_cap.map(|try_cap| format!(", or {try_cap}")).unwrap_or_default();
            format!("widen or drop --window or --max-shift{other}")
        }
        _ if is_too_small(findings) => {
            format!("use {SMALL_PATTERN} points or more, or bound the answer with --max-shift")
        }
        (_, Some(try_cap)) if is_cap_at_fault(findings, cap) => try_cap,
        (_, Some(try_cap)) => format!("{REGISTER}, or {try_cap}"),
        (_, None) => REGISTER.to_owned(),
    }
}

/// Whether the pattern fits as well as so few points can.
fn is_too_small(findings: &Findings) -> bool {
    let (input, fit) = (findings.input, findings.fit);
    let is_tight = |sites: Sites| fit.rms().is_some_and(|rms| rms < sites.cap());
    let most = input.pattern.len().min(input.scene.len());
    most < FEWEST_PAIRS
        || most < SMALL_PATTERN
            && fit.matched() == most
            && Sites::of(&input.scene).is_some_and(is_tight)
}

/// Whether the `other` cap is a likelier cure than other units or another orientation.
fn is_cap_at_fault(findings: &Findings, other: Option<f64>) -> bool {
    let input = findings.input;
    if input.cap.is_some_and(|cap| Some(cap) < other) {
        return findings.beats_chance(other);
    }
    let spacings = Sites::of(&input.pattern).zip(Sites::of(&input.scene));
    spacings.is_none_or(|(a, b)| (a.spacing / b.spacing).ln().abs() < OTHER_UNITS.ln())
}

/// A rival that is only chance goes away under a tighter cap. A true one takes other evidence.
pub(super) fn when_ambiguous(findings: &Findings, rival: &Fit) -> String {
    let input = findings.input;
    let tight = rounded(CAP_OVER_MEDIAN * residuals::length_at(&findings.residuals, 0.5), 2);
    if tight > 0.0
        && input.cap.is_none_or(|cap| cap > OTHER_CAP * tight)
        && !Findings::new(input, rival, findings.tried).beats_chance(input.cap)
    {
        return format!("the rival may be chance: try --cap {}", Brief(tight));
    }
    "list the candidates with --top 5, or rule some out with --window".to_owned()
}

pub(super) fn after_stop(findings: &Findings) -> String {
    let (input, time) = (findings.input, more_time(findings.input));
    let Some(cap) = Sites::of(&input.scene).map(|sites| sites.cap()) else { return time };
    if input.cap.is_none_or(|old| old > OTHER_CAP * cap) {
        return format!("try --cap {}, which is quicker, or {time}", Brief(cap));
    }
    match input.cap {
        Some(cap)
            if input.window.is_none()
                && input.ranges == Ranges::NONE
                && findings.beats_chance(input.cap) =>
        {
            let window = window_around(findings.fit, 4.0 * cap);
            format!("this beats chance: prove it in --window={window}, or {time}")
        }
        _ => time,
    }
}

pub(super) fn more_time(input: &Input) -> String {
    let seconds = (10.0 * input.monitor.elapsed().as_secs_f64()).max(10.0);
    format!("allow --time-limit {}", Brief(rounded(seconds, 2)))
}

fn window_around(fit: &Fit, reach: f64) -> String {
    let sides = fit.translation().iter().map(|&x| ranges::around(x, reach)).collect::<Vec<_>>();
    let (min, max): (Vec<_>, Vec<_>) =
        sides.iter().map(|(min, max)| (min.to_string(), max.to_string())).unzip();
    format!("{}:{}", min.join(","), max.join(","))
}
