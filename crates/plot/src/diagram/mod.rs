//! The picture of a diagram: its regions shaded by cost, and its local minima.

mod line;
mod plane;
mod shading;

use shiftmatch::Error;
use shiftmatch::partial::{Diagram, Region};

use super::Labels;
use super::axis::{Span, rounded};
use super::marks::{Mark, Shape, grouped, legend};
use super::panel::Panel;
use super::svg::{Area, Svg};

const WIDTH: f64 = 860.0;
const LOCAL: Mark = Mark { shape: Shape::Disc, colour: "#1f2d3d", radius: 4.2 };
const GLOBAL: Mark = Mark { shape: Shape::Star, colour: "#e03600", radius: 12.0 };
const EDGE: Mark = Mark { shape: Shape::Dash, colour: "#33475b", radius: 6.0 };

/// Draws the part of `diagram` around its apexes as an SVG document, whose size is in proportion
/// to the number of regions.
///
/// # Errors
/// The part to be shown lies beyond the limits of a translation.
pub fn diagram(diagram: &Diagram, labels: &Labels) -> Result<String, Error> {
    let is_line = diagram.dimension() == 1;
    let area = Area::new(84.0, 100.0, 650.0, if is_line { 340.0 } else { 620.0 });
    let height = area.bottom() + 86.0;
    let mut svg = Svg::new([WIDTH, height], &labels.title("translated over"), &labels.caption);
    let name = |axis| format!("translation in {}", labels.axis(axis));

    let (panel, shading) = match is_line {
        true => line::draw(&mut svg, area, diagram)?,
        false => plane::draw(&mut svg, area, diagram)?,
    };
    panel.axes(&mut svg, &name(0), Some(&if is_line { "cost".into() } else { name(1) }));
    shading.key(&mut svg, Area::new(area.right() + 22.0, area.top, 16.0, area.height));
    mark_minima(&mut svg, &panel, diagram);

    let best = diagram.global_minimum().cost();
    let entries = [
        (GLOBAL.scaled(0.8), format!("global minimum (cost {})", rounded(best))),
        (LOCAL, format!("other local minima ({})", grouped(diagram.local_minima().len() - 1))),
        (EDGE, "the optimal matching changes".into()),
    ];
    legend(&mut svg, [24.0, height - 20.0], &entries);
    Ok(svg.finish())
}

fn mark_minima(svg: &mut Svg, panel: &Panel, diagram: &Diagram) {
    let spot = |region: Region| {
        let apex = region.apex();
        panel.spot([apex[0], apex.get(1).copied().unwrap_or(region.cost())])
    };
    let others = diagram.local_minima().skip(1).map(spot).filter(|&spot| panel.area.contains(spot));
    let scale = (9.0 / (diagram.local_minima().len() as f64).sqrt()).clamp(0.35, 1.0);
    LOCAL.scaled(scale).draw(svg, others);
    GLOBAL.draw(svg, [spot(diagram.global_minimum())]);
}

/// What to show along an axis: the apexes, and the vertices that are near them.
fn extent(diagram: &Diagram, axis: usize) -> Span {
    let apexes = |axis: usize| {
        let most = Span::of_most(diagram.regions().map(|region| region.apex()[axis]));
        most.join(Span::of([diagram.global_minimum().apex()[axis]]))
    };
    let size = (0..diagram.dimension()).map(|axis| apexes(axis).length()).fold(0.0, f64::max);
    let near = |axis| apexes(axis).widened(apexes(axis).length() + 0.6 * size);
    let near: Vec<_> = (0..diagram.dimension()).map(near).collect();
    // The vertices of a large diagram go on far beyond its apexes, where there is little to see.
    let vertices =
        diagram.vertices().filter(|_| diagram.regions().len() <= 200).map(|v| v.position());
    let shown =
        vertices.filter(|vertex| near.iter().zip(&**vertex).all(|(span, &x)| span.contains(x)));
    let span = shown.fold(apexes(axis), |span, vertex| span.join(Span::of([vertex[axis]])));
    span.widened(span.length() + 0.06 * size)
}

/// A width for the edges that leaves room for the regions between them.
fn edge_width(regions_across: f64) -> f64 {
    (16.0 / regions_across).clamp(0.08, 0.9)
}

/// The number of pattern points, which is the curvature of every matching's paraboloid.
fn curvature(diagram: &Diagram) -> f64 {
    diagram.global_minimum().matching().pairs().len() as f64
}
