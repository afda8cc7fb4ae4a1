//! The upper tail of the binomial distribution.

use std::f64::consts::TAU;

/// Minus the logarithm of the chance of at least `hits` in `tries` that each hit at this `rate`.
///
/// It errs low: Stirling's formula overstates the first term of the tail, and the later terms fall
/// faster than the geometric series that stands for them.
pub(super) fn surprise(hits: usize, tries: usize, rate: f64) -> f64 {
    let (k, n) = (hits as f64, tries as f64);
    if k <= n * rate {
        return 0.0;
    }
    if hits == tries {
        return -n * rate.ln();
    }
    let divergence = k * (k / (n * rate)).ln() + (n - k) * ((n - k) / (n * (1.0 - rate))).ln();
    let ratio = (n - k) / (k + 1.0) * rate / (1.0 - rate);
    (divergence + 0.5 * (TAU * k * (n - k) / n).ln() + (-ratio).ln_1p()).max(0.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_is_a_little_below_that_of_the_summed_tail() {
        for (tries, rate) in [(4, 0.01), (12, 0.2), (60, 0.5), (200, 0.03_f64)] {
            let mut terms = vec![(1.0 - rate).powi(tries as i32)];
            for k in 0..tries {
                terms.push(terms[k] * (tries - k) as f64 / (k + 1) as f64 * rate / (1.0 - rate));
            }
            for hits in 1..=tries.min(100) {
                let exact = -terms[hits..].iter().sum::<f64>().ln();
                let error = exact - surprise(hits, tries, rate);
                assert!((-1e-9..0.9).contains(&error), "{hits} of {tries}: {error}");
            }
        }
    }
}
