//! The regions along a line, the minimum on it, and the side on which the cost falls.
//!
//! The walk follows the line moved infinitesimally to its left, which passes through no vertex and
//! runs along no edge. A region that touches the line itself in one point only is then left out.

use shiftmatch_geometry::exact::Exact;
use shiftmatch_search::{Error, Monitor};

use super::{Outline, Paraboloid, Problem, Ratio, Seed, Xy};
use crate::diagram::Downhill;

/// The directed line on whose left `a·x + b·y + c` is positive.
#[derive(Clone, Debug)]
pub(crate) struct Line(pub(crate) [Exact; 3]);

impl Line {
    pub(crate) fn through(point: Xy, direction: Xy) -> Self {
        let ([x, y], [u, v]) = (point.map(Exact::from), direction.map(Exact::from));
        let constant = &v * x - &u * y;
        Self([-v, u, constant])
    }

    /// The line that runs up through `x`.
    pub(crate) fn vertical(x: &Ratio) -> Self {
        Self([-&x.denominator, Exact::ZERO, x.numerator.clone()])
    }

    /// The `s` at which `point + s·direction` is on this line, which is not parallel.
    pub(crate) fn crossing(&self, point: Xy, direction: Xy) -> Ratio {
        let [a, b, c] = &self.0;
        let product = |[x, y]: Xy| a * Exact::from(x) + b * Exact::from(y);
        Ratio::new(-(product(point) + c), product(direction))
    }

    /// The unit vector along the line, rounded.
    pub(crate) fn direction(&self) -> Xy {
        let [a, b] = [0, 1].map(|axis| self.0[axis].to_f64());
        // Unlike `hypot`, this rounds alike on every platform.
        let length = (a * a + b * b).sqrt();
        [b / length, -a / length]
    }

    /// The side that the moved line leaves a region by, going forward and going backward.
    pub(crate) fn exits(&self, outline: &Outline) -> [usize; 2] {
        Meeting::new(self, outline).exits
    }
}

/// How the line meets one region.
struct Meeting {
    exits: [usize; 2],
    crosses: bool,
    /// The side that lies on the line.
    along: Option<usize>,
}

impl Meeting {
    fn new(line: &Line, outline: &Outline) -> Self {
        let signs = outline.corner_signs(line);
        let mut sides =
            (0..signs.len()).map(|side| (side, signs[side], signs[outline.polygon.after(side)]));
        // Going counter-clockwise, the boundary passes from right to left ahead, and back behind.
        let exits = [true, false].map(|forward| {
            let exit = sides
                .clone()
                .find(|(_, from, to)| from.is_gt() != forward && to.is_gt() == forward);
            exit.expect("the moved line meets the region").0
        });
        let along = sides.find(|(_, from, to)| from.is_eq() && to.is_eq()).map(|(side, ..)| side);
        Self { exits, crosses: signs.iter().any(|sign| sign.is_lt()), along }
    }
}

/// A part of the line, of positive length, in one region or on one edge.
pub(crate) struct Stretch {
    /// The region, or that to the left of the edge.
    pub(crate) seed: Seed,
    pub(crate) paraboloid: Paraboloid,
    /// The region to the right of the edge.
    pub(crate) right: Option<Seed>,
}

pub(crate) struct Trace {
    /// In the direction of the line. There is at least one.
    pub(crate) stretches: Vec<Stretch>,
    /// The first stretch that holds a minimum of the cost on the line.
    pub(crate) lowest: usize,
    pub(crate) least_cost: Ratio,
    pub(crate) downhill: Downhill,
}

impl Trace {
    /// Walks both ways from `start`, a region that the moved line meets.
    pub(crate) fn new(
        problem: &Problem,
        line: &Line,
        start: Seed,
        monitor: &Monitor,
    ) -> Result<Self, Error> {
        let mut stretches = Vec::new();
        let mut record = |outline: &Outline| {
            let Meeting { exits, crosses, along } = Meeting::new(line, outline);
            let right = along.map(|side| outline.across(side)).transpose()?.flatten();
            if crosses || right.is_some() {
                let seed = outline.seed();
                stretches.push(Stretch {
                    paraboloid: problem.paraboloid(&seed.partners),
                    seed,
                    right,
                });
            }
            Ok::<_, Error>((exits, stretches.len()))
        };
        let first = Outline::new(problem, start, monitor)?;
        let (exits, mut count) = record(&first)?;
        let mut ahead = 0;
        for way in 0..2 {
            ahead = count;
            let mut next = first.across(exits[way])?;
            while let Some(seed) = next {
                let outline = Outline::new(problem, seed, monitor)?;
                let (exits, so_far) = record(&outline)?;
                (next, count) = (outline.across(exits[way])?, so_far);
            }
        }
        stretches[ahead..].reverse();
        stretches.rotate_left(ahead);

        // No paraboloid goes below the cost, so the least on the whole line of any of them is
        // the minimum. Breakpoints are concave kinks, so it lies inside that one's stretch.
        let least =
            stretches.iter().map(|stretch| stretch.paraboloid.least_on(line)).zip(0..).min();
        let (least_cost, lowest) = least.expect("the regions cover the line");
        let downhill = stretches[lowest].downhill(problem, line);
        Ok(Self { stretches, lowest, least_cost, downhill })
    }
}

impl Stretch {
    /// Beside the minimum, the cost is the paraboloid of the region on that side, which falls
    /// towards its apex.
    fn downhill(&self, problem: &Problem, line: &Line) -> Downhill {
        let left = self.paraboloid.apex_offset(line);
        let right =
            self.right.as_ref().map(|seed| problem.paraboloid(&seed.partners).apex_offset(line));
        match (left.sign().is_gt(), right.unwrap_or(left).sign().is_lt()) {
            (true, true) => Downhill::Both,
            (true, false) => Downhill::Left,
            (false, true) => Downhill::Right,
            (false, false) => Downhill::Neither,
        }
    }
}
