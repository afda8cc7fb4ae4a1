use super::MAX_COLUMNS;

/// Why an assignment problem has no answer.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// There are more rows than columns.
    #[error("{rows} rows cannot each have one of {columns} columns: transpose the problem")]
    TooManyRows {
        /// The number of rows.
        rows: usize,
        /// The number of columns.
        columns: usize,
    },
    /// There are more than [`MAX_COLUMNS`] columns.
    #[error("there are {0} columns, and the limit is {MAX_COLUMNS}")]
    TooManyColumns(usize),
    /// The length of a matrix is not the product of its rows and columns.
    #[error("a matrix of {rows} rows and {columns} columns cannot have {found} entries")]
    MatrixSize {
        /// The number of rows.
        rows: usize,
        /// The number of columns.
        columns: usize,
        /// The number of entries given.
        found: usize,
    },
    /// A cost fails [`Cost::is_valid`](super::Cost::is_valid), as NaN does.
    #[error("the cost in row {row} and column {column} is not a number, or is out of range")]
    InvalidCost {
        /// Its row.
        row: usize,
        /// Its column.
        column: usize,
    },
    /// A sum or difference of costs does not fit the cost type.
    #[error("a sum of costs overflows: use a wider cost type")]
    Overflow,
    /// The forbidden pairs leave some rows fewer columns than they need.
    #[error("row {row} and the rows it competes with have too few allowed columns between them")]
    Infeasible {
        /// One of those rows.
        row: usize,
    },
}
