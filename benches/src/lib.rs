//! Seeded workloads for the benchmarks, and the settings that the benchmarks share.
//!
//! Scenes have about one point per unit of length, area or volume, so noise and caps are in units
//! of point spacing. The generators take sizes written in the benchmarks, and panic on nonsense.
//!
//! ```
//! use shiftmatch_benches::{Rng, Workload, scenes};
//!
//! let mut rng = Rng::with_seed(0);
//! let scene = scenes::uniform(&mut rng, 2, 1_000);
//! let workload = Workload::planted(&mut rng, scene, 20, 0.05);
//! assert_eq!((workload.pattern.len(), workload.scene.len()), (20, 1_000));
//! ```

mod awkward;
mod frames;
mod harness;
pub mod matrices;
mod metrics;
pub mod scenes;
mod workload;

pub use awkward::AWKWARD;
pub use fastrand::Rng;
pub use frames::FRAMES;
pub use harness::{is_quick, run};
pub use metrics::{METRICS, Search};
pub use workload::{SHIFT, STANDARD, Workload, unindexed};

/// Runs the Rust examples of the README and the manual. This crate is never packaged, so it may
/// reach outside its folder.
#[cfg(doctest)]
mod manual {
    #[doc = include_str!("../../README.md")]
    struct Readme;
    #[doc = include_str!("../../docs/choosing.md")]
    struct Choosing;
    #[doc = include_str!("../../docs/diagram.md")]
    struct Diagram;
    #[doc = include_str!("../../docs/hausdorff.md")]
    struct Hausdorff;
}
