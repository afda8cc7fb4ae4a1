//! The rotation, the scale and the mirror of a transform, for a person.

use shiftmatch::{Fit, PointSet};

use super::digits;

/// A clock's rate is compared with a round one of at most so many digits that is this close,
const ROUND_DIGITS: i32 = 3;
const ROUND_SHARE: f64 = 1e-3;
/// or else with a power of ten that is this close.
const DECADE_SHARE: f64 = 0.2;

/// The label and the text of each part that does anything.
///
/// They are shown so finely that rounding moves no paired point by a hundredth of the pairs' rms.
pub(super) fn parts(fit: &Fit, pattern: &PointSet) -> Vec<(&'static str, String)> {
    let transform = fit.transform();
    let (degrees, scale) = (transform.rotation(), transform.scale());
    let paired = fit.pairs().iter().flat_map(|pair| &pattern[pair.pattern]);
    let size = scale * shiftmatch::geometry::magnitude(paired);
    let fineness = (100.0 * size / fit.rms().unwrap_or(0.0)).log10().ceil();
    let fineness = if fineness.is_nan() { 14.0 } else { fineness.clamp(4.0, 14.0) };
    let mut parts = Vec::new();
    if transform.is_mirrored() {
        parts.push(("mirrored", "x is negated first".to_owned()));
    }
    if degrees != 0.0 {
        parts.push(("rotation", format!("{}°", digits::rounded(degrees, fineness - 2.0))));
    }
    if scale != 1.0 {
        let mut text = digits::rounded(scale, fineness - scale.log10().floor());
        text.extend(drift(scale).filter(|_| transform.dimension() == 1));
        parts.push(("scale", text));
    }
    parts
}

/// How far a rate is from the round one that was meant, if there is one.
fn drift(rate: f64) -> Option<String> {
    let to_digits = |digits: i32| format!("{rate:.*e}", digits as usize - 1).parse::<f64>().ok();
    let is_within = |round: f64, share: f64| (rate / round - 1.0).abs() <= share;
    let decade = format!("1e{}", rate.log10().round())
        .parse()
        .ok()
        .filter(|&decade| is_within(decade, DECADE_SHARE));
    let mut rounds = (1..=ROUND_DIGITS).filter_map(to_digits);
    let round: f64 = decade.or_else(|| rounds.find(|&round| is_within(round, ROUND_SHARE)))?;
    let ppm = 1e6 * (rate / round - 1.0);
    let sign = if ppm > 0.0 { "+" } else { "" };
    let from = if round == 1.0 { String::new() } else { format!(" from {round}") };
    (ppm != 0.0).then(|| format!(" ({sign}{} ppm{from})", digits::significant(ppm, 4)))
}

#[test]
fn a_rate_is_shown_as_a_drift_from_a_round_one() {
    assert_eq!(drift(1.000_104).unwrap(), " (+104 ppm)");
    assert_eq!(drift(0.000_999_95).unwrap(), " (-50 ppm from 0.001)");
    assert_eq!(drift(30_000.6).unwrap(), " (+20 ppm from 30000)");
    assert_eq!(drift(25.0 / 23.976).unwrap(), " (+42709 ppm)");
    assert_eq!([drift(1000.0), drift(2.345)], [None, None]);
}
