//! The cells, edges and vertices of a diagram.

use smallvec::SmallVec;

use crate::exact::{Exact, Number};

/// The part of the plane that is nearest to one site.
#[derive(Clone, Debug, PartialEq)]
pub struct Cell {
    pub(super) site: [f64; 2],
    pub(super) point: u32,
    pub(super) bounded: bool,
    pub(super) neighbours: SmallVec<[u32; 8]>,
}

impl Cell {
    /// The coordinates of the site.
    pub fn site(&self) -> [f64; 2] {
        self.site
    }

    /// The lowest index of a point at the site.
    pub fn point(&self) -> usize {
        self.point as usize
    }

    /// Whether the cell is bounded, which it is unless the site is on the edge of the convex hull.
    pub fn is_bounded(&self) -> bool {
        self.bounded
    }

    /// The indices of the cells that share an edge with this one, in ascending order.
    #[inline]
    pub fn neighbours(&self) -> impl ExactSizeIterator<Item = usize> + Clone {
        self.neighbours.iter().map(|&cell| cell as usize)
    }
}

/// The segment, ray or line between two cells.
///
/// It is directed so that the cell with the lower index is on its left.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Edge {
    pub(super) cells: [u32; 2],
    pub(super) ends: [Option<u32>; 2],
}

impl Edge {
    /// The indices of the cells on the left and on the right.
    pub fn cells(&self) -> [usize; 2] {
        self.cells.map(|cell| cell as usize)
    }

    /// The indices of the vertices where the edge begins and ends, or `None` at infinity.
    pub fn ends(&self) -> [Option<usize>; 2] {
        self.ends.map(|end| end.map(|vertex| vertex as usize))
    }
}

/// A place where three or more cells meet.
#[derive(Clone, Debug, PartialEq)]
pub struct Vertex {
    pub(super) cells: SmallVec<[u32; 4]>,
    /// The sites of the first three cells, which fix the position.
    pub(super) sites: [[f64; 2]; 3],
}

impl Vertex {
    /// The indices of the cells that meet here, in ascending order.
    pub fn cells(&self) -> impl ExactSizeIterator<Item = usize> + Clone {
        self.cells.iter().map(|&cell| cell as usize)
    }

    /// The position, computed exactly and then rounded to the nearest `f64`.
    pub fn position(&self) -> [f64; 2] {
        let (numerators, denominator) = self.exact_position();
        numerators.map(|numerator| numerator.quotient(&denominator))
    }

    /// The position as two numerators and their denominator, which is not zero.
    #[doc(hidden)]
    pub fn exact_position(&self) -> ([Exact; 2], Exact) {
        let [first, second, third] = self.sites;
        let from_first = |site: [f64; 2]| [0, 1].map(|i| Exact::difference(site[i], first[i]));
        let ([px, py], [qx, qy]) = (from_first(second), from_first(third));
        let (p2, q2) = (&px * &px + &py * &py, &qx * &qx + &qy * &qy);
        // Cramer's rule for the offset c from the first site: 2p·c = |p|² and 2q·c = |q|².
        let denominator = (&px * &qy - &py * &qx).scaled(1);
        let x = &p2 * qy - &q2 * py + Exact::from(first[0]) * &denominator;
        let y = q2 * px - p2 * qx + Exact::from(first[1]) * &denominator;
        ([x, y], denominator)
    }
}
