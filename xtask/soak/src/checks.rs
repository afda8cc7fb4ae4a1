//! What must hold of the answer to any problem.

use std::fmt;

use fastrand::Rng;
use shiftmatch::{
    Aligner, Alignment, Fit, Method, Metric, Options, Status, Transform, Translation, Verdict,
    Warning,
};

use crate::scenes::{Cloud, distance, image, point_set};
use crate::{Fault, Trial, budget, require};

/// A search may take this many boxes, and [`BOXES_PER_POINT`] more for each scene point, for
/// each minimum that it lists. Runners-up are often chance placements, which are dear to rank.
const BOXES: u64 = 300_000;
const BOXES_PER_POINT: u64 = 100;

/// Descents from random pairs, beside those from the planted transforms.
const RANDOM_STARTS: usize = 4;

/// What `optimal` promises of the gap.
const PROMISE: f64 = 1e-9;

/// Costs below this count as zero. One grain between two points costs far more.
const ZERO: f64 = 1e-16;

/// A minimum is listed only if it saves a twentieth of one point's cost, so surely at this share.
const SURE_SAVING: f64 = 0.051;

/// What all kinds of problems have.
pub(crate) struct Setting<'a> {
    pub(crate) pattern: &'a Cloud,
    pub(crate) scene: &'a Cloud,
    pub(crate) metric: Metric,
    pub(crate) cap: Option<f64>,
    pub(crate) window: Option<&'a [Vec<f64>; 2]>,
    pub(crate) top: usize,
    pub(crate) separation: f64,
    /// The transforms that the pattern was made by. There is at least one.
    pub(crate) planted: Vec<Transform>,
    /// The rotation, the scale and the mirror.
    pub(crate) ranges: Options,
}

/// A kind of problem.
pub(crate) trait Case: fmt::Display + Sized + 'static {
    fn random(rng: &mut Rng, size: usize) -> Self;

    fn setting(&self) -> Setting<'_>;

    /// The same problem in another guise, and the factor on its costs.
    fn disguised(&self, rng: &mut Rng) -> (Self, f64);
}

struct CaseTrial<C> {
    case: C,
    /// For the choices that the checks make.
    seed: u64,
}

pub(crate) fn draw<C: Case>(rng: &mut Rng, size: usize) -> Box<dyn Trial> {
    Box::new(CaseTrial { case: C::random(rng, size), seed: rng.u64(..) })
}

impl<C: Case> fmt::Display for CaseTrial<C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.case.fmt(f)
    }
}

impl<C: Case> Trial for CaseTrial<C> {
    fn points(&self) -> [&[Vec<f64>]; 2] {
        let setting = self.case.setting();
        [setting.pattern, setting.scene]
    }

    fn check(&self) -> Result<(), Fault> {
        let (case, rng) = (&self.case.setting(), &mut Rng::with_seed(self.seed));
        let verdict = rng.bool();
        let best = solve(case, ZERO, verdict)?;
        for minimum in descents(case, rng)? {
            let (cost, bound) = (minimum.cost(), best.lower_bound().unwrap_or(f64::INFINITY));
            require(cost >= bound, || format!("a descent costs {cost}, below the bound {bound}"))?;
            require(case.top == 1 || is_accounted_for(case, &best, &minimum), || {
                format!("the list misses the cost {cost} at {:?}", minimum.transform())
            })?;
            require(
                best.verdict() != Some(Verdict::Clear) || !is_rival(case, &best, &minimum),
                || format!("clear, beside the cost {cost} at {:?}", minimum.transform()),
            )?;
        }
        let (disguised, factor) = self.case.disguised(rng);
        let again = solve(&disguised.setting(), factor * ZERO, !verdict)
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

/// The ranges, the cap and the window.
fn options(case: &Setting) -> Options {
    let options = case.cap.into_iter().fold(case.ranges.clone(), Options::cap);
    case.window
        .iter()
        .fold(options, |options, [min, max]| options.window(translation(min), translation(max)))
}

/// The optimum, if it is proven within the budget. Costs up to `zero` need no bound.
fn solve(case: &Setting, zero: f64, verdict: bool) -> Result<Alignment, Fault> {
    let boxes = case.top as u64 * (BOXES + BOXES_PER_POINT * case.scene.len() as u64);
    let mut options = budget::limited(options(case), boxes);
    if case.metric != Metric::HausdorffMax {
        options = options.top(case.top).separation(case.separation);
    }
    let aligner = Aligner::new(&point_set(case.scene)?)?.metric(case.metric).options(options);
    let best = aligner.verdict(verdict).align(&point_set(case.pattern)?)?;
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

/// The farthest that two fits put one pattern point apart.
fn apart(case: &Setting, a: &Fit, b: &Fit) -> f64 {
    let apart =
        |point: &Vec<f64>| distance(&image(&a.transform(), point), &image(&b.transform(), point));
    case.pattern.iter().map(apart).fold(0.0, f64::max)
}

/// The local minima that ICP reaches from the planted transforms and from some random translations.
fn descents(case: &Setting, rng: &mut Rng) -> Result<Vec<Fit>, Fault> {
    let mut point = |points: &[Vec<f64>]| points[rng.usize(..points.len())].clone();
    let random = (0..RANDOM_STARTS)
        .map(|_| case.planted[0].taking(&point(case.pattern), &point(case.scene)));
    // A large assignment at a bad translation takes longer than the whole search.
    let is_slow = case.metric == Metric::Partial && case.cap.is_none() && case.pattern.len() > 200;
    let starts = case.planted.iter().copied().chain(random.filter(|_| !is_slow));
    let aligner = Aligner::new(&point_set(case.scene)?)?.metric(case.metric).method(Method::Icp);
    let (aligner, pattern) = (aligner.options(options(case)), point_set(case.pattern)?);
    starts.map(|start| Ok(aligner.clone().hint(start).align(&pattern)?.fit().clone())).collect()
}

fn terms(case: &Setting) -> f64 {
    let backward = if case.metric == Metric::HausdorffSum { case.scene.len() } else { 0 };
    (case.pattern.len() + backward) as f64
}

/// Whether a local minimum is apart from the optimum, and costs under twice as much or, with a cap,
/// saves over half as much.
fn is_rival(case: &Setting, best: &Alignment, minimum: &Fit) -> bool {
    let ceiling =
        case.cap.map_or(2.0 * best.cost(), |cap| 0.5 * (terms(case) * cap * cap + best.cost()));
    minimum.cost() < ceiling * (1.0 - PROMISE)
        && apart(case, best.fit(), minimum) > case.separation * (1.0 + PROMISE)
}

/// Whether a local minimum is on the list, or has a reason not to be.
fn is_accounted_for(case: &Setting, best: &Alignment, minimum: &Fit) -> bool {
    let listed = || std::iter::once(best.fit()).chain(best.alternatives());
    let precedes = |fit: &&Fit| fit.cost() <= minimum.cost() * (1.0 + 2.0 * PROMISE) + ZERO;
    let is_close = |fit: &Fit| apart(case, fit, minimum) <= case.separation * (1.0 + PROMISE);
    let saves_little = |cap: f64| minimum.cost() >= (terms(case) - SURE_SAVING) * cap * cap;
    listed().filter(precedes).count() == case.top
        || listed().filter(precedes).any(is_close)
        || case.cap.is_some_and(saves_little)
}
