//! Finds the translation that best aligns a point pattern with a scene, and proves that none is
//! better. It needs no starting guess, and works in 1, 2 and 3 dimensions.
//!
//! ```
//! let scene = [[0.0, 0.0], [7.0, 1.0], [8.0, 4.0], [12.0, 2.0], [3.0, 9.0]];
//! let pattern = [[0.0, 0.0], [1.0, 3.0], [5.0, 1.0]];
//!
//! let best = shiftmatch::align(&pattern, &scene)?;
//! assert_eq!(best.translation(), [7.0, 1.0]);
//! assert_eq!(best.cost(), 0.0);
//! # Ok::<(), shiftmatch::Error>(())
//! ```
//!
//! [`register()`] also finds the rotation, the scale and a cap, with no options, and [`Registrar`]
//! fixes what is known.
//!
//! [`Aligner`] chooses the [`Metric`] and the [`Method`], lets points stay unpaired, asks for
//! runners-up and a [`Verdict`], and searches one scene for many patterns. [`track()`] and
//! [`Tracker`] follow a series of frames.
//!
//! The modules are the crates underneath, each of which is useful alone. [`partial`] and
//! [`hausdorff`] include the algorithms of Ben-Avraham, Henze, Jaume, Keszegh, Raz, Sharir and
//! Tubis, *Partial-Matching and Hausdorff RMS Distance Under Translation* (arXiv:1411.7273).
//!
//! Searches run on the current rayon thread pool, and give the same result on any. The feature
//! `serde` implements `Serialize` for results.

mod aligner;
mod alignment;
mod choices;
mod dispatch;
mod register;
mod review;
mod track;
mod verdict;
mod warning;

#[doc(hidden)]
pub mod chance;
#[doc(hidden)]
pub mod sites;

pub use aligner::{Aligner, align};
pub use alignment::Alignment;
pub use choices::{Method, Metric};
pub use register::{Problem, Registrar, Registration, Stage, Uncertainty, register};
pub use shiftmatch_assignment as assignment;
pub use shiftmatch_geometry as geometry;
pub use shiftmatch_hausdorff as hausdorff;
pub use shiftmatch_partial as partial;
pub use shiftmatch_partial::Diagram;
pub use shiftmatch_search::{
    Cancel, Counter, Error, Fit, Interval, Neighbour, Options, Pair, Point, PointSet, Points,
    PointsError, Progress, Role, Solution, Stats, Status, Transform, Translation,
};
pub use shiftmatch_similarity as similarity;
pub use track::{Block, Frame, Series, Tracker, split_frames, track};
pub use verdict::Verdict;
pub use warning::Warning;
