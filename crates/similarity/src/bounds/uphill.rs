//! The proof that a region holds no local minimum, although its costs are low.

use nalgebra::{Cholesky, Const, Matrix4, Vector4};
use smallvec::SmallVec;

use super::Shortlists;
use crate::bowl::Bowl;
use crate::pairing::Posed;
use crate::place::Step;
use crate::plane::{Complex, length};
use crate::problem::Problem;
use crate::region::Room;
use crate::sector::swing_towards;

/// How often to try again with the partners that spoilt a probe.
const ATTEMPTS: usize = 5;

/// How far away the probe is, in radii of the region.
const PROBE_RADII: f64 = 2.5;

/// Rounds of moving weight between two bowls of a mix.
const MIXING_ROUNDS: usize = 32;

/// Added to the unit diagonal of the curvature, so that it can be inverted along a level valley.
const DAMPING: f64 = 1e-6;

/// Coordinates of the free part of a step in which its motion is its squared length.
struct Frame {
    /// What each axis is multiplied by first: zero if it is not free.
    units: Vector4<f64>,
    factors: Cholesky<f64, Const<4>>,
}

impl Frame {
    fn new<const D: usize>(motion: &Bowl, room: &Room<D>) -> Option<Self> {
        let [turns, grows] = room.sector.freedoms();
        let shifts = |k: usize| k < D && room.shifts.min[k] < room.shifts.max[k];
        let Bowl { spread, weight, arms: Complex { re, im }, .. } = *motion;
        let curvature = Matrix4::from([
            [spread, 0.0, re, im],
            [0.0, spread, -im, re],
            [re, -im, weight, 0.0],
            [im, re, 0.0, weight],
        ]);
        let is_free = [grows, turns, shifts(0), shifts(1)];
        let units = Vector4::from_fn(|k, _| match curvature[(k, k)] {
            square if is_free[k] && square > 0.0 => square.sqrt().recip(),
            _ => 0.0,
        });
        let entry = |row, column| match row == column {
            true => 1.0 + DAMPING,
            false => curvature[(row, column)] * units[row] * units[column],
        };
        Some(Self { units, factors: Matrix4::from_fn(entry).cholesky()? })
    }

    /// Half the gradient of a bowl.
    fn slope(&self, bowl: &Bowl) -> Option<Vector4<f64>> {
        let slope = Vector4::new(bowl.torque.re, bowl.torque.im, bowl.pull.re, bowl.pull.im);
        self.factors.l_dirty().solve_lower_triangular(&slope.component_mul(&self.units))
    }

    fn step(&self, vector: &Vector4<f64>) -> Option<Step> {
        let step = self.factors.l_dirty().tr_solve_lower_triangular(vector)?;
        let [a, b, x, y] = step.component_mul(&self.units).into();
        Some(Step { turn: Complex::new(a, b), shift: Complex::new(x, y) })
    }
}

/// A known bowl, its slope, and its share in the mix.
struct Known {
    bowl: Bowl,
    slope: Vector4<f64>,
    share: f64,
}

/// Mixes the bowls so that the mix rises least within `distance`, and returns its slope. Where the
/// bowls meet in a ridge, that points up the ridge.
fn mix(known: &mut [Known], distance: f64) -> Vector4<f64> {
    let slope_of =
        |known: &[Known]| known.iter().map(|one| one.slope * one.share).sum::<Vector4<f64>>();
    for _ in 0..MIXING_ROUNDS {
        let slope = slope_of(known);
        let stride = distance / slope.norm();
        let height =
            |one: &Known| one.bowl.at(&Step::default()) + 2.0 * stride * one.slope.dot(&slope);
        let order = |a: &usize, b: &usize| height(&known[*a]).total_cmp(&height(&known[*b]));
        let from = (0..known.len()).filter(|&one| known[one].share > 0.0).max_by(order);
        let (Some(from), Some(to)) = (from, (0..known.len()).min_by(order)) else { break };
        let gain = height(&known[from]) - height(&known[to]);
        if gain.is_nan() || gain <= 0.0 {
            break;
        }
        let best = gain / (2.0 * stride * (known[from].slope - known[to].slope).norm_squared());
        let moved = best.min(known[from].share);
        known[from].share -= moved;
        known[to].share += moved;
    }
    slope_of(known)
}

/// Whether the room is shown to hold no minimum that is stationary along all its sides. `matching`
/// is the cost of any valid partners.
///
/// Why: partners that are best at such a minimum x have no slope there, so for every p that differs
/// only along those sides, `F(p) ≤ F(x) + Q(p − x)`. And F(x) is at most any mix of known bowls. With
/// the mix in its place the right side is convex in x, so it is largest at a corner. A p that costs
/// more refutes every x. The terms that are not listed stay unpaired on both sides.
///
/// At a known scale the partners may have a slope in the scale, of at most `2·√(F·Σ|v|²)`. On the
/// circle, p is half its squared distance from x off the tangent.
pub(crate) fn rules_out_minima<const D: usize>(
    problem: &Problem<D>,
    room: &Room<D>,
    lists: &Shortlists,
    matching: &Bowl,
) -> bool {
    let posed = Posed::new(problem, &room.pose, lists.terms());
    let (motion, corners) = (Bowl::of_motion(posed.arms.iter().copied()), room.corners());
    let unpaired = Bowl::constant(problem.unpaired_cost(lists.unpaired));
    let radius = corners.iter().map(|corner| motion.curve(corner)).fold(0.0, f64::max).sqrt();
    let is_on_circle = room.sector.freedoms() == [true, false];
    let Some(frame) = Frame::new(&motion, room) else { return false };
    let mut known = SmallVec::<[Known; ATTEMPTS]>::new();
    let mut bowl = *matching;
    for _ in 0..ATTEMPTS {
        let Some(slope) = frame.slope(&bowl) else { break };
        known.push(Known { bowl, slope, share: f64::from(known.is_empty()) });
        let slope = mix(&mut known, PROBE_RADII * radius);
        let target =
            slope.try_normalize(0.0).and_then(|up| frame.step(&(up * PROBE_RADII * radius)));
        let Some(mut target) = target else { break };
        if is_on_circle {
            target.turn = swing_towards(target.turn + 1.0);
        }
        let mixed =
            |corner: &Step| known.iter().map(|one| one.share * one.bowl.at(corner)).sum::<f64>();
        let highest = corners.iter().map(mixed).fold(0.0, f64::max);
        let paired = (highest * (1.0 + problem.rounding()) - unpaired.fixed).max(0.0);
        let bend = if is_on_circle { paired.sqrt() * motion.spread.sqrt() } else { 0.0 };
        let allowed = |corner: &Step| {
            let way = target.minus(corner);
            mixed(corner) + motion.curve(&way) + bend * way.turn.norm_sqr()
        };
        let (turn, shift) = room.reach().lengths();
        let sag = motion.sag((turn + length(target.turn), shift + length(target.shift)));
        let allowed = corners.iter().map(allowed).fold(0.0, f64::max);
        let allowed = allowed + 4.0 * problem.rounding() * (allowed + sag);
        if !allowed.is_finite() || known.iter().any(|one| one.bowl.at(&target) <= allowed) {
            break;
        }
        let probe = posed.pair(&target, problem.partners, f64::INFINITY);
        if unpaired.fixed + probe.least > allowed {
            return true;
        }
        bowl = posed.bowl(&probe.partners) + unpaired;
    }
    false
}
