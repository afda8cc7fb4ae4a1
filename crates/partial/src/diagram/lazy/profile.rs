use shiftmatch_search::{Error, Fit};

use crate::Downhill;
use crate::diagram::Matching;
use crate::diagram::engine::{Line, Problem, Trace, Xy};

/// The cost along one directed line of translations.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct LineProfile {
    pieces: Vec<Piece>,
    minimum: Fit,
    downhill: Downhill,
}

/// A part of the line `point + s·direction` that lies inside one region or runs along one edge.
///
/// Its length is positive, though its ends may round to the same `f64`.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct Piece {
    start: f64,
    end: f64,
    matching: Matching,
    right: Option<Matching>,
}

impl LineProfile {
    pub(super) fn new(problem: &Problem, point: Xy, direction: Xy) -> Result<Self, Error> {
        let line = Line::through(point, direction);
        let first = problem.seed(point, [-direction[1], direction[0]])?;
        let Trace { stretches, lowest, least_cost, downhill } =
            Trace::new(problem, &line, first, &problem.input.monitor)?;
        let mut pieces: Vec<Piece> = Vec::with_capacity(stretches.len());
        for (index, stretch) in stretches.iter().enumerate() {
            let bisector =
                stretches.get(index + 1).map(|next| stretch.paraboloid.bisector(&next.paraboloid));
            let right = stretch.right.as_ref().map(|seed| &seed.partners);
            pieces.push(Piece {
                start: pieces.last().map_or(f64::NEG_INFINITY, |piece| piece.end),
                end: bisector
                    .map_or(f64::INFINITY, |line| line.crossing(point, direction).to_f64()),
                matching: Matching::new(problem, &stretch.seed.partners, &stretch.paraboloid),
                right: right.map(|partners| {
                    Matching::new(problem, partners, &problem.paraboloid(partners))
                }),
            });
        }
        let lowest = &stretches[lowest];
        let minimum =
            problem.fit(&lowest.seed.partners, lowest.paraboloid.foot(&line), least_cost.to_f64());
        Ok(Self { pieces, minimum, downhill })
    }

    /// The pieces in the direction of the line, which they cover. A region that the line only
    /// touches at a vertex has none.
    pub fn pieces(&self) -> &[Piece] {
        &self.pieces
    }

    /// The least cost on the line, and one translation that has it. Both are the exact
    /// values rounded to the nearest `f64`.
    pub fn minimum(&self) -> &Fit {
        &self.minimum
    }

    /// The side on which the cost falls from [`LineProfile::minimum`].
    pub fn downhill(&self) -> Downhill {
        self.downhill
    }
}

impl Piece {
    /// The `s` at which the piece starts: −∞ for the first.
    pub fn start(&self) -> f64 {
        self.start
    }

    /// The `s` at which the piece ends: +∞ for the last.
    pub fn end(&self) -> f64 {
        self.end
    }

    /// The matching of the region. Along an edge, it is that of the region on the left.
    pub fn matching(&self) -> &Matching {
        &self.matching
    }

    /// The matching of the region on the right, if the piece runs along an edge.
    pub fn right(&self) -> Option<&Matching> {
        self.right.as_ref()
    }
}
