//! The transforms that may be chosen: all, but for what the caller has fixed.

use shiftmatch_search::Ranges;

use crate::chance::Freedom;
use crate::{Error, Interval};

/// Scales are tried up to this factor from 1, which takes in nanoseconds against minutes.
const LARGEST_SCALE: f64 = 1e12;

/// How many searches the verdict allows for with one kind of transform. There are four kinds,
/// with or without a rotation and a scale, and a few caps are tried. The rest is a margin, since
/// a registration that is wrong and clear is worse than one that is right and poor.
const SEARCHES: f64 = 100.0;

/// The choices that the caller has made.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Given {
    pub(crate) rotation: Option<Interval>,
    pub(crate) scale: Option<Interval>,
    pub(crate) mirror: Option<bool>,
    /// Whether the rotation, and the scale, are fitted even if the pairs do not demand it.
    pub(crate) fitted: [bool; 2],
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Limits {
    pub(super) dimension: usize,
    pub(super) given: Given,
    /// All that may be found.
    pub(super) widest: Ranges,
}

impl Limits {
    pub(crate) fn new(given: Given, dimension: usize) -> Result<Self, Error> {
        let any_rotation = if dimension == 2 { Interval::ANY_ROTATION } else { 0.0.into() };
        let largest = if dimension < 3 { LARGEST_SCALE } else { 1.0 };
        let widest = Ranges {
            rotation: given.rotation.unwrap_or(any_rotation),
            scale: given.scale.unwrap_or((largest.recip()..=largest).into()),
            mirror: given.mirror.unwrap_or(dimension == 2),
        }
        .checked(dimension)?;
        if dimension == 3 && !widest.scale.is_known() {
            let feature = "a range of scales for 3-dimensional points";
            return Err(Error::Unsupported { method: "registration", feature });
        }
        Ok(Self { dimension, given, widest })
    }

    /// The `wanted` ranges, with the caller's in place of each that was given.
    pub(super) fn or(&self, wanted: Ranges) -> Ranges {
        let is_set = |given: Option<Interval>, all: Interval| given.is_some() || all.is_known();
        let (Given { rotation, scale, mirror, .. }, all) = (self.given, self.widest);
        Ranges {
            rotation: if is_set(rotation, all.rotation) { all.rotation } else { wanted.rotation },
            scale: if is_set(scale, all.scale) { all.scale } else { wanted.scale },
            mirror: mirror.unwrap_or(wanted.mirror && all.mirror),
        }
    }

    /// The kinds of transform, simplest first. Each range is no change at all, or the widest.
    pub(super) fn kinds(&self) -> Vec<Ranges> {
        let Ranges { rotation, scale, .. } = self.widest;
        let choices = |all: Interval, plain: f64, nearest: f64, is_fitted: bool| {
            Vec::from_iter(
                (nearest == plain && !all.is_known() && !is_fitted)
                    .then(|| plain.into())
                    .into_iter()
                    .chain([all]),
            )
        };
        let rotations = choices(rotation, 0.0, rotation.nearest_angle(0.0), self.given.fitted[0]);
        let with = |scale| {
            rotations.iter().map(move |&rotation| Ranges { rotation, scale, ..self.widest })
        };
        choices(scale, 1.0, scale.clamp(1.0), self.given.fitted[1])
            .into_iter()
            .flat_map(with)
            .collect()
    }
}

/// What a verdict on a transform of this `kind` allows for. Each kind has its share of the risk,
/// so together they allow for everything that was tried.
pub(super) fn freedom(kind: &Ranges) -> Freedom {
    let freedom = Freedom::of(kind);
    Freedom { searches: SEARCHES * freedom.searches, ..freedom }
}

/// How many of the rotation and the scale are free.
pub(super) fn freedoms(kind: &Ranges) -> usize {
    usize::from(!kind.rotation.is_known()) + usize::from(!kind.scale.is_known())
}
