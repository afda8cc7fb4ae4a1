use super::half_plane::check_finite;
use super::{Clip, Clipper, Error, HalfPlane, Lines};
use crate::exact::{Exact, Filtered};
use crate::predicates::Containment;

/// A closed convex polygon with an interior. It may be unbounded: a wedge, a strip, a half-plane
/// or the whole plane.
///
/// Which edges it has is exact. Its vertices are the true ones rounded to the nearest `f64`.
#[derive(Clone, Debug)]
pub struct Polygon {
    edges: Vec<Edge>,
}

/// One edge of a [`Polygon`], which lies to its left: a segment, a ray or a line.
#[derive(Clone, Debug)]
pub struct Edge {
    source: usize,
    half_plane: HalfPlane,
    start: Option<[f64; 2]>,
    end: Option<[f64; 2]>,
}

struct Listed<'a>(&'a [HalfPlane]);

impl Lines for Listed<'_> {
    fn filtered(&self, key: usize) -> [Filtered; 3] {
        self.0[key].filtered
    }

    fn exact(&self, key: usize) -> [Exact; 3] {
        self.0[key].exact.clone()
    }
}

impl Polygon {
    /// The intersection of half-planes, or `None` if it is empty, a point or part of a line.
    ///
    /// With k half-planes and at most h edges along the way, this takes O(k·h) time.
    pub fn intersection(half_planes: &[HalfPlane]) -> Option<Self> {
        let (lines, mut clipper) = (Listed(half_planes), Clipper::plane());
        if (0..half_planes.len()).any(|key| clipper.clip(&lines, key) == Clip::Empty) {
            return None;
        }
        let vertex = |side| {
            clipper.exact_vertex(&lines, side).map(|[x, y, w]| [x.quotient(w), y.quotient(w)])
        };
        let edge = |(side, source): (usize, usize)| Edge {
            source,
            half_plane: half_planes[source].clone(),
            start: vertex(side),
            end: vertex(clipper.after(side)),
        };
        let mut edges: Vec<_> = clipper.edges().map(edge).collect();
        let first = (0..edges.len()).min_by_key(|&i| (edges[i].start.is_some(), edges[i].source));
        edges.rotate_left(first.unwrap_or(0));
        Some(Self { edges })
    }

    /// The edges, counter-clockwise. The first comes in from infinity, or else has the lowest
    /// [`Edge::source`]. None has length zero.
    pub fn edges(&self) -> &[Edge] {
        &self.edges
    }

    /// The vertices, counter-clockwise.
    pub fn vertices(&self) -> impl Iterator<Item = [f64; 2]> {
        self.edges.iter().filter_map(Edge::start)
    }

    /// Whether the polygon fits in a box.
    pub fn is_bounded(&self) -> bool {
        self.edges.first().is_some_and(|edge| edge.start.is_some())
    }

    /// Where `point` lies, exactly.
    ///
    /// # Errors
    /// A coordinate is not finite.
    pub fn locate(&self, point: [f64; 2]) -> Result<Containment, Error> {
        check_finite(&point)?;
        let mut answer = Containment::Inside;
        for edge in &self.edges {
            match edge.half_plane.locate(point)? {
                Containment::Inside => {}
                Containment::Boundary => answer = Containment::Boundary,
                Containment::Outside => return Ok(Containment::Outside),
            }
        }
        Ok(answer)
    }
}

impl Edge {
    /// The index of the first half-plane whose boundary holds this edge.
    pub fn source(&self) -> usize {
        self.source
    }

    /// That half-plane. [`HalfPlane::direction`] is the direction of the edge.
    pub fn half_plane(&self) -> &HalfPlane {
        &self.half_plane
    }

    /// The vertex where the edge starts, or `None` if it comes from infinity.
    pub fn start(&self) -> Option<[f64; 2]> {
        self.start
    }

    /// The vertex where the edge ends, or `None` if it runs to infinity.
    pub fn end(&self) -> Option<[f64; 2]> {
        self.end
    }
}
