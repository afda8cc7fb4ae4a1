//! A local minimum on the line, without listing the steps.

use std::cmp::Ordering;

use shiftmatch_search::Monitor;
use shiftmatch_search::slab::{Slab, weighted_median_by};

use super::step::Step;
use crate::Variant;
use crate::paper::cost::{Assignment, Bracket, Minimum, Track};
use crate::paper::local::{Decision, Halt, Search, open_slab};
use crate::paper::number::Surd;
use crate::paper::problem::{Problem, Term};

/// How the steps are taken out of the slab.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Pruning {
    /// A binary search over every term's median step halves the steps of every term.
    AllMedians,
    /// One decision at the weighted median of those medians removes a quarter of all steps.
    WeightedMedian,
}

impl Pruning {
    /// The one with the lower bound on its time, for n sites and m queries.
    fn by_size(problem: &Problem) -> Self {
        let layer = &problem.layers[0];
        let (n, m) = (layer.sites.points.len() as f64, layer.queries.points.len() as f64);
        let log = |size: f64| size.log2().max(1.0);
        let all_medians = n + m * log(n) * log(n) * log(m);
        let weighted = n * log(n) + m * log(n) * log(n.min(m));
        if problem.variant == Variant::OneWay && all_medians < weighted {
            Self::AllMedians
        } else {
            Self::WeightedMedian
        }
    }
}

/// A term that has steps inside the slab.
#[derive(Clone, Copy)]
struct Open {
    term: Term,
    /// Its sites just inside the left and the right border.
    ends: [u32; 2],
    /// Its sites just before and just after the translation that is being decided.
    around: [u32; 2],
}

/// The border with the lowest cost so far.
struct Anchor {
    at: Step,
    cost: Bracket,
    exact: Option<Surd>,
}

/// The decision procedure. A term that is not open has its site for the whole slab.
struct Decider<'a> {
    problem: &'a Problem,
    assignment: Assignment<'a>,
    open: Vec<Open>,
    anchor: Option<Anchor>,
}

impl Decider<'_> {
    /// Forgets the slab.
    fn open_all(&mut self) {
        let problem = self.problem;
        let whole =
            |term| Open { term, ends: [0, problem.layer(term).last_site()], around: [0; 2] };
        self.open.clear();
        self.open.extend(problem.terms().map(whole).filter(|open| open.ends[1] > 0));
    }

    /// Gives every term its site just after `x`, which lies in the slab.
    fn move_to(&mut self, x: &Step) {
        // The queries of a layer ascend, so their sites do too.
        let mut floor = [0; 2];
        let doubled = x.doubled_floor(self.problem.magnitude);
        for open in &mut self.open {
            let floor = &mut floor[usize::from(open.term.layer)];
            let mut low = open.ends[0].max(*floor);
            // Mostly a few steps are passed, and counting them is faster than branching on each.
            let layer = self.problem.layer(open.term);
            if let Some(near) = layer.sites.points[low as usize..].first_chunk::<5>() {
                let passed = doubled + 2.0 * layer.query(open.term.query)[0];
                low += near
                    .windows(2)
                    .map(|two| u32::from(two[0][0] + two[1][0] < passed))
                    .sum::<u32>();
            }
            let step = |site| Step::after(self.problem, open.term, site).cmp(x);
            open.around = gallop(low, open.ends[1], step);
            *floor = open.around[0];
            self.assignment.set(open.term, open.around[1]);
        }
    }

    fn assign(&mut self, site: impl Fn(&Open) -> u32) {
        self.open.iter().for_each(|open| self.assignment.set(open.term, site(open)));
    }

    fn exact_cost(&mut self, x: Step) -> Surd {
        self.assignment.piece().on(&Track::vertical(x.to_ratio())).bottom().cost
    }

    /// Keeps the right part if the cost falls just after `x`, and else the left part with `x`.
    fn decide(&mut self, x: &Step) -> Decision {
        self.move_to(x);
        let (track, estimate) = (Track::vertical(x.to_ratio()), self.assignment.estimate());
        let cost = estimate.on(&track).bottom();
        let decision = self.back_to_anchor(x, cost).unwrap_or_else(|| {
            self.anchor = Some(Anchor { at: *x, cost, exact: None });
            let side = estimate.side_of_bottom(&track).unwrap_or_else(|| {
                self.assignment.piece().bottom().component(0).cmp(&x.to_ratio().into())
            });
            if side.is_gt() { Decision::Right } else { Decision::Left }
        });
        let border = usize::from(decision == Decision::Left);
        self.open.retain_mut(|open| {
            open.ends[border] = open.around[1 - border];
            let closed = open.ends[0] == open.ends[1];
            if closed {
                self.assignment.set(open.term, open.ends[0]);
            }
            !closed
        });
        decision
    }

    /// The way to the anchor, if the `cost` at `x` is higher than there.
    fn back_to_anchor(&mut self, x: &Step, cost: Bracket) -> Option<Decision> {
        let mut anchor = self.anchor.take().filter(|anchor| cost.high >= anchor.cost.low)?;
        if cost.low <= anchor.cost.high {
            let there = anchor.exact.get_or_insert_with(|| {
                let border = usize::from(anchor.at > *x);
                self.assign(|open| open.ends[border]);
                self.exact_cost(anchor.at)
            });
            self.assign(|open| open.around[1]);
            if self.exact_cost(*x) <= *there {
                return None;
            }
        }
        Some(Decision::towards(&self.anchor.insert(anchor).at, x))
    }

    /// The median step of a term, and how many steps it has in the slab.
    #[inline]
    fn median(&self, &Open { term, ends: [low, high], .. }: &Open) -> (Step, u64) {
        (Step::after(self.problem, term, low.midpoint(high)), u64::from(high - low))
    }
}

/// The sites just before and just after a translation, between `low` and `high`. `step` compares
/// the step after a site with the translation. The time is logarithmic in the distance from `low`.
#[inline]
fn gallop(mut low: u32, mut high: u32, step: impl Fn(u32) -> Ordering) -> [u32; 2] {
    let mut stride = 0;
    while low < high {
        let probe = low + stride.min((high - low) / 2);
        match step(probe) {
            Ordering::Less => (low, stride) = (probe + 1, (2 * stride + 1).min(high)),
            Ordering::Equal => return [probe, probe + 1],
            Ordering::Greater => high = probe,
        }
    }
    [low; 2]
}

/// The slab search on the line.
pub(crate) struct LineSearch<'a> {
    slab: Slab<'a, Step>,
    decider: Decider<'a>,
    pruning: Pruning,
}

impl<'a> LineSearch<'a> {
    pub(crate) fn new(problem: &'a Problem, monitor: &'a Monitor) -> Self {
        let assignment = Assignment::new(problem);
        let decider = Decider { problem, assignment, open: Vec::new(), anchor: None };
        Self { slab: Slab::new(monitor), decider, pruning: Pruning::by_size(problem) }
    }

    /// The cost and the sites at `x`, wherever the slab is.
    fn evaluate(&mut self, x: Step) -> Minimum {
        self.decider.open_all();
        self.decider.move_to(&x);
        let assignment = &mut self.decider.assignment;
        Minimum::new(assignment.piece().on(&Track::vertical(x.to_ratio())).bottom(), assignment)
    }
}

impl Search for LineSearch<'_> {
    fn minimum(&mut self, start: Option<f64>) -> Result<Minimum, Halt> {
        let Self { slab, decider, pruning } = self;
        decider.open_all();
        decider.anchor = None;
        open_slab(slab, decider.problem, start, Step::at, &mut |x| decider.decide(x))?;
        while !decider.open.is_empty() {
            let median = |open: &Open| decider.median(open);
            let candidates = match pruning {
                Pruning::AllMedians => decider.open.iter().map(|open| median(open).0).collect(),
                Pruning::WeightedMedian => {
                    Vec::from_iter(weighted_median_by(&decider.open, median))
                }
            };
            slab.prune(candidates, &mut |x| decider.decide(x))?;
        }
        // One piece is left, and the slab holds a local minimum, which is therefore its bottom.
        Ok(Minimum::new(decider.assignment.piece().bottom(), &decider.assignment))
    }

    fn is_lower_at(&mut self, x: f64, than: &Minimum) -> Result<bool, Halt> {
        Ok(self.evaluate(Step::at(x)).bottom.cost < than.bottom.cost)
    }

    fn best_so_far(&mut self) -> Option<Minimum> {
        let at = self.decider.anchor.as_ref()?.at;
        Some(self.evaluate(at))
    }

    fn decisions(&self) -> u64 {
        self.slab.decisions()
    }
}

#[cfg(test)]
mod tests {
    use shiftmatch_search::{Input, Options};

    use super::*;

    fn input(pattern: usize, scene: usize, seed: u64) -> Input {
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut set = |len| (0..len).map(|_| f64::from(rng.u32(0..1 << 20))).collect::<Vec<_>>();
        Input::new(&set(pattern), &set(scene), &Options::new()).unwrap()
    }

    #[test]
    fn the_sizes_choose_the_pruning() {
        let choice = |m, n, variant| Pruning::by_size(&Problem::new(&input(m, n, 0), variant));
        assert_eq!(choice(10, 5000, Variant::OneWay), Pruning::AllMedians);
        assert_eq!(choice(5000, 5000, Variant::OneWay), Pruning::WeightedMedian);
        assert_eq!(choice(10, 5000, Variant::Sum), Pruning::WeightedMedian);
    }

    #[test]
    fn both_prunings_end_at_a_local_minimum_within_their_bounds() {
        for (seed, variant) in (0..).zip([Variant::OneWay, Variant::Sum, Variant::Max].repeat(5)) {
            let input = input(64, 256, seed);
            let problem = Problem::new(&input, variant);
            // Nine halvings of nine decisions each; a quarter of 2¹⁵ steps at a time.
            for (pruning, bound) in [(Pruning::AllMedians, 81), (Pruning::WeightedMedian, 37)] {
                let mut search =
                    LineSearch { pruning, ..LineSearch::new(&problem, &input.monitor) };
                let minimum = search.minimum(None).unwrap();
                assert!(search.decisions() <= bound);
                let x = minimum.bottom.component(0).to_f64();
                for near in [x - 1e-6, x + 1e-6] {
                    assert!(search.evaluate(Step::at(near)).bottom.cost > minimum.bottom.cost);
                }
            }
        }
    }
}
