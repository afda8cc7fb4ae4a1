//! Registers one frame with one scene.

use shiftmatch_search::{Input, Monitor, Ranges};
use shiftmatch_similarity::hints::{self, Guess};

use super::habits::{Habits, Lesson};
use super::view::View;
use super::{Frame, Tracker, defects, seed};
use crate::register::Given;
use crate::review::around;
use crate::{
    Error, Interval, PointSet, Registrar, Registration, Transform, Translation, Verdict, Warning,
};

/// A seed has a scale within this factor of the hint's.
const SEED_SCALE: f64 = 1.25;

/// Pairs shorter than this share of a cluster's radius tell its points apart.
const RESOLVED: f64 = 0.1;

/// The last cap is kept if the longest telling pair of the seed is within these shares of it.
const SAME_NOISE: std::ops::RangeInclusive<f64> = 0.2..=1.25;

/// A faint match is proven over all translations only up to this many pairs of points. Beyond
/// that it takes minutes, and gets a window of this many spacings to each side of its seed.
const MOST_FAINT_PAIRS: usize = 250_000;
const WINDOW_IN_SPACINGS: f64 = 6.0;

/// A frame has lost its scene if it stands still with less than this share of the last one's
/// pairs, although that had moved by this many caps.
const REMNANT: f64 = 0.5;
const MOVED_IN_CAPS: f64 = 3.0;

const NOTHING_FOUND: &str = "if the scene changes, try --to previous; if frames are sparse, a \
    larger --block; if the first frame is at fault, --to FILE";
const RIVALS: &str = "if you know how far a frame can move, set --max-shift";

/// A frame or a reference, indexed for others to be registered with.
#[derive(Debug)]
pub(super) struct Scene {
    pub(super) view: View,
    on_points: Registrar,
    on_sites: Registrar,
}

impl Scene {
    pub(super) fn new(view: View) -> Result<Self, Error> {
        let on_points = Registrar::new(&view.points)?;
        let on_sites = match view.clusters {
            Some(_) => Registrar::new(view.sites())?,
            None => on_points.clone(),
        };
        Ok(Self { view, on_points, on_sites })
    }
}

/// A frame as it lies in one scene, and what it tells of the next if it is clear.
#[derive(Debug)]
pub(super) struct Outcome {
    pub(super) frame: Frame,
    pub(super) lesson: Option<Lesson>,
}

/// What all frames of a batch are registered with.
#[derive(Clone, Copy)]
pub(super) struct Stepper<'a> {
    pub(super) tracker: &'a Tracker,
    pub(super) habits: &'a Habits,
    pub(super) monitor: &'a Monitor,
}

/// The forms of a frame and a scene that are compared.
struct Match<'a> {
    input: Input,
    registrar: &'a Registrar,
    seed: Option<Guess>,
    is_merged: bool,
}

impl Stepper<'_> {
    pub(super) fn step(self, number: f64, view: &View, scene: &Scene) -> Result<Outcome, Error> {
        let points = view.points.len();
        let gap = |verdict, warnings| Frame::gap(number, points, verdict, warnings);
        let stopped = || Outcome { frame: gap(None, vec![Warning::FrameStopped]), lesson: None };
        if self.monitor.should_stop() {
            return Ok(stopped());
        }
        let compared = self.compare(view, scene)?;
        let found = self.register(&compared)?;
        let mut frame = match found.verdict() {
            Some(Verdict::Clear) if self.is_remnant(&found, &view.points) => {
                gap(Some(Verdict::Poor), vec![Warning::StillRemnant])
            }
            Some(Verdict::Clear) => Frame::registered(number, points, &found),
            _ if self.monitor.should_stop() => return Ok(stopped()),
            Some(Verdict::Ambiguous) => {
                let mut frame = Frame::registered(number, points, &found);
                frame.advice = Some(RIVALS.into());
                frame
            }
            verdict => {
                let mut frame = gap(verdict, found.alignment().warnings().to_vec());
                frame.advice = Some(NOTHING_FOUND.into());
                frame
            }
        };
        defects::check(&mut frame, &compared.input, &found);
        if compared.is_merged && !frame.bridged {
            let radius = scene.view.radius().or(view.radius()).unwrap_or(0.0);
            let sites = compared.input.pattern.len();
            frame.warnings.push(Warning::MergedRepeats { radius, sites });
        }
        let lesson = frame.is_clear().then(|| Lesson::new(&compared.input, &found));
        Ok(Outcome { frame, lesson })
    }

    /// The points, unless they come in clusters within which they cannot be told apart.
    fn compare<'s>(self, view: &View, scene: &'s Scene) -> Result<Match<'s>, Error> {
        let hint = self.hint(view.points.dimension());
        let input = self.input(&view.points, &scene.view.points, &hint)?;
        let radius = scene.view.radius().or(view.radius().map(|radius| radius * hint.scale()));
        let seed = seed::find(&input, &hint, radius.is_none());
        let is_resolved = |radius| seed.as_ref().is_some_and(|s| s.radius < RESOLVED * radius);
        if radius.is_none_or(is_resolved) {
            return Ok(Match { input, registrar: &scene.on_points, seed, is_merged: false });
        }
        let input = self.input(&view.sites_like(&scene.view), scene.view.sites(), &hint)?;
        let seed = seed::find(&input, &hint, true);
        Ok(Match { input, registrar: &scene.on_sites, seed, is_merged: true })
    }

    /// The transform of the last clear frame, or else the least that the options allow.
    fn hint(self, dimension: usize) -> Transform {
        let Given { rotation, scale, .. } = self.tracker.given;
        let least = || {
            let degrees = rotation.map_or(0.0, |range| range.nearest_angle(0.0));
            let factor = scale.map_or(1.0, |range| range.clamp(1.0));
            Transform::from_parts(seed::identity(dimension).translation(), degrees, factor, false)
        };
        self.habits.last.map_or_else(least, |last| last.transform)
    }

    /// The two sets, with the ranges in which a seed is sought.
    fn input(self, pattern: &PointSet, scene: &PointSet, hint: &Transform) -> Result<Input, Error> {
        let (Given { rotation, scale, .. }, dimension) = (self.tracker.given, scene.dimension());
        let options = self.tracker.options.clone().cancel(&self.tracker.cancel);
        let mut input = Input::new(pattern, scene, &options)?;
        let any = if dimension == 2 { Interval::ANY_ROTATION } else { 0.0.into() };
        let factor = if dimension == 3 { 1.0 } else { SEED_SCALE };
        let near = (hint.scale() / factor..=hint.scale() * factor).into();
        let (rotation, scale) = (rotation.unwrap_or(any), scale.unwrap_or(near));
        input.ranges = Ranges { rotation, scale, mirror: hint.is_mirrored() };
        Ok(input)
    }

    /// Proves the optimum around the seed. If there is none, or it is poor, explores.
    fn register(self, compared: &Match) -> Result<Registration, Error> {
        let Match { input, seed, is_merged, .. } = compared;
        let is_fit = |found: &Registration| found.verdict() != Some(Verdict::Poor);
        if let Some(seed) = seed {
            let is_faint = *is_merged || !seed.is_plain();
            // Until a frame is clear, exploration has to rule out a rival at another angle.
            if self.habits.last.is_none() && !is_faint {
                let found = self.registrar(compared, 1).register(&input.pattern)?;
                if is_fit(&found) {
                    return Ok(found);
                }
            }
            let mut registrar = self.registrar(compared, 0).hint(seed.transform);
            let cap = self.habits.last.map(|last| last.cap).filter(|_| input.cap.is_none());
            if let Some(cap) = cap.filter(|cap| SAME_NOISE.contains(&(seed.radius / cap))) {
                registrar = registrar.cap(cap);
            }
            let is_large = input.pattern.len().saturating_mul(input.scene.len()) > MOST_FAINT_PAIRS;
            if is_faint && is_large && input.window.is_none() {
                let [min, max] = window(&input.pattern, seed);
                registrar = registrar.window(min, max);
            }
            let found = registrar.register(&input.pattern)?;
            if is_fit(&found) {
                return Ok(found);
            }
        }
        self.registrar(compared, self.habits.rounds).register(&input.pattern)
    }

    fn registrar(self, compared: &Match, rounds: usize) -> Registrar {
        let Tracker { metric, given, options, time_limit, cancel, .. } = self.tracker;
        let is_given = [given.rotation.is_some(), given.scale.is_some()];
        let fitted = [0, 1].map(|k| is_given[k] || self.habits.fitted[k]);
        let registrar = compared.registrar.clone().metric(*metric).cancel(cancel);
        let left = time_limit.map(|limit| limit.saturating_sub(self.monitor.elapsed()));
        let registrar = left.into_iter().fold(registrar, Registrar::time_limit);
        registrar.second_alignment(false).for_frame(Given { fitted, ..*given }, options, rounds)
    }

    /// Whether all that fits may be the defects of the detector, as when a shutter stays closed.
    fn is_remnant(self, found: &Registration, points: &PointSet) -> bool {
        let cap = found.problem().cap();
        self.habits.last.is_some_and(|last| {
            (found.pairs().len() as f64) < REMNANT * last.matched as f64
                && defects::stands_still(&found.transform(), points, cap)
                && !defects::stands_still(&last.transform, points, MOVED_IN_CAPS * last.cap)
        })
    }
}

/// The shifts of the centroid of `pattern` that are near that of `seed`.
fn window(pattern: &PointSet, seed: &Guess) -> [Translation; 2] {
    let centre = hints::centroid(pattern.iter());
    let image = seed.transform.image(&centre[..pattern.dimension()]);
    let sides = [0, 1, 2].map(|k| around(image[k] - centre[k], WINDOW_IN_SPACINGS * seed.spacing));
    [sides.map(|side| side.0), sides.map(|side| side.1)]
        .map(|corner| Translation::from_components(&corner[..pattern.dimension()]))
}
