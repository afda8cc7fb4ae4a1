//! The few columns of a row that a search is likely to need.

use pulp::Arch;

/// The most columns in a shortlist.
const LENGTH: usize = 32;

/// Columns that are passed over together when none of them makes the list.
const STRIDE: usize = 16;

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
        let mut best = Best { nets: Vec::with_capacity(3 * LENGTH + STRIDE), bound: f64::INFINITY };
        let (strides, rest) = costs.as_chunks::<STRIDE>();
        arch.dispatch(
            #[inline(always)]
            || {
                for (stride, (costs, duals)) in
                    strides.iter().zip(duals.as_chunks::<STRIDE>().0).enumerate()
                {
                    let is_below = |at: usize| costs[at] - duals[at] < best.bound;
                    if (0..STRIDE).fold(false, |any, at| any | is_below(at)) {
                        best.consider(stride * STRIDE, costs, duals);
                    }
                }
            },
        );
        let done = costs.len() - rest.len();
        best.consider(done, rest, &duals[done..]);
        best.keep_best();
        let entries = best.nets.iter().map(|&(_, column)| (column, costs[column])).collect();
        Self { entries, bound: best.bound }
    }
}

/// The net costs below `bound` so far, with their columns.
struct Best {
    nets: Vec<(f64, usize)>,
    bound: f64,
}

impl Best {
    fn consider(&mut self, first_column: usize, costs: &[f64], duals: &[f64]) {
        let nets = costs.iter().zip(duals).map(|(cost, dual)| cost - dual).zip(first_column..);
        self.nets.extend(nets.filter(|&(net, _)| net < self.bound));
        if self.nets.len() >= 3 * LENGTH {
            self.keep_best();
        }
    }

    fn keep_best(&mut self) {
        if self.nets.len() > LENGTH {
            let order =
                |a: &(f64, usize), b: &(f64, usize)| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1));
            self.bound = self.nets.select_nth_unstable_by(LENGTH, order).1.0;
            self.nets.truncate(LENGTH);
        }
    }
}
