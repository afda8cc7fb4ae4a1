//! Trials of the global search over translations.

mod case;

use std::fmt;

use fastrand::Rng;
use shiftmatch::{
    Aligner, Alignment, Fit, Method, Metric, Options, Status, Translation, Verdict, Warning,
};

use crate::scenes::{distance, minus, point_set};
use crate::{Fault, Trial, budget, require};
use case::Case;

/// A search may take this many boxes, and [`BOXES_PER_POINT`] more for each scene point.
const BOXES: u64 = 300_000;
const BOXES_PER_POINT: u64 = 100;

/// Descents from random pairs, beside those from the planted translations.
const RANDOM_STARTS: usize = 4;

/// What `optimal` promises of the gap.
const PROMISE: f64 = 1e-9;

/// Costs below this count as zero. One grain between two points costs far more.
const ZERO: f64 = 1e-16;

/// A minimum is listed only if it saves a twentieth of one point's cost, so surely at this share.
const SURE_SAVING: f64 = 0.051;

struct TranslationTrial {
    case: Case,
    /// For the choices that the checks make.
    seed: u64,
}

pub(crate) fn draw(rng: &mut Rng, size: usize) -> Box<dyn Trial> {
    Box::new(TranslationTrial { case: Case::random(rng, size), seed: rng.u64(..) })
}

impl fmt::Display for TranslationTrial {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.case.fmt(f)
    }
}

impl Trial for TranslationTrial {
    fn points(&self) -> [&[Vec<f64>]; 2] {
        [&self.case.pattern, &self.case.scene]
    }

    fn check(&self) -> Result<(), Fault> {
        let (case, rng) = (&self.case, &mut Rng::with_seed(self.seed));
        let verdict = rng.bool();
        let best = solve(case, ZERO, verdict)?;
        for minimum in descents(case, rng)? {
            let (cost, bound) = (minimum.cost(), best.lower_bound().unwrap_or(f64::INFINITY));
            require(cost >= bound, || format!("a descent costs {cost}, below the bound {bound}"))?;
            require(case.top == 1 || is_accounted_for(case, &best, &minimum), || {
                format!("the list misses the cost {cost} at {:?}", minimum.translation())
            })?;
            require(
                best.verdict() != Some(Verdict::Clear) || !is_rival(case, &best, &minimum),
                || format!("clear, beside the cost {cost} at {:?}", minimum.translation()),
            )?;
        }
        let (disguised, factor) = case.disguised(rng);
        let again = solve(&disguised, factor * ZERO, !verdict)
            .map_err(|fault| format!("disguised, {fault}"))?;
        let (cost, other) = (best.cost(), again.cost() / factor);
        require((cost - other).abs() <= PROMISE * cost + ZERO, || {
            format!("the cost is {cost}, but {other} when disguised")
        })
    }
}

fn translation(components: &[f64]) -> Translation {
    Translation::from_components(components)
}

/// The cap and the window.
fn options(case: &Case) -> Options {
    let options = case.cap.into_iter().fold(Options::new(), Options::cap);
    case.window
        .iter()
        .fold(options, |options, [min, max]| options.window(translation(min), translation(max)))
}

/// The optimum, if it is proven within the budget. Costs up to `zero` need no bound.
fn solve(case: &Case, zero: f64, verdict: bool) -> Result<Alignment, Fault> {
    let boxes = BOXES + BOXES_PER_POINT * case.scene.len() as u64;
    let mut options = budget::limited(options(case), boxes);
    if case.metric != Metric::HausdorffMax {
        options = options.top(case.top).separation(case.separation);
    }
    let aligner = Aligner::new(&point_set(&case.scene)?)?.metric(case.metric).options(options);
    let best = aligner.verdict(verdict).align(&point_set(&case.pattern)?)?;
    let (cost, bound) = (best.cost(), best.lower_bound().unwrap_or(f64::NAN));
    require(best.status() == Status::Optimal, || {
        format!("no proof: the cost is {cost} and the bound {bound}, after {:?}", best.stats())
    })?;
    require(bound <= cost && (cost <= zero || cost - bound <= PROMISE * cost), || {
        format!("optimal with the cost {cost} and the bound {bound}")
    })?;
    require(!best.warnings().contains(&Warning::VerdictStopped), || {
        "the search for a rival did not end".into()
    })?;
    Ok(best)
}

/// The local minima that ICP reaches from the planted translations and from some random ones.
fn descents(case: &Case, rng: &mut Rng) -> Result<Vec<Fit>, Fault> {
    let mut point = |points: &[Vec<f64>]| points[rng.usize(..points.len())].clone();
    let random = (0..RANDOM_STARTS).map(|_| minus(&point(&case.scene), &point(&case.pattern)));
    // A large assignment at a bad translation takes longer than the whole search.
    let is_slow = case.metric == Metric::Partial && case.cap.is_none() && case.pattern.len() > 200;
    let starts = case.planted.iter().cloned().chain(random.filter(|_| !is_slow));
    let aligner = Aligner::new(&point_set(&case.scene)?)?.metric(case.metric).method(Method::Icp);
    let (aligner, pattern) = (aligner.options(options(case)), point_set(&case.pattern)?);
    starts
        .map(|start| Ok(aligner.clone().start(translation(&start)).align(&pattern)?.fit().clone()))
        .collect()
}

fn terms(case: &Case) -> f64 {
    let backward = if case.metric == Metric::HausdorffSum { case.scene.len() } else { 0 };
    (case.pattern.len() + backward) as f64
}

/// Whether a local minimum is apart from the optimum, and costs under twice as much or, with a cap,
/// saves over half as much.
fn is_rival(case: &Case, best: &Alignment, minimum: &Fit) -> bool {
    let ceiling =
        case.cap.map_or(2.0 * best.cost(), |cap| 0.5 * (terms(case) * cap * cap + best.cost()));
    minimum.cost() < ceiling * (1.0 - PROMISE)
        && distance(&best.translation(), &minimum.translation()) > case.separation * (1.0 + PROMISE)
}

/// Whether a local minimum is on the list, or has a reason not to be.
fn is_accounted_for(case: &Case, best: &Alignment, minimum: &Fit) -> bool {
    let listed = || std::iter::once(best.fit()).chain(best.alternatives());
    let precedes = |fit: &&Fit| fit.cost() <= minimum.cost() * (1.0 + 2.0 * PROMISE) + ZERO;
    let is_close = |fit: &Fit| {
        distance(&fit.translation(), &minimum.translation()) <= case.separation * (1.0 + PROMISE)
    };
    let saves_little = |cap: f64| minimum.cost() >= (terms(case) - SURE_SAVING) * cap * cap;
    listed().filter(precedes).count() == case.top
        || listed().filter(precedes).any(is_close)
        || case.cap.is_some_and(saves_little)
}
