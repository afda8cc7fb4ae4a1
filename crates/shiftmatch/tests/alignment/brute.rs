//! Answers by enumeration, which share no code with the searches.

use shiftmatch::Metric;

pub(crate) type Cloud = Vec<Vec<f64>>;

/// A small problem.
#[derive(Clone, Debug)]
pub(crate) struct Case {
    pub(crate) pattern: Cloud,
    pub(crate) scene: Cloud,
    pub(crate) metric: Metric,
    pub(crate) cap: Option<f64>,
    pub(crate) window: Option<(Vec<f64>, Vec<f64>)>,
}

pub(crate) fn squared_distance(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| (a - b) * (a - b)).sum()
}

/// One way to choose partners on one side: scene point minus pattern point for each pair, and
/// what the unpaired points pay.
#[derive(Clone, Default)]
struct Choice {
    differences: Cloud,
    unpaired: f64,
}

impl Choice {
    fn cost(&self, at: &[f64]) -> f64 {
        self.unpaired
            + self
                .differences
                .iter()
                .map(|difference| squared_distance(difference, at))
                .sum::<f64>()
    }

    fn and(&self, other: &Self) -> Self {
        Self {
            differences: [&self.differences[..], &other.differences].concat(),
            unpaired: self.unpaired + other.unpaired,
        }
    }
}

impl Case {
    pub(crate) fn aligner(&self) -> shiftmatch::Aligner {
        let mut aligner = shiftmatch::Aligner::new(&self.scene).unwrap().metric(self.metric);
        if let Some(cap) = self.cap {
            aligner = aligner.cap(cap);
        }
        if let Some((min, max)) = &self.window {
            let corner = |corner: &[f64]| shiftmatch::Translation::try_from(corner).unwrap();
            aligner = aligner.window(corner(min), corner(max));
        }
        aligner
    }

    fn difference(&self, pattern: usize, scene: usize) -> Vec<f64> {
        self.scene[scene].iter().zip(&self.pattern[pattern]).map(|(a, b)| a - b).collect()
    }

    fn limit(&self) -> f64 {
        self.cap.map_or(f64::INFINITY, |cap| cap * cap)
    }

    fn choices(&self, forward: bool) -> Vec<Choice> {
        let (own, other) =
            if forward { (&self.pattern, &self.scene) } else { (&self.scene, &self.pattern) };
        let mut choices = vec![(Choice::default(), 0u32)];
        for i in 0..own.len() {
            let mut longer = Vec::new();
            for (choice, taken) in &choices {
                for j in (0..other.len())
                    .filter(|j| self.metric != Metric::Partial || taken >> j & 1 == 0)
                {
                    let difference =
                        if forward { self.difference(i, j) } else { self.difference(j, i) };
                    longer.push((
                        choice.and(&Choice { differences: vec![difference], unpaired: 0.0 }),
                        taken | 1 << j,
                    ));
                }
                longer.extend(self.cap.map(|_| {
                    (choice.and(&Choice { differences: vec![], unpaired: self.limit() }), *taken)
                }));
            }
            choices = longer;
        }
        choices.into_iter().map(|(choice, _)| choice).collect()
    }

    pub(crate) fn cost(&self, at: &[f64]) -> f64 {
        let (m, n) = (self.pattern.len(), self.scene.len());
        let term = |i, j| squared_distance(&self.difference(i, j), at);
        if self.metric == Metric::Partial {
            // The cheapest way for the points so far to take each set of scene points.
            let mut cheapest = vec![f64::INFINITY; 1 << n];
            cheapest[0] = 0.0;
            for i in 0..m {
                let take = |set: usize| {
                    (0..n).filter(move |j| set >> j & 1 == 1).map(move |j| (set ^ 1 << j, j))
                };
                let best = |set| {
                    take(set)
                        .map(|(rest, j)| cheapest[rest] + term(i, j))
                        .fold(cheapest[set] + self.limit(), f64::min)
                };
                cheapest = (0..1 << n).map(best).collect();
            }
            return cheapest.into_iter().fold(f64::INFINITY, f64::min);
        }
        let forward: f64 =
            (0..m).map(|i| (0..n).map(|j| term(i, j)).fold(self.limit(), f64::min)).sum();
        let backward =
            || (0..n).map(|j| (0..m).map(|i| term(i, j)).fold(self.limit(), f64::min)).sum::<f64>();
        match self.metric {
            Metric::Hausdorff => forward,
            Metric::HausdorffSum => forward + backward(),
            _ => forward.max(backward()),
        }
    }

    pub(crate) fn clamp(&self, at: &[f64]) -> Vec<f64> {
        let clamp = |(k, &x): (usize, &f64)| {
            self.window.as_ref().map_or(x, |(min, max)| x.clamp(min[k], max[k]))
        };
        at.iter().enumerate().map(clamp).collect()
    }

    /// The lowest point in the window of a weighted sum of choices.
    fn apex(&self, parts: &[(&Choice, f64)]) -> Vec<f64> {
        let count: f64 =
            parts.iter().map(|(choice, weight)| weight * choice.differences.len() as f64).sum();
        let sum = |k: usize| {
            parts
                .iter()
                .map(|(choice, weight)| {
                    weight * choice.differences.iter().map(|d| d[k]).sum::<f64>()
                })
                .sum::<f64>()
        };
        self.clamp(
            &(0..self.scene[0].len())
                .map(|k| if count > 0.0 { sum(k) / count } else { 0.0 })
                .collect::<Vec<_>>(),
        )
    }

    /// The lowest point and cost of every matching that has a pair. Not for `hausdorff-max`.
    fn apexes(&self) -> Vec<(Vec<f64>, f64)> {
        let backward = if self.metric == Metric::HausdorffSum {
            self.choices(false)
        } else {
            vec![Choice::default()]
        };
        let mut apexes = Vec::new();
        for first in self.choices(true).iter().filter(|choice| !choice.differences.is_empty()) {
            for second in &backward {
                let apex = self.apex(&[(first, 1.0), (second, 1.0)]);
                let cost = first.cost(&apex) + second.cost(&apex);
                apexes.push((apex, cost));
            }
        }
        apexes
    }

    pub(crate) fn optimum(&self) -> f64 {
        let anywhere = self.cost(&self.clamp(&self.scene[0]));
        if self.metric != Metric::HausdorffMax {
            return self.apexes().iter().map(|apex| apex.1).fold(anywhere, f64::min);
        }
        let (mut best, backward) = (anywhere, self.choices(false));
        for first in &self.choices(true) {
            for second in &backward {
                let costs = |share: f64| {
                    let apex = self.apex(&[(first, share), (second, 1.0 - share)]);
                    (first.cost(&apex), second.cost(&apex))
                };
                if costs(1.0).0.max(costs(0.0).1) < best {
                    // The more weight the first sum has, the lower it is and the higher the second.
                    let share = (2..60).fold(0.5, |share, bit| {
                        share + 0.5f64.powi(bit).copysign(costs(share).0 - costs(share).1)
                    });
                    best = best.min(costs(share).0.max(costs(share).1));
                }
            }
        }
        best
    }

    /// Every local minimum with a pair, cheapest first, if no two matchings tie at an apex.
    pub(crate) fn local_minima(&self) -> Vec<(Vec<f64>, f64)> {
        let mut minima = self.apexes();
        minima.retain(|(apex, cost)| *cost <= self.cost(apex) + 1e-12);
        minima.sort_by(|a, b| a.1.total_cmp(&b.1));
        minima
    }

    /// Checks that the cost rises, or stays, in many directions from `at`.
    pub(crate) fn assert_local_minimum(&self, at: &[f64]) {
        let spread = |k: usize| {
            self.scene.iter().map(|point| (point[k] - self.scene[0][k]).abs()).fold(0.0, f64::max)
        };
        let step = 1e-7
            * Some((0..at.len()).map(spread).fold(0.0, f64::max))
                .filter(|&size| size > 0.0)
                .unwrap_or(1.0);
        for code in 0..5usize.pow(at.len() as u32) {
            let moved = at
                .iter()
                .zip(0..)
                .map(|(x, k)| x + step * [-1.0, -0.4, 0.0, 0.4, 1.0][code / 5usize.pow(k) % 5]);
            let beside = self.clamp(&moved.collect::<Vec<_>>());
            assert!(
                self.cost(&beside) >= self.cost(at) * (1.0 - 1e-11) - 1e-24,
                "{at:?} falls to {beside:?} in {self:?}"
            );
        }
    }
}

#[track_caller]
pub(crate) fn assert_close(got: f64, want: f64, context: &dyn std::fmt::Debug) {
    assert!(
        (got - want).abs() <= 1e-9 * want.abs() + 1e-20,
        "{got} instead of {want} in {context:?}"
    );
}
