//! The symbols that stand for points, and their legend.

use std::collections::HashSet;

use super::svg::{Anchor, Font, Spot, Svg, circle, polyline};

/// The most symbols of one kind in a panel, which bounds the size of the file.
const MAX_MARKS: usize = 6_000;

#[derive(Clone, Copy, Debug)]
pub(super) enum Shape {
    Dot,
    Ring,
    Cross,
    /// A short horizontal line, which stands for lines in a legend.
    Dash,
    /// A filled circle with a white edge, which shows on any background.
    Disc,
    /// A filled star with a white edge.
    Star,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Mark {
    pub(super) shape: Shape,
    pub(super) colour: &'static str,
    pub(super) radius: f64,
}

impl Mark {
    pub(super) fn scaled(self, factor: f64) -> Self {
        Self { radius: self.radius * factor, ..self }
    }

    /// Draws the symbol at each spot, or at an even spread of them if there are too many.
    pub(super) fn draw(&self, svg: &mut Svg, spots: impl IntoIterator<Item = Spot>) {
        let Self { shape, colour, radius } = *self;
        let spots = thinned(spots.into_iter().collect(), |&spot| spot);
        let data: String = spots.into_iter().map(|spot| self.outline(spot)).collect();
        match shape {
            Shape::Dot => svg.stroke(&data, colour, 2.0 * radius),
            Shape::Cross | Shape::Dash => svg.stroke(&data, colour, (0.5 * radius).min(1.9)),
            Shape::Ring => {
                let paint = format!("fill=\"{colour}\" fill-opacity=\".14\" stroke=\"{colour}\"");
                svg.path(&data, &format!("{paint} stroke-width=\"{:.2}\"", 0.25 * radius));
            }
            Shape::Disc | Shape::Star => {
                let edge = (0.3 * radius).min(1.2);
                let attributes =
                    format!("fill=\"{colour}\" stroke=\"#fff\" stroke-width=\"{edge:.2}\"");
                svg.path(&data, &attributes);
            }
        }
    }

    fn outline(&self, [x, y]: Spot) -> String {
        let r = self.radius;
        match self.shape {
            // A line of next to no length, with round caps, is the shortest way to write a dot.
            Shape::Dot => format!("M{x:.1} {y:.1}h.01"),
            Shape::Ring | Shape::Disc => circle([x, y], r),
            Shape::Cross => [r, -r].map(|d| polyline([[x - r, y - d], [x + r, y + d]])).concat(),
            Shape::Dash => polyline([[x - r, y], [x + r, y]]),
            Shape::Star => {
                let corner = |k: u8| {
                    let (sin, cos) = (f64::from(k) * std::f64::consts::PI / 5.0).sin_cos();
                    let reach = if k.is_multiple_of(2) { r } else { 0.45 * r };
                    [x + reach * sin, y - reach * cos]
                };
                polyline((0..10).map(corner)) + "z"
            }
        }
    }
}

/// Keeps one item in each cell of the finest grid that leaves at most [`MAX_MARKS`]. Unlike a
/// sample, this drops only items in crowds, and never a lone one.
pub(super) fn thinned<T>(mut items: Vec<T>, spot: impl Fn(&T) -> Spot) -> Vec<T> {
    let mut cell = 1.0;
    while items.len() > MAX_MARKS {
        let mut taken = HashSet::new();
        items.retain(|item| taken.insert(spot(item).map(|x| (x / cell) as i32)));
        cell *= 1.25;
    }
    items
}

/// Sets the entries in a row, from `[x, y]` to the right.
pub(super) fn legend(svg: &mut Svg, [mut x, y]: Spot, entries: &[(Mark, String)]) {
    for (mark, label) in entries {
        mark.draw(svg, [[x + 7.0, y - 4.5]]);
        svg.text([x + 20.0, y], Font::LABEL, Anchor::Start, label);
        x += Font::LABEL.width(label) + 44.0;
    }
}

/// A count with its thousands set apart.
pub(super) fn grouped(count: usize) -> String {
    match count {
        ..1_000 => count.to_string(),
        _ => format!("{},{:03}", grouped(count / 1_000), count % 1_000),
    }
}
