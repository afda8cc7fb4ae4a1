//! The vectors from the moved pattern points to their partners.

use super::overlay::Overlay;
use super::{PAIR, PAIRED_PATTERN};
use crate::axis::{Span, rounded};
use crate::marks::{Mark, Shape};
use crate::panel::Panel;
use crate::svg::{Anchor, Area, Font, Svg, circle, polyline};

const RESIDUAL: Mark = Mark { shape: Shape::Dot, colour: PAIRED_PATTERN.colour, radius: 2.4 };
const DASHED: &str = "fill=\"none\" stroke=\"#24292f\" stroke-dasharray=\"3 4\"";

/// The first component against the one along `vertical`, with a circle of radius rms.
pub(super) fn scatter(svg: &mut Svg, area: Area, vertical: usize, overlay: &Overlay) {
    let span = around_zero(overlay);
    let panel = Panel::to_scale(area, span, span);
    panel.grid(svg, true);
    let residuals = overlay.pairs.iter().map(|p| [0, vertical].map(|a| overlay.residual(p, a)));
    dots(svg, &panel, overlay, residuals);
    if let Some(rms) = overlay.rms {
        svg.path(&circle(area.centre(), rms / panel.x.length() * area.width), DASHED);
    }
    panel.axes(svg, &name(overlay, 0), Some(&name(overlay, vertical)));
}

/// The residuals on a line against position, which shows a drift as a slope.
pub(super) fn along(svg: &mut Svg, area: Area, x: Span, overlay: &Overlay) {
    let span = around_zero(overlay);
    let panel = Panel { area, x, y: span.widened(span.drawable(1.15 * span.length())) };
    panel.grid(svg, true);
    let residuals =
        overlay.pairs.iter().map(|p| [overlay.scene[p.scene][0], overlay.residual(p, 0)]);
    dots(svg, &panel, overlay, residuals);
    for level in overlay.rms.into_iter().flat_map(|rms| [-rms, rms]) {
        svg.path(&polyline([x.low, x.high].map(|x| panel.spot([x, level]))), DASHED);
    }
    panel.axes(svg, overlay.labels.axis(0), Some(&name(overlay, 0)));
}

/// How many pairs have each length.
pub(super) fn histogram(svg: &mut Svg, area: Area, overlay: &Overlay) {
    let longest = around_zero(overlay).high;
    let x = Span { low: 0.0, high: Span::of([]).drawable(1.02 * longest) };
    let mut counts =
        vec![0_u32; (1.5 * (overlay.pairs.len() as f64).sqrt()).clamp(6.0, 40.0) as usize];
    let bins = counts.len() as f64;
    for pair in &overlay.pairs {
        counts[(x.share(overlay.length(pair)) * bins) as usize] += 1;
    }
    // A top of four or more keeps the ticks at whole numbers.
    let top = f64::from(counts.iter().copied().fold(4, u32::max));
    let panel = Panel { area, x, y: Span { low: 0.0, high: 1.1 * top } };
    panel.grid(svg, true);
    let width = area.width / bins;
    let bar = |(bin, &count): (usize, &u32)| {
        let height = panel.y.share(f64::from(count)) * area.height;
        let left = area.left + bin as f64 * width + 0.5;
        Area::new(left, area.bottom() - height, width - 1.0, height).outline()
    };
    let bars = counts.iter().enumerate().filter(|(_, count)| **count > 0).map(bar);
    svg.fill(&bars.collect::<String>(), PAIR.colour);
    if let Some(rms) = overlay.rms {
        svg.path(&polyline([0.0, panel.y.high].map(|y| panel.spot([rms, y]))), DASHED);
    }
    panel.heading(svg, "Pair lengths", "");
    panel.axes(svg, "length", Some("pairs"));
}

fn dots(svg: &mut Svg, panel: &Panel, overlay: &Overlay, values: impl Iterator<Item = [f64; 2]>) {
    let spots = values.map(|value| panel.spot(value)).filter(|&spot| panel.area.contains(spot));
    let scale = (12.0 / (overlay.pairs.len() as f64).sqrt()).clamp(0.35, 1.0);
    RESIDUAL.scaled(scale).draw(svg, spots);
    let remark = overlay.rms.map(|rms| format!("dashed: rms {}", rounded(rms)));
    panel.heading(svg, "Residuals", &remark.unwrap_or_default());
    if overlay.pairs.is_empty() {
        svg.text(panel.area.centre(), Font::CAPTION, Anchor::Middle, "no pairs");
    }
}

/// From minus to plus the length of the longest pair.
fn around_zero(overlay: &Overlay) -> Span {
    let longest = overlay.pairs.iter().map(|pair| overlay.length(pair)).fold(0.0, f64::max);
    Span { low: -longest, high: longest }
}

fn name(overlay: &Overlay, axis: usize) -> String {
    format!("Δ{}", overlay.labels.axis(axis))
}
