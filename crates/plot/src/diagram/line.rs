//! A diagram on the line, as bands under the graph of the cost.

use shiftmatch::Error;
use shiftmatch::partial::Diagram;

use super::shading::Shading;
use super::{EDGE, curvature, edge_width, extent};
use crate::axis::Span;
use crate::panel::Panel;
use crate::svg::{Area, INK, Svg, polyline};

/// The visible part of a region, and its parabola.
struct Piece {
    ends: [f64; 2],
    apex: f64,
    least: f64,
    curvature: f64,
}

impl Piece {
    /// The parabola's polar form: the cost at `a` if `a = b`, and otherwise the height at which
    /// the tangents at `a` and `b` meet.
    fn height(&self, a: f64, b: f64) -> f64 {
        self.least + self.curvature * (a - self.apex) * (b - self.apex)
    }

    /// A quadratic Bézier curve is a parabola, so this is exact.
    fn curve(&self, panel: &Panel) -> String {
        let [low, high] = self.ends;
        let [[x0, y0], [x1, y1], [x2, y2]] = [(low, low), (low, high), (high, high)]
            .map(|(a, b)| panel.spot([a.midpoint(b), self.height(a, b)]));
        format!("M{x0:.1} {y0:.1}Q{x1:.1} {y1:.1} {x2:.1} {y2:.1}")
    }
}

pub(super) fn draw(
    svg: &mut Svg,
    area: Area,
    diagram: &Diagram,
) -> Result<(Panel, Shading), Error> {
    let x = Panel::strip(area, extent(diagram, 0)).x;
    let curvature = curvature(diagram);
    let mut pieces = Vec::new();
    for region in diagram.regions() {
        if let [low, high] = region.clipped(x.low, x.high)?[..] {
            let (apex, least) = (region.apex()[0], region.cost());
            pieces.push(Piece { ends: [low[0], high[0]], apex, least, curvature });
        }
    }
    let peaks = pieces.iter().flat_map(|piece| piece.ends.map(|end| piece.height(end, end)));
    let top = Span::of([]).drawable(peaks.fold(0.0, f64::max));
    let panel = Panel { area, x, y: Span { low: -0.05 * top, high: 1.04 * top } };

    let wall = |x: f64| [panel.y.low, panel.y.high].map(|y| panel.spot([x, y]));
    let band = |piece: &Piece| {
        let [[a, b], [d, c]] = piece.ends.map(wall);
        let lowest = piece.apex.clamp(piece.ends[0], piece.ends[1]);
        (piece.height(lowest, lowest), polyline([a, b, c, d]) + "z")
    };
    let shading = Shading::fill(svg, &pieces.iter().map(band).collect::<Vec<_>>());
    let walls = pieces.iter().skip(1).map(|piece| polyline(wall(piece.ends[0])));
    svg.stroke(&walls.collect::<String>(), EDGE.colour, edge_width(pieces.len() as f64 / 2.0));
    svg.stroke(&pieces.iter().map(|piece| piece.curve(&panel)).collect::<String>(), INK, 1.8);
    panel.heading(svg, "The cost, over the regions of one optimal matching", "");
    Ok((panel, shading))
}
