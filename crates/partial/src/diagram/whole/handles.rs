//! Edges and vertices, and what all handles into a diagram share.

use shiftmatch_search::Translation;

use super::topology::Side;
use super::{Diagram, Region};
use crate::diagram::EdgeShape;

/// Declares a handle. Two are equal if they are the same part of the same diagram.
macro_rules! handle {
    ($(#[$doc:meta])* $name:ident, $list:literal) => {
        $(#[$doc])*
        #[derive(Clone, Copy)]
        pub struct $name<'a> {
            diagram: &'a Diagram,
            index: u32,
        }

        impl<'a> $name<'a> {
            pub(super) fn new(diagram: &'a Diagram, index: u32) -> Self {
                Self { diagram, index }
            }

            #[doc = concat!("Its place among [`Diagram::", $list, "`], from 0.")]
            pub fn index(self) -> usize {
                self.index as usize
            }
        }

        impl PartialEq for $name<'_> {
            fn eq(&self, other: &Self) -> bool {
                std::ptr::eq(self.diagram, other.diagram) && self.index == other.index
            }
        }

        impl Eq for $name<'_> {}

        impl std::hash::Hash for $name<'_> {
            fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
                self.index.hash(state);
            }
        }

        impl std::fmt::Debug for $name<'_> {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.debug_tuple(stringify!($name)).field(&self.index).finish()
            }
        }
    };
}
pub(super) use handle;

handle! {
    /// The common boundary of two regions of a [`Diagram`].
    Edge, "edges"
}

handle! {
    /// A translation at which three or more regions of a [`Diagram`] meet.
    Vertex, "vertices"
}

/// The part of a [`Diagram`] that holds a translation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Location<'a> {
    /// The interior of a region.
    Region(Region<'a>),
    /// An edge, apart from its ends.
    Edge(Edge<'a>),
    /// A vertex.
    Vertex(Vertex<'a>),
}

impl<'a> Edge<'a> {
    fn sides(self) -> [Side; 2] {
        self.diagram.parts.topology.edge(self.index)
    }

    /// The regions to the left and to the right of [`Edge::shape`]. In one dimension, they are the
    /// lower and the higher interval.
    pub fn regions(self) -> [Region<'a>; 2] {
        self.sides().map(|side| Region::new(self.diagram, side.region))
    }

    /// The vertices at the start and at the end. A ray has only the first, and a line neither.
    pub fn vertices(self) -> [Option<Vertex<'a>>; 2] {
        self.sides().map(|side| Some(Vertex::new(self.diagram, side.start()?)))
    }

    /// Where the edge runs.
    pub fn shape(self) -> EdgeShape {
        let Diagram { problem, parts, .. } = self.diagram;
        let ends = self.vertices().map(|end| end.map(|vertex| parts.positions[vertex.index()]));
        EdgeShape::new(problem, ends, || self.regions().map(Region::paraboloid))
    }
}

impl<'a> Vertex<'a> {
    /// The translation, rounded. Vertices that are very close can have the same.
    pub fn position(self) -> Translation {
        self.diagram.problem.translation(self.diagram.parts.positions[self.index()])
    }

    /// The edges that meet here, counter-clockwise.
    pub fn edges(self) -> impl Iterator<Item = Edge<'a>> + Clone {
        let around = self.diagram.parts.topology.around(self.index);
        around.map(move |side| Edge::new(self.diagram, side.edge))
    }

    /// The regions that meet here: for each of [`Vertex::edges`], the next counter-clockwise.
    pub fn regions(self) -> impl Iterator<Item = Region<'a>> + Clone {
        let around = self.diagram.parts.topology.around(self.index);
        around.map(move |side| Region::new(self.diagram, side.region))
    }
}
