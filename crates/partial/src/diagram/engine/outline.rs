//! The boundary of one region, and the step across each of its edges.

use std::cmp::Ordering;

use shiftmatch_geometry::convex::{Clip, Clipper, Lines};
use shiftmatch_geometry::exact::{Exact, Filtered, Number};
use shiftmatch_search::{Error, Monitor};
use smallvec::SmallVec;

use super::axes::Axes;
use super::chains::Chains;
use super::{Line, Partners, Problem, Ratio, Xy};

/// The matching of a region, before its boundary is known.
#[derive(Clone, Debug)]
pub(crate) struct Seed {
    pub(crate) partners: Partners,
    /// Roughly where some translation of the region puts the first pattern point. It only serves
    /// to try likely edges first.
    pub(super) anchor: Xy,
}

/// A region as a polygon in local coordinates. Its sides are those of a [`Clipper`].
pub(crate) struct Outline<'a> {
    chains: Chains<'a>,
    pub(crate) polygon: Clipper,
    anchor: Xy,
    monitor: &'a Monitor,
}

impl<'a> Outline<'a> {
    /// Intersects the half-planes of all exchanges.
    pub(crate) fn new(
        problem: &'a Problem,
        seed: Seed,
        monitor: &'a Monitor,
    ) -> Result<Self, Error> {
        let Seed { partners, anchor } = seed;
        let origin = problem.sites.position(partners[0]);
        let chains = Chains::new(problem, partners, origin, monitor)?;
        let mut polygon = Clipper::plane();
        if chains.columns.is_empty() {
            return Ok(Self { chains, polygon, anchor, monitor });
        }
        let cuts = |polygon: &mut Clipper, exchange| {
            let clip =
                chains.has_line(exchange).then(|| polygon.clip(&chains, chains.key(exchange)));
            debug_assert_ne!(clip, Some(Clip::Empty), "a region has an interior");
            clip == Some(Clip::Cut)
        };
        // A few likely edges make the polygon small, and its bounding box then rules out the rest.
        let likely = chains.tightest([anchor[0] - origin[0], anchor[1] - origin[1]]);
        for exchange in likely.iter().copied().enumerate() {
            cuts(&mut polygon, exchange);
        }
        let mut bounds = polygon.bounds();
        for (row, &done) in likely.iter().enumerate() {
            let mut first = 0;
            while let Some(column) = chains.next_rival(row, first, bounds) {
                if column != done && cuts(&mut polygon, (row, column)) {
                    bounds = polygon.bounds();
                }
                first = column + 1;
            }
        }
        Ok(Self { chains, polygon, anchor, monitor })
    }

    pub(crate) fn seed(&self) -> Seed {
        Seed { partners: self.chains.partners.clone(), anchor: self.anchor }
    }

    /// The region across a side, or `None` if the side is on the frame.
    pub(crate) fn across(&self, side: usize) -> Result<Option<Seed>, Error> {
        let Some(key) = self.polygon.key(side) else { return Ok(None) };
        let Chains { problem, origin, .. } = self.chains;
        let (row, column) = self.chains.exchange(key);
        let mut partners = self.chains.exchanged(row, column);
        if self.polygon.is_shared(side) {
            // Several exchanges start to pay on this edge. After any of them the matching is
            // still optimal on the edge, and it is optimal beyond once no such exchange is left.
            let normal = self.chains.normal((row, column));
            let (filtered, exact) = (self.chains.filtered(key), self.chains.exact(key));
            loop {
                let chains = Chains::new(problem, partners.clone(), origin, self.monitor)?;
                let Some((row, column)) = chains.along(normal, &filtered, &exact) else { break };
                partners = chains.exchanged(row, column);
            }
        }
        Ok(Some(Seed { partners, anchor: self.anchor_on(side, key) }))
    }

    /// From the middle of an edge, from its only vertex, or from its point nearest to the origin.
    fn anchor_on(&self, side: usize, key: usize) -> Xy {
        let [start, end] =
            [side, self.polygon.after(side)].map(|side| self.polygon.rough_vertex(side));
        let point = match start.or(end).zip(end.or(start)) {
            Some((start, end)) => [0, 1].map(|axis| 0.5 * (start[axis] + end[axis])),
            None => {
                let [a, b, c] = self.chains.filtered(key).map(Filtered::value);
                [a, b].map(|slope| -slope * c / (a * a + b * b))
            }
        };
        let [x, y] = self.axes().plain(point);
        [self.chains.origin[0] + x, self.chains.origin[1] + y]
    }

    fn axes(&self) -> &Axes {
        &self.chains.problem.sites.axes
    }

    /// The translation whose local coordinates are 0.
    fn shift<T: Number>(&self) -> [T; 2] {
        [0, 1].map(|axis| {
            T::difference(self.chains.origin[axis], self.chains.problem.pattern[0][axis])
        })
    }

    /// The sign of `line` at each corner.
    pub(crate) fn corner_signs(&self, Line(line): &Line) -> SmallVec<[Ordering; 16]> {
        let filtered = self.local_line(line.each_ref().map(Exact::to_filtered));
        self.polygon.corner_signs(&self.chains, &filtered, || self.local_line(line.clone()))
    }

    fn local_line<T: Number>(&self, [a, b, c]: [T; 3]) -> [T; 3] {
        let [x, y] = self.shift::<T>();
        let constant = x * &a + y * &b + c;
        self.axes().line([a, b, constant])
    }

    /// The x coordinate of each vertex.
    pub(crate) fn vertex_abscissas(&self) -> Vec<Ratio> {
        let [shift, _] = self.shift::<Exact>();
        let vertex = |(side, _)| self.polygon.exact_vertex(&self.chains, side);
        let abscissa = |[x, y, w]: &[Exact; 3]| {
            let [x, _] = self.axes().plain([x.clone(), y.clone()]);
            Ratio::new(x + &shift * w, w.clone())
        };
        self.polygon.edges().filter_map(vertex).map(abscissa).collect()
    }

    /// Whether the apex lies in the interior. On the boundary it is no local minimum, because the
    /// neighbour's paraboloid has a slope there.
    pub(crate) fn is_local_minimum(&self) -> bool {
        fn value<T: Number>([a, b, c]: [T; 3], [x, y, w]: &[T; 3]) -> T {
            a * x + b * y + c * w
        }
        let apex = self.local_apex::<Filtered>();
        self.polygon.edges().all(|(_, key)| {
            let exact = || value(self.chains.exact(key), &self.local_apex()).sign();
            value(self.chains.filtered(key), &apex).sign().unwrap_or_else(exact).is_gt()
        })
    }

    /// As `[w·x, w·y, w]`.
    fn local_apex<T: Number>(&self) -> [T; 3] {
        let Chains { problem: Problem { pattern, sites, .. }, partners, origin, .. } = &self.chains;
        let [x, y] = [0, 1].map(|axis| {
            partners.iter().zip(pattern).fold(T::from(0.0), |sum, (&site, point)| {
                let gap = T::difference(sites.position(site)[axis], origin[axis])
                    - T::difference(point[axis], pattern[0][axis]);
                sum + gap
            })
        });
        self.axes().point([x, y, T::from(pattern.len() as f64)])
    }
}
