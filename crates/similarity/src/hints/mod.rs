//! Quick guesses at the transform. They prove nothing and discard nothing.
//!
//! A point and one of its near neighbours make a *basis*. Measured along a basis, the positions of
//! the nearer neighbours do not change under rotation and scale. Two bases, one from each set,
//! that see the same positions are a *seed* (`shapes`, `probe`). Where few points have partners,
//! seeds come from votes for translations instead (`vote`). A seed is grown outwards by pairing
//! points and fitting again (`grow`), for as long as its pairs are unlikely by chance (`weigh`).
//!
//! Only arithmetic and `libm` are used, and work is counted rather than timed, so the guesses are
//! the same on any machine and any number of threads.

mod curve;
mod fit;
mod grow;
mod guesser;
mod probe;
mod shapes;
#[cfg(test)]
mod tests;
mod vote;
mod weigh;

pub use fit::{centroid, least_squares};
pub use guesser::{Guesser, Window};
pub use probe::Pass;
pub use weigh::{Guess, Sets};

use shiftmatch_search::Input;

use crate::Transform;

/// The work allowed for each pass and each point of the two sets. A unit is about 2 ns.
const WORK_PER_POINT: u64 = 1500;

/// Neighbours of a point in a set as dense as the other, and in one several times as dense.
const FEW_NEIGHBOURS: usize = 6;
const MANY_NEIGHBOURS: usize = 16;

/// The tolerance of the first pass on a line and in the plane. It suits noise of up to 1% and 2%
/// of the distance between neighbours.
const TOLERANCES: [f64; 2] = [0.01, 0.035];

/// A few likely transforms within the ranges of `input`, best first. There may be none, and in
/// space there never are. The time is about linear in the number of points, and less if one fits.
pub fn first_guesses(input: &Input) -> Vec<Transform> {
    let Some(&tolerance) = TOLERANCES.get(input.dimension() - 1) else { return Vec::new() };
    let sets = Sets::new(&input.pattern, &input.scene, input.ranges);
    let mut guesser = Guesser::new(sets, Window::of(input), &input.monitor);
    let points = input.pattern.len() + input.scene.len();
    let pass = |neighbours, tolerance| Pass {
        neighbours,
        tolerance,
        anchors: usize::MAX,
        seeds: 1,
        work: WORK_PER_POINT * points as u64,
        least_work: 0,
    };
    let alike = [FEW_NEIGHBOURS; 2];
    let passes = [
        // With √n anchors in the table, about √n probes meet one of them.
        Pass { anchors: 4 * points.isqrt(), ..pass(alike, tolerance) },
        pass([FEW_NEIGHBOURS, MANY_NEIGHBOURS], 0.5 * tolerance),
        pass([MANY_NEIGHBOURS, FEW_NEIGHBOURS], 0.5 * tolerance),
        pass(alike, 3.0 * tolerance),
    ];
    for pass in &passes {
        guesser.probe(pass);
        if guesser.guesses().first().is_some_and(Guess::is_strong) {
            break;
        }
    }
    guesser.guesses().iter().map(|guess| guess.transform).collect()
}
