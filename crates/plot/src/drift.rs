//! The picture of a series: each part of the transform against the frame.

use shiftmatch::{Frame, Transform};

use crate::Labels;
use crate::axis::Span;
use crate::marks::{Mark, Shape, grouped, legend, thinned};
use crate::panel::Panel;
use crate::svg::{Area, Svg, polyline};

const WIDTH: f64 = 980.0;
const PANEL_HEIGHT: f64 = 170.0;
const PANEL_PITCH: f64 = 242.0;

const LINE: &str = "#9cc7f0";
const CLEAR: Mark = Mark { shape: Shape::Dot, colour: "#0a74d1", radius: 2.6 };
const DOUBTFUL: Mark = Mark { shape: Shape::Ring, colour: "#e8590c", radius: 4.5 };
const BRIDGED: Mark = Mark { shape: Shape::Cross, colour: "#e8590c", radius: 3.8 };

/// A heading, the name of an axis, and the value for each frame.
type Curve = (String, String, Vec<f64>);

/// Draws the transforms of `frames` against their numbers, as an SVG document: the translation on
/// each axis, and the rotation and the scale if there are any.
///
/// The pattern of the `labels` is the series, and the scene what it was registered with.
pub fn drift(frames: &[Frame], labels: &Labels) -> String {
    let curves = curves(frames, labels);
    let height = 120.0 + PANEL_PITCH * curves.len() as f64;
    let mut svg = Svg::new([WIDTH, height], &labels.title("tracked against"), &labels.caption);
    let numbers = Span::of(frames.iter().map(Frame::number));
    let kind = |frame: &Frame| usize::from(!frame.is_clear()) + usize::from(frame.is_bridged());
    let size = (12.0 / (frames.len() as f64).sqrt()).clamp(0.4, 1.0);
    let marks = [(CLEAR.scaled(size), "clear"), (DOUBTFUL, "in doubt"), (BRIDGED, "bridged")];
    for (row, (heading, name, values)) in curves.iter().enumerate() {
        let area = Area::new(104.0, 100.0 + PANEL_PITCH * row as f64, 846.0, PANEL_HEIGHT);
        let span = Span::of(values.iter().copied());
        let y = span.widened(span.drawable(1.15 * span.length()));
        let panel = Panel { y, ..Panel::strip(area, numbers) };
        panel.grid(&mut svg, true);
        let spots = frames.iter().zip(values).map(|(frame, &v)| panel.spot([frame.number(), v]));
        svg.stroke(&polyline(thinned(spots.clone().collect(), |&spot| spot)), LINE, 1.2);
        for (wanted, (mark, _)) in marks.iter().enumerate() {
            let ours = spots.clone().zip(frames).filter(|(_, frame)| kind(frame) == wanted);
            mark.draw(&mut svg, ours.map(|(spot, _)| spot));
        }
        panel.heading(&mut svg, heading, "");
        panel.axes(&mut svg, "frame", Some(name));
    }
    let entries = marks.iter().enumerate().filter_map(|(wanted, (mark, name))| {
        let count = frames.iter().filter(|frame| kind(frame) == wanted).count();
        (count > 0).then(|| (*mark, format!("{name} ({})", grouped(count))))
    });
    legend(&mut svg, [24.0, height - 20.0], &Vec::from_iter(entries));
    svg.finish()
}

fn curves(frames: &[Frame], labels: &Labels) -> Vec<Curve> {
    let values = |part: &dyn Fn(Transform) -> f64| {
        Vec::from_iter(frames.iter().map(|frame| part(frame.transform())))
    };
    let dimension = frames.first().map_or(0, |frame| frame.transform().dimension());
    let along = |axis: usize| {
        let heading = format!("Translation that corrects {}", ["x", "y", "z"][axis]);
        (heading, labels.axis(axis).to_owned(), values(&|all| all.translation()[axis]))
    };
    let mut curves = Vec::from_iter((0..dimension).map(along));
    let (mut angles, scales) = (values(&|all| all.rotation()), values(&|all| all.scale()));
    // A frame that keeps turning goes on past the half turn.
    for k in 1..angles.len() {
        angles[k] -= 360.0 * ((angles[k] - angles[k - 1]) / 360.0).round();
    }
    if angles.iter().any(|&angle| angle != 0.0) {
        curves.push(("Rotation".into(), "degrees".into(), angles));
    }
    if scales.iter().any(|&scale| scale != 1.0) {
        curves.push(("Scale".into(), "factor".into(), scales));
    }
    curves
}
