//! Slope selection: the k-th crossing from the left of N lines in a slab, in expected O(N log N)
//! time however many crossings there are.
//!
//! Two lines cross inside a slab exactly when their order along its two borders differs. Merge sort
//! counts those inversions and can name any of them. A random sample of them brackets the wanted
//! crossing, and a constant number of such rounds leaves few enough to list.

use shiftmatch_search::Monitor;

use super::abscissa::Abscissa;
use super::crossing::{Bisector, Line};
use crate::paper::cost::Track;
use crate::paper::local::Halt;
use crate::paper::number::Ratio;

/// Indices of lines from the lowest to the highest. Lines that coincide are in order of index.
type Order = Vec<u32>;

/// The points strictly inside a slab at which lines cross, one for each pair of lines.
pub(super) struct Crossings<'a> {
    /// They all face up, and none is vertical.
    lines: &'a [Bisector<'a>],
    borders: [Order; 2],
}

impl<'a> Crossings<'a> {
    pub(super) fn new(lines: &'a [Bisector<'a>], [left, right]: [&Abscissa; 2]) -> Self {
        Self { lines, borders: [order_after(lines, left), order_before(lines, right)] }
    }

    pub(super) fn count(&self) -> u64 {
        inversions(&self.borders[0], &self.borders[1], &[]).0
    }

    /// The x of the crossing that has `rank` others before it. The rank must be below the count.
    pub(super) fn select(
        self,
        mut rank: u64,
        rng: &mut fastrand::Rng,
        monitor: &Monitor,
    ) -> Result<Abscissa, Halt> {
        let Self { lines, borders: [mut left, mut right] } = self;
        let size = lines.len() as u64 / 8 + 32;
        while !monitor.should_stop() {
            let count = inversions(&left, &right, &[]).0;
            let mut picks: Vec<u64> = if count <= size {
                (0..count).collect()
            } else {
                (0..size).map(|_| rng.u64(..count)).collect()
            };
            picks.sort_unstable();
            let meet =
                |[a, b]: [u32; 2]| Abscissa::new(lines[a as usize].meets_at(&lines[b as usize]));
            let mut sample: Vec<_> =
                inversions(&left, &right, &picks).1.into_iter().map(meet).collect();
            sample.sort_unstable();
            if count <= size {
                return Ok(sample.swap_remove(rank as usize));
            }
            // The rank of the answer in the sample has a standard deviation of at most √size / 2.
            let expected = (rank as f64 / count as f64 * size as f64) as u64;
            let spread = size.isqrt();
            let mut pivots = [expected.saturating_sub(spread), (expected + spread).min(size - 1)]
                .map(|index| &sample[index as usize])
                .to_vec();
            pivots.dedup();
            for pivot in pivots {
                let before = order_before(lines, pivot);
                if rank < inversions(&left, &before, &[]).0 {
                    right = before;
                    break;
                }
                let after = order_after(lines, pivot);
                let passed = inversions(&left, &after, &[]).0;
                if rank < passed {
                    return Ok(pivot.clone());
                }
                (left, rank) = (after, rank - passed);
            }
        }
        Err(Halt::Stopped)
    }
}

/// The order just to the right of `x`.
fn order_after(lines: &[Bisector<'_>], x: &Abscissa) -> Order {
    let upwards = Line::along(&Track::vertical(x.exact.clone()));
    sorted_indices(lines.iter().map(|line| upwards.crossing(*line)).collect())
}

/// The order just to the left of `x`, which is the right-hand side of a line that runs down.
fn order_before(lines: &[Bisector<'_>], x: &Abscissa) -> Order {
    let downwards = Line::along(&Track::new([x.exact.clone(), Ratio::from(0.0)], [0.0, -1.0]));
    let crossings = lines.iter().map(|line| downwards.crossing(line.reversed()));
    sorted_indices(crossings.map(std::cmp::Reverse).collect())
}

fn sorted_indices<T: Ord>(keys: Vec<T>) -> Order {
    let mut order: Order = (0..keys.len() as u32).collect();
    order.sort_by(|&a, &b| keys[a as usize].cmp(&keys[b as usize]));
    order
}

/// The number of pairs that two orders disagree on, and the pairs with the ascending numbers `picks`.
fn inversions(first: &[u32], second: &[u32], picks: &[u64]) -> (u64, Vec<[u32; 2]>) {
    let mut place = vec![0; second.len()];
    (0..).zip(second).for_each(|(at, &line)| place[line as usize] = at);
    let mut runs: Vec<u32> = first.iter().map(|&line| place[line as usize]).collect();
    let mut merged = Vec::with_capacity(runs.len());
    let (mut count, mut pairs, mut width) = (0, Vec::new(), 1);
    while width < runs.len() {
        for both in runs.chunks(2 * width) {
            let (mut earlier, later) = both.split_at(width.min(both.len()));
            for &item in later {
                let lower = earlier.iter().take_while(|&&other| other < item).count();
                merged.extend_from_slice(&earlier[..lower]);
                merged.push(item);
                // Each item that is left in `earlier` is an inversion with this one.
                earlier = &earlier[lower..];
                let end = count + earlier.len() as u64;
                while let Some(&pick) = picks.get(pairs.len()).filter(|&&pick| pick < end) {
                    pairs.push(
                        [earlier[(pick - count) as usize], item].map(|at| second[at as usize]),
                    );
                }
                count = end;
            }
            merged.extend_from_slice(earlier);
        }
        std::mem::swap(&mut runs, &mut merged);
        merged.clear();
        width *= 2;
    }
    (count, pairs)
}

#[cfg(test)]
mod tests {
    use shiftmatch_search::{Input, Options};

    use super::*;
    use crate::Variant;
    use crate::paper::problem::{Problem, Term};

    /// Slope and intercept, from the definition.
    fn equation(line: &Bisector<'_>) -> [Ratio; 2] {
        let query = line.layer.query(line.term.query);
        let [[ax, ay], [bx, by]] = [line.from, line.to].map(|site| {
            [0, 1].map(|i| Ratio::from(line.layer.site(site)[i]) - Ratio::from(query[i]))
        });
        let level = bx.square() + by.square() - ax.square() - ay.square();
        [(ax - bx) / (&by - &ay), level / (by - ay) * Ratio::from(0.5)]
    }

    #[test]
    fn selection_agrees_with_sorting_all_crossings() {
        let mut rng = fastrand::Rng::with_seed(1);
        // Coarse grids give parallel, coincident and concurrent lines, and crossings on the borders.
        for steps in [2, 3, 4, 10, 1000].repeat(4) {
            let mut coordinate = || f64::from(rng.u32(0..=steps)) / f64::from(steps);
            let points: Vec<_> = (0..20).map(|_| [coordinate(), coordinate()]).collect();
            let input = Input::new(&points[..5], &points, &Options::new()).unwrap();
            let problem = Problem::new(&input, Variant::OneWay);
            let layer = &problem.layers[0];
            let lines: Vec<_> = (0..90)
                .map(|_| {
                    let [from, to] = [(); 2].map(|()| rng.u32(..=layer.last_site()));
                    Bisector { layer, term: Term { layer: 0, query: rng.u32(..5) }, from, to }
                })
                .filter(|line| layer.site(line.from)[1] != layer.site(line.to)[1])
                .map(|line| if line.faces_up() { line } else { line.reversed() })
                .collect();
            let (left, right) = (Abscissa::at(-0.5), Abscissa::at(1.0));
            let equations: Vec<_> = lines.iter().map(equation).collect();
            let mut all = Vec::new();
            for (i, a) in equations.iter().enumerate() {
                let others = equations[..i].iter().filter(|b| a[0] != b[0]);
                all.extend(others.map(|b| (&b[1] - &a[1]) / (&a[0] - &b[0])));
            }
            all.retain(|x| left.exact < *x && *x < right.exact);
            all.sort_unstable();
            assert!(all.len() > 200);
            for rank in (0..all.len()).step_by(61).chain([all.len() - 1]) {
                let crossings = Crossings::new(&lines, [&left, &right]);
                assert_eq!(crossings.count(), all.len() as u64);
                let selected = crossings.select(rank as u64, &mut rng, &input.monitor).unwrap();
                assert_eq!(selected.exact, all[rank]);
            }
        }
    }
}
