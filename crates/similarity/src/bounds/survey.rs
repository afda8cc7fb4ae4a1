//! The bound from nearest neighbours: a quadratic below each term, and the lowest point of their sum.

use shiftmatch_geometry::index::{Cuboid, Spot, Sweep};

use super::Shortlists;
use crate::Partners;
use crate::bowl::{Bowl, RUN};
use crate::plane::{Complex, ZERO, abs, array, complex, dot, squared_range};
use crate::problem::Problem;
use crate::region::Room;

/// What one pass over the terms shows about a region.
#[derive(Debug)]
pub(crate) struct Survey {
    /// No cost in the region is lower.
    pub(crate) bound: f64,
    /// Nowhere in the region above the cost.
    pub(super) floor: Bowl,
    /// The cost of the nearest neighbours at the middle.
    pub(crate) nearest: Bowl,
    /// Whether those are the nearest throughout, and the same terms are within the cap.
    pub(crate) is_uniform: bool,
    /// The rms length of the arms of the listed terms, before scaling.
    pub(crate) radius: f64,
    pub(crate) lists: Shortlists,
}

/// `weight·|residual + δ|² + level`, for a term that has moved by δ.
#[derive(Clone, Copy)]
struct Minorant {
    weight: f64,
    residual: Complex,
    level: f64,
}

impl Minorant {
    /// From a minorant of weight 1 of the squared distance, one of the lesser of that and `limit`,
    /// for δ within `±half`. Why: `min(x, limit)` is concave in x, so it is above its secant.
    #[inline]
    fn capped(self, half: Complex, limit: f64) -> Self {
        let (near, far) = squared_range(self.residual, half);
        if far + self.level <= limit {
            return self;
        }
        let least = (near + self.level).min(limit);
        let weight = if far > near { ((limit - least) / (far - near)).min(1.0) } else { 0.0 };
        Self { weight, level: weight * self.level + (1.0 - weight) * least, ..self }
    }

    fn at_middle(&self) -> f64 {
        self.weight * self.residual.norm_sqr() + self.level
    }
}

/// A minorant of the squared distance to the nearest of `slots`, given the `residual` to one.
///
/// Why: the squared distance to another differs from that by a linear function ℓ of δ. The nearest
/// is then at least the first plus the sum of all `min(0, ℓ)`, and each of those is above its secant.
fn below_several<const D: usize>(
    problem: &Problem<D>,
    spot: &Spot<D>,
    half: Complex,
    slots: &[u32],
    residual: Complex,
) -> Minorant {
    let (own, mut tilt, mut loss, mut size) = (residual.norm_sqr(), ZERO, 0.0, 0.0);
    for &slot in slots {
        let other = complex(spot.offset_from(&problem.scene.points()[slot as usize]));
        let swing = 2.0 * dot(half, abs(other - residual));
        let deepest = swing - (other.norm_sqr() - own);
        size += other.norm_sqr() + swing;
        if deepest > 0.0 {
            tilt += (other - residual) * (0.5 * deepest / swing);
            loss += 0.5 * deepest;
        }
    }
    let (residual, offset) = (residual + tilt, dot(tilt, tilt + residual * 2.0));
    let margin = problem.rounding() * (size + residual.norm_sqr() + half.norm_sqr());
    Minorant { weight: 1.0, residual, level: -offset - loss - margin }
}

/// The same for a term with too many neighbours to list, and none if the box is still wide.
///
/// Why: the squared distance to the nearest point less that to any one point is concave in δ, so it
/// is lowest at a corner.
fn below_crowd<const D: usize>(
    problem: &Problem<D>,
    spot: &Spot<D>,
    half: Complex,
    gap: f64,
) -> Option<Minorant> {
    if gap <= half.norm_sqr() {
        return None;
    }
    let nearest = |spot: &Spot<D>| problem.scene.nearest(spot, f64::INFINITY);
    let partner = &problem.scene.points()[nearest(spot)?.slot as usize];
    let sweep = Cuboid::<D> { min: array(-half), max: array(half) };
    let mut level = 0.0f64;
    for corner in (0..1 << D).map(|bits| spot.plus(&sweep.corner(bits))) {
        let own = corner.squared_distance(partner) * (1.0 + problem.rounding());
        level = level.min(nearest(&corner)?.squared_distance - own);
    }
    Some(Minorant { weight: 1.0, residual: complex(spot.offset_from(partner)), level })
}

/// The sums over some terms.
#[derive(Default)]
struct Tally {
    /// Of the least cost of each, anywhere in the region.
    gaps: f64,
    floor: Bowl,
    nearest: Bowl,
    spread: f64,
}

/// Bounds the terms that `known` lists for a region around `room`, which is seen from its middle.
/// Returns `None` once the bound reaches `threshold`.
pub(crate) fn survey<const D: usize>(
    problem: &Problem<D>,
    room: &Room<D>,
    known: &Shortlists,
    threshold: f64,
) -> Option<Survey> {
    let (scene, limit, reach) = (problem.scene, problem.limit, room.reach());
    let enough = threshold / (1.0 - problem.rounding());
    let (mut lists, mut crowded) = (known.successor(), Vec::new());
    let (mut is_uniform, mut swept) = (true, Cuboid::<D>::EMPTY);
    let mut all = Tally { gaps: problem.unpaired_cost(known.unpaired), ..Tally::default() };
    for first in (0..known.len()).step_by(RUN) {
        let mut run = Tally::default();
        for (term, among) in (first..known.len().min(first + RUN)).map(|row| known.row(row)) {
            let (spot, arm) = room.pose.put(&problem.arms[term]);
            let (half, start) = (reach.of(arm), lists.slots.len());
            let sweep = Sweep { centre: spot, half: array(half) };
            let gap = scene.shortlist(&sweep, limit, among, &mut lists.slots);
            run.gaps += gap;
            if all.gaps + run.gaps >= enough {
                return None;
            }
            if gap >= limit {
                lists.unpaired += 1;
                continue;
            }
            lists.close(term);
            run.spread += arm.norm_sqr();
            let offset = spot.minus(&room.pose.place.at);
            swept = swept.union(&Cuboid {
                min: array(complex(offset) - half),
                max: array(complex(offset) + half),
            });
            let slots = &lists.slots[start..];
            let residuals =
                slots.iter().map(|&slot| complex(spot.offset_from(&scene.points()[slot as usize])));
            let nearest = residuals.reduce(|a, b| if b.norm_sqr() < a.norm_sqr() { b } else { a });
            match nearest {
                Some(residual) if residual.norm_sqr() < limit => {
                    run.nearest.add_term(1.0, arm, residual)
                }
                Some(_) => run.nearest.fixed += limit,
                None => crowded.push((spot, arm)),
            }
            let uncapped = match (nearest, slots.len()) {
                (Some(residual), 1) => Some(Minorant { weight: 1.0, residual, level: 0.0 }),
                (Some(residual), _) => Some(below_several(problem, &spot, half, slots, residual)),
                (None, _) => below_crowd(problem, &spot, half, gap),
            };
            let minorant = uncapped.map(|minorant| minorant.capped(half, limit));
            is_uniform &=
                slots.len() == 1 && minorant.is_some_and(|minorant| minorant.weight == 1.0);
            match minorant.filter(|minorant| slots.len() == 1 || minorant.at_middle() > gap) {
                Some(Minorant { weight, residual, level }) => {
                    run.floor.add_term(weight, arm, residual);
                    run.floor.fixed += level;
                }
                None => run.floor.fixed += gap,
            }
        }
        all = Tally {
            gaps: all.gaps + run.gaps,
            floor: all.floor + run.floor,
            nearest: all.nearest + run.nearest,
            spread: all.spread + run.spread,
        };
    }
    let unpaired = Bowl::constant(problem.unpaired_cost(lists.unpaired));
    let floor = all.floor + unpaired;
    let sums = all.gaps.max(unseated_cost(problem, room, &swept, &lists));
    let bound = floor.bound(room, problem.rounding()).max(sums * (1.0 - problem.rounding()));
    (bound < threshold).then(|| Survey {
        bound,
        floor,
        nearest: all.nearest + unpaired + nearest_to(problem, &crowded),
        is_uniform,
        radius: (all.spread / lists.len().max(1) as f64).sqrt() / room.pose.place.scale,
        lists,
    })
}

/// The cost of the nearest neighbours of some spots with their turned arms.
fn nearest_to<const D: usize>(problem: &Problem<D>, terms: &[(Spot<D>, Complex)]) -> Bowl {
    Bowl::sum(terms.iter(), |bowl, (spot, arm)| match problem.scene.nearest(spot, problem.limit) {
        Some(hit) => {
            let partner = &problem.scene.points()[hit.slot as usize];
            bowl.add_term(1.0, *arm, complex(spot.offset_from(partner)));
        }
        None => bowl.fixed += problem.limit,
    })
}

/// One to one, there are no more pairs than scene points within the cap of the box that the listed
/// terms have `swept` around the pivot. This rules out a pattern that has shrunk onto a few points.
fn unseated_cost<const D: usize>(
    problem: &Problem<D>,
    room: &Room<D>,
    swept: &Cuboid<D>,
    lists: &Shortlists,
) -> f64 {
    let Some(cap) = problem.input.cap.filter(|_| problem.partners == Partners::OneToOne) else {
        return 0.0;
    };
    if swept.is_empty() {
        return 0.0;
    }
    let size = shiftmatch_geometry::magnitude(swept.min.iter().chain(&swept.max)).max(cap);
    let at = room.pose.place.at;
    let near = shiftmatch_search::engine::ShiftBox { min: at, max: at }
        .sweep(&swept.grown(cap + problem.rounding() * size));
    let seats = problem.scene.census(&near).count;
    problem.unpaired_cost(lists.unpaired + lists.len().saturating_sub(seats))
}
