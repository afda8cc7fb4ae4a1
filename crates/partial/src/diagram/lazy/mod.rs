//! Parts of the diagram, worked out when they are asked for.

mod profile;
mod region;

pub use profile::{LineProfile, Piece};
pub use region::{Border, LocalRegion};
use shiftmatch_search::{Error, Fit, Input, Options, Points, Translation};

use super::engine::Problem;

/// The [`Diagram`](crate::Diagram) of a pattern and a scene, explored one piece at a time.
///
/// Nothing is built but an index of the scene, so this works where the whole diagram would be far
/// too large. Every answer is exact, and queries may come from many threads at once.
///
/// Below, the pattern has m points and the scene n.
///
/// ```
/// use shiftmatch_partial::LazyDiagram;
///
/// let diagram = LazyDiagram::new(&[[0.0, 0.0]], &[[-1.0, 0.0], [1.0, 0.0]])?;
/// // Both scene points are equally near at the origin. A step to the left decides.
/// let fit = diagram.matching_beyond([0.0, 0.0], [-1.0, 0.0])?;
/// assert_eq!((fit.pairs()[0].scene, fit.cost()), (0, 1.0));
/// # Ok::<(), shiftmatch_partial::Error>(())
/// ```
#[derive(Debug)]
pub struct LazyDiagram {
    problem: Problem,
}

impl LazyDiagram {
    /// Indexes the scene, in O(n log n) time.
    ///
    /// # Errors
    /// [`Error::Points`], [`Error::DimensionMismatch`] or [`Error::PatternTooLarge`].
    /// [`Error::Unsupported`] for points in space, and [`Error::TooManyPatternPoints`] past
    /// [`MAX_DIAGRAM_PATTERN`](crate::MAX_DIAGRAM_PATTERN).
    pub fn new(
        pattern: &(impl Points + ?Sized),
        scene: &(impl Points + ?Sized),
    ) -> Result<Self, Error> {
        let input = Input::new(pattern, scene, &Options::new())?;
        Ok(Self { problem: Problem::new(&input, "the diagram", &[])? })
    }

    /// An optimal matching at `translation`, and its cost rounded to the nearest `f64`. On an edge
    /// or a vertex it is that of [`LazyDiagram::matching_beyond`] in the direction of the x axis.
    ///
    /// This solves an assignment to the m nearest scene points of each pattern point.
    ///
    /// # Errors
    /// [`Error::InvalidOption`] if the translation has the wrong dimension, or is not finite or
    /// larger than 10⁶¹.
    pub fn matching_at(&self, translation: impl Into<Translation>) -> Result<Fit, Error> {
        self.matching_beyond(translation, self.problem.translation([1.0, 0.0]))
    }

    /// The matching that is optimal at `translation` and stays so for a short way in `direction`,
    /// with its cost at `translation`. If that way runs along an edge, it is the matching on the left.
    ///
    /// # Errors
    /// As [`LazyDiagram::matching_at`] for either argument, or if the direction is zero.
    pub fn matching_beyond(
        &self,
        translation: impl Into<Translation>,
        direction: impl Into<Translation>,
    ) -> Result<Fit, Error> {
        let translation = self.problem.point("translation", translation.into())?;
        let seed = self.problem.seed(translation, self.problem.direction(direction.into())?)?;
        Ok(self.problem.fit_at(&seed.partners, translation))
    }

    /// The region of [`LazyDiagram::matching_at`], with its boundary and its neighbours' matchings.
    ///
    /// Beyond finding the matching, this takes O(m³) time on typical input, whatever n is.
    ///
    /// ```
    /// use shiftmatch_partial::{EdgeShape, LazyDiagram};
    ///
    /// let diagram = LazyDiagram::new(&[0.0, 1.0], &[0.0, 2.0, 6.0])?;
    /// let region = diagram.region_at(0.0)?;
    /// assert_eq!(region.matching().apex(), [0.5]);
    /// let [border] = region.borders() else { panic!("the region is a half-line") };
    /// assert_eq!(border.shape(), EdgeShape::Point { at: (7.0 / 3.0).into() });
    /// assert_eq!(border.across().apex(), [3.5]);
    /// # Ok::<(), shiftmatch_partial::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`LazyDiagram::matching_at`].
    pub fn region_at(&self, translation: impl Into<Translation>) -> Result<LocalRegion, Error> {
        let translation = self.problem.point("translation", translation.into())?;
        LocalRegion::new(&self.problem, self.problem.seed(translation, [1.0, 0.0])?)
    }

    /// The cost along the whole line `point + s·direction`: the regions that it crosses, its
    /// minimum, and the side on which the cost falls from there.
    ///
    /// The line crosses at most m(n − m) + 1 regions, and each takes the time of one
    /// [`LazyDiagram::region_at`].
    ///
    /// ```
    /// use shiftmatch_partial::{Downhill, LazyDiagram};
    ///
    /// let diagram = LazyDiagram::new(&[[0.0, 0.0]], &[[0.0, 3.0], [4.0, 1.0]])?;
    /// let profile = diagram.profile([0.0, 0.0], [1.0, 0.0])?;
    /// assert_eq!(profile.pieces()[0].end(), 1.0);
    /// assert_eq!(profile.minimum().translation(), [4.0, 0.0]);
    /// assert_eq!(profile.downhill(), Downhill::Left);
    /// # Ok::<(), shiftmatch_partial::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`LazyDiagram::matching_beyond`].
    pub fn profile(
        &self,
        point: impl Into<Translation>,
        direction: impl Into<Translation>,
    ) -> Result<LineProfile, Error> {
        let point = self.problem.point("point", point.into())?;
        LineProfile::new(&self.problem, point, self.problem.direction(direction.into())?)
    }
}
