//! Colours for costs.

use crate::axis::rounded;
use crate::svg::{Anchor, Area, Font, MUTED, Svg};

/// From cheap to dear. Lightness rises steadily, so the order survives printing in grey.
const COLOURS: [&str; 8] =
    ["#4679bd", "#4f98c6", "#65b3c8", "#8acac4", "#b2ddc0", "#d5ecc3", "#edf5d3", "#fcfbec"];

/// Classes of cost with about equally many regions in each. Costs range over orders of magnitude
/// and may be zero, which suits neither a linear scale nor a logarithmic one.
pub(super) struct Shading {
    /// The least cost of each class, ascending.
    floors: Vec<f64>,
    highest: f64,
}

impl Shading {
    /// Fills each outline by its cost.
    pub(super) fn fill(svg: &mut Svg, regions: &[(f64, String)]) -> Self {
        let mut costs: Vec<_> = regions.iter().map(|&(cost, _)| cost).collect();
        costs.sort_by(f64::total_cmp);
        let quantile = |class| costs.get(class * costs.len() / COLOURS.len()).copied();
        let mut floors: Vec<_> = (0..COLOURS.len()).filter_map(quantile).collect();
        // The key could not tell such classes apart, and rounding alone may have split them.
        floors.dedup_by_key(|floor| rounded(*floor));
        let shading = Self { floors, highest: costs.last().copied().unwrap_or(0.0) };

        let mut layers = vec![String::new(); shading.floors.len()];
        for (cost, outline) in regions {
            layers[shading.floors.partition_point(|floor| floor <= cost).max(1) - 1] += outline;
        }
        for (class, layer) in layers.iter().enumerate() {
            svg.fill(layer, shading.colour(class));
        }
        shading
    }

    fn colour(&self, class: usize) -> &'static str {
        COLOURS[class * (COLOURS.len() - 1) / (self.floors.len() - 1).max(1)]
    }

    /// The classes as a bar, with the cheapest at the bottom.
    pub(super) fn key(&self, svg: &mut Svg, area: Area) {
        let height = area.height / self.floors.len() as f64;
        let level = |class: usize| area.bottom() - class as f64 * height;
        for class in 0..self.floors.len() {
            svg.fill(&Area { top: level(class + 1), height, ..area }.outline(), self.colour(class));
        }
        let mut labels: Vec<_> =
            self.floors.iter().chain([&self.highest]).map(|&c| rounded(c)).collect();
        labels.dedup();
        for (class, label) in labels.iter().enumerate() {
            svg.text([area.right() + 6.0, level(class) + 4.0], Font::SMALL, Anchor::Start, label);
        }
        svg.stroke(&area.outline(), MUTED, 0.7);
        let spot = [area.right() + 70.0, area.centre()[1]];
        svg.text(spot, Font::LABEL, Anchor::Upright, "least cost in the region");
    }
}
