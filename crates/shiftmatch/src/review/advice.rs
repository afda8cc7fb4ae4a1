//! The next step after a result that is not clear, in the command line's options.

use shiftmatch_search::{Input, Ranges};

use super::findings::{Doubt, Findings};
use super::residuals::padded;
use super::{ranges, residuals};
use crate::chance::FEWEST_PAIRS;
use crate::sites::Sites;
use crate::warning::{Brief, rounded};
use crate::{Fit, Interval, Translation, Warning};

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

/// A search around a stopped fit reaches this many caps from it.
const NEARBY: f64 = 4.0;

/// It reaches at most this far in radians, and as a share of the scale.
const WIDEST_SHARE: f64 = 0.1;

/// A cap that may remove the doubt.
pub(super) fn cap(findings: &Findings, doubt: Doubt) -> Option<f64> {
    let input = findings.input;
    let cap = match doubt {
        Doubt::Blend(gap) => return Some(rounded(gap / 3.0, 2)),
        Doubt::Distorted | Doubt::Flipped { .. } => return None,
        _ if is_too_small(findings) => return None,
        _ => findings.sites()?.cap(),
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
        || most < SMALL_PATTERN && fit.matched() == most && findings.sites().is_some_and(is_tight)
}

/// Whether the `other` cap is a likelier cure than other units or another orientation.
fn is_cap_at_fault(findings: &Findings, other: Option<f64>) -> bool {
    let input = findings.input;
    if input.cap.is_some_and(|cap| Some(cap) < other) {
        return findings.beats_chance(other);
    }
    let spacings = Sites::of(&input.pattern).zip(findings.sites());
    spacings.is_none_or(|(a, b)| (a.spacing / b.spacing).ln().abs() < OTHER_UNITS.ln())
}

/// A rival with longer pairs goes away under a tighter cap. Any other takes outside evidence.
pub(super) fn when_ambiguous(findings: &Findings, rival: &Fit, runners_up: &[Fit]) -> String {
    let input = findings.input;
    let tight = rounded(CAP_OVER_MEDIAN * residuals::length_at(&findings.residuals, 0.5), 2);
    let saving = |fit: &Fit| {
        let sample = residuals::sample(input, fit);
        let savings = sample.iter().map(|r| (tight * tight - r.offset.norm_squared()).max(0.0));
        savings.sum::<f64>() * fit.matched() as f64 / sample.len() as f64
    };
    if input.cap.is_none_or(|cap| cap > OTHER_CAP * tight)
        && saving(rival) < 0.5 * saving(findings.fit)
    {
        format!("try --cap {}, which the rival does not fit", Brief(tight))
    } else if runners_up.is_empty() {
        "list the candidates with --top 5, or rule some out with --window".to_owned()
    } else {
        "rule out the wrong ones with --window".to_owned()
    }
}

pub(super) fn after_stop(findings: &Findings) -> String {
    let (input, time) = (findings.input, more_time(findings.input));
    let Some(useful) = findings.sites().map(|sites| sites.cap()) else { return time };
    match input.cap {
        Some(cap) if findings.beats_chance(input.cap) => match narrowed(findings, NEARBY * cap) {
            Some(options) => format!("this beats chance: prove it with {options}, or {time}"),
            None => time,
        },
        Some(cap) if cap <= OTHER_CAP * useful => format!("{time}, or {REGISTER}"),
        _ => format!("try --cap {}, which is quicker, or {time}", Brief(useful)),
    }
}

pub(super) fn more_time(input: &Input) -> String {
    let seconds = (10.0 * input.monitor.elapsed().as_secs_f64()).max(10.0);
    format!("allow more time, as with --time-limit {}", Brief(rounded(seconds, 2)))
}

pub(super) fn global_method(has_start: bool) -> String {
    format!("try --method global{}", if has_start { ", without --start" } else { "" })
}

/// Options that keep every point within about `reach` of where the fit has it, unless those in
/// use are that narrow.
fn narrowed(findings: &Findings, reach: f64) -> Option<String> {
    let (input, transform) = (findings.input, findings.fit.transform());
    if input.ranges == Ranges::NONE {
        let is_wide = |(min, max): (Translation, Translation)| {
            min.iter().zip(max.iter()).any(|(min, max)| max - min > 4.0 * reach)
        };
        let sides =
            transform.translation().iter().map(|&x| ranges::around(x, reach)).collect::<Vec<_>>();
        let (min, max): (Vec<_>, Vec<_>) =
            sides.iter().map(|(min, max)| (min.to_string(), max.to_string())).unzip();
        let window = format!("--window {}:{}", min.join(","), max.join(","));
        return input.window.is_none_or(is_wide).then_some(window);
    }
    let size = (padded(input.pattern.max()) - padded(input.pattern.min())).amax();
    let share = (reach / (size * transform.scale())).min(WIDEST_SHARE);
    let narrow = |option: &str, range: Interval, value: f64, reach: f64| {
        let (min, max) = ranges::around(value, reach);
        (range.width() > 2.0 * (max - min)).then(|| format!("--{option} {min}:{max}"))
    };
    let options = [
        narrow("rotation", input.ranges.rotation, transform.rotation(), share.to_degrees()),
        narrow("scale", input.ranges.scale, transform.scale(), share * transform.scale()),
    ];
    options.into_iter().flatten().reduce(|all, option| all + " " + &option)
}
