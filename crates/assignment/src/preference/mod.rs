//! Preference lists and Pareto-efficient matchings.
//!
//! Each of `m` pattern points ranks the scene points, nearest first. A *matching* gives each its
//! own scene point, and is written as the slice of their indices. It is *efficient* if no other
//! matching is better for some pattern point and worse for none. Its *image* is the set of scene
//! points it uses. Every matching of least cost at a translation is efficient there, which is how
//! Ben-Avraham et al. (arXiv:1411.7273, section 3) bound the number of optimal matchings.
//!
//! The paper's lists have no ties. Here, scene points at exactly the same distance share a rank,
//! and neither is better than the other. With that, optimal matchings are efficient at every
//! translation.
//!
//! ```
//! use shiftmatch_assignment::preference::Preferences;
//!
//! // Both pattern points are nearest to the middle scene point.
//! let lists = Preferences::at(&[0.0, 2.0], &[7.0, 11.0, 16.0], 10.0)?;
//! assert_eq!(lists.efficient_matchings(100)?, [[0, 1], [1, 2]]);
//! assert!(!lists.is_efficient(&[0, 2])?);
//! # Ok::<(), shiftmatch_assignment::preference::Error>(())
//! ```

mod efficient;
mod enumerate;
mod error;
mod lists;
mod nearest;

pub use error::Error;
pub use lists::{MAX_ENTRIES, Preferences};
