//! From points to a diagram, by way of spade's Delaunay triangulation.

use smallvec::SmallVec;
use spade::handles::{FaceHandle, InnerTag};
use spade::{DelaunayTriangulation, HasPosition, Point2, Triangulation};

use super::{Cell, Edge, Vertex, Voronoi};

/// How many collinear sites around the centroid make spade's bulk loading too slow.
const LONG_ROW: usize = 64;

#[derive(Clone, Copy)]
struct Site {
    at: [f64; 2],
    cell: u32,
}

impl HasPosition for Site {
    type Scalar = f64;

    fn position(&self) -> Point2<f64> {
        self.at.into()
    }
}

impl Site {
    fn coord(&self) -> robust::Coord<f64> {
        robust::Coord { x: self.at[0], y: self.at[1] }
    }
}

type Delaunay = DelaunayTriangulation<Site>;
type Triangle<'a> = FaceHandle<'a, InnerTag, Site, (), (), ()>;

pub(super) fn diagram(points: impl Iterator<Item = [f64; 2]>) -> Voronoi {
    let (mut cells, cell_of_point) = distinct_cells(points);
    let sites: Vec<_> = (0..).zip(&cells).map(|(cell, c)| Site { at: c.site, cell }).collect();
    let (edges, vertices) = match first_off_line(&sites) {
        Some(third) => dual(&triangulate(sites, third), &cells),
        // Sorted by x and then y, collinear sites are in order along their line.
        None => {
            let between =
                |pair: &[Site]| Edge { cells: [pair[0].cell, pair[1].cell], ends: [None; 2] };
            (sites.windows(2).map(between).collect(), Vec::new())
        }
    };
    // The edges are sorted, so each cell receives its neighbours in ascending order.
    for edge in &edges {
        let [left, right] = edge.cells;
        for (cell, neighbour) in [(left, right), (right, left)] {
            cells[cell as usize].neighbours.push(neighbour);
            cells[cell as usize].bounded &= !edge.ends.contains(&None);
        }
    }
    if let [only] = &mut cells[..] {
        only.bounded = false;
    }
    Voronoi { cells, edges, vertices, cell_of_point }
}

/// The sorted cells, still without neighbours, and the cell of each point.
fn distinct_cells(points: impl Iterator<Item = [f64; 2]>) -> (Vec<Cell>, Vec<u32>) {
    let mut sorted: Vec<([f64; 2], u32)> = points.zip(0..).collect();
    sorted.sort_unstable_by(|(a, i), (b, j)| {
        a[0].total_cmp(&b[0]).then(a[1].total_cmp(&b[1])).then(i.cmp(j))
    });
    let mut cell_of_point = vec![0; sorted.len()];
    let mut cells: Vec<Cell> = Vec::new();
    for (site, point) in sorted {
        if cells.last().is_none_or(|last| last.site != site) {
            cells.push(Cell { site, point, bounded: true, neighbours: SmallVec::new() });
        }
        cell_of_point[point as usize] = cells.len() as u32 - 1;
    }
    (cells, cell_of_point)
}

/// The first site that is not on the line through the first two.
fn first_off_line(sites: &[Site]) -> Option<Site> {
    let ([first, second], rest) = sites.split_first_chunk()?;
    let off_line =
        |site: &Site| robust::orient2d(first.coord(), second.coord(), site.coord()) != 0.0;
    rest.iter().copied().find(off_line)
}

/// Triangulates sorted sites, of which the first two and `third` are not collinear.
fn triangulate(sites: Vec<Site>, third: Site) -> Delaunay {
    const IN_RANGE: &str = "the coordinate limits lie within spade's";
    if !has_row_at_centroid(&sites) {
        return Delaunay::bulk_load(sites).expect(IN_RANGE);
    }
    let mut triangulation = Delaunay::new();
    for site in [sites[0], sites[1], third].into_iter().chain(sites) {
        triangulation.insert(site).expect(IN_RANGE);
    }
    triangulation
}

/// Bulk loading works outwards from the centroid, in quadratic time until it has a triangle.
fn has_row_at_centroid(sites: &[Site]) -> bool {
    if sites.len() <= LONG_ROW {
        return false;
    }
    let mean = |axis: usize| sites.iter().map(|s| s.at[axis]).sum::<f64>() / sites.len() as f64;
    let (x, y) = (mean(0), mean(1));
    let distance = |site: &Site| (site.at[0] - x).powi(2) + (site.at[1] - y).powi(2);
    let mut sites = sites.to_vec();
    let nearest =
        sites.select_nth_unstable_by(LONG_ROW, |a, b| distance(a).total_cmp(&distance(b))).0;
    first_off_line(nearest).is_none()
}

/// The edges and vertices, in canonical order.
fn dual(triangulation: &Delaunay, cells: &[Cell]) -> (Vec<Edge>, Vec<Vertex>) {
    let mut circles = circles(triangulation);
    circles.sort_unstable();
    // The outer face keeps `None`: an edge next to it runs to infinity.
    let mut vertex_of_face = vec![None; triangulation.num_all_faces()];
    let mut vertices = Vec::with_capacity(circles.len());
    for (vertex, Circle { cells: around, faces }) in (0..).zip(circles) {
        faces.iter().for_each(|&face| vertex_of_face[face] = Some(vertex));
        let sites = [0, 1, 2].map(|i| cells[around[i] as usize].site);
        vertices.push(Vertex { cells: around, sites });
    }
    let mut edges: Vec<_> = triangulation
        .directed_edges()
        .map(|side| Edge {
            cells: side.vertices().map(|site| site.data().cell),
            ends: [side.rev(), side].map(|side| vertex_of_face[side.face().index()]),
        })
        // A side between two triangles of one circle would give an edge of length zero.
        .filter(|edge| edge.cells[0] < edge.cells[1] && edge.ends[0] != edge.ends[1])
        .collect();
    edges.sort_unstable_by_key(|edge| edge.cells);
    (edges, vertices)
}

/// An empty circle: the sorted cells whose sites are on it, and the triangles between them.
#[derive(Default, PartialEq, Eq, PartialOrd, Ord)]
struct Circle {
    cells: SmallVec<[u32; 4]>,
    faces: SmallVec<[usize; 2]>,
}

/// Groups the triangles by circumcircle. Those of one circle tile a polygon, so they are connected.
fn circles(triangulation: &Delaunay) -> Vec<Circle> {
    let mut seen = vec![false; triangulation.num_all_faces()];
    let mut circles = Vec::new();
    let mut pending: Vec<Triangle<'_>> = Vec::new();
    for first in triangulation.inner_faces() {
        if std::mem::replace(&mut seen[first.index()], true) {
            continue;
        }
        let [a, b, c] = first.vertices().map(|site| site.data().coord());
        let mut circle = Circle::default();
        circle.cells.extend(first.vertices().map(|site| site.data().cell));
        pending.push(first);
        while let Some(triangle) = pending.pop() {
            circle.faces.push(triangle.index());
            for side in triangle.adjacent_edges().map(|side| side.rev()) {
                let Some(next) = side.face().as_inner() else { continue };
                let far = *side.next().to().data();
                if !seen[next.index()] && robust::incircle(a, b, c, far.coord()) == 0.0 {
                    seen[next.index()] = true;
                    circle.cells.push(far.cell);
                    pending.push(next);
                }
            }
        }
        circle.cells.sort_unstable();
        circles.push(circle);
    }
    circles
}
