//! What is tried, and in which order: in rounds of growing effort, each from the simplest up.

use shiftmatch_search::{Monitor, Ranges};
use shiftmatch_similarity::hints::{Guess, Guesser, Pass, Sets, Window};

use super::Stage;
use super::catalogue::Catalogue;
use super::limits::Limits;
use crate::{Interval, PointSet, Transform};

/// The work of one attempt in each round. A unit is about 2 ns.
const WORK: [u64; 5] = [6_000_000, 25_000_000, 100_000_000, 300_000_000, 3_000_000_000];

/// The rounds without a time limit. They take about ten seconds if nothing is found.
pub(super) const USUAL_ROUNDS: usize = 4;
pub(super) const ALL_ROUNDS: usize = WORK.len();

/// Comparing shapes goes on for this much work after a find, in case there are others.
const LEAST_WORK: u64 = 3_000_000;

/// A small change: up to this many degrees, and this factor.
const SMALL_CHANGE: (f64, f64) = (4.0, 1.06);

/// The factor up to which votes follow the drift of a clock.
const DRIFT: f64 = 1.001;

/// The neighbours in the sparser and the denser set, the tolerance and the seeds, of each way to
/// compare shapes in each round. Many neighbours find few partners, and a wide tolerance noisy ones.
///
/// No pass has fewer than two seeds, or a symmetry of the pattern would tie with the first and be lost.
const SHAPES: [&[([usize; 2], f64, usize)]; ALL_ROUNDS] = [
    &[([6, 6], 0.035, 2)],
    &[([5, 20], 0.015, 2), ([8, 8], 0.1, 3)],
    &[([16, 16], 0.01, 2), ([5, 56], 0.006, 2), ([6, 18], 0.06, 4)],
    &[([36, 36], 0.004, 2), ([5, 160], 0.003, 2), ([12, 12], 0.15, 24)],
    &[([72, 72], 0.002, 2), ([8, 400], 0.002, 2), ([12, 40], 0.03, 12)],
];

/// A position on a line says less than one in the plane, so it must agree this much better.
const LINE_TOLERANCE: f64 = 0.25;

/// Above this many points, the first round cannot probe them all, and later ones carry on.
const LARGE_SET: usize = 1500;

/// Subsets of the brightest points are compared if their sizes are within this factor.
const COMPARABLE: usize = 8;

#[derive(Clone, Copy, Debug)]
pub(super) enum Way {
    /// Votes for translations, with this much work.
    Votes(u64),
    Shapes(Pass),
}

/// One way to look at one view of the two sets.
#[derive(Clone, Debug)]
pub(super) struct Attempt {
    pub(super) stage: Stage,
    pub(super) pattern: PointSet,
    pub(super) scene: PointSet,
    pub(super) ranges: Ranges,
    pub(super) way: Way,
}

impl Attempt {
    /// Its guesses, best first, or `None` if its ranges are too wide for its way and its work.
    pub(super) fn run(&self, window: Option<Window>, monitor: &Monitor) -> Option<Vec<Guess>> {
        let sets = Sets::new(&self.pattern, &self.scene, self.ranges);
        let mut guesser = Guesser::new(sets, window, monitor);
        match &self.way {
            Way::Votes(work) if !guesser.vote(*work) => return None,
            Way::Votes(_) => {}
            Way::Shapes(pass) => guesser.probe(pass),
        }
        Some(guesser.guesses().to_vec())
    }
}

/// The attempts of one round. It is a brief one if something `is_found` already.
pub(super) fn round(
    index: usize,
    is_found: bool,
    pattern: &Catalogue,
    scene: &Catalogue,
    limits: &Limits,
) -> Vec<Attempt> {
    let mut views = vec![[&pattern.points, &scene.points]];
    if pattern.repeats.or(scene.repeats).is_some() {
        views.insert(0, [&pattern.sites, &scene.sites]);
    }
    let (mut attempts, work) =
        (Vec::new(), WORK[if is_found { 0 } else { index }] / views.len() as u64);
    let mut add = |stage, [pattern, scene]: [&PointSet; 2], ranges, way| {
        attempts.push(Attempt {
            stage,
            pattern: pattern.clone(),
            scene: scene.clone(),
            ranges,
            way,
        });
    };
    let (scopes, is_flat) = (scopes(limits), limits.dimension < 3);
    if index == 1 {
        for view in
            bright_views(pattern, scene).into_iter().take(if is_found { 2 } else { usize::MAX })
        {
            add(Stage::Brightest, view, limits.or(Ranges::NONE), Way::Votes(WORK[0] / 4));
            for pass in
                passes(0, limits, WORK[0]).chain(passes(1, limits, WORK[0])).filter(|_| is_flat)
            {
                add(Stage::Brightest, view, limits.widest, Way::Shapes(pass));
            }
        }
    }
    for view in views {
        let size = view[0].len().max(view[1].len());
        for (stage, ranges) in sweeps(limits).into_iter().take(index + 1) {
            add(stage, view, ranges, Way::Votes(if index == 0 { work / 2 } else { work }));
        }
        if !is_flat {
            continue;
        }
        let carried_on = passes(0, limits, work).filter(|_| index > 0 && size > LARGE_SET);
        for pass in carried_on.chain(passes(index, limits, work)) {
            // Narrow ranges put the true seed first among noisy ones. Precise ones need no help.
            let is_noisy = index == 0 || pass.seeds > 2;
            for &(stage, ranges) in &scopes[if is_noisy { 0 } else { scopes.len() - 1 }..] {
                add(stage, view, ranges, Way::Shapes(pass));
            }
        }
        if limits.dimension == 1 && limits.given.mirror.is_none() && index == 2 {
            let ranges = Ranges { mirror: true, ..limits.widest };
            passes(0, limits, work)
                .for_each(|pass| add(Stage::Mirror, view, ranges, Way::Shapes(pass)));
        }
    }
    attempts
}

/// Ever wider ranges in which to compare shapes. The last is the widest.
fn scopes(limits: &Limits) -> Vec<(Stage, Ranges)> {
    let small = small_change(SMALL_CHANGE.1);
    let turned = Ranges { rotation: Interval::ANY_ROTATION, mirror: true, ..small };
    distinct(
        limits,
        &[(Stage::SmallChange, small), (Stage::Rotation, turned), (Stage::Scale, limits.widest)],
    )
}

/// Ever wider ranges that are narrow enough for votes.
fn sweeps(limits: &Limits) -> Vec<(Stage, Ranges)> {
    let small = small_change(if limits.dimension == 1 { DRIFT } else { SMALL_CHANGE.1 });
    let turned = Ranges { rotation: Interval::ANY_ROTATION, mirror: true, ..Ranges::NONE };
    distinct(
        limits,
        &[
            (Stage::Translation, Ranges::NONE),
            (Stage::SmallChange, small),
            (Stage::Rotation, turned),
        ],
    )
}

/// Whether a transform is a translation but for a small change.
pub(super) fn is_small_change(transform: &Transform) -> bool {
    let (degrees, factor) = SMALL_CHANGE;
    !transform.is_mirrored()
        && transform.rotation().abs() <= degrees
        && (factor.recip()..=factor).contains(&transform.scale())
}

fn small_change(factor: f64) -> Ranges {
    let (rotation, scale) = (-SMALL_CHANGE.0..=SMALL_CHANGE.0, factor.recip()..=factor);
    Ranges { rotation: rotation.into(), scale: scale.into(), mirror: false }
}

/// Those of the `wanted` ranges that still differ once the caller's choices are put in.
fn distinct(limits: &Limits, wanted: &[(Stage, Ranges)]) -> Vec<(Stage, Ranges)> {
    let mut kept: Vec<(Stage, Ranges)> = Vec::new();
    for &(stage, ranges) in wanted {
        if kept.iter().all(|other| other.1 != limits.or(ranges)) {
            kept.push((stage, limits.or(ranges)));
        }
    }
    kept
}

/// The passes of a round, with each set in turn as the denser.
fn passes(index: usize, limits: &Limits, work: u64) -> impl Iterator<Item = Pass> {
    let strictness = if limits.dimension == 1 { LINE_TOLERANCE } else { 1.0 };
    SHAPES[index].iter().flat_map(move |&([few, many], tolerance, seeds)| {
        let (tolerance, least_work) = (strictness * tolerance, LEAST_WORK);
        let pass = move |neighbours| Pass {
            neighbours,
            tolerance,
            anchors: usize::MAX,
            seeds,
            work,
            least_work,
        };
        [[few, many], [many, few]].into_iter().take(1 + usize::from(few != many)).map(pass)
    })
}

/// Pairs of subsets of which one or both are of the brightest points, smallest first.
fn bright_views<'a>(pattern: &'a Catalogue, scene: &'a Catalogue) -> Vec<[&'a PointSet; 2]> {
    let depths = |set: &'a Catalogue| set.brightest.iter().chain([&set.points]);
    let mut views: Vec<_> =
        depths(pattern).flat_map(|ours| depths(scene).map(move |theirs| [ours, theirs])).collect();
    views.pop();
    views.retain(|[a, b]| a.len().max(b.len()) <= COMPARABLE * a.len().min(b.len()));
    views.sort_by_key(|[a, b]| a.len() * b.len());
    views
}
