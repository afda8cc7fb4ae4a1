use super::Error;

/// Stands for the imaginary rows that hold the free columns. Every column costs them zero.
pub(super) const SPARE: usize = usize::MAX;

/// The costs, and the tentative distances of one shortest-path search over the columns.
///
/// This is the solver's inner loop, apart from the rest so that it can be vectorised.
pub(super) trait Frontier<C> {
    /// The cost of a pair, or `None` if it is forbidden.
    fn cost(&mut self, row: usize, column: usize) -> Result<Option<C>, Error>;

    /// Opens every column, as not yet reached, for a search from `row`.
    fn begin(&mut self, row: usize) -> Result<(), Error>;

    /// Offers each open column the distance `offset + (cost − dual)` from `row`, which may be
    /// [`SPARE`], and returns the nearest open column that has been reached.
    ///
    /// A tie goes to a column that `is_end`, which keeps searches short when many costs are equal.
    /// Duals rise only after a search that has passed through [`SPARE`].
    fn advance(
        &mut self,
        row: usize,
        offset: &C,
        duals: &[C],
        is_end: impl Fn(usize) -> bool,
    ) -> Result<Option<usize>, Error>;

    /// Closes a column for the rest of the search, and returns its distance if it was open and
    /// has been reached.
    fn close(&mut self, column: usize) -> Option<C>;

    /// The row that gave a reached column its distance.
    fn source(&self, column: usize) -> usize;
}
