//! Bounds a whole basin by its one matching, where a screen has left many, as on a lattice.
//!
//! Why it is a bound: take any K pairs, one for each term, that cost H at their apex, and let no
//! other scene point be nearer than c to a partner. A term that is d from its partner is at least
//! c − d from any other point. Go the distance ρ from the apex, and let T be the threshold.
//!
//! - Let s be `(√T + √H)/√K` or more. From s to c − s, a term whose pair is e long at the apex is at
//!   least s − e from every point. If s is within the cap, the cost is then at least `(s·√K − √H)² ≥ T`.
//! - Up to s, let b be the lesser of c/2 and the cap, and above both s and the longest pair, so that
//!   d < 2b. The pairs cost `H + K·ρ²`, and a term pays less than its pair by at most
//!   `d² − (2b − d)² = 4b·(d − b)`, and only if d is past b. Only the n terms with e ≥ b − s get there,
//!   and only at a ρ past r, which is b less the longest pair. So they gain at most `4b·n·(ρ − r)`. As
//!   `K·ρ² ≥ 4K·r·(ρ − r)`, the cost stays at H or more if `b·n ≤ K·r`.
//!
//! A cap of √T or more changes no cost below T, and is ignored. Partners that are one to one cost no
//! less than the nearest. Backward terms would need the clearances of the pattern, and get no basins.

use rayon::prelude::*;
use shiftmatch_geometry::index::{Cuboid, Spot};

use super::field::{Block, Field};
use super::owners::Owners;
use super::{Job, Part};
use crate::paraboloid::Paraboloid;
use crate::problem::Sums;
use crate::shift_box::{ShiftBox, square};

/// Fewer basins than this are as quick to probe. Tests have few.
const FEWEST_BASINS: usize = if cfg!(test) { 1 } else { 32 };

/// Or this many times that, where probing needs no search for each term.
const SIEVE_GAIN: usize = 8;

/// So many are tried first, of which half must be bounded for the others to be tried.
const TRIALS: usize = 4;

/// Pairs that are longer than this many spacings at the threshold leave no room for the argument.
const LONGEST_PAIRS: f64 = 0.2;

/// A basin is given up at a partner whose clearance is only so many of those pairs.
const LEAST_CLEARANCE: f64 = 3.5;

/// So many terms lead from a pit to near the apex.
const GUIDES: usize = 6;

/// Fewer pits are not worth a thread.
const PITS_PER_TASK: usize = 128;

/// Far more than the relative rounding error of a length.
const MARGIN: f64 = 1e-9;

/// A ball of translations in which the cost is below the threshold only in the core.
#[derive(Clone, Copy, Debug)]
pub(super) struct Basin<const D: usize> {
    pub(super) apex: Spot<D>,
    pub(super) radius: f64,
    /// The radius of the core. The box around that lies within the ball.
    pub(super) core: f64,
    /// No cost in the ball is below both this and the threshold.
    pub(super) bound: f64,
    /// No two places of the scene are nearer than this, if one is a partner.
    clearance: f64,
}

/// Clears the cells of `field` that lie in basins, if there are many in its low `blocks`. Returns the
/// cores that get below the threshold, or `None` if the scene is too irregular.
pub(super) fn clear<const D: usize>(
    job: Job<D>,
    spacing: f64,
    field: &mut Field<D>,
    blocks: &[Block],
) -> Option<Vec<Part<D>>> {
    let Job { problem, shifts, request, threshold } = job;
    (!request.is_irregular).then_some(())?;
    let terms = problem.terms.len();
    let is_tight = threshold <= terms as f64 * (LONGEST_PAIRS * spacing).powi(2);
    let trials = blocks.iter().step_by(blocks.len().div_ceil(TRIALS).max(1));
    let fewest = if problem.is_sieved() { SIEVE_GAIN * FEWEST_BASINS } else { FEWEST_BASINS };
    let has_many = || {
        let pits: usize = trials.clone().map(|block| field.pits(block, threshold).len()).sum();
        pits > 0 && pits * blocks.len() >= fewest * trials.len()
    };
    if problem.sums != Sums::Forward || !is_tight || !has_many() {
        return Some(Vec::new());
    }
    let mut owners = Owners::new(problem.scene);
    let mut survey = Survey::new(job, &owners);
    let try_lowest = |block| survey.basin(&field.place(field.lowest_entry(block)));
    let found: Vec<_> = trials.clone().filter_map(try_lowest).collect();
    let clearance = found.iter().map(|basin| basin.clearance).reduce(f64::min);
    let clearance = clearance.filter(|_| 2 * found.len() >= trials.len())?;
    let pits: Vec<_> = blocks.iter().flat_map(|block| field.pits(block, threshold)).collect();
    owners.map(&shifts.sweep(&problem.pattern.bounds()), clearance, pits.len() * terms);
    let basin = |survey: &mut Survey<D>, &pit: &[usize; 3]| {
        (!problem.monitor.should_stop()).then(|| survey.basin(&field.place(pit)))?
    };
    let basins: Vec<_> = (pits.par_iter().with_min_len(PITS_PER_TASK))
        .map_init(|| Survey::new(job, &owners), basin)
        .collect();
    let mut cores = Vec::new();
    for (pit, basin) in pits.into_iter().zip(basins) {
        // Several pits may lead to one basin.
        let Some(basin) = basin.filter(|_| !field.is_cleared(pit)) else { continue };
        field.clear(&basin.apex, basin.radius);
        if basin.bound < threshold {
            cores.extend(basin.core_in(shifts));
        }
    }
    Some(cores)
}

impl<const D: usize> Basin<D> {
    /// What `shifts` has of the box around the core.
    fn core_in(&self, shifts: &ShiftBox<D>) -> Option<Part<D>> {
        let core = Cuboid::at([0.0; D]).grown(self.core);
        let meets = !core.intersection(&shifts.seen_from(&self.apex)).is_empty();
        meets.then(|| Part {
            shifts: shifts.part(&self.apex, &core),
            bound: self.bound,
            next: None,
        })
    }
}

/// Finds basins, one after the other.
pub(super) struct Survey<'a, const D: usize> {
    job: Job<'a, D>,
    owners: &'a Owners<'a, D>,
    /// A clearance up to which there is no point in going on.
    crowded: f64,
    /// The squared length of each pair.
    squares: Vec<f64>,
}

impl<'a, const D: usize> Survey<'a, D> {
    pub(super) fn new(job: Job<'a, D>, owners: &'a Owners<'a, D>) -> Self {
        let crowded = LEAST_CLEARANCE * (job.threshold / job.problem.terms.len() as f64).sqrt();
        Self { job, owners, crowded, squares: Vec::new() }
    }

    /// The basin that `start` is in, if the argument holds for it.
    pub(super) fn basin(&mut self, start: &Spot<D>) -> Option<Basin<D>> {
        let Job { problem, threshold, .. } = self.job;
        let at = start.moved(&self.pair(start, GUIDES, f64::INFINITY)?.0.apex());
        let cap = if problem.limit < threshold { problem.limit.sqrt() } else { f64::INFINITY };
        let (pairs, clearance) = self.pair(&at, problem.terms.len(), cap)?;
        let (count, drift) = (pairs.curvature, pairs.apex());
        // The lengths were measured at `at`, which is this far from the apex.
        let slack = square(&drift).sqrt() + MARGIN * clearance;
        let core = (1.0 + MARGIN) * (threshold.sqrt() + pairs.value.sqrt()) / count.sqrt();
        let (rim, radius) = ((0.5 * clearance).min(cap), (1.0 - MARGIN) * clearance - core);
        let longest = self.squares.iter().fold(0.0, |longest, &x| x.max(longest)).sqrt() + slack;
        let short = (rim - core - slack).max(0.0).powi(2);
        let crossing = self.squares.iter().filter(|&&square| square >= short).count() as f64;
        let holds = core < (1.0 - MARGIN) * rim
            && core * (D as f64).sqrt() < (1.0 - MARGIN) * radius
            && rim * crossing <= count * (rim - longest);
        // The pairs were added one by one, not in runs.
        let bound = pairs.at(&drift) - (problem.rounding() + count * f64::EPSILON) * pairs.value;
        holds.then(|| Basin { apex: at.moved(&drift), radius, core, bound, clearance })
    }

    /// Gives the first `count` terms a scene point near them at the translation `at`. Returns the cost
    /// of those pairs around there, and their least clearance; unless that is of no use, or a pair is
    /// longer than the `cap`.
    fn pair(&mut self, at: &Spot<D>, count: usize, cap: f64) -> Option<(Paraboloid<D>, f64)> {
        let (mut pairs, mut clearance) = (Paraboloid::constant(0.0), f64::INFINITY);
        self.squares.clear();
        for point in self.job.problem.pattern.points().iter().take(count) {
            let spot = at.plus(point);
            let owner = self.owners.near(&spot).filter(|owner| owner.clearance > self.crowded)?;
            let pair = Paraboloid::of_pair(spot.offset_from(&owner.point));
            (pair.value < cap * cap).then_some(())?;
            self.squares.push(pair.value);
            pairs = pairs.plus(&pair);
            clearance = if owner.clearance < clearance { owner.clearance } else { clearance };
        }
        clearance.is_finite().then_some((pairs, clearance))
    }
}
