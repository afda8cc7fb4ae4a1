//! Gives frames without a transform of their own one from the frames around them.

use shiftmatch_geometry::angle::wrap_degrees;

use super::Frame;
use crate::{Transform, Warning};

/// Passes frames on in order, and holds back each gap until the frame after it is known.
#[derive(Debug, Default)]
pub(super) struct Bridge {
    /// The number and the transform of the last frame that had its own.
    before: Option<(f64, Transform)>,
    gap: Vec<Frame>,
    pub(super) done: Vec<Frame>,
}

impl Bridge {
    /// `centre` is the middle of the frame, which a turning frame is taken to turn about.
    pub(super) fn push(&mut self, frame: Frame, centre: &[f64]) {
        if frame.bridged {
            return self.gap.push(frame);
        }
        let (end, after) = (frame.number, frame.transform);
        match self.before {
            Some((start, before)) => self.fill(true, |number| {
                between(&before, &after, (number - start) / (end - start), centre)
            }),
            None => self.fill(false, |_| after),
        }
        self.before = Some((end, after));
        self.done.push(frame);
    }

    /// Ends the gap with the last transform, or with `fallback` if no frame has had one.
    pub(super) fn hold(&mut self, fallback: Transform) {
        let last = self.before.map_or(fallback, |(_, transform)| transform);
        self.fill(false, |_| last);
    }

    fn fill(&mut self, is_interpolated: bool, at: impl Fn(f64) -> Transform) {
        for mut frame in self.gap.drain(..) {
            frame.transform = at(frame.number);
            frame.warnings.push(Warning::Bridged { is_interpolated });
            self.done.push(frame);
        }
    }
}

/// The transform that is this `share` of the way, and takes `centre` along a straight line.
fn between(from: &Transform, to: &Transform, share: f64, centre: &[f64]) -> Transform {
    if from.is_mirrored() != to.is_mirrored() {
        return if share <= 0.5 { *from } else { *to };
    }
    let degrees = from.rotation() + share * wrap_degrees(to.rotation() - from.rotation());
    let scale = from.scale() + share * (to.scale() - from.scale());
    let turn = Transform::from_parts(from.translation(), degrees, scale, from.is_mirrored());
    // The origin keeps a translation exact.
    let is_straight = from.rotation() == to.rotation();
    let centre = if is_straight { &[0.0; 3][..centre.len()] } else { centre };
    let (start, end) = (from.image(centre), to.image(centre));
    let image = [0, 1, 2].map(|k| start[k] + share * (end[k] - start[k]));
    turn.taking(centre, &image[..centre.len()])
}
