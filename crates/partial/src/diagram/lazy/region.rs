use shiftmatch_search::Error;

use crate::diagram::engine::{Outline, Problem, Seed};
use crate::diagram::shape::is_bounded;
use crate::diagram::{EdgeShape, Matching};

/// One region on its own: the translations at which one matching is optimal. It is convex.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct LocalRegion {
    matching: Matching,
    borders: Vec<Border>,
    bounded: bool,
    local_minimum: bool,
}

/// One edge of a [`LocalRegion`].
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct Border {
    shape: EdgeShape,
    across: Matching,
}

impl LocalRegion {
    pub(super) fn new(problem: &Problem, seed: Seed) -> Result<Self, Error> {
        let own = problem.paraboloid(&seed.partners);
        let matching = Matching::new(problem, &seed.partners, &own);
        let outline = Outline::new(problem, seed, &problem.input.monitor)?;
        let polygon = &outline.polygon;
        let mut neighbours = Vec::new();
        for side in 0..polygon.side_count() {
            let across = outline.across(side)?;
            neighbours.push(across.map(|seed| (problem.paraboloid(&seed.partners), seed.partners)));
        }
        let start = |side: usize| {
            let (before, here) =
                (neighbours[polygon.before(side)].as_ref()?, neighbours[side].as_ref()?);
            Some(own.meeting_point(&before.0, &here.0))
        };
        let starts: Vec<_> = (0..polygon.side_count()).map(start).collect();
        let border = |(side, _): (usize, usize)| {
            let (other, partners) = neighbours[side].as_ref()?;
            let ends = [starts[side], starts[polygon.after(side)]];
            let shape = EdgeShape::new(problem, ends, || [own.clone(), other.clone()]);
            Some((
                ends[0].is_some(),
                other,
                Border { shape, across: Matching::new(problem, partners, other) },
            ))
        };
        let mut borders: Vec<_> = polygon.edges().filter_map(border).collect();
        let first = (0..borders.len()).min_by(|&i, &j| {
            borders[i].0.cmp(&borders[j].0).then_with(|| borders[i].1.compare_apexes(borders[j].1))
        });
        borders.rotate_left(first.unwrap_or(0));
        Ok(Self {
            matching,
            bounded: is_bounded(problem, borders.iter().map(|border| border.0)),
            borders: borders.into_iter().map(|border| border.2).collect(),
            local_minimum: outline.is_local_minimum(),
        })
    }

    /// The matching that is optimal throughout the region, with its paraboloid.
    pub fn matching(&self) -> &Matching {
        &self.matching
    }

    /// The edges, in the order of [`Region::edges`](crate::Region::edges). Segments and lines have
    /// the region on their left.
    pub fn borders(&self) -> &[Border] {
        &self.borders
    }

    /// Whether the region fits in a box.
    pub fn is_bounded(&self) -> bool {
        self.bounded
    }

    /// Whether the apex lies strictly inside the region, which makes it a local minimum.
    pub fn is_local_minimum(&self) -> bool {
        self.local_minimum
    }
}

impl Border {
    /// Where the edge runs.
    pub fn shape(&self) -> EdgeShape {
        self.shape
    }

    /// The matching of the region on the other side.
    pub fn across(&self) -> &Matching {
        &self.across
    }
}
