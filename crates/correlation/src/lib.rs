//! The exact cyclic correlation of two images of integers, by FFT.
//!
//! ```
//! use shiftmatch_correlation::{Torus, Workspace};
//!
//! let torus = Torus::new([4, 1, 1]);
//! let fixed = torus.spectrum(&[0u8, 0, 5, 1]);
//! let mut moving = vec![2, 1, 0, 0];
//! assert!(torus.correlate(&fixed, &mut moving, &mut Workspace::default()));
//! assert_eq!(moving, [0, 5, 11, 2]);
//! ```
//!
//! Why it is exact: a computed transform differs from the true one by at most η of its 2-norm, where
//! η grows by `LEVEL_ERROR` for each doubling of the size. Let a be the fixed image and b the moving
//! one. By Cauchy–Schwarz, each forward transform puts at most `η·|a|₂·|b|₂` into an entry of the
//! result. The product and the way back add at most η of the result's 2-norm, which is at most
//! `|a|₂·|b|₁`. While `3·η·|a|₂·|b|₁` is below one half, rounding gives the true integers, whichever
//! instructions and threads did the work.
//!
//! This is plumbing for the searches of shiftmatch, and may change in any release. It is a crate of
//! its own so that the FFT's many generic kernels are compiled once.

use std::fmt;
use std::sync::Arc;

use rayon::prelude::*;
use realfft::{ComplexToReal, RealFftPlanner, RealToComplex};
use rustfft::num_complex::Complex64;
use rustfft::{Fft, FftPlanner};

/// Planning the transform of a row this long is worth a thread.
const LONG_ROW: usize = 1 << 13;

/// The relative error of one level of butterflies. The usual analysis of radix 2 gives 3.4 ε with
/// twiddles that are right to the last place. The rest allows for radices 3 and 5 and worse twiddles.
const LEVEL_ERROR: f64 = 8.0 * f64::EPSILON;

/// Levels to allow for the product, the scaling and the unpacking of real rows.
const EXTRA_LEVELS: u32 = 4;

/// So many columns are transformed together: two cache lines of each row.
const STRIP: usize = 8;

/// Fewer entries than this are not worth handing to another thread.
const TASK_ENTRIES: usize = 1 << 14;

/// The most tasks among which the columns are shared.
const MOST_SLABS: usize = 64;

/// The plans of a complex transform, forward and back.
type BothWays = [Arc<dyn Fft<f64>>; 2];

/// The plans for images of one shape, which wrap around on every axis.
///
/// An image is a slice whose first coordinate runs fastest. Large ones use the threads of the
/// current pool. No lock is held, so a torus may be shared by parallel tasks.
pub struct Torus {
    shape: [usize; 3],
    rows_forward: Arc<dyn RealToComplex<f64>>,
    rows_back: Arc<dyn ComplexToReal<f64>>,
    /// Along the second and the third axis.
    columns: [BothWays; 2],
}

/// The transform of a fixed image, against which any number of others can be correlated.
#[derive(Debug)]
pub struct Spectrum {
    values: Vec<Complex64>,
    norm: f64,
    largest: f64,
}

/// Memory that one correlation leaves to the next.
#[derive(Debug, Default)]
pub struct Workspace(Vec<Complex64>);

impl Torus {
    /// The smallest quick shape that is at least `least`. An axis that is not in use has 1.
    pub fn shape_for(least: [usize; 3]) -> [usize; 3] {
        [2 * quick_length(least[0].div_ceil(2)), quick_length(least[1]), quick_length(least[2])]
    }

    /// The limit on the 2-norm of a fixed image times the sum of a moving one, for `len` entries.
    pub fn capacity(len: usize) -> f64 {
        let levels = len.next_power_of_two().ilog2() + EXTRA_LEVELS;
        0.49 / (3.0 * LEVEL_ERROR * f64::from(levels))
    }

    /// A torus of the [shape for](Self::shape_for) `least`.
    pub fn new(least: [usize; 3]) -> Self {
        let shape = Self::shape_for(least);
        let forward = || RealFftPlanner::new().plan_fft_forward(shape[0]);
        let back = || RealFftPlanner::new().plan_fft_inverse(shape[0]);
        let (rows_forward, rows_back) =
            if shape[0] < LONG_ROW { (forward(), back()) } else { rayon::join(forward, back) };
        let mut complex = FftPlanner::new();
        Self {
            shape,
            rows_forward,
            rows_back,
            columns: [shape[1], shape[2]]
                .map(|len| [complex.plan_fft_forward(len), complex.plan_fft_inverse(len)]),
        }
    }

    /// The number of entries along each axis.
    pub fn shape(&self) -> [usize; 3] {
        self.shape
    }

    /// The number of entries of an image.
    pub fn entries(&self) -> usize {
        self.shape.iter().product()
    }

    /// Transforms a fixed image of unsigned integers.
    pub fn spectrum<T: Copy + Sync + Into<u32>>(&self, image: &[T]) -> Spectrum {
        let mut values = Vec::new();
        self.transform_layers(image, &mut values);
        if let Some((width, [forward, _])) = self.last_axis() {
            by_strips(&mut values, width, |_, lines, scratch| run(forward, lines, scratch));
        }
        let (squares, largest) = image.iter().fold((0, 0), |(squares, largest), &value| {
            let value: u32 = value.into();
            (squares + u128::from(u64::from(value).pow(2)), value.max(largest))
        });
        Spectrum { values, norm: (squares as f64).sqrt(), largest: largest.into() }
    }

    /// Replaces the entry t of `moving` by the sum over x of `moving[x]·fixed[x + t]`.
    ///
    /// Returns false and changes nothing if the images are past the [capacity](Self::capacity), or
    /// if the sum of `moving` times the largest entry of `fixed` does not fit a `u32`.
    #[must_use]
    pub fn correlate(&self, fixed: &Spectrum, moving: &mut [u32], work: &mut Workspace) -> bool {
        let sum = moving.iter().map(|&value| u64::from(value)).sum::<u64>() as f64;
        if fixed.norm * sum > Self::capacity(moving.len()) || fixed.largest * sum > u32::MAX.into()
        {
            return false;
        }
        let values = &mut work.0;
        self.transform_layers(moving, values);
        match self.last_axis() {
            None => values.iter_mut().zip(&fixed.values).for_each(|(b, a)| *b = b.conj() * a),
            Some((width, [forward, back])) => by_strips(values, width, |first, lines, scratch| {
                run(forward, lines, scratch);
                let (len, columns) = (forward.len(), lines.len() / forward.len());
                for (row, factors) in fixed.values.chunks(width).enumerate() {
                    for (column, a) in factors[first..first + columns].iter().enumerate() {
                        lines[column * len + row] = lines[column * len + row].conj() * a;
                    }
                }
                run(back, lines, scratch);
            }),
        }
        self.restore_layers(values, moving);
        true
    }

    /// The length of a transformed row.
    fn width(&self) -> usize {
        self.shape[0] / 2 + 1
    }

    /// The step and the plans along the last axis in use, unless that is the first.
    fn last_axis(&self) -> Option<(usize, &BothWays)> {
        match self.shape {
            [_, 1, 1] => None,
            [_, _, 1] => Some((self.width(), &self.columns[0])),
            [_, height, _] => Some((self.width() * height, &self.columns[1])),
        }
    }

    /// Transforms along the rows, and along the second axis if that is not the last.
    fn transform_layers<T: Copy + Sync + Into<u32>>(
        &self,
        image: &[T],
        values: &mut Vec<Complex64>,
    ) {
        assert_eq!(image.len(), self.entries(), "an image has the shape of its torus");
        let (plan, len) = (&self.rows_forward, image.len() / self.shape[0] * self.width());
        values.truncate(len);
        let missing = rayon::iter::repeat_n(Complex64::ZERO, len - values.len());
        values.par_extend(missing.with_min_len(TASK_ENTRIES));
        let rows = image.par_chunks(self.shape[0]).zip(values.par_chunks_mut(self.width()));
        rows.with_min_len(TASK_ENTRIES.div_ceil(self.shape[0])).for_each_init(
            || (plan.make_input_vec(), plan.make_scratch_vec()),
            |(real, scratch), (row, values)| {
                if row.iter().all(|&value| value.into() == 0) {
                    return values.fill(Complex64::ZERO);
                }
                real.iter_mut().zip(row).for_each(|(x, &value)| *x = f64::from(value.into()));
                plan.process_with_scratch(real, values, scratch).expect("lengths are the plan's");
            },
        );
        self.along_middle_axis(values, &self.columns[0][0]);
    }

    /// Undoes [`Self::transform_layers`], and rounds.
    fn restore_layers(&self, values: &mut [Complex64], image: &mut [u32]) {
        /// Adding this rounds to an integer, which is then in the low bits.
        const ROUNDER: f64 = (3u64 << 51) as f64;
        self.along_middle_axis(values, &self.columns[0][1]);
        let (plan, scale) = (&self.rows_back, (image.len() as f64).recip());
        let rows = image.par_chunks_mut(self.shape[0]).zip(values.par_chunks_mut(self.width()));
        rows.with_min_len(TASK_ENTRIES.div_ceil(self.shape[0])).for_each_init(
            || (plan.make_output_vec(), plan.make_scratch_vec()),
            |(real, scratch), (row, values)| {
                // These are real but for rounding, and the plan insists on it.
                (values[0].im, values[values.len() - 1].im) = (0.0, 0.0);
                plan.process_with_scratch(values, real, scratch).expect("lengths are the plan's");
                for (value, x) in row.iter_mut().zip(real) {
                    *value = (*x * scale + ROUNDER).to_bits() as u32;
                }
            },
        );
    }

    fn along_middle_axis(&self, values: &mut [Complex64], plan: &Arc<dyn Fft<f64>>) {
        if self.shape[1] > 1 && self.shape[2] > 1 {
            let layer = self.width() * self.shape[1];
            values.par_chunks_mut(layer).with_min_len(TASK_ENTRIES.div_ceil(layer)).for_each(
                |layer| by_strips(layer, self.width(), |_, lines, spare| run(plan, lines, spare)),
            );
        }
    }
}

impl fmt::Debug for Torus {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Torus").field("shape", &self.shape).finish_non_exhaustive()
    }
}

/// The least length from `least` on that is made of twos, and at most three threes and one five.
fn quick_length(least: usize) -> usize {
    let odd_parts = [1, 3, 5, 9, 15, 27, 45, 135];
    odd_parts
        .map(|odd| odd * least.div_ceil(odd).next_power_of_two())
        .into_iter()
        .fold(!0, Ord::min)
}

fn run(plan: &Arc<dyn Fft<f64>>, lines: &mut [Complex64], scratch: &mut Vec<Complex64>) {
    scratch.resize(scratch.len().max(plan.get_inplace_scratch_len()), Complex64::ZERO);
    plan.process_with_scratch(lines, scratch);
}

/// Lets `job` change the columns of a matrix with rows of `width`, a few at a time. It is given the
/// number of the first, the columns one after another, and scratch space.
fn by_strips(
    matrix: &mut [Complex64],
    width: usize,
    job: impl Fn(usize, &mut [Complex64], &mut Vec<Complex64>) + Sync,
) {
    let (height, tasks) = (matrix.len() / width, matrix.len() / TASK_ENTRIES);
    let slab_width = width.div_ceil(tasks.clamp(1, MOST_SLABS)).next_multiple_of(STRIP);
    let mut slabs: Vec<Vec<&mut [Complex64]>> =
        (0..width.div_ceil(slab_width)).map(|_| Vec::with_capacity(height)).collect();
    for row in matrix.chunks_mut(width) {
        slabs.iter_mut().zip(row.chunks_mut(slab_width)).for_each(|(slab, row)| slab.push(row));
    }
    slabs.into_par_iter().enumerate().for_each(|(slab, mut rows)| {
        let (mut lines, mut scratch) = (vec![Complex64::ZERO; STRIP * height], Vec::new());
        for first in (0..rows[0].len()).step_by(STRIP) {
            let strip = first..rows[0].len().min(first + STRIP);
            for (y, row) in rows.iter().enumerate() {
                for (x, &value) in row[strip.clone()].iter().enumerate() {
                    lines[x * height + y] = value;
                }
            }
            job(slab * slab_width + first, &mut lines[..strip.len() * height], &mut scratch);
            for (y, row) in rows.iter_mut().enumerate() {
                for (x, value) in row[strip.clone()].iter_mut().enumerate() {
                    *value = lines[x * height + y];
                }
            }
        }
    });
}

#[cfg(test)]
mod tests;
