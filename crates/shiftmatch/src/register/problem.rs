//! The problem whose optimum a registration is.

use shiftmatch_search::{Input, Ranges};
use shiftmatch_similarity::hints::centroid;

use super::finding::Finding;
use super::uncertainty::padded;
use super::{Uncertainty, cap};
use crate::review::around;
use crate::warning::rounded;
use crate::{Interval, Metric, Options, Transform, Translation};

/// A range reaches at least this many standard errors to each side.
const STANDARD_ERRORS: f64 = 4.0;

/// A range reaches at least so far that the outermost point moves by this many caps. At a whole
/// cap, ruling out rivals on the slopes around the optimum takes many times as long.
const RANGE_IN_CAPS: f64 = 0.2;

/// No range reaches farther than this, in radians and as a share of the scale.
const WIDEST_RANGE: f64 = 0.2;

/// A value that is fixed is rounded to this share of its range.
const PIN_PRECISION: f64 = 1e-3;

/// A window reaches this many caps to each side.
const WINDOW_IN_CAPS: f64 = 0.5;

/// The options under which [`Aligner`](crate::Aligner) has the same optimum as a registration.
///
/// The proof is for this problem alone: no transform within its ranges has a lower cost at its cap.
#[derive(Clone, Debug, PartialEq)]
pub struct Problem {
    pub(super) metric: Metric,
    cap: f64,
    ranges: Ranges,
    window: Option<(Translation, Translation)>,
}

impl Problem {
    /// Narrow ranges around `finding`, with any translation that `input` allows. They are
    /// `widening` times as wide as the pairs suggest.
    pub(super) fn around(finding: &Finding, input: &Input, metric: Metric, widening: f64) -> Self {
        let Finding { guess, kind, pattern, scene, .. } = finding;
        let (cap, transform) = (input.cap.unwrap_or_else(|| cap::choose(finding)), guess.transform);
        let errors = Uncertainty::new([pattern, scene], &guess.pairs, &transform, kind);
        let error = errors
            .map_or(0.0, |all| all.rotation().to_radians().max(all.scale() / transform.scale()));
        let lever =
            0.5 * transform.scale() * (padded(pattern.max()) - padded(pattern.min())).norm();
        let reach = (RANGE_IN_CAPS * cap / lever).max(STANDARD_ERRORS * error);
        let reach = (widening * reach).min(WIDEST_RANGE);
        let narrow = |all: Interval, value: f64, reach: f64| -> Interval {
            let (min, max) = around(value, reach);
            if all == Interval::ANY_ROTATION {
                (min..=max).into()
            } else {
                (all.clamp(min)..=all.clamp(max)).into()
            }
        };
        let degrees = kind.rotation.nearest_angle(transform.rotation());
        let ranges = Ranges {
            rotation: narrow(kind.rotation, degrees, reach.to_degrees()),
            scale: narrow(kind.scale, transform.scale(), reach * transform.scale()),
            mirror: transform.is_mirrored(),
        };
        Self { metric, cap, ranges, window: input.window }
    }

    /// This problem, with the rotation and the scale fixed at the best for all pairs of `finding`.
    pub(super) fn pinned(&self, finding: &Finding) -> Self {
        let Ranges { rotation, scale, mirror } = self.ranges;
        if rotation.is_known() && scale.is_known() {
            return self.clone();
        }
        let (sets, cap) = (finding.sets(), self.cap.min(cap::choose(finding)));
        let nearest = sets.nearest_pairs(finding.transform(), usize::MAX).into_iter();
        let pairs =
            Vec::from_iter(nearest.filter(|(length, _)| *length <= cap).map(|(_, pair)| pair));
        let best = if pairs.len() < finding.guess.pairs.len() {
            finding.transform()
        } else {
            sets.fit(&pairs, mirror)
        };
        let pin = |range: Interval, value: f64| {
            let digits = (value.abs() / (PIN_PRECISION * range.width())).log10().ceil();
            range.clamp(rounded(value, (digits as usize).clamp(1, 17))).into()
        };
        let rotation = pin(rotation, rotation.nearest_angle(best.rotation()));
        Self {
            ranges: Ranges { rotation, scale: pin(scale, best.scale()), mirror },
            ..self.clone()
        }
    }

    /// The surroundings of `finding` alone. Where nothing fits, a wider proof would take long and
    /// mean nothing.
    pub(super) fn at(finding: &Finding, input: &Input, metric: Metric) -> Self {
        let (wide, transform) = (Self::around(finding, input, metric, 1.0), finding.transform());
        let (rotation, scale) = (transform.rotation().into(), transform.scale().into());
        let ranges = Ranges { rotation, scale, ..wide.ranges };
        Self {
            ranges,
            window: Some(window_around(&transform, WINDOW_IN_CAPS * wide.cap, input)),
            ..wide
        }
    }

    /// How points are paired.
    pub fn metric(&self) -> Metric {
        self.metric
    }

    /// The distance from which points stay unpaired.
    pub fn cap(&self) -> f64 {
        self.cap
    }

    /// The rotations, in degrees.
    pub fn rotation(&self) -> Interval {
        self.ranges.rotation
    }

    /// The scales.
    pub fn scale(&self) -> Interval {
        self.ranges.scale
    }

    /// Whether the mirrored pattern is tried too.
    pub fn mirror(&self) -> bool {
        self.ranges.mirror
    }

    /// The lowest and the highest shift of the pattern's centroid, or `None` for any.
    pub fn window(&self) -> Option<(Translation, Translation)> {
        self.window
    }

    /// All of it but the metric, for [`Aligner::options`](crate::Aligner::options).
    pub fn options(&self) -> Options {
        let Ranges { rotation, scale, mirror } = self.ranges;
        let options = Options::new().cap(self.cap).rotation(rotation).scale(scale).mirror(mirror);
        self.window.into_iter().fold(options, |options, (min, max)| options.window(min, max))
    }

    /// The same as arguments of `shiftmatch align`, such as `--cap 0.5 --rotation 7:9`.
    pub fn arguments(&self) -> Vec<String> {
        let range = |range: Interval| match range.is_known() {
            true => number(range.min()),
            false => format!("{}:{}", number(range.min()), number(range.max())),
        };
        let (Ranges { rotation, scale, mirror }, none) = (self.ranges, Ranges::NONE);
        let values = [
            ("--metric", (self.metric != Metric::default()).then(|| self.metric.to_string())),
            ("--cap", Some(number(self.cap))),
            ("--rotation", (rotation != none.rotation).then(|| range(rotation))),
            ("--scale", (scale != none.scale).then(|| range(scale))),
            ("--window", self.window.map(window_argument)),
        ];
        let given = values.into_iter().filter_map(|(name, value)| Some([name.to_owned(), value?]));
        given.flatten().chain(mirror.then(|| "--mirror".to_owned())).collect()
    }
}

/// The part of the window of `input` that is within about `reach` of where `transform` takes the
/// pattern's centroid.
pub(super) fn window_around(
    transform: &Transform,
    reach: f64,
    input: &Input,
) -> (Translation, Translation) {
    let centre = centroid(input.pattern.iter());
    let image = transform.image(&centre[..input.dimension()]);
    let (mut min, mut max) = ([0.0; 3], [0.0; 3]);
    for k in 0..input.dimension() {
        (min[k], max[k]) = around(image[k] - centre[k], reach);
        if let Some((low, high)) = input.window {
            [min[k], max[k]] = [min[k], max[k]].map(|side| side.clamp(low[k], high[k]));
        }
    }
    [min, max].map(|sides| Translation::from_components(&sides[..input.dimension()])).into()
}

/// A window as the value of `--window`.
pub(super) fn window_argument((min, max): (Translation, Translation)) -> String {
    [min, max].map(|corner| Vec::from_iter(corner.iter().copied().map(number)).join(",")).join(":")
}

/// A number that reads back exactly.
fn number(value: f64) -> String {
    match value.abs() {
        0.0 | 1e-5..1e16 => value.to_string(),
        _ => format!("{value:e}"),
    }
}

/// Written as its [`Problem::arguments`].
#[cfg(feature = "serde")]
impl serde::Serialize for Problem {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.arguments())
    }
}
