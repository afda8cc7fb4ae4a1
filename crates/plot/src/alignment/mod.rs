//! The picture of an alignment: the points, the residuals, and where in the scene they are.

mod overlay;
mod overview;
mod residuals;
mod view;

use shiftmatch::{Fit, PointSet};

use self::overlay::Overlay;
use super::Labels;
use super::marks::{Mark, Shape, grouped, legend};
use super::svg::{Area, Svg};

const WIDTH: f64 = 980.0;

// Blue against orange stays distinct with any colour vision, and the shapes differ too.
const PAIRED_SCENE: Mark = Mark { shape: Shape::Dot, colour: "#1f2d3d", radius: 2.6 };
const OTHER_SCENE: Mark = Mark { shape: Shape::Dot, colour: "#aab4bf", radius: 2.6 };
const PAIRED_PATTERN: Mark = Mark { shape: Shape::Ring, colour: "#0a74d1", radius: 6.0 };
const OTHER_PATTERN: Mark = Mark { shape: Shape::Cross, colour: "#e8590c", radius: 3.8 };
const PAIR: Mark = Mark { shape: Shape::Dash, colour: "#5fa8e8", radius: 6.0 };

/// Draws the scene and the moved pattern with the pairs of `fit`, as an SVG document.
///
/// The view closes in on the pattern when the scene is much larger. The document stays within a
/// few megabytes for any number of points.
pub fn alignment(pattern: &PointSet, scene: &PointSet, fit: &Fit, labels: &Labels) -> String {
    let overlay = Overlay::new(pattern, scene, fit, labels);
    let height = [0.0, 680.0, 720.0, 880.0][scene.dimension()];
    let title = labels.title("aligned with");
    let mut svg = Svg::new([WIDTH, height], &title, &labels.caption);
    let (main, last) = match scene.dimension() {
        1 => {
            let main = view::line(&mut svg, Area::new(84.0, 100.0, 866.0, 150.0), &overlay);
            residuals::along(&mut svg, Area::new(84.0, 322.0, 866.0, 120.0), main.x, &overlay);
            (main, Area::new(84.0, 514.0, 866.0, 80.0))
        }
        2 => {
            let main = view::plane(&mut svg, Area::new(84.0, 100.0, 550.0, 534.0), 1, &overlay);
            residuals::scatter(&mut svg, Area::new(720.0, 100.0, 230.0, 230.0), 1, &overlay);
            (main, Area::new(720.0, 404.0, 230.0, 230.0))
        }
        _ => {
            let [main, _] = [(84.0, 1), (560.0, 2)].map(|(left, axis)| {
                view::plane(&mut svg, Area::new(left, 100.0, 390.0, 390.0), axis, &overlay)
            });
            for (left, axis) in [(84.0, 1), (402.0, 2)] {
                residuals::scatter(&mut svg, Area::new(left, 564.0, 230.0, 230.0), axis, &overlay);
            }
            (main, Area::new(720.0, 564.0, 230.0, 230.0))
        }
    };
    if overlay.is_close_up {
        overview::draw(&mut svg, last, &main, &overlay);
    } else {
        residuals::histogram(&mut svg, last, &overlay);
    }
    legend(&mut svg, [24.0, height - 20.0], &legend_entries(&overlay));
    svg.finish()
}

fn legend_entries(overlay: &Overlay) -> Vec<(Mark, String)> {
    let count = |flags: &[bool], wanted| flags.iter().filter(|&&flag| flag == wanted).count();
    let entries = [
        (PAIRED_PATTERN, "pattern, paired", count(&overlay.pattern_is_paired, true)),
        (OTHER_PATTERN, "pattern, unpaired", count(&overlay.pattern_is_paired, false)),
        (PAIRED_SCENE, "scene, paired", count(&overlay.scene_is_paired, true)),
        (OTHER_SCENE, "scene, unpaired", count(&overlay.scene_is_paired, false)),
        (PAIR, "pair", overlay.pairs.len()),
    ];
    let used = entries.into_iter().filter(|&(_, _, count)| count > 0);
    used.map(|(mark, name, count)| (mark, format!("{name} ({})", grouped(count)))).collect()
}
