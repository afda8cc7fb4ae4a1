//! The spatial index behind [`PointSet::nearest`](crate::PointSet::nearest), for the searches
//! that know the dimension at compile time.

mod build;
mod cuboid;
mod query;
mod shortlist;
mod spot;

pub use cuboid::Cuboid;
pub use query::{Census, Hit};
pub use shortlist::Sweep;
pub use spot::{Spot, floor, two_product, two_sum};

/// The most points in a leaf, unless they are all equal.
const LEAF_SIZE: usize = 16;

/// A binary tree of bounding boxes over a reordered copy of the points.
///
/// A *slot* is a position in that order, in which points that are close in space tend to be
/// close in memory. The tree depends only on the points, not on the number of threads.
#[derive(Debug)]
pub struct Tree<const D: usize> {
    nodes: Vec<Node<D>>,
    points: Vec<[f64; D]>,
    indices: Vec<u32>,
}

/// Nodes are stored in preorder, so the first child follows its parent.
#[derive(Clone, Copy, Debug)]
struct Node<const D: usize> {
    bounds: Cuboid<D>,
    start: u32,
    len: u32,
    /// How far ahead the second child is, or 0 in a leaf.
    skip: u32,
}

impl<const D: usize> Node<D> {
    /// The slots of a leaf that are worth a look, and how many equal points each stands for.
    /// An oversized leaf is a *pile*: one point many times over, in order of index.
    #[inline]
    fn sites(&self) -> (std::ops::Range<usize>, u32) {
        let (start, len) = (self.start as usize, self.len as usize);
        if len > LEAF_SIZE { (start..start + 1, self.len) } else { (start..start + len, 1) }
    }
}

impl<const D: usize> Tree<D> {
    /// The points by slot.
    pub fn points(&self) -> &[[f64; D]] {
        &self.points
    }

    /// The index in the point set of each slot.
    pub fn indices(&self) -> &[u32] {
        &self.indices
    }

    /// The bounding box of the points.
    pub fn bounds(&self) -> Cuboid<D> {
        self.nodes[0].bounds
    }
}
