//! A framed part of the page with a pair of axes.

use super::axis::{Span, Ticks};
use super::svg::{Anchor, Area, Font, MUTED, Spot, Svg, polyline};

const GRID: &str = "#eceff2";
const FRAME: &str = "#8c959f";
const TICK_LENGTH: f64 = 4.0;

/// Maps values to an area, with the second axis upwards.
#[derive(Clone, Copy, Debug)]
pub(super) struct Panel {
    pub(super) area: Area,
    pub(super) x: Span,
    pub(super) y: Span,
}

impl Panel {
    /// Shows at least `x` and `y`, with a margin, on one scale so that shapes are true.
    pub(super) fn to_scale(area: Area, x: Span, y: Span) -> Self {
        let aspect = area.height / area.width;
        let width = x.drawable(1.08 * x.length().max(y.length() / aspect));
        let width = width.max(y.drawable(width * aspect) / aspect);
        Self { area, x: x.widened(width), y: y.widened(width * aspect) }
    }

    /// Shows `x` with a margin, and heights from 0 to 1.
    pub(super) fn strip(area: Area, x: Span) -> Self {
        Self { area, x: x.widened(x.drawable(1.04 * x.length())), y: Span { low: 0.0, high: 1.0 } }
    }

    pub(super) fn spot(&self, [x, y]: [f64; 2]) -> Spot {
        let Self { area, .. } = self;
        [area.left + self.x.share(x) * area.width, area.bottom() - self.y.share(y) * area.height]
    }

    /// The part inside the panel of the segment from `inside` to `other`, or `None` unless `inside`
    /// is inside.
    pub(super) fn clip(&self, inside: Spot, other: Spot) -> Option<[Spot; 2]> {
        let area = &self.area;
        let walls = [(area.left, area.right()), (area.top, area.bottom())];
        let reach = |axis: usize| {
            let stop = other[axis].clamp(walls[axis].0, walls[axis].1);
            if stop == other[axis] {
                1.0
            } else {
                (stop - inside[axis]) / (other[axis] - inside[axis])
            }
        };
        let share = reach(0).min(reach(1));
        let end = [0, 1].map(|axis| inside[axis] + share * (other[axis] - inside[axis]));
        area.contains(inside).then_some([inside, end])
    }

    fn x_ticks(&self) -> Ticks {
        Ticks::new(self.x, (self.area.width / 62.0).max(3.0))
    }

    fn y_ticks(&self) -> Ticks {
        Ticks::new(self.y, (self.area.height / 62.0).max(3.0))
    }

    fn across(&self, share: f64) -> f64 {
        self.area.left + share * self.area.width
    }

    fn up(&self, share: f64) -> f64 {
        self.area.bottom() - share * self.area.height
    }

    /// Faint vertical lines at the ticks, and horizontal ones too if `both`.
    pub(super) fn grid(&self, svg: &mut Svg, both: bool) {
        let area = &self.area;
        let xs = self.x_ticks().marks.into_iter().map(|(share, _)| self.across(share));
        let ys = self.y_ticks().marks.into_iter().map(|(share, _)| self.up(share));
        let vertical = xs.map(|x| [[x, area.top], [x, area.bottom()]]);
        let horizontal = ys.filter(|_| both).map(|y| [[area.left, y], [area.right(), y]]);
        svg.stroke(&vertical.chain(horizontal).map(polyline).collect::<String>(), GRID, 1.0);
    }

    /// A heading above the panel, and a remark opposite it.
    pub(super) fn heading(&self, svg: &mut Svg, heading: &str, remark: &str) {
        let y = self.area.top - 8.0;
        svg.text([self.area.left, y], Font::HEADING, Anchor::Start, heading);
        if !remark.is_empty() {
            svg.text([self.area.right(), y], Font::SMALL, Anchor::End, remark);
        }
    }

    /// The frame, the first axis, and the second one if it has a name.
    pub(super) fn axes(&self, svg: &mut Svg, x_name: &str, y_name: Option<&str>) {
        let area = &self.area;
        let mut strokes = String::new();
        let ticks = self.x_ticks();
        for (share, label) in &ticks.marks {
            let x = self.across(*share);
            strokes += &polyline([[x, area.bottom()], [x, area.bottom() + TICK_LENGTH]]);
            svg.text([x, area.bottom() + 17.0], Font::SMALL, Anchor::Middle, label);
        }
        let name = ticks.name(&Font::LABEL.fit(x_name, area.width * 0.6));
        svg.text([area.centre()[0], area.bottom() + 35.0], Font::LABEL, Anchor::Middle, &name);
        if let Some(y_name) = y_name {
            let ticks = self.y_ticks();
            let mut widest = 0.0_f64;
            for (share, label) in &ticks.marks {
                let y = self.up(*share);
                strokes += &polyline([[area.left - TICK_LENGTH, y], [area.left, y]]);
                svg.text([area.left - 7.0, y + 4.0], Font::SMALL, Anchor::End, label);
                widest = widest.max(Font::SMALL.width(label));
            }
            let name = ticks.name(&Font::LABEL.fit(y_name, area.height * 0.6));
            let spot = [area.left - 15.0 - widest, area.centre()[1]];
            svg.text(spot, Font::LABEL, Anchor::Upright, &name);
        }
        svg.stroke(&strokes, MUTED, 1.0);
        svg.stroke(&area.outline(), FRAME, 1.0);
    }
}
