//! Doubts a frame that stands still: hot pixels and dust do, wherever the scene has gone.

use shiftmatch_search::Input;
use shiftmatch_similarity::hints::Sets;

use super::{Frame, seed};
use crate::chance::{Freedom, Trial};
use crate::{Options, Pair, PointSet, Registration, Transform, Verdict, Warning};

/// Fewer points left over than this cannot beat chance.
const FEWEST_LEFT: usize = 5;

/// The tail of the noise reaches at most this many caps. Points that are so much more exact than
/// the others are no part of the scene, wherever those align.
const LONGEST_TAIL: f64 = 20.0;

/// Pairs are in the same place within this many times their radius over the root of their number,
/// which is about five standard errors at a corner.
const SAME_PLACE: f64 = 3.0;

const ADVICE: &str = "points that stay put may be defects of the detector: \
    leave them out, or rule out standing still with --window";

/// Makes a clear `frame` ambiguous if it stands still while the points left over align elsewhere.
pub(super) fn check(frame: &mut Frame, input: &Input, found: &Registration) {
    if frame.is_clear()
        && stands_still(&found.transform(), &input.pattern, found.problem().cap())
        && let Some((transform, matched)) = second(input, found)
    {
        frame.warnings.push(Warning::SecondAlignment { transform, matched });
        (frame.verdict, frame.rival) = (Some(Verdict::Ambiguous), Some(transform));
        frame.advice = Some(ADVICE.into());
    }
}

/// Whether `transform` moves both corners of `set` by at most `reach`.
pub(super) fn stands_still(transform: &Transform, set: &PointSet, reach: f64) -> bool {
    [set.min(), set.max()].into_iter().all(|corner| {
        let moves = corner.iter().zip(transform.image(corner)).map(|(from, to)| to - from);
        moves.map(|length| length * length).sum::<f64>() <= reach * reach
    })
}

/// Another alignment of the unpaired points that beats chance, and its number of pairs.
fn second(input: &Input, found: &Registration) -> Option<(Transform, usize)> {
    let pattern = unpaired(&input.pattern, found.pairs(), |pair| pair.pattern)?;
    let scene = unpaired(&input.scene, found.pairs(), |pair| pair.scene)?;
    let mut rest = Input::new(&pattern, &scene, &Options::new()).ok()?;
    rest.ranges = input.ranges;
    let guess = seed::find(&rest, &found.transform(), false)?;
    let sets = Sets::new(&pattern, &scene, rest.ranges);
    // The tail of the noise aligns too, in the same place.
    let cap = found.problem().cap();
    let reach = (2.0 * cap).max(SAME_PLACE * guess.radius / (guess.pairs.len() as f64).sqrt());
    if guess.radius <= LONGEST_TAIL * cap && stands_still(&guess.transform, &pattern, reach) {
        return None;
    }
    let (cap, freedom) = (Some(guess.radius).filter(|&r| r > 0.0), Freedom::of(&rest.ranges));
    let trial = Trial { pattern: &pattern, scene: &scene, cap, window: None, freedom };
    let matched = || sets.judge(guess.transform, usize::MAX).pairs.len();
    trial.beats_chance(&|point| guess.transform.image(point)).then(|| (guess.transform, matched()))
}

fn unpaired(set: &PointSet, pairs: &[Pair], side: fn(&Pair) -> usize) -> Option<PointSet> {
    let mut is_left = vec![true; set.len()];
    pairs.iter().for_each(|pair| is_left[side(pair)] = false);
    let left = set.iter().zip(is_left).filter(|(_, is_left)| *is_left);
    let coordinates = left.flat_map(|(point, _)| point).copied().collect();
    let left = PointSet::from_coordinates(set.dimension(), coordinates).ok();
    left.filter(|left| left.len() >= FEWEST_LEFT)
}
