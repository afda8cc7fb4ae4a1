//! Alignments that the proof does not see: rivals outside the problem's ranges, and a second
//! alignment of the points that are left over.

use shiftmatch_search::Input;

use super::catalogue::{Catalogue, sorted};
use super::explore::{Exploration, Field};
use super::finding::Finding;
use super::problem::{window_argument, window_around};
use super::uncertainty::padded;
use super::{Problem, Stage, cap, plan};
use crate::review::around;
use crate::{Aligner, Alignment, Fit, PointSet, Transform, Translation, Verdict, Warning};

/// A point is left over if the other set has none within this many caps.
const LEFT_OVER: f64 = 2.0;

/// Fewer points left over than this cannot beat chance.
const FEWEST_LEFT: usize = 5;

/// A transform that moves points by less than this many caps from where the first one does, and
/// by less than their spacing, only follows a distortion or the tail of the noise.
const DISTORTION: f64 = 6.0;

/// The rounds of exploration for a second alignment: in general, and if the first moves nothing.
const ROUNDS: (usize, usize) = (1, 2);

/// Beside an alignment that moves nothing, a small change with this much evidence counts as a
/// second. Far fewer placements are of that kind than the verdict's test allows for, and to miss
/// one would call the defects of a detector clear.
const DITHER_EVIDENCE: f64 = 28.0;

/// A rival saves at least this share of what the optimum saves against pairing nothing.
const RIVAL_SAVING: f64 = 0.5;

/// The window that is suggested for another alignment reaches this many of its caps.
const WINDOW_IN_CAPS: f64 = 4.0;

/// An alignment of the points that `first` leaves over, if one beats chance.
pub(super) fn second(
    exploration: &mut Exploration,
    first: &Alignment,
    problem: &Problem,
) -> Option<Finding> {
    let (field, transform, cap) = (exploration.field, first.transform(), problem.cap());
    let (pattern, scene) = (&field.pattern.points, &field.scene.points);
    let (ours, theirs) = rayon::join(
        || left_over(pattern, scene, &transform, cap),
        || left_over(scene, pattern, &transform.inverse(), cap / transform.scale()),
    );
    let report = |_, progress: &_| (field.report)(Stage::Leftovers, progress);
    let (pattern, scene) = (&ours?, &theirs?);
    let mut rest = Exploration::new(Field { pattern, scene, report: &report, ..field });
    exploration.tried.insert(Stage::Leftovers);
    let is_other = |old: &&Finding| old.guess.evidence >= DITHER_EVIDENCE && !old.is_at(&transform);
    let known = exploration.findings.iter().filter(is_other);
    let may_be_defects = moves_nothing(first.fit(), cap);
    known.for_each(|old| rest.consider(old.transform()));
    if !rest.is_found {
        rest.run(if may_be_defects { ROUNDS.1 } else { ROUNDS.0 });
    }
    let is_apart = |other: &Finding| {
        let reach = (DISTORTION * cap).min(other.guess.spacing);
        let is_long = |&&pair: &&_| other.sets().squared_length(&transform, pair) > reach * reach;
        2 * other.guess.pairs.iter().filter(is_long).count() > other.guess.pairs.len()
    };
    let is_dither = |other: &Finding| {
        may_be_defects
            && other.guess.evidence >= DITHER_EVIDENCE
            && plan::is_small_change(&other.transform())
    };
    rest.findings
        .into_iter()
        .find(is_apart)
        .filter(|other| is_dither(other) || other.beats_chance())
}

/// The points of `set` that `transform` takes to no point of `other`.
fn left_over(
    set: &PointSet,
    other: &PointSet,
    transform: &Transform,
    cap: f64,
) -> Option<Catalogue> {
    let is_left = |&index: &usize| {
        let nearest = other.nearest(&transform.image(&set[index])[..set.dimension()]);
        nearest.is_ok_and(|nearest| nearest.squared_distance() > (LEFT_OVER * cap).powi(2))
    };
    let left = sorted(set, (0..set.len()).filter(is_left).collect())?;
    (left.len() >= FEWEST_LEFT).then(|| Catalogue::new(&left))
}

/// Whether a fit leaves all points where they are, as it does the defects of a detector.
fn moves_nothing(fit: &Fit, cap: f64) -> bool {
    fit.transform().is_translation() && padded(&fit.translation()).norm() <= cap
}

/// The optimum with the warning of a `second` alignment, and ambiguous if that or another of the
/// `findings` is a rival, or if the optimum may be that of a detector's defects.
pub(super) fn weigh(
    input: &Input,
    problem: &Problem,
    mut optimum: Alignment,
    findings: &[Finding],
    second: Option<Finding>,
) -> Alignment {
    let saving = |fit: &Fit| input.pattern.len() as f64 * problem.cap().powi(2) - fit.cost();
    let (best, least) = (optimum.transform(), RIVAL_SAVING * saving(optimum.fit()));
    for other in findings.iter().chain(&second).filter(|other| !other.is_at(&best)) {
        if optimum.verdict() == Some(Verdict::Clear)
            && let Some(fit) = fit_at(input, problem, other.transform())
            && saving(&fit) >= least
            && !shares_pairs(&fit, optimum.fit())
            && other.beats_chance()
        {
            optimum = optimum
                .with_rival(fit)
                .into_ambiguous(format!("for the rival, {}", choice(other, input)));
        }
    }
    let Some(second) = second else { return optimum };
    if moves_nothing(optimum.fit(), problem.cap()) {
        let advice = format!(
            "points that stay put may be defects of the detector: for the second alignment, {}",
            choice(&second, input)
        );
        optimum = optimum.into_ambiguous(advice);
    }
    let (transform, cap) = (second.transform(), cap::choose(&second));
    let pairs = second.sets().nearest_pairs(transform, usize::MAX);
    let matched = pairs.partition_point(|(length, _)| *length <= cap);
    optimum.with_warning(Warning::SecondAlignment { transform, matched })
}

/// How to have `finding` as the result.
fn choice(finding: &Finding, input: &Input) -> String {
    let (transform, reach) = (finding.transform(), WINDOW_IN_CAPS * cap::choose(finding));
    let mut advice =
        format!("add --window={}", window_argument(window_around(&transform, reach, input)));
    if transform.rotation().abs() > 1.0 {
        let (min, max) = around(transform.rotation(), 1.0);
        advice += &format!(" --rotation={min}:{max}");
    }
    advice
}

/// The cost and the pairs of `transform` under the problem's metric and cap.
fn fit_at(input: &Input, problem: &Problem, transform: Transform) -> Option<Fit> {
    let aligner = Aligner::new(&input.scene).ok()?.metric(problem.metric()).cap(problem.cap());
    let zero = Translation::from_components(&[0.0; 3][..input.dimension()]);
    let fit = aligner.distance(&transform.apply(&input.pattern).ok()?, zero).ok()?;
    Some(fit.with_transform(transform))
}

/// Whether most pairs of `fit` are also pairs of `other`, which has been moved the same way.
fn shares_pairs(fit: &Fit, other: &Fit) -> bool {
    let shared = fit.pairs().iter().filter(|pair| other.pairs().binary_search(pair).is_ok());
    fit.transform().is_mirrored() == other.transform().is_mirrored()
        && 2 * shared.count() > fit.matched()
}
