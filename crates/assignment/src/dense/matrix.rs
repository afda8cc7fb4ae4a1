//! The inner loop for a matrix of `f64`, in vector instructions chosen at run time.
//!
//! Each lane does the same two roundings as the plain loop, and a minimum does not depend on the
//! order it is taken in, so every instruction set gives the same bits.

use pulp::{Arch, Simd, WithSimd};

use super::frontier::{Frontier, SPARE};
use super::{Cost, Error};

/// Columns for which one least distance is kept, so that finding the nearest reads few of them.
const BLOCK: usize = 64;

/// The distance of a closed column. No comparison with it holds, so the loop needs no other test.
const CLOSED: f64 = f64::NAN;

pub(super) struct MatrixFrontier<'a> {
    arch: Arch,
    costs: &'a [f64],
    /// The costs of [`SPARE`], made when first needed.
    zeros: Vec<f64>,
    distances: Vec<f64>,
    sources: Vec<u64>,
    block_minima: Vec<f64>,
}

impl<'a> MatrixFrontier<'a> {
    pub(super) fn new(rows: usize, columns: usize, costs: &'a [f64]) -> Result<Self, Error> {
        if rows.checked_mul(columns) != Some(costs.len()) {
            return Err(Error::MatrixSize { rows, columns, found: costs.len() });
        }
        Ok(Self {
            arch: Arch::new(),
            costs,
            zeros: Vec::new(),
            distances: vec![f64::INFINITY; columns],
            sources: vec![0; columns],
            block_minima: vec![f64::INFINITY; columns.div_ceil(BLOCK)],
        })
    }

    fn row(&self, row: usize) -> &'a [f64] {
        let columns = self.distances.len();
        &self.costs[row * columns..][..columns]
    }

    fn nearest(&self, least: f64, is_end: impl Fn(usize) -> bool) -> Option<usize> {
        let blocks = self.block_minima.iter().zip(self.distances.chunks(BLOCK)).enumerate();
        let mut first = None;
        for (block, (_, distances)) in blocks.filter(|(_, (minimum, _))| **minimum == least) {
            for (column, _) in (block * BLOCK..).zip(distances).filter(|(_, d)| **d == least) {
                if is_end(column) {
                    return Some(column);
                }
                first.get_or_insert(column);
            }
        }
        first
    }
}

#[inline(always)]
fn is_entry(cost: f64) -> bool {
    cost.is_valid() | (cost == f64::INFINITY)
}

impl Frontier<f64> for MatrixFrontier<'_> {
    #[inline]
    fn cost(&mut self, row: usize, column: usize) -> Result<Option<f64>, Error> {
        let cost = self.row(row)[column];
        if !is_entry(cost) {
            return Err(Error::InvalidCost { row, column });
        }
        Ok((cost != f64::INFINITY).then_some(cost))
    }

    fn begin(&mut self, row: usize) -> Result<(), Error> {
        self.distances.fill(f64::INFINITY);
        // Every row begins a search before another search reads it. Checking it here and not up
        // front fetches it from memory once instead of twice.
        let costs = self.row(row);
        let all_valid = self.arch.dispatch(
            #[inline(always)]
            || costs.iter().fold(true, |valid, &cost| valid & is_entry(cost)),
        );
        if !all_valid {
            (0..costs.len()).try_for_each(|column| self.cost(row, column).map(drop))?;
        }
        Ok(())
    }

    fn advance(
        &mut self,
        row: usize,
        offset: &f64,
        duals: &[f64],
        is_end: impl Fn(usize) -> bool,
    ) -> Result<Option<usize>, Error> {
        let costs = if row == SPARE {
            self.zeros.resize(duals.len(), 0.0);
            &self.zeros
        } else {
            self.row(row)
        };
        let least = self.arch.dispatch(Relaxation {
            row: row as u64,
            offset: *offset,
            costs,
            duals,
            distances: &mut self.distances,
            sources: &mut self.sources,
            block_minima: &mut self.block_minima,
        });
        Ok(if least < f64::INFINITY { self.nearest(least, is_end) } else { None })
    }

    fn close(&mut self, column: usize) -> Option<f64> {
        Some(std::mem::replace(&mut self.distances[column], CLOSED)).filter(|d| d.is_finite())
    }

    fn source(&self, column: usize) -> usize {
        self.sources[column] as usize
    }
}

/// One pass over a row, which yields the least distance of an open column.
struct Relaxation<'a> {
    row: u64,
    offset: f64,
    costs: &'a [f64],
    duals: &'a [f64],
    distances: &'a mut [f64],
    sources: &'a mut [u64],
    block_minima: &'a mut [f64],
}

impl WithSimd for Relaxation<'_> {
    type Output = f64;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> f64 {
        let (offset, row) = (simd.splat_f64s(self.offset), simd.splat_u64s(self.row));
        let (costs, last_costs) = self.costs.as_chunks::<BLOCK>();
        let (duals, last_duals) = self.duals.as_chunks::<BLOCK>();
        let (distances, last_distances) = self.distances.as_chunks_mut::<BLOCK>();
        let (sources, last_sources) = self.sources.as_chunks_mut::<BLOCK>();
        let mut least = f64::INFINITY;
        for block in 0..costs.len() {
            let (costs, duals) =
                (S::as_simd_f64s(&costs[block]).0, S::as_simd_f64s(&duals[block]).0);
            let distances = S::as_mut_simd_f64s(&mut distances[block]).0;
            let sources = S::as_mut_simd_u64s(&mut sources[block]).0;
            let mut minima = simd.splat_f64s(f64::INFINITY);
            for at in 0..costs.len() {
                let offer = simd.add_f64s(offset, simd.sub_f64s(costs[at], duals[at]));
                let is_nearer = simd.less_than_f64s(offer, distances[at]);
                let distance = simd.select_f64s(is_nearer, offer, distances[at]);
                distances[at] = distance;
                sources[at] = simd.select_u64s(is_nearer, row, sources[at]);
                minima = simd.select_f64s(simd.less_than_f64s(distance, minima), distance, minima);
            }
            self.block_minima[block] = simd.reduce_min_f64s(minima);
            least = least.min(self.block_minima[block]);
        }
        let mut minimum = f64::INFINITY;
        for at in 0..last_costs.len() {
            let offer = self.offset + (last_costs[at] - last_duals[at]);
            if offer < last_distances[at] {
                (last_distances[at], last_sources[at]) = (offer, self.row);
            }
            minimum = minimum.min(last_distances[at]);
        }
        if let Some(last) = self.block_minima.get_mut(costs.len()) {
            *last = minimum;
        }
        least.min(minimum)
    }
}

#[cfg(test)]
mod tests {
    use super::super::solver::Solver;
    use super::*;

    #[test]
    fn the_instruction_set_does_not_change_the_answer() {
        let mut rng = fastrand::Rng::with_seed(1);
        for (rows, columns) in [(70, 70), (100, 128), (30, 333)] {
            let costs: Vec<_> =
                (0..rows * columns).map(|_| f64::from(rng.u8(..50)) / 7.0).collect();
            let [plain, vector] = [Arch::Scalar, Arch::new()].map(|arch| {
                let frontier = MatrixFrontier::new(rows, columns, &costs).unwrap();
                Solver::cold(rows, columns, MatrixFrontier { arch, ..frontier }).finish().unwrap()
            });
            assert_eq!(plain, vector);
        }
    }
}
