//! The tentative distances of one search.

use pulp::{Arch, Simd, WithSimd};

/// Columns for which one least distance is kept, so that finding the nearest reads few of them.
const BLOCK: usize = 64;

/// The distance of a closed column. No comparison with it holds, so loops need no other test.
const CLOSED: f64 = f64::NAN;

pub(super) struct Distances {
    distances: Vec<f64>,
    sources: Vec<u64>,
    block_minima: Vec<f64>,
}

impl Distances {
    pub(super) fn new(columns: usize) -> Self {
        Self {
            distances: vec![f64::INFINITY; columns],
            sources: vec![0; columns],
            block_minima: vec![f64::INFINITY; columns.div_ceil(BLOCK)],
        }
    }

    pub(super) fn reset(&mut self) {
        self.distances.fill(f64::INFINITY);
        self.block_minima.fill(f64::INFINITY);
    }

    pub(super) fn offer(&mut self, row: usize, column: usize, distance: f64) {
        if distance < self.distances[column] {
            (self.distances[column], self.sources[column]) = (distance, row as u64);
            let minimum = &mut self.block_minima[column / BLOCK];
            *minimum = minimum.min(distance);
        }
    }

    /// Offers every column `offset + (cost − dual)`.
    pub(super) fn offer_all(
        &mut self,
        arch: Arch,
        row: usize,
        offset: f64,
        costs: &[f64],
        duals: &[f64],
    ) {
        arch.dispatch(WholeBlocks { row: row as u64, offset, costs, duals, to: self });
        for column in costs.len() / BLOCK * BLOCK..costs.len() {
            self.offer(row, column, offset + (costs[column] - duals[column]));
        }
    }

    /// The least distance of an open column, which is infinite if none has been reached.
    pub(super) fn least(&self) -> f64 {
        minimum(&self.block_minima)
    }

    /// The first open column at the `least` distance that `is_end`, or else the first.
    pub(super) fn nearest(&self, least: f64, is_end: impl Fn(usize) -> bool) -> Option<usize> {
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

    pub(super) fn close(&mut self, column: usize) -> Option<f64> {
        let distance = std::mem::replace(&mut self.distances[column], CLOSED);
        let block = column / BLOCK;
        if distance == self.block_minima[block] {
            let rest = &self.distances[block * BLOCK..];
            self.block_minima[block] = minimum(&rest[..rest.len().min(BLOCK)]);
        }
        distance.is_finite().then_some(distance)
    }

    pub(super) fn source(&self, column: usize) -> usize {
        self.sources[column] as usize
    }
}

/// The least value that is not NaN.
fn minimum(values: &[f64]) -> f64 {
    values.iter().fold(f64::INFINITY, |least, &value| if value < least { value } else { least })
}

/// [`Distances::offer_all`] for the blocks that are complete.
struct WholeBlocks<'a> {
    row: u64,
    offset: f64,
    costs: &'a [f64],
    duals: &'a [f64],
    to: &'a mut Distances,
}

impl WithSimd for WholeBlocks<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let (offset, row) = (simd.splat_f64s(self.offset), simd.splat_u64s(self.row));
        let (costs, duals) = (self.costs.as_chunks::<BLOCK>().0, self.duals.as_chunks::<BLOCK>().0);
        let distances = self.to.distances.as_chunks_mut::<BLOCK>().0;
        let sources = self.to.sources.as_chunks_mut::<BLOCK>().0;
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
            self.to.block_minima[block] = simd.reduce_min_f64s(minima);
        }
    }
}
