//! A quick guess at a frame's transform, which saves a registration its exploration.

use shiftmatch_search::{Input, Ranges};
use shiftmatch_similarity::hints::{self, Guess, Guesser, Sets, Window};

use crate::{Transform, Translation};

/// How many points are paired to judge a guess.
const SAMPLE: usize = 256;

/// The work of a brief vote and of a long one. A unit is about 2 ns.
const BRIEF_VOTE: u64 = 600_000;
const LONG_VOTE: u64 = 25_000_000;

pub(super) fn identity(dimension: usize) -> Transform {
    Translation::from_components(&[0.0; 3][..dimension]).into()
}

/// The best strong guess within the ranges and the window of `input`, from ever dearer sources:
/// the `hint`, a vote for a jump, shapes and, if it `is_patient`, a long vote.
pub(super) fn find(input: &Input, hint: &Transform, is_patient: bool) -> Option<Guess> {
    let (sets, window) = (Sets::new(&input.pattern, &input.scene, input.ranges), Window::of(input));
    let vote = |work| {
        let (rotation, scale) = (hint.rotation().into(), hint.scale().into());
        let known = Ranges { rotation, scale, mirror: hint.is_mirrored() };
        let sets = Sets::new(&input.pattern, &input.scene, known);
        let mut guesser = Guesser::new(sets, window, &input.monitor);
        guesser.vote(work);
        guesser.guesses().first().map(|guess| guess.transform)
    };
    let sources: [&dyn Fn() -> Option<Transform>; 4] = [
        &|| Some(*hint),
        &|| vote(BRIEF_VOTE),
        &|| hints::first_guesses(input).first().copied(),
        &|| is_patient.then(|| vote(LONG_VOTE)).flatten(),
    ];
    let mut best: Option<Guess> = None;
    for start in sources.into_iter().filter_map(|source| source()) {
        let guess = sets.settle(start, SAMPLE);
        // A small sample misses a few true pairs among many.
        let guess = if guess.is_plain() { guess } else { sets.settle(start, 8 * SAMPLE) };
        let is_admitted = window.is_none_or(|window| window.admits(&guess.transform, guess.radius));
        if is_admitted && guess.is_plain() {
            return Some(guess);
        }
        if is_admitted && best.as_ref().is_none_or(|best| guess.evidence > best.evidence) {
            best = Some(guess);
        }
    }
    best.filter(Guess::is_strong)
}
