//! The cost from its definition, and the regions from all bisectors.

use std::collections::BTreeSet;

use shiftmatch_hausdorff::{Fit, Pair, Variant};

use crate::families::Case;

pub(crate) type Xy = [f64; 2];

pub(crate) fn padded(components: &[f64]) -> Xy {
    [components[0], components.get(1).copied().unwrap_or(0.0)]
}

#[track_caller]
pub(crate) fn assert_close(got: f64, expected: f64, case: &Case) {
    assert!(
        (got - expected).abs() <= 1e-9 * expected.abs() + 1e-20,
        "{got} ≠ {expected} in {case:?}"
    );
}

fn squared_distance(a: Xy, b: Xy) -> f64 {
    (a[0] - b[0]).powi(2) + (a[1] - b[1]).powi(2)
}

/// The least value of a convex function on 0..1.
fn ternary_search(function: impl Fn(f64) -> f64) -> f64 {
    let (mut low, mut high) = (0.0, 1.0);
    for _ in 0..90 {
        let (a, b) = ((2.0 * low + high) / 3.0, (low + 2.0 * high) / 3.0);
        if function(a) < function(b) { high = b } else { low = a }
    }
    function(low)
}

impl Case {
    fn difference(&self, pair: Pair) -> Xy {
        let (a, b) = (padded(&self.scene[pair.scene]), padded(&self.pattern[pair.pattern]));
        [a[0] - b[0], a[1] - b[1]]
    }

    /// The pairs that each term chooses from, forward and backward.
    fn choices(&self) -> [Vec<Vec<Pair>>; 2] {
        let (m, n) = (self.pattern.len(), self.scene.len());
        let forward = (0..m).map(|pattern| (0..n).map(|scene| Pair { pattern, scene }).collect());
        let backward = (0..n).map(|scene| (0..m).map(|pattern| Pair { pattern, scene }).collect());
        [forward.collect(), backward.filter(|_| self.variant != Variant::OneWay).collect()]
    }

    pub(crate) fn nearest(&self, t: Xy) -> [Vec<Pair>; 2] {
        let reach = |pair: &Pair| squared_distance(self.difference(*pair), t);
        let nearest =
            |pairs: Vec<Pair>| pairs.into_iter().min_by(|a, b| reach(a).total_cmp(&reach(b)));
        self.choices().map(|terms| terms.into_iter().filter_map(nearest).collect())
    }

    fn sum(&self, pairs: &[Pair], t: Xy) -> f64 {
        pairs.iter().map(|&pair| squared_distance(self.difference(pair), t)).sum()
    }

    fn combine(&self, [forward, backward]: [f64; 2]) -> f64 {
        if self.variant == Variant::Max { forward.max(backward) } else { forward + backward }
    }

    /// The forward and the backward sum.
    pub(crate) fn sums(&self, t: Xy) -> [f64; 2] {
        self.nearest(t).map(|pairs| self.sum(&pairs, t))
    }

    pub(crate) fn cost(&self, t: Xy) -> f64 {
        self.combine(self.sums(t))
    }

    /// Checks the cost, and that all pairs are nearest neighbours in the right order.
    #[track_caller]
    pub(crate) fn check_fit(&self, fit: &Fit) {
        let t = padded(&fit.translation());
        let (pairs, reverse, sums) =
            (fit.pairs(), fit.reverse_pairs().unwrap_or(&[]), self.sums(t));
        assert_close(fit.cost(), self.combine(sums), self);
        assert_close(self.sum(pairs, t), sums[0], self);
        assert_close(self.sum(reverse, t), sums[1], self);
        assert!(pairs.iter().map(|pair| pair.pattern).eq(0..self.pattern.len()));
        assert!(reverse.iter().map(|pair| pair.scene).eq(0..self.choices()[1].len()));
        let total = fit.rms().unwrap().powi(2) * (pairs.len() + reverse.len()) as f64;
        assert_close(total, sums[0] + sums[1], self);
    }

    /// Whether the cost falls within a short step, in a direction that `allowed` accepts.
    pub(crate) fn falls_from(&self, t: Xy, allowed: impl Fn(Xy) -> bool) -> bool {
        let (here, directions) = (self.cost(t), if self.scene.dimension() == 1 { 2 } else { 72 });
        (0..directions).any(|k| {
            let (y, x) = (f64::from(k) * std::f64::consts::TAU / f64::from(directions)).sin_cos();
            allowed([x, y]) && self.cost([t[0] + 1e-7 * x, t[1] + 1e-7 * y]) < here * (1.0 - 1e-12)
        })
    }

    /// The nearest pairs of every region. It samples each cell of the arrangement of all bisectors,
    /// which is safe in floating point for small integer coordinates.
    pub(crate) fn regions(&self) -> BTreeSet<[Vec<Pair>; 2]> {
        let mut lines = Vec::new();
        for pairs in self.choices().concat() {
            for (i, &first) in pairs.iter().enumerate() {
                for &second in &pairs[..i] {
                    let (p, q) = (self.difference(first), self.difference(second));
                    let level =
                        (squared_distance(q, [0.0; 2]) - squared_distance(p, [0.0; 2])) / 2.0;
                    lines.push([q[0] - p[0], q[1] - p[1], level]);
                }
            }
        }
        let between = |values: Vec<f64>| {
            let mut values: Vec<_> =
                values.into_iter().filter(|x| x.is_finite()).chain([0.0]).collect();
            values.sort_by(f64::total_cmp);
            values.dedup_by(|a, b| *a - *b < 1e-9);
            let ends = [values[0] - 1.0, values[values.len() - 1] + 1.0];
            values.windows(2).map(|pair| pair[0].midpoint(pair[1])).chain(ends).collect::<Vec<_>>()
        };
        let meet =
            |a: &[f64; 3], b: &[f64; 3]| (a[2] * b[1] - b[2] * a[1]) / (a[0] * b[1] - b[0] * a[1]);
        let with_axis = [&lines[..], &[[0.0, 1.0, 0.0]]].concat();
        let xs = between(lines.iter().flat_map(|a| with_axis.iter().map(|b| meet(a, b))).collect());
        let column = |x: f64| {
            let ys = between(lines.iter().map(|line| (line[2] - line[0] * x) / line[1]).collect());
            ys.into_iter().map(move |y| self.nearest([x, y]))
        };
        xs.into_iter().flat_map(column).collect()
    }

    /// The least cost with these pairs. It lies between the means of the two directions.
    pub(crate) fn least_cost(&self, pairs: &[Vec<Pair>; 2]) -> f64 {
        let mean = |pairs: &[Pair]| {
            [0, 1].map(|i| {
                pairs.iter().map(|&pair| self.difference(pair)[i]).sum::<f64>() / pairs.len() as f64
            })
        };
        let (p, q) = (mean(&pairs[0]), mean(&pairs[usize::from(self.variant != Variant::OneWay)]));
        ternary_search(|share| {
            let t = [0, 1].map(|i| p[i] + share * (q[i] - p[i]));
            self.combine(pairs.each_ref().map(|pairs| self.sum(pairs, t)))
        })
    }
}
