//! The moved pattern on the scene, in the terms that the panels need.

use shiftmatch::{Fit, Pair, PointSet, Transform};

use crate::Labels;
use crate::axis::Span;

/// The whole scene is shown unless it is this many times as wide as the pattern.
const CLOSE_UP_RATIO: f64 = 3.0;

pub(super) struct Overlay<'a> {
    pattern: &'a PointSet,
    pub(super) scene: &'a PointSet,
    transform: Transform,
    pub(super) labels: &'a Labels,
    /// The pairs and reverse pairs, each once.
    pub(super) pairs: Vec<Pair>,
    pub(super) rms: Option<f64>,
    pub(super) pattern_is_paired: Vec<bool>,
    pub(super) scene_is_paired: Vec<bool>,
    /// What the main panels show along each axis.
    pub(super) focus: Vec<Span>,
    /// Whether that is only the pattern's part of the scene.
    pub(super) is_close_up: bool,
}

impl<'a> Overlay<'a> {
    pub(super) fn new(
        pattern: &'a PointSet,
        scene: &'a PointSet,
        fit: &Fit,
        labels: &'a Labels,
    ) -> Self {
        let mut pairs = [fit.pairs(), fit.reverse_pairs().unwrap_or_default()].concat();
        pairs.sort_unstable();
        pairs.dedup();
        let mut overlay = Self {
            pattern,
            scene,
            transform: fit.transform(),
            labels,
            rms: fit.rms(),
            pattern_is_paired: vec![false; pattern.len()],
            scene_is_paired: vec![false; scene.len()],
            pairs,
            focus: Vec::new(),
            is_close_up: false,
        };
        for pair in &overlay.pairs {
            overlay.pattern_is_paired[pair.pattern] = true;
            overlay.scene_is_paired[pair.scene] = true;
        }
        overlay.choose_focus();
        overlay
    }

    fn choose_focus(&mut self) {
        let axes = 0..self.scene.dimension();
        let around_pattern = |axis| {
            let moved = (0..self.pattern.len()).map(|index| self.moved(index, axis));
            Span::of_most(moved.chain(self.pairs.iter().map(|pair| self.scene[pair.scene][axis])))
        };
        let widest = |spans: &[Span]| spans.iter().map(|span| span.length()).fold(0.0, f64::max);
        let near: Vec<_> = axes.clone().map(around_pattern).collect();
        let whole: Vec<_> = axes.map(|axis| near[axis].join(self.scene_span(axis))).collect();
        // A lone point has no size of its own, so it is shown among its neighbours.
        let is_point = self.pattern.min() == self.pattern.max();
        let least = if is_point { 8.0 * self.scene.spacing().unwrap_or(0.0) } else { 0.0 };
        let size = widest(&near).max(least);
        self.is_close_up = widest(&whole) > CLOSE_UP_RATIO * size;
        let with_margin = |span: &Span| span.widened(span.length().max(least) + 0.1 * size);
        self.focus = if self.is_close_up { near.iter().map(with_margin).collect() } else { whole };
    }

    /// The extent of the scene without far strays.
    pub(super) fn scene_span(&self, axis: usize) -> Span {
        Span::of_most(self.scene.iter().map(|point| point[axis]))
    }

    /// A coordinate of a moved pattern point.
    pub(super) fn moved(&self, index: usize, axis: usize) -> f64 {
        self.transform.image(&self.pattern[index])[axis]
    }

    /// A component of the vector from a moved pattern point to its partner.
    pub(super) fn residual(&self, pair: &Pair, axis: usize) -> f64 {
        // Far from the origin, rounding the moved point can be as large as the residual. Knuth's
        // two-sum recovers what was lost.
        let point = self.transform.turn(&self.pattern[pair.pattern])[axis];
        let shift = self.transform.translation()[axis];
        let moved = point + shift;
        let shift_part = moved - point;
        let lost = (point - (moved - shift_part)) + (shift - shift_part);
        (self.scene[pair.scene][axis] - moved) - lost
    }

    pub(super) fn length(&self, pair: &Pair) -> f64 {
        (0..self.scene.dimension())
            .map(|axis| self.residual(pair, axis).powi(2))
            .sum::<f64>()
            .sqrt()
    }
}

#[test]
fn the_pattern_is_turned_and_scaled_before_it_is_moved() {
    let pattern = PointSet::new(&[[1.0, 0.0], [0.0, 3.0]]).unwrap();
    let scene = PointSet::new(&[[10.0, 2.5], [4.0, 0.0]]).unwrap();
    let options = shiftmatch::Options::new().rotation(90.0).scale(2.0);
    let aligner = shiftmatch::Aligner::new(&scene).unwrap().options(options);
    let fit = aligner.distance(&pattern, [10.0, 0.0]).unwrap();
    let labels = Labels::new("pattern", "scene");
    let overlay = Overlay::new(&pattern, &scene, &fit, &labels);
    assert_eq!([0, 1].map(|axis| overlay.moved(1, axis)), [4.0, 0.0]);
    assert_eq!([0, 1].map(|axis| overlay.residual(&overlay.pairs[0], axis)), [0.0, 0.5]);
}
