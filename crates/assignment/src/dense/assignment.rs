/// A cheapest assignment, with the duals that prove it.
///
/// For every allowed pair, the row's dual plus the column's is at most the cost, with equality for
/// the chosen pairs. No column's dual is positive, and that of a free column is zero. So the duals
/// add up to the cost of this assignment, and to no more than that of any other.
#[derive(Clone, Debug, PartialEq)]
pub struct Assignment<C> {
    pub(super) columns: Vec<usize>,
    pub(super) cost: C,
    pub(super) row_duals: Vec<C>,
    pub(super) column_duals: Vec<C>,
}

impl<C> Assignment<C> {
    /// The column that each row takes.
    pub fn columns(&self) -> &[usize] {
        &self.columns
    }

    /// The total cost of the chosen pairs.
    pub fn cost(&self) -> &C {
        &self.cost
    }

    /// The dual of each row.
    pub fn row_duals(&self) -> &[C] {
        &self.row_duals
    }

    /// The dual of each column.
    pub fn column_duals(&self) -> &[C] {
        &self.column_duals
    }
}
