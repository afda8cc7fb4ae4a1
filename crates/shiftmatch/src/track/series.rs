//! Takes frames in batches, and leads their results to the first frame or the reference.

use std::sync::Arc;

use rayon::prelude::*;
use shiftmatch_search::{Input, Monitor};
use shiftmatch_similarity::hints::centroid;

use super::bridge::Bridge;
use super::habits::Habits;
use super::step::{Outcome, Scene, Stepper};
use super::tracker::Target;
use super::view::View;
use super::{Frame, Tracker, seed};
use crate::chance::FEWEST_PAIRS;
use crate::register::Limits;
use crate::{Error, PointSet, Points, PointsError, Progress, Role, Transform, Verdict, Warning};

/// Batches grow to this many frames, or this many points. Neither depends on the number of threads.
const MOST_FRAMES: usize = 32;
const MOST_POINTS: usize = 2_000_000;

/// After a break in a chain, frames try to reach back to the last clear one until this many have
/// fitted only their predecessor.
const MOST_RETRIES: usize = 16;

/// A series that is being tracked. It comes from [`Tracker::start`].
///
/// Frames go in one by one, are registered a batch at a time on the current rayon pool, and come
/// out in order. Its memory does not grow with the length of the series.
///
/// ```
/// let events = [3.0, 17.0, 22.0, 41.0, 75.0, 83.0, 120.0, 151.0, 200.0, 213.0];
/// let mut series = shiftmatch::Tracker::new().to_previous().start();
/// let mut frames = Vec::new();
/// for late in [0.0, 1.0, 3.0] {
///     frames.extend(series.push(&events.map(|time| time + late))?);
/// }
/// frames.extend(series.finish()?);
/// assert_eq!(frames[2].transform().translation(), [-3.0]);
/// # Ok::<(), shiftmatch::Error>(())
/// ```
#[derive(Debug)]
#[must_use]
pub struct Series {
    tracker: Tracker,
    monitor: Monitor,
    habits: Habits,
    dimension: Option<usize>,
    /// The frames of the next batch, by their numbers. An empty one has no set.
    waiting: Vec<(f64, Option<PointSet>)>,
    batch_size: usize,
    /// How many frames have been pushed, the number of the last, and how many are expected.
    count: usize,
    number: f64,
    expected: usize,
    /// What the next frame is registered with, and the last such scene that was clear.
    link: Option<Link>,
    trusted: Option<Link>,
    retries: usize,
    bridge: Bridge,
}

/// A scene, and how it leads to the first frame.
#[derive(Clone, Debug)]
struct Link {
    scene: Arc<Scene>,
    transform: Transform,
    verdict: Option<Verdict>,
    is_bridged: bool,
    /// The number of the first frame on the way that is not clear.
    doubt: Option<f64>,
}

/// A frame, the same as the scene of the next if there is a chain, and how it has fared.
type Step = (View, Option<Arc<Scene>>, Outcome);

impl Series {
    pub(super) fn new(tracker: Tracker) -> Self {
        Self {
            monitor: Monitor::start(&tracker.control),
            tracker,
            habits: Habits::new(),
            dimension: None,
            waiting: Vec::new(),
            batch_size: 1,
            count: 0,
            number: f64::NEG_INFINITY,
            expected: 0,
            link: None,
            trusted: None,
            retries: 0,
            bridge: Bridge::default(),
        }
    }

    /// Says how many frames there will be, so that the progress has a fraction.
    pub fn expecting(self, frames: usize) -> Self {
        Self { expected: frames, ..self }
    }

    /// Adds a frame, which may be empty, and gives the results that are ready: often none.
    ///
    /// # Errors
    /// [`Error::Points`] or [`Error::DimensionMismatch`] for this frame, which is then left out.
    /// Those of [`Registrar::register`](crate::Registrar::register) for bad options.
    pub fn push(&mut self, frame: &(impl Points + ?Sized)) -> Result<Vec<Frame>, Error> {
        self.push_at(self.count as f64, frame)
    }

    /// As [`Series::push`], for a frame with a `number` or a time. A gap is bridged in proportion.
    ///
    /// # Errors
    /// Also [`Error::InvalidOption`] unless the number is finite and above the last.
    pub fn push_at(
        &mut self,
        number: f64,
        frame: &(impl Points + ?Sized),
    ) -> Result<Vec<Frame>, Error> {
        if !(number.is_finite() && number > self.number) {
            let reason = format!("must be finite and above the last, not {number}");
            return Err(Error::InvalidOption { name: "frame number", reason });
        }
        let points = match frame.to_point_set() {
            Err(PointsError::Empty) => None,
            other => Some(other.map_err(|cause| Error::Points { role: Role::Pattern, cause })?),
        };
        if let Target::Reference(reference) = &self.tracker.target
            && self.link.is_none()
        {
            self.begin(reference.clone())?;
        }
        if let Some(points) = &points {
            self.admit(points)?;
        }
        (self.count, self.number) = (self.count + 1, number);
        self.waiting.push((number, points));
        let held: usize = self.waiting.iter().flat_map(|(_, set)| set).map(PointSet::len).sum();
        if self.waiting.len() >= self.batch_size || held >= MOST_POINTS {
            self.run_batch()?;
        }
        Ok(std::mem::take(&mut self.bridge.done))
    }

    /// Ends the series, and gives the remaining results.
    ///
    /// # Errors
    /// As [`Series::push`]; [`Error::Points`] if there are frames, and none has a point.
    pub fn finish(mut self) -> Result<Vec<Frame>, Error> {
        self.run_batch()?;
        match self.dimension {
            Some(dimension) => self.bridge.hold(seed::identity(dimension)),
            None if self.count == 0 => {}
            None => return Err(Error::Points { role: Role::Scene, cause: PointsError::Empty }),
        }
        Ok(self.bridge.done)
    }

    /// Checks the dimension of a set and, with the first, the options.
    fn admit(&mut self, points: &PointSet) -> Result<(), Error> {
        match self.dimension {
            Some(scene) if scene == points.dimension() => Ok(()),
            Some(scene) => Err(Error::DimensionMismatch { pattern: points.dimension(), scene }),
            None => {
                Input::new(points, points, &self.tracker.options)?;
                Limits::new(self.tracker.given, points.dimension())?;
                self.dimension = Some(points.dimension());
                Ok(())
            }
        }
    }

    fn begin(&mut self, reference: PointSet) -> Result<(), Error> {
        self.admit(&reference)?;
        let transform = seed::identity(reference.dimension());
        let (scene, verdict) = (Arc::new(Scene::new(View::new(reference))?), Some(Verdict::Clear));
        self.link = Some(Link { scene, transform, verdict, is_bridged: false, doubt: None });
        self.trusted = self.link.clone();
        Ok(())
    }

    fn is_chained(&self) -> bool {
        matches!(self.tracker.target, Target::Previous)
    }

    fn run_batch(&mut self) -> Result<(), Error> {
        let batch = std::mem::take(&mut self.waiting);
        let usable = |set: &Option<PointSet>| set.clone().filter(|set| set.len() >= FEWEST_PAIRS);
        let sparse = |(number, set): &(f64, Option<PointSet>)| {
            let points = set.as_ref().map_or(0, PointSet::len);
            Frame::gap(*number, points, Some(Verdict::Poor), vec![Warning::EmptyFrame { points }])
        };
        // Until there is a reference, a batch is one frame.
        let Some(link) = self.link.clone() else {
            for entry in &batch {
                let Some(points) = usable(&entry.1) else {
                    self.bridge.push(sparse(entry), &[]);
                    continue;
                };
                let identity = seed::identity(points.dimension());
                self.bridge.push(Frame::reference(entry.0, points.len(), identity), points.min());
                self.begin(points)?;
            }
            return Ok(());
        };

        let sets = batch.iter().filter_map(|(number, set)| Some((*number, usable(set)?)));
        let mut steps = self.register(sets.collect(), &link.scene)?.into_iter();
        let (is_tried, mut has_fit) = (steps.len() > 0, false);
        for entry in &batch {
            let Some((view, scene, outcome)) = usable(&entry.1).and_then(|_| steps.next()) else {
                self.bridge.push(sparse(entry), &[]);
                continue;
            };
            let Outcome { frame, lesson } = match scene {
                Some(scene) => self.chain(outcome, scene)?,
                None => outcome,
            };
            lesson.into_iter().for_each(|lesson| self.habits.learn(lesson, self.is_chained()));
            has_fit |= !frame.bridged;
            self.bridge.push(frame, &centroid(view.points.iter())[..view.points.dimension()]);
        }
        if is_tried {
            self.habits.end_batch(has_fit);
            self.batch_size = (2 * self.batch_size).min(MOST_FRAMES);
        }
        if self.monitor.should_stop() {
            self.bridge.hold(link.transform);
        }
        let fraction =
            (self.expected >= self.count.max(1)).then(|| self.count as f64 / self.expected as f64);
        self.monitor.report(|| Progress::new(self.count as u64, fraction, None, None));
        Ok(())
    }

    fn stepper(&self) -> Stepper<'_> {
        Stepper { tracker: &self.tracker, habits: &self.habits, monitor: &self.monitor }
    }

    /// Registers all `frames` side by side: with `first` or, along a chain, each with the one
    /// before it. Then each is a scene too.
    fn register(&self, frames: Vec<(f64, PointSet)>, first: &Scene) -> Result<Vec<Step>, Error> {
        let (stepper, is_chained) = (self.stepper(), self.is_chained());
        let prepare = |(_, points): &(f64, PointSet)| {
            let view = View::new(points.clone());
            let scene = is_chained.then(|| Scene::new(view.clone()).map(Arc::new)).transpose()?;
            Ok((view, scene))
        };
        let prepared = frames.par_iter().map(prepare).collect::<Result<Vec<_>, Error>>()?;
        let step = |k: usize| {
            let before = k.checked_sub(1).and_then(|k| prepared[k].1.as_deref());
            let (view, scene) = prepared[k].clone();
            let outcome = stepper.step(frames[k].0, &view, before.unwrap_or(first))?;
            Ok((view, scene, outcome))
        };
        // Collected first, so that the error is that of the earliest frame.
        let steps: Vec<_> = (0..frames.len()).into_par_iter().with_max_len(1).map(step).collect();
        steps.into_iter().collect()
    }

    /// Leads the `outcome` of a frame against its predecessor on to the first frame, and makes the
    /// frame, as a `scene`, the next link. A predecessor in doubt is stepped over if it can be.
    fn chain(&mut self, mut outcome: Outcome, scene: Arc<Scene>) -> Result<Outcome, Error> {
        let (Some(mut link), Some(trusted)) = (self.link.clone(), self.trusted.clone()) else {
            return Ok(outcome);
        };
        let number = outcome.frame.number;
        if link.doubt.is_some() && self.retries < MOST_RETRIES {
            self.retries += usize::from(!outcome.frame.bridged);
            let retry = self.stepper().step(number, &scene.view, &trusted.scene)?;
            if retry.frame.is_clear() {
                (outcome, link) = (retry, trusted);
            }
        }
        let frame = &mut outcome.frame;
        if frame.bridged {
            frame.transform = link.transform;
        } else {
            let onwards = |step: Transform| {
                let blame = |cause| Error::Points { role: Role::Pattern, cause };
                step.then(&link.transform).map_err(blame)
            };
            frame.transform = onwards(frame.transform)?;
            frame.rival = frame.rival.map(onwards).transpose()?;
            if let Some(number) = link.doubt {
                frame.warnings.push(Warning::BrokenChain { number });
                frame.verdict = link.verdict;
            }
            if link.is_bridged {
                // The chain goes on from where the gap began, so the gap must stay there.
                self.bridge.hold(link.transform);
            }
        }
        let (transform, verdict, is_bridged) = (frame.transform, frame.verdict, frame.bridged);
        let doubt = link.doubt.or((!frame.is_clear()).then_some(number));
        self.link = Some(Link { scene, transform, verdict, is_bridged, doubt });
        if doubt.is_none() {
            (self.trusted, self.retries) = (self.link.clone(), 0);
        }
        Ok(outcome)
    }
}
