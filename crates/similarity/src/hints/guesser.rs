//! Grows seeds, and keeps the best guesses.

use shiftmatch_search::{Input, Monitor};

use super::fit::centroid;
use super::{Guess, Sets};
use crate::{Pair, Transform, Translation};

/// How many guesses are kept.
const MOST_GUESSES: usize = 4;

/// The bounds on how far the pattern's centroid moves.
#[derive(Clone, Copy, Debug)]
pub struct Window {
    centroid: [f64; 3],
    min: Translation,
    max: Translation,
}

impl Window {
    /// The window of `input`, if it has one.
    pub fn of(input: &Input) -> Option<Self> {
        input.window.map(|(min, max)| Self { centroid: centroid(input.pattern.iter()), min, max })
    }

    /// Whether `transform` is within `slack` of it.
    pub fn admits(&self, transform: &Transform, slack: f64) -> bool {
        let image = transform.image(&self.centroid[..self.min.dimension()]);
        (0..self.min.dimension()).all(|k| {
            (self.min[k] - slack..=self.max[k] + slack).contains(&(image[k] - self.centroid[k]))
        })
    }
}

/// Collects guesses over any number of calls of [`Guesser::probe`] and [`Guesser::vote`].
#[derive(Debug)]
pub struct Guesser<'a> {
    pub(super) sets: Sets<'a>,
    pub(super) window: Option<Window>,
    pub(super) monitor: &'a Monitor,
    pub(super) work: u64,
    guesses: Vec<Guess>,
}

impl<'a> Guesser<'a> {
    /// One that has no guesses yet.
    pub fn new(sets: Sets<'a>, window: Option<Window>, monitor: &'a Monitor) -> Self {
        Self { sets, window, monitor, work: 0, guesses: Vec::new() }
    }

    /// The best guesses so far, best first.
    pub fn guesses(&self) -> &[Guess] {
        &self.guesses
    }

    /// The work done so far.
    pub fn work(&self) -> u64 {
        self.work
    }

    /// Grows a seed from the first of its `pairs`, unless they are part of a guess already.
    pub(super) fn follow(
        &mut self,
        pairs: &[Pair],
        start: impl FnOnce() -> Transform,
        ring: usize,
        sample: usize,
    ) {
        let sets = self.sets;
        let is_known = |old: &Guess| old.is_strong() && sets.agree(&old.transform, pairs, old);
        if self.guesses.iter().any(is_known) {
            return;
        }
        let [anchor, _] = sets.by_size([pairs[0].pattern, pairs[0].scene]);
        if let Some(guess) = sets.grow(start(), anchor, ring, sample, &mut self.work) {
            self.offer(guess);
        }
    }

    /// Keeps a guess if it is in the window, among the best, and not a worse copy of another.
    fn offer(&mut self, guess: Guess) {
        let sets = self.sets;
        let repeats =
            |worse: &Guess, better: &Guess| sets.agree(&better.transform, &worse.pairs, better);
        let place = self.guesses.partition_point(|other| other.evidence >= guess.evidence);
        if place < MOST_GUESSES
            && !self.guesses[..place].iter().any(|better| repeats(&guess, better))
            && self.window.is_none_or(|window| window.admits(&guess.transform, guess.radius))
        {
            self.guesses
                .retain(|other| other.evidence >= guess.evidence || !repeats(other, &guess));
            self.guesses.insert(place, guess);
            self.guesses.truncate(MOST_GUESSES);
        }
    }
}
