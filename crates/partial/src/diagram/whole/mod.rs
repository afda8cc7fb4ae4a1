//! The whole diagram.

mod assemble;
mod handles;
mod region;
#[cfg(feature = "serde")]
mod serialize;
mod topology;

use std::fmt;

use assemble::Parts;
pub use handles::{Edge, Location, Vertex};
pub use region::Region;
use shiftmatch_search::{Error, Feature, Input, Options, Points, Progress, Stats, Translation};

use super::engine::{Problem, Traversal};

/// The subdivision of all translations into the convex regions on which one matching is optimal.
///
/// The subdivision is exactly that of the given `f64` coordinates, with grids, collinear and
/// cocircular points and duplicates. Positions and costs are the exact values rounded to the
/// nearest `f64`. In one dimension the regions are intervals, the edges are the breakpoints between
/// them, and there are no vertices.
///
/// Regions are in the order of their apexes, by x and then y. Edges are in the order of their two
/// regions' indices, and vertices in that of their positions. None of these orders depends on that
/// of the points.
///
/// ```
/// use shiftmatch_partial::{Diagram, Location};
///
/// let pattern = [[0.0, 0.0], [1.0, 0.0]];
/// let scene = [[0.0, 0.0], [4.0, 0.0], [4.0, 3.0], [5.0, 3.0]];
/// let diagram = Diagram::build(&pattern, &scene)?;
/// assert_eq!(diagram.regions().len(), 5);
///
/// let best = diagram.global_minimum();
/// assert_eq!(best.apex(), [4.0, 3.0]);
/// assert_eq!(diagram.locate([4.5, 9.0])?, Location::Region(best));
/// # Ok::<(), shiftmatch_partial::Error>(())
/// ```
pub struct Diagram {
    problem: Problem,
    parts: Parts,
    stats: Stats,
}

/// The size of a [`Diagram`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct Counts {
    regions: usize,
    unbounded_regions: usize,
    vertices: usize,
    edges: usize,
    local_minima: usize,
}

impl Diagram {
    /// Builds the diagram, with at most [`DEFAULT_REGION_LIMIT`](crate::DEFAULT_REGION_LIMIT) regions.
    ///
    /// A pattern of m points in a uniform scene of n has about n·m²/2 regions, and each takes
    /// O(m³) time. No polynomial bound on their number is known. To look at a part of a larger
    /// diagram, use [`LazyDiagram`](crate::LazyDiagram).
    ///
    /// # Errors
    /// As [`LazyDiagram::new`](crate::LazyDiagram::new), or [`Error::TooManyRegions`].
    pub fn build(
        pattern: &(impl Points + ?Sized),
        scene: &(impl Points + ?Sized),
    ) -> Result<Self, Error> {
        Self::build_with(pattern, scene, &Options::new())
    }

    /// As [`Diagram::build`], with a region limit, a time limit, a cancel switch or a progress
    /// listener, whose steps are regions.
    ///
    /// # Errors
    /// As [`Diagram::build`], or [`Error::InvalidOption`]. Any other option, such as a cap, is
    /// [`Error::Unsupported`]. A build that is cancelled or runs out of time is [`Error::Stopped`].
    pub fn build_with(
        pattern: &(impl Points + ?Sized),
        scene: &(impl Points + ?Sized),
        options: &Options,
    ) -> Result<Self, Error> {
        Self::from_input(&Input::new(pattern, scene, options)?)
    }

    fn from_input(input: &Input) -> Result<Self, Error> {
        let problem = Problem::new(input, "the diagram", &[Feature::RegionLimit])?;
        let first = problem.solve(problem.middle(), [1.0, 0.0], &input.monitor)?;
        let mut traversal = Traversal::new(&problem, input, first);
        let mut visits = Vec::new();
        while let Some(batch) = traversal.next_batch()? {
            visits.extend(batch);
            input.monitor.report(|| Progress::new(traversal.visited(), None, None, None));
        }
        let counts = traversal.into_counts();
        let parts = Parts::new(&problem, visits, &input.monitor)?;
        Ok(Self { problem, parts, stats: Stats::new(input.monitor.elapsed(), counts) })
    }

    /// The dimension of the points and translations: 1 or 2.
    pub fn dimension(&self) -> usize {
        self.problem.dimension()
    }

    /// All regions. There is at least one.
    pub fn regions(&self) -> impl ExactSizeIterator<Item = Region<'_>> + Clone {
        (0..self.parts.regions.len() as u32).map(|index| Region::new(self, index))
    }

    /// All edges, rays and lines included.
    pub fn edges(&self) -> impl ExactSizeIterator<Item = Edge<'_>> + Clone {
        (0..self.parts.topology.edge_count() as u32).map(|index| Edge::new(self, index))
    }

    /// All vertices.
    pub fn vertices(&self) -> impl ExactSizeIterator<Item = Vertex<'_>> + Clone {
        (0..self.parts.positions.len() as u32).map(|index| Vertex::new(self, index))
    }

    /// The region with this [`Region::index`], if there is one.
    pub fn region(&self, index: usize) -> Option<Region<'_>> {
        (index < self.regions().len()).then(|| Region::new(self, index as u32))
    }

    /// The edge with this [`Edge::index`], if there is one.
    pub fn edge(&self, index: usize) -> Option<Edge<'_>> {
        (index < self.edges().len()).then(|| Edge::new(self, index as u32))
    }

    /// The vertex with this [`Vertex::index`], if there is one.
    pub fn vertex(&self, index: usize) -> Option<Vertex<'_>> {
        (index < self.vertices().len()).then(|| Vertex::new(self, index as u32))
    }

    /// The regions whose apex is a local minimum of the cost, by exact cost and then by index.
    /// There are no other local minima.
    pub fn local_minima(&self) -> impl ExactSizeIterator<Item = Region<'_>> + Clone {
        self.parts.minima.iter().map(|&index| Region::new(self, index))
    }

    /// The first of [`Diagram::local_minima`]: no translation costs less than its apex.
    pub fn global_minimum(&self) -> Region<'_> {
        Region::new(self, self.parts.minima[0])
    }

    /// The region, edge or vertex that holds `translation`, exactly.
    ///
    /// This takes the time of [`LazyDiagram::matching_at`](crate::LazyDiagram::matching_at) and a
    /// binary search.
    ///
    /// # Errors
    /// As [`LazyDiagram::matching_at`](crate::LazyDiagram::matching_at).
    pub fn locate(&self, translation: impl Into<Translation>) -> Result<Location<'_>, Error> {
        let point = self.problem.point("translation", translation.into())?;
        let wanted = self.problem.paraboloid(&self.problem.seed(point, [1.0, 0.0])?.partners);
        let index = self.parts.regions.partition_point(|region| {
            self.problem.paraboloid(&region.partners).compare_apexes(&wanted).is_lt()
        });
        Ok(Region::new(self, index as u32).locate(point))
    }

    /// How many regions, vertices, edges and local minima there are.
    pub fn counts(&self) -> Counts {
        Counts {
            regions: self.regions().len(),
            unbounded_regions: self.regions().filter(|region| !region.is_bounded()).count(),
            vertices: self.vertices().len(),
            edges: self.edges().len(),
            local_minima: self.local_minima().len(),
        }
    }

    /// The time and the work that the build took.
    pub fn stats(&self) -> &Stats {
        &self.stats
    }
}

impl fmt::Debug for Diagram {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Diagram").field("counts", &self.counts()).finish_non_exhaustive()
    }
}

impl Counts {
    /// The number of regions.
    pub fn regions(&self) -> usize {
        self.regions
    }

    /// The number of regions that fit in no box.
    pub fn unbounded_regions(&self) -> usize {
        self.unbounded_regions
    }

    /// The number of vertices.
    pub fn vertices(&self) -> usize {
        self.vertices
    }

    /// The number of edges, rays and lines included.
    pub fn edges(&self) -> usize {
        self.edges
    }

    /// The number of local minima.
    pub fn local_minima(&self) -> usize {
        self.local_minima
    }
}
