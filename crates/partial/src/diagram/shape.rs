use shiftmatch_search::Translation;

use super::engine::{Paraboloid, Problem, Xy};

/// The translations that make up the edge between two regions.
///
/// Points are the exact ones rounded to the nearest `f64`, so the ends of a very short segment
/// can coincide. Directions are unit vectors, to within rounding.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize),
    serde(tag = "kind", rename_all = "kebab-case")
)]
#[non_exhaustive]
pub enum EdgeShape {
    /// A breakpoint. Every edge of a one-dimensional diagram is one, and no other edge is.
    Point {
        /// Its position.
        at: Translation,
    },
    /// An edge between two vertices.
    Segment {
        /// The first vertex.
        from: Translation,
        /// The second vertex.
        to: Translation,
    },
    /// An edge from a vertex to infinity.
    Ray {
        /// The vertex.
        from: Translation,
        /// The direction away from it.
        direction: Translation,
    },
    /// An edge without ends. The edges are lines exactly if the scene is collinear.
    Line {
        /// Its point nearest to the two apexes.
        through: Translation,
        /// Its direction.
        direction: Translation,
    },
}

impl EdgeShape {
    /// The edge with these `ends`, and with the paraboloids of `sides` to its left and right.
    pub(super) fn new(
        problem: &Problem,
        ends: [Option<Xy>; 2],
        sides: impl FnOnce() -> [Paraboloid; 2],
    ) -> Self {
        let [start, end] = ends.map(|end| end.map(|point| problem.translation(point)));
        if let (Some(from), Some(to)) = (start, end) {
            return Self::Segment { from, to };
        }
        let [left, right] = sides();
        let line = if end.is_some() { right.bisector(&left) } else { left.bisector(&right) };
        let direction = problem.translation(line.direction());
        let foot = || problem.translation(left.foot(&line));
        match start.or(end) {
            Some(from) => Self::Ray { from, direction },
            None if problem.dimension() == 1 => Self::Point { at: foot() },
            None => Self::Line { through: foot(), direction },
        }
    }
}

/// Whether a region is bounded, given for each of its edges whether it starts at a vertex.
pub(super) fn is_bounded(
    problem: &Problem,
    mut starts: impl ExactSizeIterator<Item = bool>,
) -> bool {
    match problem.dimension() {
        1 => starts.len() == 2,
        _ => starts.len() > 0 && starts.all(|starts| starts),
    }
}
