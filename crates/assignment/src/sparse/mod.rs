//! Assignment of points to points by squared distance, without a matrix.

mod choices;
mod graph;
mod solver;

use shiftmatch_geometry::index::Spot;
use shiftmatch_geometry::{
    MAX_COORDINATE, MIN_COORDINATE, PointSet, Points, Translation, by_dimension,
};

#[doc(hidden)]
pub use choices::{Choices, NoChoices, choices};
#[doc(hidden)]
pub use graph::Known;
#[doc(hidden)]
pub use solver::{Outcome, UNPAIRED, assign, assign_warm};

/// Why [`solve`] refused its arguments.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The pattern is not a valid point set.
    #[error("in the pattern, {0}")]
    Pattern(shiftmatch_geometry::Error),
    /// The scene is not a valid point set.
    #[error("in the scene, {0}")]
    Scene(shiftmatch_geometry::Error),
    /// The pattern, the scene and the translation differ in dimension.
    #[error(
        "the pattern, the scene and the translation have the dimensions {pattern}, {scene} and {translation}"
    )]
    DimensionMismatch {
        /// The dimension of the pattern.
        pattern: usize,
        /// The dimension of the scene.
        scene: usize,
        /// The dimension of the translation.
        translation: usize,
    },
    /// A component of the translation is not finite, or over ten times [`MAX_COORDINATE`].
    #[error("the translation has the component {0:e}, which is out of range")]
    InvalidTranslation(f64),
    /// The cap is not between [`MIN_COORDINATE`] and [`MAX_COORDINATE`].
    #[error("the cap must be between {MIN_COORDINATE:e} and {MAX_COORDINATE:e}, not {0:e}")]
    InvalidCap(f64),
    /// There is no cap, and the pattern has more points than the scene.
    #[error("the pattern has {pattern} points but the scene only {scene}: swap them, or set a cap")]
    PatternTooLarge {
        /// The number of pattern points.
        pattern: usize,
        /// The number of scene points.
        scene: usize,
    },
}

/// The cheapest way to give each pattern point a scene point of its own.
#[derive(Clone, Debug, PartialEq)]
pub struct Matching {
    partners: Vec<Option<usize>>,
    cost: f64,
}

impl Matching {
    /// For each pattern point, the index of its scene point, or `None` if it pays the cap.
    pub fn partners(&self) -> &[Option<usize>] {
        &self.partners
    }

    /// The sum of squared distances, with the square of the cap for each unpaired point.
    pub fn cost(&self) -> f64 {
        self.cost
    }
}

/// Pairs the points of `pattern + translation` one to one with scene points, at the least sum of
/// squared distances. With a `cap`, a point may stay unpaired at the cost `cap²`.
///
/// Each of the m pattern points starts at its nearest among the n scene points, and conflicts are
/// settled by shortest augmenting paths that look at further neighbours only when they must. That
/// takes O(m log n) time and O(m) memory when conflicts are local, and O(m³ log n) time and O(m²)
/// memory at worst, when all the points compete. Costs are compared in floating point.
///
/// ```
/// use shiftmatch_assignment::sparse;
///
/// let matching = sparse::solve(&[0.0, 1.0], &[-2.0, 1.0, 50.0], 0.0, None)?;
/// assert_eq!((matching.partners(), matching.cost()), (&[Some(0), Some(1)][..], 4.0));
/// # Ok::<(), sparse::Error>(())
/// ```
///
/// # Errors
/// Any [`Error`].
pub fn solve(
    pattern: &(impl Points + ?Sized),
    scene: &(impl Points + ?Sized),
    translation: impl Into<Translation>,
    cap: Option<f64>,
) -> Result<Matching, Error> {
    let pattern = &pattern.to_point_set().map_err(Error::Pattern)?;
    let (scene, translation) = (&scene.to_point_set().map_err(Error::Scene)?, translation.into());
    if let Some(component) = translation.out_of_range() {
        return Err(Error::InvalidTranslation(component));
    }
    let limit = match cap {
        Some(cap) if (MIN_COORDINATE..=MAX_COORDINATE).contains(&cap) => cap * cap,
        Some(cap) => return Err(Error::InvalidCap(cap)),
        None if pattern.len() > scene.len() => {
            return Err(Error::PatternTooLarge { pattern: pattern.len(), scene: scene.len() });
        }
        None => f64::INFINITY,
    };
    by_dimension!(scene.dimension(), D => solve_in::<D>(pattern, scene, translation, limit)).ok_or(
        Error::DimensionMismatch {
            pattern: pattern.dimension(),
            scene: scene.dimension(),
            translation: translation.dimension(),
        },
    )
}

fn solve_in<const D: usize>(
    pattern: &PointSet,
    scene: &PointSet,
    translation: Translation,
    limit: f64,
) -> Option<Matching> {
    let shift = Spot::new(translation.to_array::<D>()?);
    let rows: Vec<_> = pattern.as_arrays()?.iter().map(|point| shift.plus(point)).collect();
    let tree = scene.tree::<D>();
    let nearest: Vec<_> = rows.iter().map(|row| tree.nearest(row, limit)).collect();
    let slots = assign(tree, &rows, &nearest, limit, &|_| false).partners;
    let slots = slots.iter().map(|&slot| (slot != UNPAIRED).then_some(slot as usize));
    let costs = rows.iter().zip(slots.clone());
    Some(Matching {
        cost: costs
            .map(|(row, slot)| {
                slot.map_or(limit, |slot| row.squared_distance(&tree.points()[slot]))
            })
            .sum(),
        partners: slots.map(|slot| Some(tree.indices()[slot?] as usize)).collect(),
    })
}
