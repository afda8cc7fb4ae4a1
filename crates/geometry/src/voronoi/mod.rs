//! Voronoi diagrams in the plane, with exact topology.

mod build;
mod parts;

pub use parts::{Cell, Edge, Vertex};

use crate::{Error, Points};

/// The subdivision of the plane by nearest point.
///
/// It is the diagram of the given coordinates exactly. Equal points share one cell, any number of
/// cocircular sites share one vertex, and every edge has a positive length. Cells, edges and
/// vertices refer to each other by index, and their order depends only on the set of sites.
///
/// ```
/// use shiftmatch_geometry::voronoi::Voronoi;
///
/// let square = [[2.0, 2.0], [0.0, 0.0], [2.0, 0.0], [0.0, 2.0], [2.0, 2.0]];
/// let diagram = Voronoi::new(&square)?;
/// assert_eq!((diagram.cells().len(), diagram.edges().len()), (4, 4));
/// assert_eq!(diagram.cell_of(0), diagram.cell_of(4));
///
/// let [centre] = diagram.vertices() else { panic!("the corners are cocircular") };
/// assert_eq!((centre.position(), centre.cells().len()), ([1.0, 1.0], 4));
/// # Ok::<(), shiftmatch_geometry::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Voronoi {
    cells: Vec<Cell>,
    edges: Vec<Edge>,
    vertices: Vec<Vertex>,
    cell_of_point: Vec<u32>,
}

impl Voronoi {
    /// Builds the diagram of n points, typically in O(n log n) time. Points with one coordinate
    /// lie on the x-axis.
    ///
    /// # Errors
    /// As [`PointSet::new`](crate::PointSet::new). Points in space are [`Error::MixedDimensions`].
    pub fn new(points: &(impl Points + ?Sized)) -> Result<Self, Error> {
        let set = points.to_point_set()?;
        if set.dimension() > 2 {
            return Err(Error::MixedDimensions { point: 0, expected: 2, found: set.dimension() });
        }
        Ok(build::diagram(set.iter().map(|p| [p[0], p.get(1).copied().unwrap_or(0.0)])))
    }

    /// One cell for each distinct point, in order of its x and then its y.
    pub fn cells(&self) -> &[Cell] {
        &self.cells
    }

    /// The edges, in order of [`Edge::cells`].
    pub fn edges(&self) -> &[Edge] {
        &self.edges
    }

    /// The vertices, in order of [`Vertex::cells`]. Collinear sites have none.
    pub fn vertices(&self) -> &[Vertex] {
        &self.vertices
    }

    /// The index of the cell whose site is the point with index `point`, or `None` past the end.
    pub fn cell_of(&self, point: usize) -> Option<usize> {
        self.cell_of_point.get(point).map(|&cell| cell as usize)
    }
}
