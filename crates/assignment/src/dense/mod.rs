//! Assignment over a matrix or a function of costs.
//!
//! Each of `m` rows takes a column of its own, out of `n ≥ m`, at the least total cost. The solver
//! adds one row at a time along a shortest augmenting path. That takes O(nm²) time at worst,
//! O(nm) when the rows do not compete for columns, and O(m + n) memory.
//!
//! | costs | from scratch | from an earlier answer |
//! |---|---|---|
//! | a function, of any [`Cost`] type | [`solve`] | [`solve_from`] |
//! | a matrix of `f64`, with vector instructions | [`solve_matrix`] | [`solve_matrix_from`] |
//!
//! With an exact cost type the answer is exact. With floating point it is optimal up to rounding
//! errors in proportion to the largest cost. Among tied optima, the choice depends only on the
//! function called and its arguments.
//!
//! ```
//! use shiftmatch_assignment::dense;
//!
//! let costs = [[4, 1, 3], [9, 0, 5]];
//! let best = dense::solve(2, 3, |row, column| Some(costs[row][column]))?;
//! assert_eq!((best.columns(), *best.cost()), (&[2, 1][..], 3));
//! # Ok::<(), dense::Error>(())
//! ```

mod assignment;
mod cost;
mod error;
mod frontier;
mod function;
mod matrix;
mod solver;

pub use assignment::Assignment;
pub use cost::{Cost, MAX_FLOAT_COST};
pub use error::Error;

use function::FunctionFrontier;
use matrix::MatrixFrontier;
use solver::Solver;

/// The most columns in one problem.
pub const MAX_COLUMNS: usize = shiftmatch_geometry::MAX_POINTS;

/// Finds the cheapest assignment, where `cost(row, column)` is `None` for a forbidden pair.
///
/// `cost` is called at least once for every pair, and must give the same answer each time.
///
/// # Errors
/// [`Error::TooManyRows`], [`Error::TooManyColumns`], [`Error::InvalidCost`],
/// [`Error::Overflow`], or [`Error::Infeasible`] if the forbidden pairs leave no assignment.
pub fn solve<C: Cost>(
    rows: usize,
    columns: usize,
    cost: impl FnMut(usize, usize) -> Option<C>,
) -> Result<Assignment<C>, Error> {
    check_shape(rows, columns)?;
    Solver::cold(rows, columns, FunctionFrontier::new(columns, cost)).finish()
}

/// As [`solve`], for a problem of the same shape as the one that `earlier` answers.
///
/// The costs may differ in any way. If the earlier duals still prove all but `k` of the earlier
/// pairs, this takes O(nm(k + 1)) time at worst.
///
/// ```
/// use shiftmatch_assignment::dense;
///
/// let (pattern, scene) = ([0_i64, 1], [0, 2, 3]);
/// let at = |shift| move |i: usize, j: usize| Some(i64::pow(pattern[i] + shift - scene[j], 2));
/// let before = dense::solve(2, 3, at(0))?;
/// assert_eq!(dense::solve_from(&before, at(2))?.columns(), [1, 2]);
/// # Ok::<(), dense::Error>(())
/// ```
///
/// # Errors
/// [`Error::InvalidCost`], [`Error::Overflow`] or [`Error::Infeasible`].
pub fn solve_from<C: Cost>(
    earlier: &Assignment<C>,
    cost: impl FnMut(usize, usize) -> Option<C>,
) -> Result<Assignment<C>, Error> {
    Solver::warm(earlier, FunctionFrontier::new(earlier.column_duals().len(), cost))?.finish()
}

/// Finds the cheapest assignment for a matrix stored row after row, in which
/// [`f64::INFINITY`] forbids a pair.
///
/// The answer is the same on any processor. Among tied optima it may differ from that of [`solve`].
///
/// ```
/// use shiftmatch_assignment::dense;
///
/// let best = dense::solve_matrix(2, 2, &[1.0, 7.0, 2.0, f64::INFINITY])?;
/// assert_eq!((best.columns(), *best.cost()), (&[1, 0][..], 9.0));
/// # Ok::<(), dense::Error>(())
/// ```
///
/// # Errors
/// As [`solve`], or [`Error::MatrixSize`].
pub fn solve_matrix(rows: usize, columns: usize, costs: &[f64]) -> Result<Assignment<f64>, Error> {
    check_shape(rows, columns)?;
    Solver::cold(rows, columns, MatrixFrontier::new(rows, columns, costs)?).finish()
}

/// As [`solve_from`], for a matrix as in [`solve_matrix`].
///
/// # Errors
/// As [`solve_from`], or [`Error::MatrixSize`].
pub fn solve_matrix_from(
    earlier: &Assignment<f64>,
    costs: &[f64],
) -> Result<Assignment<f64>, Error> {
    let (rows, columns) = (earlier.columns().len(), earlier.column_duals().len());
    Solver::warm(earlier, MatrixFrontier::new(rows, columns, costs)?)?.finish()
}

fn check_shape(rows: usize, columns: usize) -> Result<(), Error> {
    if rows > columns {
        Err(Error::TooManyRows { rows, columns })
    } else if columns > MAX_COLUMNS {
        Err(Error::TooManyColumns(columns))
    } else {
        Ok(())
    }
}
