//! A diagram in the plane.

use shiftmatch::partial::Diagram;
use shiftmatch::{Error, Translation};

use super::shading::Shading;
use super::{EDGE, curvature, edge_width, extent};
use crate::marks::grouped;
use crate::panel::Panel;
use crate::svg::{Area, Svg, polyline};

pub(super) fn draw(
    svg: &mut Svg,
    area: Area,
    diagram: &Diagram,
) -> Result<(Panel, Shading), Error> {
    let panel = Panel::to_scale(area, extent(diagram, 0), extent(diagram, 1));
    let curvature = curvature(diagram);
    let (mut regions, mut edges) = (Vec::new(), String::new());
    for region in diagram.regions() {
        let corners = region.clipped([panel.x.low, panel.y.low], [panel.x.high, panel.y.high])?;
        if corners.is_empty() {
            continue;
        }
        let spots: Vec<_> =
            corners.iter().map(|corner| panel.spot([corner[0], corner[1]])).collect();
        // An edge runs one way round each of its two regions, so this draws it once.
        edges.extend(sides(&spots).filter(|[from, to]| from < to).map(polyline));
        let gap =
            if region.is_local_minimum() { 0.0 } else { squared_gap(region.apex(), &corners) };
        regions.push((region.cost() + curvature * gap, polyline(spots) + "z"));
    }
    let shading = Shading::fill(svg, &regions);
    svg.stroke(&edges, EDGE.colour, edge_width((regions.len() as f64).sqrt()));
    let hidden = diagram.regions().len() - regions.len();
    let remark =
        if hidden > 0 { format!("{} out of view", grouped(hidden)) } else { String::new() };
    panel.heading(svg, "Regions of one optimal matching", &remark);
    Ok((panel, shading))
}

fn sides<T: Copy>(corners: &[T]) -> impl Iterator<Item = [T; 2]> {
    corners.iter().zip(corners.iter().cycle().skip(1)).map(|(&from, &to)| [from, to])
}

/// The squared distance from `point` to the boundary of a polygon.
fn squared_gap(point: Translation, corners: &[Translation]) -> f64 {
    let to_side = |[from, to]: [Translation; 2]| {
        let [side, offset] = [to, point].map(|end| [end[0] - from[0], end[1] - from[1]]);
        let dot = |a: [f64; 2], b: [f64; 2]| a[0] * b[0] + a[1] * b[1];
        let along = (dot(offset, side) / dot(side, side).max(f64::MIN_POSITIVE)).clamp(0.0, 1.0);
        let gap = [0, 1].map(|axis| offset[axis] - along * side[axis]);
        dot(gap, gap)
    };
    sides(corners).map(to_side).fold(f64::INFINITY, f64::min)
}
