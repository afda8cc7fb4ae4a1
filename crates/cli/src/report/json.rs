//! The JSON of `register`, `align` and `distance`. Its field names are a contract.

use serde::Serialize;
use shiftmatch::{Fit, Method, Metric, Pair, Stats, Status, Transform, Verdict};

use super::{Choice, Report};
use crate::notice::Notice;

#[derive(Serialize)]
pub(super) struct Json<'a> {
    metric: Metric,
    #[serde(flatten)]
    transform: Transform,
    cost: f64,
    rms: Option<f64>,
    matched: usize,
    pairs: Vec<[usize; 2]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    reverse_pairs: Option<Vec<[usize; 2]>>,
    #[serde(flatten)]
    search: Option<Search<'a>>,
    #[serde(flatten)]
    choice: Option<&'a Choice<'a>>,
    /// The origin of the tangent plane, in degrees.
    #[serde(skip_serializing_if = "Option::is_none")]
    sky_centre: Option<[f64; 2]>,
    warnings: Vec<Notice>,
}

#[derive(Serialize)]
struct Search<'a> {
    method: Method,
    status: Status,
    lower_bound: Option<f64>,
    verdict: Option<Verdict>,
    rival: Option<Minimum>,
    suggested_cap: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    advice: Option<&'a str>,
    alternatives: Vec<Minimum>,
    stats: &'a Stats,
}

#[derive(Serialize)]
struct Minimum {
    #[serde(flatten)]
    transform: Transform,
    cost: f64,
    matched: usize,
}

impl Minimum {
    fn of(fit: &Fit) -> Self {
        Self { transform: fit.transform(), cost: fit.cost(), matched: fit.matched() }
    }
}

impl<'a> Json<'a> {
    pub(super) fn of(report: &'a Report<'a>) -> Self {
        let fit = report.fit;
        let indices =
            |pairs: &[Pair]| pairs.iter().map(|pair| report.inputs.indices(pair)).collect();
        Self {
            metric: report.metric,
            transform: fit.transform(),
            cost: fit.cost(),
            rms: fit.rms(),
            matched: fit.matched(),
            pairs: indices(fit.pairs()),
            reverse_pairs: fit.reverse_pairs().map(indices),
            search: report.alignment.map(|alignment| Search {
                method: alignment.method(),
                status: alignment.status(),
                lower_bound: alignment.lower_bound(),
                verdict: alignment.verdict(),
                rival: alignment.rival().map(Minimum::of),
                suggested_cap: alignment.suggested_cap(),
                advice: alignment.advice(),
                alternatives: alignment.alternatives().iter().map(Minimum::of).collect(),
                stats: alignment.stats(),
            }),
            choice: report.choice.as_ref(),
            sky_centre: report.inputs.scene.plane().map(|plane| plane.centre()),
            warnings: report.inputs.warnings.iter().cloned().chain(report.warnings()).collect(),
        }
    }
}
