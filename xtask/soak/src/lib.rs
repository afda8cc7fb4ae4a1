//! Medium-size random trials of the proofs. Brute force cannot follow to this size, so a trial
//! checks what must hold of any right answer.
//!
//! A trial is a function of its kind, its seed and its size. To add a kind, list it in [`KINDS`].

mod budget;
mod checks;
mod scenes;
mod similarity;
mod translation;

use fastrand::Rng;

/// The most scene points in a trial of the full soak.
pub const FULL_SIZE: usize = 50_000;

/// Every kind of trial.
pub const KINDS: &[Kind] = &[
    Kind { name: "translation", draw: checks::draw::<translation::Case> },
    Kind { name: "similarity", draw: checks::draw::<similarity::Case> },
];

/// A family of random trials.
#[derive(Debug)]
pub struct Kind {
    /// Its name on the command line.
    pub name: &'static str,
    /// Makes a trial with at most this many scene points.
    draw: fn(&mut Rng, usize) -> Box<dyn Trial>,
}

impl Kind {
    /// The trial for `seed`, with at most `size` scene points.
    pub fn trial(&self, seed: u64, size: usize) -> Box<dyn Trial> {
        (self.draw)(&mut Rng::with_seed(seed), size)
    }
}

/// One random problem. It displays as a line that describes it.
pub trait Trial: std::fmt::Display {
    /// The pattern and the scene, a point to a row.
    fn points(&self) -> [&[Vec<f64>]; 2];

    /// Solves the problem and checks the answer.
    ///
    /// # Errors
    /// What does not hold.
    fn check(&self) -> Result<(), Fault>;
}

/// Why a trial failed.
pub type Fault = Box<dyn std::error::Error>;

fn require(holds: bool, fault: impl FnOnce() -> String) -> Result<(), Fault> {
    if holds { Ok(()) } else { Err(fault().into()) }
}

fn pick<T: Copy>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())]
}

#[cfg(test)]
mod tests {
    use super::KINDS;

    /// The number of trials and their size, for each kind.
    const SLICES: [(u64, usize); KINDS.len()] = [(60, 600), (30, 200)];

    #[test]
    fn a_slice_of_the_soak_holds() {
        for (kind, (trials, size)) in KINDS.iter().zip(SLICES) {
            for seed in 0..trials {
                let trial = kind.trial(seed, size);
                if let Err(fault) = trial.check() {
                    panic!("{} {seed} of size {size}: {trial}: {fault}", kind.name);
                }
            }
        }
    }
}
