//! The problem whose optimum a registration is.

use shiftmatch_search::{Input, Ranges};

use super::finding::Finding;
use super::uncertainty::{centroid, padded};
use super::{Uncertainty, cap};
use crate::review::around;
use crate::{Interval, Metric, Options, Translation};

/// A range reaches at least this many standard errors to each side.
const STANDARD_ERRORS: f64 = 5.0;

/// A range reaches at least so far that the outermost point moves by this many caps.
const RANGE_IN_CAPS: f64 = 1.0;

/// No range reaches farther than this, in radians and as a share of the scale.
const WIDEST_RANGE: f64 = 0.2;

/// A window reaches this many caps to each side.
const WINDOW_IN_CAPS: f64 = 0.5;

/// The options under which [`Aligner`](crate::Aligner) has the same optimum as a registration.
///
/// The proof is for this problem alone: no transform within its ranges has a lower cost at its cap.
#[derive(Clone, Debug, PartialEq)]
pub struct Problem {
    pub(super) metric: Metric,
    cap: f64,
    pub(super) ranges: Ranges,
    window: Option<(Translation, Translation)>,
}

impl Problem {
    /// Narrow ranges around `finding`, with any translation that `input` allows.
    pub(super) fn around(finding: &Finding, input: &Input, metric: Metric) -> Self {
        let Finding { guess, kind, pattern, scene, .. } = finding;
        let (cap, transform) = (input.cap.unwrap_or_else(|| cap::choose(finding)), guess.transform);
        let errors = Uncertainty::new([pattern, scene], &guess.pairs, &transform, kind);
        let error = errors
            .map_or(0.0, |all| all.rotation().to_radians().max(all.scale() / transform.scale()));
        let lever =
            0.5 * transform.scale() * (padded(pattern.max()) - padded(pattern.min())).norm();
        let reach = (RANGE_IN_CAPS * cap / lever).max(STANDARD_ERRORS * error).min(WIDEST_RANGE);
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

    /// The surroundings of `finding` alone. Where nothing fits, a wider proof would take long and
    /// mean nothing.
    pub(super) fn at(finding: &Finding, input: &Input, metric: Metric) -> Self {
        let (wide, transform) = (Self::around(finding, input, metric), finding.transform());
        let centre = centroid(input.pattern.iter());
        let shift = nalgebra::Vector3::from(transform.image(centre.as_slice())) - centre;
        let (mut min, mut max) = ([0.0; 3], [0.0; 3]);
        for k in 0..input.dimension() {
            (min[k], max[k]) = around(shift[k], WINDOW_IN_CAPS * wide.cap);
            if let Some((low, high)) = input.window {
                [min[k], max[k]] = [min[k], max[k]].map(|side| side.clamp(low[k], high[k]));
            }
        }
        let corner = |sides: [f64; 3]| Translation::from_components(&sides[..input.dimension()]);
        let (rotation, scale) = (transform.rotation().into(), transform.scale().into());
        let ranges = Ranges { rotation, scale, ..wide.ranges };
        Self { ranges, window: Some((corner(min), corner(max))), ..wide }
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
        let number = |x: f64| match x.abs() {
            0.0 | 1e-5..1e16 => x.to_string(),
            _ => format!("{x:e}"),
        };
        let range = |range: Interval| match range.is_known() {
            true => number(range.min()),
            false => format!("{}:{}", number(range.min()), number(range.max())),
        };
        let corner =
            |corner: Translation| Vec::from_iter(corner.iter().copied().map(number)).join(",");
        let (Ranges { rotation, scale, mirror }, none) = (self.ranges, Ranges::NONE);
        let values = [
            ("--metric", (self.metric != Metric::default()).then(|| self.metric.to_string())),
            ("--cap", Some(number(self.cap))),
            ("--rotation", (rotation != none.rotation).then(|| range(rotation))),
            ("--scale", (scale != none.scale).then(|| range(scale))),
            ("--window", self.window.map(|(min, max)| format!("{}:{}", corner(min), corner(max)))),
        ];
        let given = values.into_iter().filter_map(|(name, value)| Some([name.to_owned(), value?]));
        given.flatten().chain(mirror.then(|| "--mirror".to_owned())).collect()
    }
}

/// Written as its [`Problem::arguments`].
#[cfg(feature = "serde")]
impl serde::Serialize for Problem {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.arguments())
    }
}
