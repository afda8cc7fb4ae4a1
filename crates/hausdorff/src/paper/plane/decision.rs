//! The decision procedure: the least cost on a line, and whether it falls to the right.

use shiftmatch_search::Monitor;

use super::{Line, Overlay, walk};
use crate::paper::cost::{Assignment, Bottom, Minimum, Track};
use crate::paper::local::Halt;

/// The lowest translation on a line, and of several the one with the least x and then y.
pub(crate) struct LineMinimum {
    pub(crate) minimum: Minimum,
    /// Whether the cost is lower just to the right of it.
    pub(crate) falls: bool,
    /// Whether that is so for any of the translations on the line that cost as little.
    pub(crate) some_tie_falls: bool,
}

impl LineMinimum {
    fn merge(self, other: Self) -> Self {
        let other_wins = other.minimum.bottom.beats(&self.minimum.bottom);
        let (mut winner, loser) = if other_wins { (other, self) } else { (self, other) };
        let (won, lost) = (&winner.minimum.bottom, &loser.minimum.bottom);
        winner.some_tie_falls |= loser.some_tie_falls && won.cost == lost.cost;
        winner.falls |= loser.falls && won.cmp_place(lost).is_eq();
        winner
    }
}

/// The global minimum on `track`, or `None` if it is higher than `rival`.
///
/// The pieces just to the right of the track make up the cost there. Each is convex, so from its
/// lowest point on the track it falls to the right exactly when its own bottom lies on that side.
/// This covers a track along an edge, and a minimum at which two sums cross.
pub(crate) fn lowest_on(
    overlay: &Overlay<'_>,
    track: &Track,
    rival: Option<&Bottom>,
    monitor: &Monitor,
    assignment: &mut Assignment<'_>,
) -> Result<Option<LineMinimum>, Halt> {
    let line = Line::along(track);
    let mut ceiling = rival.map_or(f64::INFINITY, Bottom::ceiling);
    if rival.is_none() {
        // Without a ceiling, each piece on the way down would be evaluated exactly.
        walk(overlay, &line, monitor, assignment, |assignment, _| {
            ceiling = ceiling.min(assignment.estimate().on(track).bottom().high);
        })?;
    }
    let mut best: Option<LineMinimum> = None;
    walk(overlay, &line, monitor, assignment, |assignment, _| {
        let bracket = assignment.estimate().on(track).bottom();
        if bracket.low > ceiling {
            return;
        }
        ceiling = ceiling.min(bracket.high);
        let piece = assignment.piece();
        let bottom = piece.on(track).bottom();
        let to_beat = best.as_ref().map(|best| &best.minimum.bottom).or(rival);
        if to_beat.is_some_and(|to_beat| bottom.cost > to_beat.cost) {
            return;
        }
        let falls = piece.bottom().measure(|t| track.to_the_right(t)).sign().is_gt();
        let minimum = Minimum::new(bottom, assignment);
        let here = LineMinimum { minimum, falls, some_tie_falls: falls };
        best = best.take().into_iter().chain([here]).reduce(LineMinimum::merge);
    })?;
    Ok(best)
}
