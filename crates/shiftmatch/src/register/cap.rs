//! The cap that suits the pairs of a finding.

use shiftmatch_similarity::hints::{Guess, Sets};

use super::finding::{self, Finding, SAMPLE};
use crate::geometry::MAX_COORDINATE;
use crate::warning::rounded;
use crate::{Pair, sites};

/// The cap in root-mean-square lengths of the pairs. It holds 99.7% of normal errors on a line,
/// and more in the plane.
const CAP_OVER_RMS: f64 = 3.0;

/// How often the root mean square is taken again, of the pairs within the last cap.
const ROUNDS: usize = 4;

/// At the widest cap, chance puts this many scene points within it.
const WIDEST: f64 = 0.4;

/// The narrowest cap, in spacings. Exact copies have no error to go by.
const NARROWEST: f64 = 1e-4;

/// Errors have long tails. If most points are paired, the cap is stretched by up to this factor to
/// take in one more pair, as long as chance would give fewer than this many such pairs. It then
/// clears that pair by this factor.
const LONGEST_TAIL: f64 = 4.0;
const CHANCE_PAIRS: f64 = 0.2;
const CLEARANCE: f64 = 1.25;

/// Rounding to a grid parts true pairs by a step on each axis, so the cap is this many steps,
/// unless that is more than this share of the widest cap.
const GRID_STEPS: f64 = 1.8;
const FINE_GRID: f64 = 0.5;

/// The widest cap that still tells true pairs from chance.
fn widest(guess: &Guess) -> f64 {
    guess.spacing * WIDEST.powf(1.0 / guess.transform.dimension() as f64)
}

/// The cap that suits those of the `nearest` pairs that are within `cap`.
fn widen(cap: f64, nearest: &[(f64, Pair)], guess: &Guess) -> f64 {
    let within = nearest.iter().take_while(|(length, _)| *length <= cap);
    let (count, squares) =
        within.fold((0, 0.0), |(n, sum), (length, _)| (n + 1, sum + length * length));
    (CAP_OVER_RMS * (squares / f64::from(count.max(1))).sqrt()).min(widest(guess)).max(guess.radius)
}

/// All pairs that belong to a guess. Its own are only the most telling, and a fit to those alone
/// can favour a part of the pattern.
pub(super) fn inliers(sets: &Sets, guess: &Guess) -> Vec<Pair> {
    let (mut cap, mut transform, mut pairs) = (guess.radius, guess.transform, guess.pairs.clone());
    for _ in 0..ROUNDS {
        let nearest = sets.nearest_pairs(transform, SAMPLE);
        cap = widen(cap, &nearest, guess);
        let within = nearest.iter().take_while(|(length, _)| *length <= cap);
        let within = Vec::from_iter(within.map(|&(_, pair)| pair));
        if within.len() <= pairs.len() {
            break;
        }
        transform = sets.fit(&within, transform.is_mirrored());
        pairs = within;
    }
    pairs
}

/// A few times the error of the pairs, to two digits.
pub(super) fn choose(finding: &Finding) -> f64 {
    let Finding { guess, pattern, scene, .. } = finding;
    let (dimension, widest) = (scene.dimension() as i32, widest(guess));
    let nearest = finding.sets().nearest_pairs(guess.transform, SAMPLE);
    let mut cap = (0..ROUNDS).fold(guess.radius, |cap, _| widen(cap, &nearest, guess));

    let longest = (LONGEST_TAIL * cap).min(widest / CLEARANCE);
    let bulk = nearest.partition_point(|(length, _)| CLEARANCE * length <= cap);
    for (rank, &(length, _)) in nearest.iter().enumerate().skip(bulk) {
        let by_chance = (guess.tried - rank) as f64 * (length / guess.spacing).powi(dimension);
        if length > longest || by_chance > CHANCE_PAIRS || 2 * rank < guess.tried {
            break;
        }
        cap = cap.max(CLEARANCE * length);
    }

    let grid =
        GRID_STEPS * sites::grain(scene).min(guess.transform.scale() * sites::grain(pattern));
    let floors = [
        finding.repeats,
        if grid < FINE_GRID * widest { grid } else { 0.0 },
        NARROWEST * guess.spacing,
        4.0 * finding::rounding(pattern, scene, &guess.transform),
    ];
    rounded(floors.into_iter().fold(cap, f64::max).min(MAX_COORDINATE), 2)
}
