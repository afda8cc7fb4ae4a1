//! Whether a fit lies on the edge of what was searched.

use nalgebra::Vector3;
use shiftmatch_search::{Input, Ranges};

use super::ranges;
use super::residuals::{self, padded, placed};
use crate::warning::rounded;
use crate::{Fit, Interval, Warning};

/// What is derived from a transform is on an edge if it is within this share of the range.
const ON_EDGE: f64 = 1e-9;

pub(super) fn warnings(input: &Input, fit: &Fit) -> impl Iterator<Item = Warning> {
    let (Ranges { rotation, scale, .. }, transform) = (input.ranges, fit.transform());
    let degrees = rotation.nearest_angle(transform.rotation());
    let is_turn_cut = rotation != Interval::ANY_ROTATION && is_at_end(rotation, degrees);
    let turn = |width: f64| ranges::around(rotation.middle(), (1.5 * width).min(180.0));
    let wider_scale = || {
        let (below, above) = ranges::around(scale.middle(), 1.5 * scale.width());
        (below.max(rounded(0.5 * scale.min(), 1)), above)
    };
    let edges = [
        is_on_window_edge(input, fit).then_some(Warning::WindowEdge),
        is_turn_cut
            .then(|| Warning::RangeEdge { option: "rotation", range: turn(rotation.width()) }),
        is_at_end(scale, transform.scale())
            .then(|| Warning::RangeEdge { option: "scale", range: wider_scale() }),
    ];
    edges.into_iter().flatten()
}

fn is_at_end(range: Interval, value: f64) -> bool {
    !range.is_known() && (value - range.min()).min(range.max() - value) <= ON_EDGE * range.width()
}

fn is_on_window_edge(input: &Input, fit: &Fit) -> bool {
    let Some((min, max)) = input.window else { return false };
    let (shift, slack) = if input.ranges == Ranges::NONE {
        (padded(&fit.translation()), 0.0)
    } else {
        // The window then bounds how far the centroid moves.
        let origin = padded(input.pattern.min());
        let sum: Vector3<f64> = input.pattern.iter().map(|point| padded(point) - origin).sum();
        let centroid = origin + sum / input.pattern.len() as f64;
        let size = (padded(input.pattern.max()) - origin).amax();
        let slack = ON_EDGE * size * (fit.transform().scale() + 1.0);
        (placed(fit, centroid.as_slice()) - centroid, slack + residuals::rounding(input, fit))
    };
    let on_edge = |k: usize| min[k] < max[k] && (shift[k] - min[k]).min(max[k] - shift[k]) <= slack;
    (0..input.dimension()).any(on_edge)
}
