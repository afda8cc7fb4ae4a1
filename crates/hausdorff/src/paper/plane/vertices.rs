//! The x of every vertex of the shifted Voronoi diagrams, without listing the copies.

use shiftmatch_geometry::exact::{Exact, Number};
use shiftmatch_geometry::voronoi::{Edge, Vertex, Voronoi};
use shiftmatch_search::slab::weighted_median;

use super::Overlay;
use super::abscissa::Abscissa;
use crate::paper::number::Ratio;
use crate::paper::problem::{Layer, Problem};

/// For each layer, the sorted and distinct x at which its diagram has a vertex or a vertical edge.
pub(super) struct Vertices(Vec<Vec<Abscissa>>);

impl Vertices {
    pub(super) fn new(overlay: &Overlay<'_>) -> Self {
        Self(overlay.diagrams.iter().zip(&overlay.problem.layers).map(sorted_vertices).collect())
    }

    /// An x with at least a quarter of the vertices between `left` and `right` at or on either side
    /// of it, or `None` if there are none.
    pub(super) fn median(
        &self,
        problem: &Problem,
        [left, right]: [&Abscissa; 2],
    ) -> Option<Abscissa> {
        let median_of = |term| {
            let shift = problem.layer(term).query(term.query)[0];
            let all = &self.0[usize::from(term.layer)];
            let all = &all[all.partition_point(|x| x.cmp_minus(shift, left).is_le())..];
            let inside = all.partition_point(|x| x.cmp_minus(shift, right).is_lt());
            (inside > 0).then(|| (all[inside / 2].minus(shift), inside as u64))
        };
        weighted_median(&mut problem.terms().filter_map(median_of).collect::<Vec<_>>()).cloned()
    }
}

fn sorted_vertices((diagram, layer): (&Voronoi, &Layer)) -> Vec<Abscissa> {
    let origin = Ratio::from(layer.sites.origin[0]);
    let of_vertex = |vertex: &Vertex| {
        let ([x, _], denominator) = vertex.exact_position();
        Ratio::new(x, denominator) - &origin
    };
    // Any other vertical edge has the x of one of its vertices.
    let of_vertical_line = |edge: &Edge| {
        let [a, b] = edge.cells().map(|cell| layer.site(cell as u32));
        let is_vertical_line = edge.ends() == [None; 2] && a[1] == b[1];
        is_vertical_line.then(|| Exact::difference(a[0], -b[0]).scaled(-1).into())
    };
    let lines = diagram.edges().iter().filter_map(of_vertical_line);
    let mut all: Vec<_> =
        diagram.vertices().iter().map(of_vertex).chain(lines).map(Abscissa::new).collect();
    all.sort_unstable();
    all.dedup();
    all
}
