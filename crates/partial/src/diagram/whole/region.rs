use shiftmatch_geometry::convex::{HalfPlane, Polygon};
use shiftmatch_search::{Error, Translation};

use super::assemble::Record;
use super::handles::handle;
use super::topology::Side;
use super::{Diagram, Edge, Location, Vertex};
use crate::diagram::Matching;
use crate::diagram::engine::{Paraboloid, Xy};
use crate::diagram::shape::is_bounded;

handle! {
    /// The translations at which one matching is optimal: a convex polygon of a [`Diagram`], which
    /// may be unbounded.
    Region, "regions"
}

impl<'a> Region<'a> {
    fn record(self) -> &'a Record {
        &self.diagram.parts.regions[self.index()]
    }

    fn sides(self) -> impl ExactSizeIterator<Item = Side> + Clone + 'a {
        let topology = &self.diagram.parts.topology;
        topology.sides_of(self.index).map(|side| topology.side(side))
    }

    pub(super) fn paraboloid(self) -> Paraboloid {
        self.diagram.problem.paraboloid(&self.record().partners)
    }

    /// The matching that is optimal throughout the region.
    pub fn matching(self) -> Matching {
        Matching::new(&self.diagram.problem, &self.record().partners, &self.paraboloid())
    }

    /// Short for [`Matching::apex`]. It need not lie in the region.
    pub fn apex(self) -> Translation {
        self.diagram.problem.translation(self.record().apex)
    }

    /// Short for [`Matching::cost`]: the cost of the matching at its apex.
    pub fn cost(self) -> f64 {
        self.record().cost
    }

    /// Whether the apex lies strictly inside the region, which makes it a local minimum.
    pub fn is_local_minimum(self) -> bool {
        self.record().is_local_minimum
    }

    /// Whether the region fits in a box.
    pub fn is_bounded(self) -> bool {
        is_bounded(&self.diagram.problem, self.sides().map(|side| side.start().is_some()))
    }

    /// The edges, counter-clockwise. The first comes in from infinity. If none does, or two do, it
    /// is that to the neighbour with the lowest index.
    pub fn edges(self) -> impl ExactSizeIterator<Item = Edge<'a>> + Clone {
        self.sides().map(move |side| Edge::new(self.diagram, side.edge))
    }

    /// The region across each of [`Region::edges`].
    pub fn neighbours(self) -> impl ExactSizeIterator<Item = Region<'a>> + Clone {
        let topology = &self.diagram.parts.topology;
        self.sides().map(move |side| Self::new(self.diagram, topology.side(side.twin).region))
    }

    /// The vertices, counter-clockwise: where each of [`Region::edges`] starts, if it does.
    pub fn vertices(self) -> impl Iterator<Item = Vertex<'a>> + Clone {
        self.sides().filter_map(move |side| Some(Vertex::new(self.diagram, side.start()?)))
    }

    /// The corners of the part of the region in the box from `min` to `max`, counter-clockwise,
    /// for drawing. In one dimension they are the two ends of an interval, in order. If that part
    /// has no interior, there are none.
    ///
    /// ```
    /// use shiftmatch_partial::Diagram;
    ///
    /// let diagram = Diagram::build(&[[0.0, 0.0]], &[[0.0, 0.0], [1.0, 1.0]])?;
    /// let corners = diagram.global_minimum().clipped([0.0, 0.0], [5.0, 5.0])?;
    /// assert_eq!(corners, [[0.0, 1.0], [0.0, 0.0], [1.0, 0.0]]);
    /// # Ok::<(), shiftmatch_partial::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::InvalidOption`] if a corner of the box has the wrong dimension, or is not finite or
    /// larger than 10⁶¹.
    pub fn clipped(
        self,
        min: impl Into<Translation>,
        max: impl Into<Translation>,
    ) -> Result<Vec<Translation>, Error> {
        let problem = &self.diagram.problem;
        let (min, mut max) = (problem.point("box", min.into())?, problem.point("box", max.into())?);
        let is_flat = problem.dimension() == 1;
        if is_flat {
            max[1] = 1.0;
        }
        let walls =
            [[1.0, 0.0, -min[0]], [0.0, 1.0, -min[1]], [-1.0, 0.0, max[0]], [0.0, -1.0, max[1]]];
        let own = self.paraboloid();
        let bisector = |other: Self| HalfPlane::from_exact(own.bisector(&other.paraboloid()).0);
        let walls = walls.into_iter().map(|[a, b, c]| HalfPlane::new(a, b, c));
        let half_planes: Vec<_> = walls.chain(self.neighbours().map(bisector)).flatten().collect();
        let Some(polygon) = Polygon::intersection(&half_planes) else { return Ok(Vec::new()) };
        let corners = polygon.vertices().filter(|corner| !is_flat || corner[1] == 0.0);
        Ok(corners.map(|corner| problem.translation(corner)).collect())
    }

    /// Where a point of the closed region lies: on the edges to the neighbours that cost the same.
    pub(super) fn locate(self, point: Xy) -> Location<'a> {
        let cost = self.paraboloid().cost_at(point);
        let ties = self.edges().zip(self.neighbours());
        let mut ties = ties.filter(|(_, other)| other.paraboloid().cost_at(point) == cost);
        let Some((edge, _)) = ties.next() else { return Location::Region(self) };
        let shared = ties.next().and_then(|(second, _)| {
            edge.vertices()
                .into_iter()
                .flatten()
                .find(|&end| second.vertices().contains(&Some(end)))
        });
        shared.map_or(Location::Edge(edge), Location::Vertex)
    }
}
