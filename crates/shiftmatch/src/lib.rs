//! Finds the translation that best aligns a point pattern with a scene.

pub use shiftmatch_assignment as assignment;
pub use shiftmatch_geometry as geometry;
pub use shiftmatch_hausdorff as hausdorff;
pub use shiftmatch_partial as partial;
pub use shiftmatch_search::{
    Cancel, Counter, Error, Fit, Options, Pair, Point, PointSet, Points, Progress, Role, Solution,
    Stats, Status, Translation,
};
