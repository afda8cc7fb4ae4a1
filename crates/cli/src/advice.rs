//! The next step after a refusal, and during a search that is getting nowhere.

use shiftmatch::sites::Sites;
use shiftmatch::{Error, Metric};

use crate::failure::Failure;
use crate::inputs::Inputs;
use crate::report::significant;

/// The failure for an error of a search on these files.
pub(crate) fn refusal(error: Error, inputs: &Inputs) -> Failure {
    let Error::PatternTooLarge { .. } = error else { return error.into() };
    let sites = Sites::of(inputs.scene.points()).or_else(|| Sites::of(inputs.pattern.points()));
    let cap = significant(sites.map_or(1.0, |sites| sites.cap()), 2);
    Failure::Input(format!(
        "{error}\n  try --cap {cap}, or `shiftmatch register`, which finds a cap"
    ))
}

/// What to do about an error, where its own message does not say so in the command's terms.
pub(crate) fn next_step(error: &Error) -> Option<String> {
    let step = match *error {
        Error::Unsupported { feature: "a start", .. } => "drop --start, or use --method icp",
        Error::Unsupported { feature: "a region limit", .. } => "drop --region-limit",
        Error::Unsupported { method: "the cost of one transform", .. } => {
            "give one value, or use `shiftmatch align`"
        }
        Error::Unsupported { method: "a search in 3 dimensions", .. } => {
            "give one --scale and no --mirror, or choose two coordinates with --columns"
        }
        Error::Unsupported { method, .. } if method.contains("metric") => "use --metric hausdorff",
        Error::Unsupported { method, .. } if method.contains("global") => return None,
        Error::Unsupported { method, .. } if method.ends_with("method") => "use --method global",
        Error::TooManyPatternPoints { .. } => "`align --method global` has no such limit",
        Error::TooManyRegions { limit } => {
            let more = limit.saturating_mul(100);
            return Some(format!("use --method global, or try --region-limit {more}"));
        }
        Error::Stopped => "drop --time-limit",
        _ => return None,
    };
    Some(step.to_owned())
}

/// What to tell a user who waits for a search without a cap, whose lowest cost so far is `cost`.
/// It is `None` if that fit is close.
pub(crate) fn while_waiting(inputs: &Inputs, metric: Metric, cost: Option<f64>) -> Option<String> {
    let (pattern, scene) = (inputs.pattern.points(), inputs.scene.points());
    let sites = Sites::of(scene)?;
    let terms = match metric {
        Metric::HausdorffSum => pattern.len() + scene.len(),
        Metric::HausdorffMax => pattern.len().max(scene.len()),
        _ => pattern.len(),
    };
    let state = match cost.map(|cost| (cost / terms as f64).sqrt()) {
        Some(rms) if !sites.is_long(rms) => return None,
        Some(rms) => format!(
            "the best fit so far is poor (rms {}, at a spacing of {})",
            significant(rms, 3),
            significant(sites.spacing, 3)
        ),
        None => "there is no fit yet".to_owned(),
    };
    Some(format!(
        "note: {state}, and without a cap the proof may take very long: if some points have no \
         partner, stop with Ctrl-C and try --cap {}, or `shiftmatch register`",
        significant(sites.cap(), 2)
    ))
}
