//! Gives each row a column of its own at the least total cost.
//!
//! ```
//! use shiftmatch_assignment::dense;
//!
//! let costs = [[4, 1, 3], [2, 0, 5]];
//! let best = dense::solve(2, 3, |row, column| Some(costs[row][column]))?;
//! assert_eq!((best.columns(), *best.cost()), (&[1, 0][..], 3));
//! # Ok::<(), dense::Error>(())
//! ```
//!
//! | module | for |
//! |---|---|
//! | [`dense`] | costs of any ordered type from a matrix or a function, with duals, warm starts and forbidden pairs |
//! | [`sparse`] | squared distances between points, without a matrix, with or without a cap |
//! | [`preference`] | Pareto-efficient matchings of preference lists |

pub mod dense;
pub mod preference;
pub mod sparse;

pub use shiftmatch_geometry::{
    Error as PointsError, Neighbour, Point, PointSet, Points, Translation,
};
