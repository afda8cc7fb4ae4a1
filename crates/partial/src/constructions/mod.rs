//! Inputs whose diagrams have many regions, from Ben-Avraham, Henze, Jaume, Keszegh, Raz, Sharir
//! and Tubis (arXiv:1411.7273).
//!
//! All coordinates are integers, so these inputs are also highly degenerate.
//!
//! ```
//! use shiftmatch_partial::{Diagram, constructions};
//!
//! let example = constructions::lower_bound_in_plane(2, 4)?;
//! let diagram = Diagram::build(example.pattern(), example.scene())?;
//! assert_eq!((example.least_regions(), diagram.regions().len()), (16, 45));
//! # Ok::<(), shiftmatch_partial::Error>(())
//! ```

use shiftmatch_search::{Error, PointSet, Role};

/// The most scene points in one row. Every coordinate is then an exact `f64`.
pub const MAX_ROW: usize = 100_000;

/// A pattern and a scene, with a number of regions that their diagram is proved to reach.
#[derive(Clone, Debug, PartialEq)]
pub struct Construction {
    pattern: PointSet,
    scene: PointSet,
    least_regions: u64,
}

impl Construction {
    /// The set that is moved.
    pub fn pattern(&self) -> &PointSet {
        &self.pattern
    }

    /// The set that stays.
    pub fn scene(&self) -> &PointSet {
        &self.scene
    }

    /// The diagram has at least this many regions.
    pub fn least_regions(&self) -> u64 {
        self.least_regions
    }

    fn new(
        dimension: usize,
        pattern: Vec<f64>,
        scene: Vec<f64>,
        least_regions: u64,
    ) -> Result<Self, Error> {
        let set = |role, coordinates| {
            PointSet::from_coordinates(dimension, coordinates)
                .map_err(|cause| Error::Points { role, cause })
        };
        Ok(Self {
            pattern: set(Role::Pattern, pattern)?,
            scene: set(Role::Scene, scene)?,
            least_regions,
        })
    }
}

/// A row of l = `pattern_row` points and one of k = `scene_row` points on the line, whose diagram
/// has l(k − l) + 1 regions: as many as any can have.
///
/// The scene points are 1 apart, and the pattern points as far apart as the scene is wide, so they
/// pass through it one at a time.
///
/// # Errors
/// [`Error::InvalidOption`] unless 1 ≤ l < k ≤ [`MAX_ROW`].
pub fn lower_bound_on_line(pattern_row: usize, scene_row: usize) -> Result<Construction, Error> {
    let (l, k) = (pattern_row, scene_row);
    if l == 0 || l >= k || k > MAX_ROW {
        let reason = format!("must rise from at least 1 to at most {MAX_ROW}, not from {l} to {k}");
        return Err(Error::InvalidOption {
            name: "lengths of the pattern's and the scene's row",
            reason,
        });
    }
    let width = (k - 1) as f64;
    let pattern = (0..l).map(|i| i as f64 * width).collect();
    let scene = (0..k).map(|j| (l - 1) as f64 * width + j as f64).collect();
    Construction::new(1, pattern, scene, l as u64 * (k - l) as u64 + 1)
}

/// Two copies of [`lower_bound_on_line`], one along each axis: m = 2l pattern points and n = 2k
/// scene points, whose diagram has at least (l(k − l))² = m²(n − m)²/16 regions.
///
/// The copies are so far apart that the x of a translation decides the matching of one, and the y
/// that of the other.
///
/// # Errors
/// As [`lower_bound_on_line`].
pub fn lower_bound_in_plane(pattern_row: usize, scene_row: usize) -> Result<Construction, Error> {
    let line = lower_bound_on_line(pattern_row, scene_row)?;
    let copies = |row: &PointSet, aside: f64| {
        let along = row.coordinates().iter();
        along.clone().flat_map(|&x| [x, aside]).chain(along.flat_map(|&y| [aside, y])).collect()
    };
    let aside = -2.0 * pattern_row as f64 * (scene_row - 1) as f64;
    let least_regions = (line.least_regions - 1).pow(2);
    Construction::new(2, copies(&line.pattern, aside), copies(&line.scene, 0.0), least_regions)
}
