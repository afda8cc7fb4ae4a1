//! Nearest-neighbour queries on a point set.

use crate::index::{Hit, Spot, Tree};
use crate::{Error, PointSet, by_dimension};

/// The median of more distances than this changes too little to be worth the time.
const SPACING_SAMPLE: usize = 4096;

/// A point of a set, as seen from a query.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Neighbour {
    index: usize,
    squared_distance: f64,
}

impl Neighbour {
    /// The index of the point in its set.
    pub fn index(&self) -> usize {
        self.index
    }

    /// The squared distance from the query.
    pub fn squared_distance(&self) -> f64 {
        self.squared_distance
    }
}

/// Queries by distance.
///
/// The first query builds an index, in O(n log n) time and about 45 bytes a point, which all
/// clones of the set share. A query then takes O(log n) steps on typical input, with duplicates,
/// grids, lines and clusters. The answers are those of a scan that compares squared distances in
/// floating point and gives ties to the lower index.
impl PointSet {
    /// The point nearest to `query`.
    ///
    /// ```
    /// use shiftmatch_geometry::PointSet;
    ///
    /// let set = PointSet::new(&[[0.0, 0.0], [3.0, 4.0], [9.0, 9.0]])?;
    /// let nearest = set.nearest(&[3.0, 2.0])?;
    /// assert_eq!((nearest.index(), nearest.squared_distance()), (1, 4.0));
    /// # Ok::<(), shiftmatch_geometry::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::MixedDimensions`] or [`Error::NotFinite`] if `query` is not a position in the
    /// set's space, and [`Error::OutOfRange`] if it is so far out that its square overflows.
    pub fn nearest(&self, query: &[f64]) -> Result<Neighbour, Error> {
        by_dimension!(self.dimension(), D => {
            let tree = self.tree::<D>();
            let hit = tree.nearest(&spot(query)?, f64::INFINITY).ok_or(Error::Empty)?;
            neighbours(tree, &hit).next().ok_or(Error::Empty)
        })
    }

    /// The `count` points nearest to `query`, or all if there are fewer, nearest first.
    ///
    /// # Errors
    /// As [`PointSet::nearest`].
    pub fn k_nearest(&self, query: &[f64], count: usize) -> Result<Vec<Neighbour>, Error> {
        by_dimension!(self.dimension(), D => {
            Ok(nearest_few(self.tree::<D>(), &spot(query)?, count.min(self.len()), f64::INFINITY))
        })
    }

    /// The points at most `radius` from `query`, nearest first.
    ///
    /// # Errors
    /// As [`PointSet::nearest`].
    pub fn within(&self, query: &[f64], radius: f64) -> Result<Vec<Neighbour>, Error> {
        let limit = if radius >= 0.0 { (radius * radius).next_up() } else { 0.0 };
        by_dimension!(self.dimension(), D => {
            Ok(nearest_few(self.tree::<D>(), &spot(query)?, self.len(), limit))
        })
    }

    /// The median distance from a point to the nearest point that differs from it, or `None` if
    /// all are equal. Above 4,096 points it is the median of that many, evenly picked.
    pub fn spacing(&self) -> Option<f64> {
        self.spacing_at(0..self.len())
    }

    /// [`PointSet::spacing`] for the points with these `indices` only.
    #[doc(hidden)]
    pub fn spacing_at(&self, indices: impl ExactSizeIterator<Item = usize>) -> Option<f64> {
        let stride = indices.len().div_ceil(SPACING_SAMPLE).max(1);
        let mut distances: Vec<f64> = by_dimension!(self.dimension(), D => {
            let (tree, points) = (self.tree::<D>(), self.as_arrays::<D>()?);
            let squares = indices.step_by(stride).map(|index| tree.squared_distance_to_other(points[index]));
            squares.map(f64::sqrt).collect()
        });
        distances.sort_unstable_by(f64::total_cmp);
        let last = distances.len().checked_sub(1)?;
        let median = 0.5 * (distances[last / 2] + distances[last.div_ceil(2)]);
        median.is_finite().then_some(median)
    }
}

fn spot<const D: usize>(query: &[f64]) -> Result<Spot<D>, Error> {
    let mixed = Error::MixedDimensions { point: 0, expected: D, found: query.len() };
    let point: [f64; D] = query.try_into().map_err(|_| mixed)?;
    match point.into_iter().find(|value| !(4.0 * value * value).is_finite()) {
        Some(value) if value.is_finite() => Err(Error::OutOfRange { point: 0, value }),
        Some(value) => Err(Error::NotFinite { point: 0, value }),
        None => Ok(Spot::new(point)),
    }
}

fn neighbours<const D: usize>(tree: &Tree<D>, hit: &Hit) -> impl Iterator<Item = Neighbour> {
    let indices = &tree.indices()[hit.slot as usize..][..hit.copies as usize];
    indices
        .iter()
        .map(|&index| Neighbour { index: index as usize, squared_distance: hit.squared_distance })
}

fn nearest_few<const D: usize>(
    tree: &Tree<D>,
    spot: &Spot<D>,
    count: usize,
    limit: f64,
) -> Vec<Neighbour> {
    let mut hits = Vec::new();
    tree.nearest_few(spot, count.max(1), limit, &mut hits);
    let mut found: Vec<_> = hits.iter().flat_map(|hit| neighbours(tree, hit).take(count)).collect();
    if found.len() > hits.len() {
        found.sort_by(|a, b| {
            a.squared_distance.total_cmp(&b.squared_distance).then(a.index.cmp(&b.index))
        });
    }
    found.truncate(count);
    found
}
