//! A known rotation and scale: turn the pattern once, and search for a translation.

use shiftmatch_geometry::{MIN_COORDINATE, by_dimension};
use shiftmatch_search::{Input, Ranges};

use crate::problem::pivot;
use crate::{Error, Fit, Options, PointSet, Role, Transform, Translation};

/// A pattern that is so many times its extent from the origin is far from it.
const FAR: f64 = 64.0;

/// The pattern turned about its pivot, which is put at the origin. Its coordinates are then rounded
/// by ε of its size, however far from the origin it was.
#[derive(Debug)]
pub struct Turned {
    /// The turned pattern.
    pub pattern: PointSet,
    turn: Transform,
    pivot: Translation,
}

impl Turned {
    /// The turned pattern, if `input` has a known rotation or scale and nothing else to search for.
    ///
    /// The window of the turned pattern is rounded by ε of the pivot. So a window far from the origin
    /// is left to the search over ranges, if that `is_an_option`.
    ///
    /// # Errors
    /// [`Error::Points`] if it is then beyond the limits of a point set.
    pub fn if_known(input: &Input, is_an_option: bool) -> Result<Option<Self>, Error> {
        let mut axes = input.pattern.min().iter().zip(input.pattern.max());
        let is_far = axes.any(|(min, max)| min.abs() > FAR * (max - min));
        let is_left = is_an_option && input.dimension() < 3 && input.window.is_some() && is_far;
        let is_known = input.ranges.are_known() && input.ranges != Ranges::NONE;
        (is_known && !is_left).then(|| Self::new(input, false)).transpose()
    }

    /// The pattern at the least rotation and scale of `input`.
    pub(crate) fn new(input: &Input, mirrored: bool) -> Result<Self, Error> {
        let (dimension, Ranges { rotation, scale, .. }) = (input.dimension(), input.ranges);
        let pivot =
            by_dimension!(dimension, D => Translation::from_components(&pivot::<D>(input).high));
        let turn = Transform::from_parts(pivot, rotation.min(), scale.min(), mirrored);
        let turned = input.pattern.iter().flat_map(|point| {
            let arm: [f64; 3] = std::array::from_fn(|k| point.get(k).map_or(0.0, |x| x - pivot[k]));
            turn.turn(&arm).into_iter().take(dimension)
        });
        let coordinates = turned.map(|x| if x.abs() < MIN_COORDINATE { 0.0 } else { x }).collect();
        let pattern = PointSet::from_coordinates(dimension, coordinates)
            .map_err(|cause| Error::Points { role: Role::Pattern, cause })?;
        Ok(Self { pattern, turn, pivot })
    }

    /// The translation of the turned pattern that puts it where `transform` puts the pivot.
    fn pivot_under(&self, transform: &Transform) -> Translation {
        Translation::from_components(&transform.image(&self.pivot)[..self.pivot.dimension()])
    }

    /// The transform of the pattern that has the known rotation and scale, and this `translation`.
    pub(crate) fn with(&self, translation: Translation) -> Transform {
        Transform::from_parts(
            translation,
            self.turn.rotation(),
            self.turn.scale(),
            self.turn.is_mirrored(),
        )
    }

    /// The translation of the turned pattern for this `translation` of the pattern's transform.
    pub(crate) fn inwards(&self, translation: Translation) -> Translation {
        self.pivot_under(&self.with(translation))
    }

    /// The options of `input`, which was made from `options`, for the turned pattern.
    pub fn options(&self, input: &Input, options: &Options) -> Options {
        let moved = |corner: Translation| self.pivot_under(&corner.into());
        options.clone().for_translation(
            input.window.map(|(min, max)| (moved(min), moved(max))),
            input.start.map(|start| self.inwards(start)),
            input.hint.map(|hint| self.pivot_under(&hint)),
        )
    }

    /// A fit of the turned pattern as one of the pattern.
    pub fn outwards(&self, fit: Fit) -> Fit {
        let transform = self.turn.taking(&self.pivot, &fit.translation());
        fit.with_transform(transform)
    }
}
