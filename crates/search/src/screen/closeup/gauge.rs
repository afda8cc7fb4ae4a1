//! A lower bound on the cost at any translation near one, from the points near each term.
//!
//! Why it is a bound: a term takes one of its listed points or, a distance ρ from where those were
//! listed, pays at least `(horizon − ρ)²` or the cap. If partners are one to one, all but one of the
//! terms that want the same point also pay their *regret*: what their second choice costs more.

use pulp::{Simd, WithSimd};

use super::nearby::{self, KEPT, Sheet, UNCONTESTED};
use crate::problem::Problem;
use crate::scan::LANES;
use crate::shift_box::{ShiftBox, square};

/// More than single precision loses on one term, in squared reaches, at offsets below half a reach.
const TERM_ERROR: f64 = 1e-5;

/// The table of claims has this many entries for each term, but stays in the cache.
const CLAIMS_PER_TERM: usize = 4;
const MOST_CLAIMS: usize = 1 << 13;

pub(super) struct Gauge<const D: usize> {
    arch: pulp::Arch,
    sheets: Vec<Sheet<D>>,
    reach: f64,
    error: f64,
    /// For each sheet, the choices of its terms at the last reading.
    choices: Vec<Choices>,
    /// Room for the slot and the bits of each regret.
    regretful: Vec<(u32, u32)>,
    /// By the low bits of a slot. Empty unless partners are one to one.
    claims: Vec<Claim>,
    readings: u32,
}

#[derive(Clone, Copy, Default)]
struct Choices {
    slots: [u32; LANES],
    regrets: [f32; LANES],
}

/// The greatest regret of a term that wants the point in a slot, at one reading.
#[derive(Clone, Copy, Default)]
struct Claim {
    reading: u32,
    slot: u32,
    /// Its bits. Regrets are not negative, so those are in their order.
    regret: u32,
}

impl<const D: usize> Gauge<D> {
    /// For the translations of a box, with terms that look as far as `reach` from its centre; unless the
    /// scene is too dense for that.
    pub(super) fn new(
        arch: pulp::Arch,
        problem: &Problem<D>,
        shifts: &ShiftBox<D>,
        reach: f64,
    ) -> Option<Self> {
        let (sheets, terms) = (nearby::sheets(arch, problem, shifts, reach)?, problem.terms.len());
        let claims = (CLAIMS_PER_TERM * terms).min(MOST_CLAIMS).next_power_of_two();
        Some(Self {
            arch,
            reach,
            error: TERM_ERROR * terms as f64 * reach * reach,
            choices: vec![Choices::default(); sheets.len()],
            claims: vec![Claim::default(); claims * usize::from(problem.objective.is_one_to_one())],
            regretful: vec![(0, 0); LANES * sheets.len()],
            sheets,
            readings: 0,
        })
    }

    /// How much too low a reading may be for its rounding.
    pub(super) fn error(&self) -> f64 {
        self.error
    }

    /// A bound on the cost at `offset` if the squared cap were `limit`. It takes no pains to get past
    /// `ceiling`.
    pub(super) fn read(&mut self, offset: [f64; D], limit: f64, ceiling: f64) -> f64 {
        let (unit, offset) = (self.reach * self.reach, offset.map(|x| x / self.reach));
        let (distance, limit) = (square(&offset).sqrt() as f32, (limit / unit).min(1.0) as f32);
        let (offset, sheets, choices) = (offset.map(|x| x as f32), &self.sheets, &mut self.choices);
        let nearest = self.arch.dispatch(Choice { sheets, offset, distance, limit, choices });
        let bound = unit * nearest - self.error;
        if self.claims.is_empty() || bound >= ceiling {
            bound
        } else {
            bound + unit * self.regrets()
        }
    }

    /// The regrets of the last choices, but for the greatest at each point. Where two slots share an
    /// entry of the table, some are left out.
    fn regrets(&mut self) -> f64 {
        self.readings += 1;
        // Most terms of a capped pattern have no regret, and which is not predictable.
        let mut len = 0;
        for choices in &self.choices {
            let room = &mut self.regretful[len..len + LANES];
            let mut kept = 0;
            for lane in 0..LANES {
                room[kept % LANES] = (choices.slots[lane], choices.regrets[lane].to_bits());
                kept += usize::from(choices.regrets[lane].to_bits() > 0);
            }
            len += kept;
        }
        let (mask, mut sum) = (self.claims.len() - 1, 0.0);
        for &(slot, regret) in &self.regretful[..len] {
            let claim = &mut self.claims[slot as usize & mask];
            let is_claimed = (claim.reading == self.readings) & (claim.slot == slot);
            let other = claim.regret * u32::from(is_claimed);
            *claim = Claim { reading: self.readings, slot, regret: regret.max(other) };
            sum += f64::from(f32::from_bits(regret.min(other)));
        }
        sum
    }
}

/// Lets each term choose at an `offset` that is `distance` long, and adds up what they pay.
struct Choice<'a, const D: usize> {
    sheets: &'a [Sheet<D>],
    offset: [f32; D],
    distance: f32,
    limit: f32,
    choices: &'a mut [Choices],
}

impl<const D: usize> WithSimd for Choice<'_, D> {
    type Output = f64;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> f64 {
        let (zero, uncontested) = (simd.splat_f32s(0.0), simd.splat_u32s(UNCONTESTED));
        let (mut sums, mut costs) = ([0.0; LANES], [0.0; LANES]);
        for (sheet, choices) in self.sheets.iter().zip(self.choices) {
            for vector in 0..LANES / S::F32_LANES {
                let horizon = S::as_simd_f32s(&sheet.horizon).0[vector];
                let gap =
                    simd.max_f32s(simd.sub_f32s(horizon, simd.splat_f32s(self.distance)), zero);
                let mut best = simd.min_f32s(simd.mul_f32s(gap, gap), simd.splat_f32s(self.limit));
                let (mut second, mut slot) = (best, uncontested);
                for rank in 0..KEPT {
                    let mut square = zero;
                    for k in 0..D {
                        let residual = S::as_simd_f32s(&sheet.residuals[rank][k]).0[vector];
                        let residual = simd.add_f32s(residual, simd.splat_f32s(self.offset[k]));
                        square = simd.add_f32s(square, simd.mul_f32s(residual, residual));
                    }
                    let own = S::as_simd_u32s(&sheet.slots[rank]).0[vector];
                    slot = simd.select_u32s(simd.less_than_f32s(square, best), own, slot);
                    second = simd.min_f32s(second, simd.max_f32s(best, square));
                    best = simd.min_f32s(best, square);
                }
                let is_free = simd.equal_u32s(slot, uncontested);
                let regret = simd.select_f32s(is_free, zero, simd.sub_f32s(second, best));
                S::as_mut_simd_f32s(&mut costs).0[vector] = best;
                S::as_mut_simd_u32s(&mut choices.slots).0[vector] = slot;
                S::as_mut_simd_f32s(&mut choices.regrets).0[vector] = regret;
            }
            for lane in 0..LANES {
                sums[lane] += f64::from(costs[lane]);
            }
        }
        sums.iter().sum()
    }
}
