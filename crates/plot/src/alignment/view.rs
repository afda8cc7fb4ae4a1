//! The main panels, with the points and their pairs.

use super::overlay::Overlay;
use super::{OTHER_PATTERN, OTHER_SCENE, PAIR, PAIRED_PATTERN, PAIRED_SCENE};
use crate::marks::{Mark, grouped, thinned};
use crate::panel::Panel;
use crate::svg::{Anchor, Area, Font, Spot, Svg, polyline};

/// The heights of the two rows of points on a line.
const SCENE_ROW: f64 = 0.75;
const PATTERN_ROW: f64 = 0.25;

/// Points on a line, with the scene in one row and the pattern in another.
pub(super) fn line(svg: &mut Svg, area: Area, overlay: &Overlay) -> Panel {
    let panel = Panel::strip(area, overlay.focus[0]);
    panel.grid(svg, false);
    for (name, row) in [("scene", SCENE_ROW), ("pattern", PATTERN_ROW)] {
        let y = panel.spot([panel.x.low, row])[1];
        svg.text([area.left - 8.0, y + 4.5], Font::LABEL, Anchor::End, name);
    }
    let scene = overlay.scene.iter().map(|point| Some(panel.spot([point[0], SCENE_ROW])));
    let moved = |index| panel.spot([overlay.moved(index, 0), PATTERN_ROW]);
    draw(svg, &panel, overlay, &scene.collect::<Vec<_>>(), moved);
    panel.axes(svg, overlay.labels.axis(0), None);
    panel
}

/// The projection on the first axis and `vertical`.
pub(super) fn plane(svg: &mut Svg, area: Area, vertical: usize, overlay: &Overlay) -> Panel {
    let panel = Panel::to_scale(area, overlay.focus[0], overlay.focus[vertical]);
    panel.grid(svg, true);
    // In space, a close-up leaves out the scene in front of the pattern and behind it.
    let depth = 3 - vertical;
    let slice = overlay.focus.get(depth).filter(|_| overlay.is_close_up);
    let scene = overlay.scene.iter().zip(&overlay.scene_is_paired).map(|(point, &is_paired)| {
        let is_shown = is_paired || slice.is_none_or(|slice| slice.contains(point[depth]));
        is_shown.then(|| panel.spot([point[0], point[vertical]]))
    });
    let moved = |index| panel.spot([0, vertical].map(|axis| overlay.moved(index, axis)));
    draw(svg, &panel, overlay, &scene.collect::<Vec<_>>(), moved);
    panel.axes(svg, overlay.labels.axis(0), Some(overlay.labels.axis(vertical)));
    panel
}

/// `scene` has the spot of each scene point that is not hidden.
fn draw(
    svg: &mut Svg,
    panel: &Panel,
    overlay: &Overlay,
    scene: &[Option<Spot>],
    moved: impl Fn(usize) -> Spot,
) {
    // The spots in view, first of the unpaired points and then of the paired.
    let in_view = |spot: &dyn Fn(usize) -> Option<Spot>, is_paired: &[bool]| {
        let mut spots = [Vec::new(), Vec::new()];
        for (index, &is_paired) in is_paired.iter().enumerate() {
            spots[usize::from(is_paired)].extend(spot(index).filter(|&s| panel.area.contains(s)));
        }
        spots
    };
    let [other_scene, paired_scene] = in_view(&|index| scene[index], &overlay.scene_is_paired);
    let [other_pattern, paired_pattern] =
        in_view(&|index| Some(moved(index)), &overlay.pattern_is_paired);
    let scene_count = other_scene.len() + paired_scene.len();
    let pattern_count = other_pattern.len() + paired_pattern.len();

    // Symbols shrink with the room that each point has.
    let scale_for = |count: usize| {
        let room = match overlay.scene.dimension() {
            1 => panel.area.width / count as f64 / 12.0,
            _ => (panel.area.width * panel.area.height / count as f64).sqrt() / 42.0,
        };
        room.clamp(0.3, 1.0)
    };
    let scale = scale_for(pattern_count.max(scene_count / 4));
    let layer = |svg: &mut Svg, mark: Mark, spots| mark.scaled(scale).draw(svg, spots);

    layer(svg, OTHER_SCENE, other_scene);
    let segments = overlay.pairs.iter().filter_map(|pair| {
        let (from, to) = (moved(pair.pattern), scene[pair.scene]?);
        panel.clip(from, to).or_else(|| panel.clip(to, from))
    });
    let segments = thinned(segments.collect(), |&[_, end]| end);
    svg.stroke(&segments.into_iter().map(polyline).collect::<String>(), PAIR.colour, 1.6 * scale);
    layer(svg, PAIRED_PATTERN, paired_pattern);
    layer(svg, PAIRED_SCENE, paired_scene);
    // A few unpaired points in a crowd are what one looks for, so they stay large and on top.
    OTHER_PATTERN.scaled(scale.max(scale_for(4 * other_pattern.len()))).draw(svg, other_pattern);

    let heading =
        if overlay.is_close_up { "Around the moved pattern" } else { "Scene and moved pattern" };
    let total = overlay.scene.len() + overlay.pattern_is_paired.len();
    let remark = match total - scene_count - pattern_count {
        0 => String::new(),
        hidden => format!("{} out of view", grouped(hidden)),
    };
    panel.heading(svg, heading, &remark);
}
