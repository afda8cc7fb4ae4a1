//! The density of the whole scene, and the part of it that a close-up shows.

use super::PAIRED_PATTERN;
use super::overlay::Overlay;
use crate::panel::Panel;
use crate::svg::{Area, Svg, polyline};

/// The side of a cell, in pixels.
const CELL: f64 = 2.5;
/// From the emptiest cells that hold a point to the fullest.
const SHADES: [&str; 5] = ["#dde2e8", "#ccd3db", "#b3bcc7", "#96a2af", "#768494"];
/// The least side of the frame that marks the close-up, in pixels.
const LEAST_FRAME: f64 = 7.0;

/// Draws the scene along the axes of `close_up`.
pub(super) fn draw(svg: &mut Svg, area: Area, close_up: &Panel, overlay: &Overlay) {
    let is_line = overlay.scene.dimension() == 1;
    let x = overlay.scene_span(0).join(close_up.x);
    let panel = match is_line {
        true => Panel::strip(area, x),
        false => Panel::to_scale(area, x, overlay.scene_span(1).join(close_up.y)),
    };
    shade(svg, &panel, overlay);

    let [left, top] = panel.spot([close_up.x.low, close_up.y.high]);
    let [right, bottom] = panel.spot([close_up.x.high, close_up.y.low]);
    let [width, height] = [right - left, bottom - top].map(|side| side.max(LEAST_FRAME));
    let frame =
        Area::new((left + right - width) / 2.0, (top + bottom - height) / 2.0, width, height);
    // Lines in from the edges lead the eye to a frame that may be tiny.
    let [x, y] = frame.centre();
    let guides = [
        [[area.left.min(frame.left), y], [frame.left, y]],
        [[x, area.bottom().max(frame.bottom())], [x, frame.bottom()]],
    ];
    if !is_line {
        svg.stroke(&guides.map(polyline).concat(), PAIRED_PATTERN.colour, 0.7);
    }
    svg.stroke(&frame.outline(), PAIRED_PATTERN.colour, 1.8);
    panel.heading(svg, "Whole scene", "framed: the close-up");
    panel.axes(svg, overlay.labels.axis(0), (!is_line).then(|| overlay.labels.axis(1)));
}

/// Shades a grid of cells by how many scene points each holds. On a line the cells are bars.
fn shade(svg: &mut Svg, panel: &Panel, overlay: &Overlay) {
    let area = &panel.area;
    let columns = (area.width / CELL) as usize;
    let rows = if overlay.scene.dimension() == 1 { 1 } else { (area.height / CELL) as usize };
    let mut counts = vec![0_u32; rows * columns];
    for point in overlay.scene.iter() {
        let across = panel.x.share(point[0]);
        let down = point.get(1).map_or(0.0, |&y| 1.0 - panel.y.share(y));
        if (0.0..1.0).contains(&across) && (0.0..1.0).contains(&down) {
            counts[(down * rows as f64) as usize * columns + (across * columns as f64) as usize] +=
                1;
        }
    }
    // The mean cell gets the second shade, and each further shade stands for twice as many points.
    // So an even scene looks even, and not like noise.
    let occupied = counts.iter().filter(|&&count| count > 0).count().max(1);
    let mean = f64::from(counts.iter().sum::<u32>()) / occupied as f64;
    let level = |count: u32| {
        let doublings = (f64::from(count) / mean).log2().round();
        (count > 0).then_some(((doublings + 1.0) as usize).min(SHADES.len() - 1))
    };
    let (width, height) = (area.width / columns as f64, area.height / rows as f64);
    let mut layers = [const { String::new() }; SHADES.len()];
    for (row, counts) in counts.chunks(columns).enumerate() {
        let mut left = area.left;
        for run in counts.chunk_by(|&a, &b| level(a) == level(b)) {
            let cells =
                Area::new(left, area.top + row as f64 * height, run.len() as f64 * width, height);
            if let Some(level) = level(run[0]) {
                layers[level] += &cells.outline();
            }
            left = cells.right();
        }
    }
    for (data, shade) in layers.iter().zip(SHADES) {
        // The stroke closes the hairline gaps that smoothing leaves between cells.
        svg.path(data, &format!("fill=\"{shade}\" stroke=\"{shade}\" stroke-width=\".6\""));
    }
}
