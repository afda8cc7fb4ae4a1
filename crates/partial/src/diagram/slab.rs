//! The polynomial search for a local minimum.

use shiftmatch_search::slab::{Decision, Halt, Slab};
use shiftmatch_search::{
    Counter, Error, Feature, Fit, Input, Options, Points, Solution, Stats, Status,
};

use super::Downhill;
use super::engine::{Line, Outline, Partners, Problem, Ratio, Seed, Trace, Xy};

/// Finds a local minimum in polynomial time, in exact arithmetic.
///
/// The search keeps a vertical slab that holds a local minimum. A *decision* takes the
/// [profile](crate::LazyDiagram::profile) along one vertical line, and keeps the side on which the
/// cost falls. Binary searches narrow the slab until it holds no vertex of the diagram, and the
/// lowest apex in it is the answer. [`Counter::Decisions`] counts the decisions.
///
/// With [`Options::start`], the search first encloses a minimum in a narrow slab around that
/// translation, and the result costs no more than the start does. Only the x coordinate is held
/// close: a better match far above or below the start wins.
///
/// With m pattern points and n scene points, there are O(nm log n) decisions at worst, each across
/// O(nm) regions. On uniform input there are a few dozen, each across about m·√n regions.
///
/// A search that is cancelled or runs out of time returns the best so far.
///
/// ```
/// use shiftmatch_partial::{Options, Status, slab};
///
/// let pattern = [[0.0, 0.0], [1.0, 2.0]];
/// let scene = [[5.0, 5.0], [6.0, 7.0], [30.0, 0.0], [31.0, 3.0]];
/// let near = slab(&pattern, &scene, &Options::new().start([29.0, 1.0]))?;
/// assert_eq!(near.translation(), [30.0, 0.5]);
/// assert_eq!((near.cost(), near.status()), (0.5, Status::LocalMinimum));
/// # Ok::<(), shiftmatch_partial::Error>(())
/// ```
///
/// # Errors
/// As [`LazyDiagram::new`](crate::LazyDiagram::new), or [`Error::InvalidOption`]. A cap, a window,
/// runners-up and a region limit are [`Error::Unsupported`]. A large pattern that is stopped
/// before its first matching gives [`Error::Stopped`].
pub fn slab(
    pattern: &(impl Points + ?Sized),
    scene: &(impl Points + ?Sized),
    options: &Options,
) -> Result<Solution, Error> {
    search(&Input::new(pattern, scene, options)?)
}

fn search(input: &Input) -> Result<Solution, Error> {
    let problem = Problem::new(input, "the slab method", &[Feature::Start])?;
    let guess = input.start.map(|start| problem.point("start", start)).transpose()?;
    let start = guess.unwrap_or_else(|| problem.middle());
    let first = problem.solve(start, [0.0, 1.0], &input.monitor)?;
    let mut decider = Decider {
        problem: &problem,
        input,
        base: Vec::new(),
        breakpoints: Vec::new(),
        lowest: None,
        best: problem.fit_at(&first.partners, start),
        regions: 0,
    };
    let mut slab = Slab::new(&input.monitor);
    let (fit, status) = match decider.narrow(&mut slab, start, first) {
        Ok(partners) | Err(Halt::Found(partners)) => {
            (problem.fit_at_apex(&partners), Status::LocalMinimum)
        }
        Err(Halt::Stopped) => (decider.best, Status::Stopped),
    };
    let counts = [(Counter::Decisions, slab.decisions()), (Counter::Regions, decider.regions)];
    Ok(Solution::new(fit, status, None, Stats::new(input.monitor.elapsed(), counts)))
}

/// A walk has no other error than being stopped.
fn stopped(_: Error) -> Halt<Partners> {
    Halt::Stopped
}

struct Decider<'a> {
    problem: &'a Problem,
    input: &'a Input,
    /// The regions along the horizontal line through the start, and the x where each but the last ends.
    base: Vec<Seed>,
    breakpoints: Vec<Ratio>,
    /// The least cost on a vertical line so far and that line's x, which is a border of the slab.
    lowest: Option<(Ratio, Ratio)>,
    /// The fit with that cost, or that at the start.
    best: Fit,
    regions: u64,
}

impl Decider<'_> {
    /// Returns the matching of a local minimum.
    fn narrow(
        &mut self,
        slab: &mut Slab<Ratio>,
        start: Xy,
        first: Seed,
    ) -> Result<Partners, Halt<Partners>> {
        let (problem, monitor) = (self.problem, &self.input.monitor);
        let (point, direction) = ([0.0, start[1]], [1.0, 0.0]);
        let stretches =
            self.trace(&Line::through(point, direction), first).map_err(stopped)?.stretches;
        let bisectors =
            stretches.windows(2).map(|two| two[0].paraboloid.bisector(&two[1].paraboloid));
        self.breakpoints = bisectors.map(|line| line.crossing(point, direction)).collect();
        self.base = stretches.into_iter().map(|stretch| stretch.seed).collect();

        if self.input.start.is_some() {
            // About the width of a region, so that the first step does not leave the start's basin.
            let step = self.input.scene.spacing().unwrap_or(1.0) / self.input.pattern.len() as f64;
            slab.look_near(start[0], step, Ratio::from, &mut |x| self.decide(x))?;
        }
        slab.prune(self.breakpoints.clone(), &mut |x| self.decide(x))?;

        // Each region here spans the slab. Once none of its vertices is inside, one edge bounds it
        // above and one below, and so the regions across those span the slab too.
        let middle = slab.right().map_or(self.breakpoints.len(), |right| self.base_at(right));
        let mut pending = vec![(self.base[middle].clone(), [true, true])];
        let mut stack = Vec::new();
        while let Some((seed, onward)) = pending.pop() {
            stack.push(seed.partners.clone());
            let outline = Outline::new(problem, seed, monitor).map_err(stopped)?;
            slab.prune(outline.vertex_abscissas(), &mut |x| self.decide(x))?;
            for (way, side) in top_and_bottom(slab, &outline).into_iter().enumerate() {
                if onward[way]
                    && let Some(next) = outline.across(side).map_err(stopped)?
                {
                    pending.push((next, [way == 0, way == 1]));
                }
            }
        }
        self.regions += stack.len() as u64;

        // The least cost in the slab is not on a border, so it is a local minimum and the apex of
        // one of these regions. No other apex in the slab is lower than the cost there.
        let inside = stack.into_iter().filter_map(|partners| {
            let paraboloid = problem.paraboloid(&partners);
            slab.contains(&paraboloid.exact_apex(0)).then(|| (paraboloid.height(), partners))
        });
        Ok(inside.min().expect("the slab holds a local minimum").1)
    }

    /// The region of the base line just to the left of `x`.
    fn base_at(&self, x: &Ratio) -> usize {
        self.breakpoints.partition_point(|breakpoint| breakpoint < x)
    }

    fn trace(&mut self, line: &Line, start: Seed) -> Result<Trace, Error> {
        let trace = Trace::new(self.problem, line, start, &self.input.monitor)?;
        self.regions += trace.stretches.len() as u64;
        Ok(trace)
    }

    fn decide(&mut self, x: &Ratio) -> Decision<Partners> {
        let start = self.base[self.base_at(x)].clone();
        let line = Line::vertical(x);
        let Ok(mut trace) = self.trace(&line, start) else { return Decision::Stopped };
        // The cost falls from the lowest border into the slab, and is higher again here. Turning
        // back keeps the result below every cost seen, that of the start included.
        if let Some((cost, border)) = &self.lowest
            && *cost < trace.least_cost
        {
            return Decision::towards(border, x);
        }
        let stretch = trace.stretches.swap_remove(trace.lowest);
        let (foot, cost) = (stretch.paraboloid.foot(&line), trace.least_cost.to_f64());
        self.best = self.problem.fit(&stretch.seed.partners, foot, cost);
        self.lowest = Some((trace.least_cost, x.clone()));
        match trace.downhill {
            Downhill::Neither => Decision::Found(stretch.seed.partners),
            Downhill::Left | Downhill::Both => Decision::Left,
            Downhill::Right => Decision::Right,
        }
    }
}

/// The sides by which a vertical line just inside the slab leaves a region.
fn top_and_bottom(slab: &Slab<Ratio>, outline: &Outline) -> [usize; 2] {
    // Lines are moved to their left, so one on the left border has to run down.
    if let (Some(left), None) = (slab.left(), slab.right()) {
        let [bottom, top] = Line(Line::vertical(left).0.map(|number| -number)).exits(outline);
        return [top, bottom];
    }
    Line::vertical(slab.right().unwrap_or(&Ratio::from(0.0))).exits(outline)
}
