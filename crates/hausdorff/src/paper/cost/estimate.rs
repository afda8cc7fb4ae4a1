//! A fast filter for pieces: sums over an integer grid, which neither cancel nor drift.
//!
//! The square root of a sum of K terms is the length of a vector of K residuals. Moving each
//! residual by at most e changes that length by at most e·√K, so all bounds here are on the *root*
//! of the cost.

use std::cmp::Ordering;

use super::Track;
use crate::paper::problem::{Problem, Xy};

/// The error of one residual, in grid steps. Snapping two points accounts for 3 and snapping the
/// apex for 5. A length is below 2⁵³ steps, so each of some twenty roundings adds at most 1.
const ERROR_IN_STEPS: f64 = 64.0;

/// The spacing of the integer grid, which is a power of two.
#[derive(Clone, Copy)]
pub(super) struct Grid {
    step: f64,
    steps_per_unit: f64,
    root_of_terms: f64,
}

impl Grid {
    pub(super) fn new(problem: &Problem) -> Self {
        let terms = problem.term_count();
        // A coordinate has at most `bits` bits, so a sum of squares has at most 2·bits + 5 and
        // those of the number of terms.
        let bits = ((120 - terms.ilog2() as i32) / 2).min(50);
        let exponent = (problem.magnitude.to_bits() >> 52) as i32 - 1022;
        let step = f64::from_bits(((exponent - bits + 1023) as u64) << 52);
        Self { step, steps_per_unit: 1.0 / step, root_of_terms: (terms as f64).sqrt() }
    }

    #[inline]
    pub(super) fn snap(self, [x, y]: Xy) -> [i64; 2] {
        // The test is always true on the line, where it saves half the work.
        let y = if y == 0.0 { 0 } else { (y * self.steps_per_unit) as i64 };
        [(x * self.steps_per_unit) as i64, y]
    }

    #[inline]
    pub(super) fn estimate(self, first: GridSums, second: Option<GridSums>) -> Estimate {
        Estimate {
            first: first.bowl(self.step),
            second: second.map(|sums| sums.bowl(self.step)),
            error: ERROR_IN_STEPS * self.step,
            root_of_terms: self.root_of_terms,
        }
    }
}

/// The number of some differences on the grid, their sum, and the sum of their squares.
#[derive(Clone, Copy)]
pub(super) struct GridSums {
    count: i64,
    total: [i128; 2],
    squares: i128,
}

#[inline]
fn squared_length([x, y]: [i64; 2]) -> i128 {
    i128::from(x) * i128::from(x) + i128::from(y) * i128::from(y)
}

impl GridSums {
    /// The sums for `queries` that all have one `site`.
    pub(super) fn new(site: [i64; 2], queries: impl ExactSizeIterator<Item = [i64; 2]>) -> Self {
        let mut sums = Self { count: queries.len() as i64, total: [0; 2], squares: 0 };
        queries.for_each(|query| sums.replace(query, query, site));
        sums
    }

    /// Moves `query` from the site `old` to the site `new`.
    #[inline]
    pub(super) fn replace(&mut self, query: [i64; 2], old: [i64; 2], new: [i64; 2]) {
        for axis in 0..2 {
            let change = i128::from(new[axis] - old[axis]);
            self.total[axis] += change;
            self.squares += change * i128::from(new[axis] + old[axis] - 2 * query[axis]);
        }
    }

    #[inline]
    pub(super) fn plus(self, other: Self) -> Self {
        Self {
            count: self.count + other.count,
            total: [self.total[0] + other.total[0], self.total[1] + other.total[1]],
            squares: self.squares + other.squares,
        }
    }

    /// Takes a grid point next to the apex, where the sum of squares is an exact integer.
    #[inline]
    fn bowl(self, step: f64) -> RoughBowl {
        let count = self.count as f64;
        let apex = self.total.map(|total| (total as f64 / count) as i64);
        let mixed = i128::from(apex[0]) * self.total[0] + i128::from(apex[1]) * self.total[1];
        let height =
            (self.squares - mixed) + (i128::from(self.count) * squared_length(apex) - mixed);
        RoughBowl {
            count,
            apex: apex.map(|x| x as f64 * step),
            height: height as f64 * step * step,
        }
    }
}

#[derive(Clone, Copy)]
struct RoughBowl {
    count: f64,
    apex: Xy,
    height: f64,
}

impl RoughBowl {
    /// The bowl on `track`, in coordinates in which the track is the x-axis.
    #[inline]
    fn on(self, track: &Track) -> Self {
        let (origin, [x, y]) = track.rough();
        let (dx, dy) = (self.apex[0] - origin[0], self.apex[1] - origin[1]);
        let across = dx * y - dy * x;
        let height = self.height + self.count * across * across;
        Self { count: self.count, apex: [dx * x + dy * y, 0.0], height }
    }
}

/// Bounds on the root of a cost.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bracket {
    pub(crate) low: f64,
    pub(crate) high: f64,
}

/// An approximate piece.
#[derive(Clone, Copy)]
pub(crate) struct Estimate {
    first: RoughBowl,
    second: Option<RoughBowl>,
    /// How far any residual may be off.
    error: f64,
    root_of_terms: f64,
}

impl Estimate {
    /// The piece restricted to `track`, fit only for [`Estimate::bottom`].
    #[inline]
    pub(crate) fn on(self, track: &Track) -> Self {
        // A far origin makes the lengths, and so their roundings, larger than the grid allows for.
        let [x, y] = track.rough().0;
        Self {
            first: self.first.on(track),
            second: self.second.map(|bowl| bowl.on(track)),
            error: self.error + 32.0 * f64::EPSILON * (x.abs() + y.abs()),
            ..self
        }
    }

    /// Bounds on the least cost of the piece.
    #[inline]
    pub(crate) fn bottom(self) -> Bracket {
        let (low, high) = match self.second {
            Some(second) => bottom_of_larger(self.first, second),
            None => (self.first.height, self.first.height),
        };
        let slack = self.error * self.root_of_terms;
        Bracket { low: low.sqrt() - slack, high: high.sqrt() + slack }
    }

    /// For points on the line: how the bottom of the piece compares with the x of the vertical
    /// `track`, or `None` if the error leaves that open.
    pub(crate) fn side_of_bottom(self, track: &Track) -> Option<Ordering> {
        let x = track.rough().0[0];
        let side = |bowl: RoughBowl| {
            ((bowl.apex[0] - x).abs() > self.error).then(|| bowl.apex[0].total_cmp(&x))
        };
        let Some(second) = self.second else { return side(self.first) };
        // Only the larger bowl counts, unless both fall the same way anyhow.
        let cost = |first| Self { first, second: None, ..self }.on(track).bottom();
        if cost(self.first).low > cost(second).high {
            side(self.first)
        } else if cost(second).low > cost(self.first).high {
            side(second)
        } else {
            side(self.first).filter(|&first| side(second) == Some(first))
        }
    }
}

/// Bounds on the least value of the larger of two bowls.
#[inline]
fn bottom_of_larger(a: RoughBowl, b: RoughBowl) -> (f64, f64) {
    let gap = (a.apex[0] - b.apex[0]).powi(2) + (a.apex[1] - b.apex[1]).powi(2);
    let (rise_a, rise_b) = (a.count * gap, b.count * gap);
    // The share of the way from `a` to `b` at which they cross. The bounds hold for any share: each
    // translation is at least that far from one apex, or at least the rest of the way from the other.
    let lead = (b.height + rise_b - a.height).max(0.0);
    let divisor = rise_b + (rise_b * rise_b + (rise_a - rise_b) * lead).max(0.0).sqrt();
    let share = if lead < divisor { lead / divisor } else { f64::from(u8::from(lead > 0.0)) };
    let on_a = a.height + rise_a * share * share;
    let on_b = b.height + rise_b * (1.0 - share) * (1.0 - share);
    (on_a.min(on_b).max(a.height).max(b.height), on_a.max(on_b))
}

#[cfg(test)]
mod tests {
    use shiftmatch_search::{Input, Options};

    use super::*;
    use crate::Variant;
    use crate::paper::cost::{Assignment, Bottom};

    #[test]
    fn every_bracket_holds_the_exact_value() {
        let mut rng = fastrand::Rng::with_seed(1);
        let holds = |bracket: Bracket, bottom: Bottom| {
            (bracket.low..=bracket.high).contains(&bottom.cost.to_f64().sqrt())
        };
        for variant in [Variant::OneWay, Variant::Sum, Variant::Max].repeat(100) {
            let scales = [(); 2].map(|()| [1.0, 1.0, 1e-9, 1e12, 1e-35, 1e55][rng.usize(..6)]);
            let (sizes, jitter) = ([rng.usize(1..9), rng.usize(1..9)], rng.f64().powi(20));
            let mut number = || {
                (f64::from(rng.i8(-2..=2)) + jitter * (1.0 + rng.f64())) * scales[rng.usize(..2)]
            };
            let mut point =
                || [(); 2].map(|()| Some(number()).filter(|x| x.abs() > 1e-42).unwrap_or(0.0));
            let [pattern, scene] = sizes.map(|len| (0..len).map(|_| point()).collect::<Vec<_>>());
            let track = Track::new(point().map(|x| (x * 50.0).into()), [point()[0], scales[0]]);
            let problem =
                Problem::new(&Input::new(&pattern, &scene, &Options::new()).unwrap(), variant);
            let mut assignment = Assignment::new(&problem);
            for term in problem.terms() {
                assignment.set(term, rng.u32(..=problem.layer(term).last_site()));
                let (estimate, piece) = (assignment.estimate(), assignment.piece());
                assert!(holds(estimate.bottom(), piece.bottom()), "{problem:?}");
                assert!(
                    holds(estimate.on(&track).bottom(), piece.on(&track).bottom()),
                    "{problem:?}"
                );
            }
        }
    }
}
