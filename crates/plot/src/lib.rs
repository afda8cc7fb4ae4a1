//! Draws the results of `shiftmatch` as SVG documents.
//!
//! ```
//! use shiftmatch_plot::shiftmatch::{self, PointSet};
//!
//! let scene = PointSet::new(&[[0.0, 0.0], [7.0, 1.0], [8.0, 4.0], [12.0, 2.0]])?;
//! let pattern = PointSet::new(&[[0.0, 0.0], [1.0, 3.0], [5.0, 1.0]])?;
//! let best = shiftmatch::align(&pattern, &scene)?;
//!
//! let labels = shiftmatch_plot::Labels::new("part", "board").caption("a perfect fit");
//! let svg = shiftmatch_plot::alignment(&pattern, &scene, best.fit(), &labels);
//! assert!(svg.starts_with("<svg") && svg.contains("part aligned with board"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod alignment;
mod axis;
mod diagram;
mod drift;
mod labels;
mod marks;
mod panel;
mod svg;

pub use shiftmatch;

pub use self::alignment::alignment;
pub use self::diagram::diagram;
pub use self::drift::drift;
pub use self::labels::Labels;
