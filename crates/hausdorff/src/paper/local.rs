//! What the slab searches on the line and in the plane have in common.
//!
//! Let g(x) be the least cost among the translations with first component x. Both searches keep
//! this invariant: wherever g is least on the closed slab, it has a local minimum, and that is not
//! on the left border. A decision at x keeps it in one of two ways. If g(x) is above the lowest
//! value seen, which is at a border, it keeps the part with that border. Otherwise it keeps the
//! right part if g falls just after x, and the left part if not.

use std::convert::Infallible;

use shiftmatch_search::slab::{self, Slab};

use super::cost::Minimum;
use super::problem::Problem;

/// A minimum on the right border belongs to the slab, so no decision reports one as found.
pub(super) type Decision = slab::Decision<Infallible>;
pub(super) type Halt = slab::Halt<Infallible>;

/// A slab search that can be run again and again.
pub(super) trait Search {
    /// An exact local minimum that costs no more than g(`start`).
    fn minimum(&mut self, start: Option<f64>) -> Result<Minimum, Halt>;

    /// Whether g(`x`) is below the cost of `than`.
    fn is_lower_at(&mut self, x: f64, than: &Minimum) -> Result<bool, Halt>;

    /// The lowest translation that the latest run has seen.
    fn best_so_far(&mut self) -> Option<Minimum>;

    fn decisions(&self) -> u64;
}

/// Sets `slab` to hold every apex, and then looks near `start`.
pub(super) fn open_slab<X: PartialOrd + Clone>(
    slab: &mut Slab<'_, X>,
    problem: &Problem,
    start: Option<f64>,
    coordinate: impl Fn(f64) -> X,
    decide: &mut impl FnMut(&X) -> Decision,
) -> Result<(), Halt> {
    let ([low, high], margin) = (problem.reach(), problem.magnitude / 1024.0);
    slab.reset(coordinate(low - margin), coordinate(high + margin));
    let Some(start) = start else { return Ok(()) };
    // Moving a start into the reach only lowers its cost.
    slab.look_near(start.clamp(low, high), mean_gap(problem), coordinate, decide)
}

/// The mean gap in x between the points of both sets.
fn mean_gap(problem: &Problem) -> f64 {
    let ([low, high], layer) = (problem.reach(), &problem.layers[0]);
    (high - low) / (layer.sites.points.len() + layer.queries.points.len()) as f64
}

/// The width below which a basin owes its existence to the rounding of the input.
fn rounding_width(problem: &Problem) -> f64 {
    // An edge on the line moves with three coordinates. One in the plane also turns with them, and
    // the way down beyond it can be a narrow wedge.
    let ulps = if problem.dimension == 1 { 8.0 } else { 256.0 } * f64::EPSILON;
    let layer = &problem.layers[0];
    let origin =
        layer.sites.origin.iter().chain(&layer.queries.origin).map(|x| x.abs()).sum::<f64>();
    // Far from zero an ulp can rival the gaps between the points, and then it is data, not noise.
    ulps * problem.magnitude + (ulps * origin).min(mean_gap(problem) / 1e6)
}

/// The end of a slab search.
pub(super) struct Descent {
    /// `None` if the search was stopped before it had seen any translation.
    pub(super) minimum: Option<Minimum>,
    pub(super) complete: bool,
    pub(super) decisions: u64,
    pub(super) thin_slabs: u64,
}

/// Finds a local minimum. While the cost is lower within rounding error of it, steps across and
/// searches again from there. The cost falls each time, so this ends.
pub(super) fn descend(
    mut search: impl Search,
    problem: &Problem,
    mut start: Option<f64>,
) -> Descent {
    let width = rounding_width(problem);
    let (mut found, mut thin_slabs) = (None, 0);
    let mut run = || -> Result<(), Halt> {
        'search: loop {
            let minimum = &*found.insert(search.minimum(start)?);
            let x = minimum.bottom.component(0).to_f64();
            for beside in [x - width, x + width] {
                if search.is_lower_at(beside, minimum)? {
                    (start, thin_slabs) = (Some(beside), thin_slabs + 1);
                    continue 'search;
                }
            }
            return Ok(());
        }
    };
    let complete = run().is_ok();
    let unfinished = if complete { None } else { search.best_so_far() };
    let minimum =
        found.into_iter().chain(unfinished).min_by(|a, b| a.bottom.cost.cmp(&b.bottom.cost));
    Descent { minimum, complete, decisions: search.decisions(), thin_slabs }
}
