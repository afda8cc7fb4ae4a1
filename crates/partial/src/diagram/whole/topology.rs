//! Which regions, edges and vertices touch. Nothing here knows a position.
//!
//! Each edge has two *sides*, one for each of its regions, directed so that the region is on the left.

use std::ops::Range;

use rayon::prelude::*;

use crate::diagram::engine::Neighbours;

#[derive(Clone, Copy)]
pub(super) struct Side {
    pub(super) region: u32,
    pub(super) twin: u32,
    pub(super) edge: u32,
    start: u32,
}

/// The start of a side that comes from infinity, and of one whose vertex has no number yet.
const INFINITY: u32 = u32::MAX;
const UNNUMBERED: u32 = u32::MAX - 1;

impl Side {
    /// The vertex at which the side starts.
    pub(super) fn start(&self) -> Option<u32> {
        (self.start != INFINITY).then_some(self.start)
    }
}

pub(super) struct Topology {
    /// Region after region, each counter-clockwise.
    sides: Vec<Side>,
    /// Where the sides of each region begin, and where the last end.
    offsets: Vec<u32>,
    /// One side of each edge: the outward one of a ray, or else that of the lower region.
    edges: Vec<u32>,
    /// For each vertex, the side of the lowest region that starts there.
    vertices: Vec<u32>,
}

impl Topology {
    pub(super) fn new(regions: impl Iterator<Item = Neighbours>) -> Self {
        let (mut sides, mut offsets, mut pairs) = (Vec::new(), vec![0], Vec::new());
        for (region, mut neighbours) in (0..).zip(regions) {
            let first = (0..neighbours.len()).min_by_key(|&i| (neighbours[i].1, neighbours[i].0));
            neighbours.rotate_left(first.unwrap_or(0));
            for (other, has_start) in neighbours {
                pairs.push((other.min(region), other.max(region), sides.len() as u32));
                let start = if has_start { UNNUMBERED } else { INFINITY };
                sides.push(Side { region, twin: 0, edge: 0, start });
            }
            offsets.push(sides.len() as u32);
        }
        // Convex regions share at most one edge, so sorting brings the twins together.
        pairs.par_sort_unstable();
        let mut edges = Vec::with_capacity(pairs.len() / 2);
        for (edge, &[(.., lower), (.., higher)]) in (0..).zip(pairs.as_chunks().0) {
            for (side, twin) in [(lower, higher), (higher, lower)] {
                sides[side as usize] = Side { twin, edge, ..sides[side as usize] };
            }
            let starts = [lower, higher].map(|side| sides[side as usize].start().is_some());
            edges.push(if starts == [false, true] { higher } else { lower });
        }
        let mut topology = Self { sides, offsets, edges, vertices: Vec::new() };
        for side in 0..topology.sides.len() as u32 {
            if topology.side(side).start == UNNUMBERED {
                topology.add_vertex(side);
            }
        }
        topology
    }

    fn add_vertex(&mut self, first: u32) {
        let (vertex, mut side) = (self.vertices.len() as u32, first);
        self.vertices.push(first);
        while self.side(side).start == UNNUMBERED {
            self.sides[side as usize].start = vertex;
            side = self.turn(side);
        }
    }

    /// Makes `order[i]` the vertex `i`.
    pub(super) fn reorder_vertices(&mut self, order: &[u32]) {
        let ranks = ranks(order);
        for side in self.sides.iter_mut().filter(|side| side.start().is_some()) {
            side.start = ranks[side.start as usize];
        }
        self.vertices = order.iter().map(|&old| self.vertices[old as usize]).collect();
    }

    /// The next side counter-clockwise that starts at the same vertex.
    fn turn(&self, side: u32) -> u32 {
        let around = self.sides_of(self.side(side).region);
        self.side(if side == around.start { around.end - 1 } else { side - 1 }).twin
    }

    pub(super) fn side(&self, side: u32) -> Side {
        self.sides[side as usize]
    }

    pub(super) fn sides_of(&self, region: u32) -> Range<u32> {
        self.offsets[region as usize]..self.offsets[region as usize + 1]
    }

    /// The two sides of an edge, of which the first gives it its direction.
    pub(super) fn edge(&self, edge: u32) -> [Side; 2] {
        let side = self.side(self.edges[edge as usize]);
        [side, self.side(side.twin)]
    }

    /// The sides that start at a vertex, counter-clockwise.
    pub(super) fn around(&self, vertex: u32) -> impl Iterator<Item = Side> + Clone {
        let first = self.vertices[vertex as usize];
        let next = move |&side: &u32| Some(self.turn(side)).filter(|&side| side != first);
        std::iter::successors(Some(first), next).map(|side| self.side(side))
    }

    pub(super) fn edge_count(&self) -> usize {
        self.edges.len()
    }

    pub(super) fn vertex_count(&self) -> usize {
        self.vertices.len()
    }
}

/// The inverse of a permutation.
pub(super) fn ranks(order: &[u32]) -> Vec<u32> {
    let mut ranks = vec![0; order.len()];
    for (rank, &index) in (0..).zip(order) {
        ranks[index as usize] = rank;
    }
    ranks
}
