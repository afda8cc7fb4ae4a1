//! Chooses the instruction set at run time, and spells out the one vector operation that compilers
//! do not find by themselves.

/// How many 16-bit lanes are worked on at once.
pub(crate) const LANES: usize = 32;

pub(crate) type Vector = [u16; LANES];

pub(crate) trait Lanes: Copy {
    /// `sums + pixels·weight / 2¹⁶` in each lane, rounded down.
    fn add_weighted(self, sums: Vector, pixels: Vector, weight: u16) -> Vector;
}

/// Work that is compiled once for each instruction set.
pub(crate) trait Kernel {
    fn run(self, lanes: impl Lanes);
}

/// Runs `kernel` with the instructions of `arch`.
pub(crate) fn dispatch(arch: pulp::Arch, kernel: impl Kernel) {
    match arch {
        #[cfg(target_arch = "x86_64")]
        pulp::Arch::V4(simd) => vectorized(
            arch,
            #[inline(always)]
            || kernel.run(simd),
        ),
        #[cfg(target_arch = "x86_64")]
        pulp::Arch::V3(simd) => vectorized(
            arch,
            #[inline(always)]
            || kernel.run(simd),
        ),
        _ => kernel.run(Portable),
    }
}

/// Lets the compiler vectorise `work`, which must be marked to be inlined always, for `arch`.
#[inline(always)]
pub fn vectorized<T>(arch: pulp::Arch, work: impl FnOnce() -> T) -> T {
    struct Work<F>(F);

    impl<T, F: FnOnce() -> T> pulp::WithSimd for Work<F> {
        type Output = T;

        #[inline(always)]
        fn with_simd<S: pulp::Simd>(self, _: S) -> T {
            self.0()
        }
    }

    arch.dispatch(Work(work))
}

#[derive(Clone, Copy)]
struct Portable;

impl Lanes for Portable {
    #[inline(always)]
    fn add_weighted(self, mut sums: Vector, pixels: Vector, weight: u16) -> Vector {
        for lane in 0..LANES {
            sums[lane] = sums[lane]
                .wrapping_add(((u32::from(pixels[lane]) * u32::from(weight)) >> 16) as u16);
        }
        sums
    }
}

#[cfg(target_arch = "x86_64")]
impl Lanes for pulp::x86::V3 {
    #[inline(always)]
    fn add_weighted(self, sums: Vector, pixels: Vector, weight: u16) -> Vector {
        use std::arch::x86_64::__m256i;

        let (sums, pixels): ([__m256i; 2], [__m256i; 2]) = (pulp::cast(sums), pulp::cast(pixels));
        let (avx2, weight) = (self.avx2, self.avx._mm256_set1_epi16(weight as i16));
        pulp::cast([
            avx2._mm256_add_epi16(sums[0], avx2._mm256_mulhi_epu16(pixels[0], weight)),
            avx2._mm256_add_epi16(sums[1], avx2._mm256_mulhi_epu16(pixels[1], weight)),
        ])
    }
}

#[cfg(target_arch = "x86_64")]
impl Lanes for pulp::x86::V4 {
    #[inline(always)]
    fn add_weighted(self, sums: Vector, pixels: Vector, weight: u16) -> Vector {
        let product = self
            .avx512bw
            ._mm512_mulhi_epu16(pulp::cast(pixels), self.avx512f._mm512_set1_epi16(weight as i16));
        pulp::cast(self.avx512bw._mm512_add_epi16(pulp::cast(sums), product))
    }
}
