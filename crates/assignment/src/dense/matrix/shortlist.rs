//! The few columns of a row that a search is likely to need.

use pulp::Arch;

/// The columns are dealt into this many groups, and a shortlist holds those that beat the best of
/// half the groups. That is about 44 columns, found without sorting the row.
const GROUPS: usize = 64;

/// The most columns in a shortlist, which matters if the cheap ones all fall in a few groups.
const MAX_LENGTH: usize = 2 * GROUPS;

/// The columns of least net cost, which is the cost less the column's dual.
#[derive(Clone)]
pub(super) struct Shortlist {
    /// Each column with its cost, which saves fetching that from the matrix.
    pub(super) entries: Vec<(usize, f64)>,
    /// No other column has a lower net cost. That stays true for as long as no dual rises.
    pub(super) bound: f64,
}

impl Shortlist {
    pub(super) fn new(arch: Arch, costs: &[f64], duals: &[f64]) -> Self {
        let mut list = arch.dispatch(
            #[inline(always)]
            || Self::below(median_of_minima(costs, duals), costs, duals),
        );
        if list.entries.len() > MAX_LENGTH {
            let net = |&(column, cost): &(usize, f64)| cost - duals[column];
            let order = |a: &_, b: &_| net(a).total_cmp(&net(b));
            list.bound = net(list.entries.select_nth_unstable_by(MAX_LENGTH, order).1);
            list.entries.truncate(MAX_LENGTH);
            list.entries.shrink_to_fit();
        }
        list
    }

    #[inline(always)]
    fn below(bound: f64, costs: &[f64], duals: &[f64]) -> Self {
        let mut entries = Vec::with_capacity(GROUPS.min(costs.len()));
        for (word, (costs, duals)) in costs.chunks(64).zip(duals.chunks(64)).enumerate() {
            // A mask of bits is made in vector instructions, and spares a branch for each column.
            let mut mask = 0_u64;
            for (bit, (cost, dual)) in costs.iter().zip(duals).enumerate() {
                mask |= u64::from(cost - dual < bound) << bit;
            }
            while mask != 0 {
                let bit = mask.trailing_zeros() as usize;
                entries.push((64 * word + bit, costs[bit]));
                mask &= mask - 1;
            }
        }
        Self { entries, bound }
    }
}

#[inline(always)]
fn median_of_minima(costs: &[f64], duals: &[f64]) -> f64 {
    let mut minima = [f64::INFINITY; GROUPS];
    for (costs, duals) in costs.chunks(GROUPS).zip(duals.chunks(GROUPS)) {
        for (least, (cost, dual)) in minima.iter_mut().zip(costs.iter().zip(duals)) {
            *least = if cost - dual < *least { cost - dual } else { *least };
        }
    }
    *minima.select_nth_unstable_by(GROUPS / 2, f64::total_cmp).1
}
