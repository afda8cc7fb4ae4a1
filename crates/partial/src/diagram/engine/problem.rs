//! A checked pattern and scene, and the conversion of results to the public types.

use rustc_hash::FxHashMap;
use shiftmatch_search::{Error, Feature, Fit, Input, Options, Pair, Translation};

use super::sites::Sites;
use super::{Paraboloid, Seed, Xy, planar};

/// The most pattern points in a diagram, an exhaustive search or a slab search. One region takes
/// time cubic in their number, and memory quadratic.
pub const MAX_DIAGRAM_PATTERN: usize = 2_000;

#[derive(Debug)]
pub(crate) struct Problem {
    /// The two sets, without the caller's options: its monitor never stops.
    pub(crate) input: Input,
    pub(super) pattern: Vec<Xy>,
    /// The pattern relative to its first point, rounded.
    pub(super) arms: Vec<Xy>,
    pub(super) sites: Sites,
}

impl Problem {
    /// Refuses what `method` has not `supported`, and indexes the scene.
    pub(crate) fn new(
        input: &Input,
        method: &'static str,
        supported: &[Feature],
    ) -> Result<Self, Error> {
        input.allow_only(method, supported)?;
        input.check_one_to_one()?;
        if input.pattern.len() > MAX_DIAGRAM_PATTERN {
            return Err(Error::TooManyPatternPoints {
                found: input.pattern.len(),
                limit: MAX_DIAGRAM_PATTERN,
            });
        }
        let pattern: Vec<_> = input.pattern.iter().map(planar).collect();
        Ok(Self {
            input: Input::new(&input.pattern, &input.scene, &Options::new())?,
            arms: pattern.iter().map(|&[x, y]| [x - pattern[0][0], y - pattern[0][1]]).collect(),
            pattern,
            sites: Sites::new(&input.scene)?,
        })
    }

    pub(crate) fn dimension(&self) -> usize {
        self.input.dimension()
    }

    /// The translation that puts the centres of the two bounding boxes together.
    pub(crate) fn middle(&self) -> Xy {
        let [pattern, scene] = [&self.input.pattern, &self.input.scene].map(|set| {
            let (min, max) = (planar(set.min()), planar(set.max()));
            [0, 1].map(|axis| 0.5 * (min[axis] + max[axis]))
        });
        [0, 1].map(|axis| scene[axis] - pattern[axis])
    }

    /// Checks a translation from the caller.
    pub(crate) fn point(&self, name: &'static str, point: Translation) -> Result<Xy, Error> {
        self.input.check_translation(name, &point).map(|()| planar(&point))
    }

    /// Checks a direction from the caller.
    pub(crate) fn direction(&self, direction: Translation) -> Result<Xy, Error> {
        let name = "direction";
        match self.point(name, direction)? {
            [0.0, 0.0] => Err(Error::InvalidOption { name, reason: "must not be zero".into() }),
            direction => Ok(direction),
        }
    }

    pub(crate) fn translation(&self, point: Xy) -> Translation {
        Translation::from_components(&point[..self.dimension()])
    }

    pub(crate) fn paraboloid(&self, partners: &[u32]) -> Paraboloid {
        let partners = partners.iter().map(|&site| self.sites.position(site));
        Paraboloid::new(self.pattern.iter().copied().zip(partners))
    }

    /// Pattern points that share a site take its scene points in order.
    pub(crate) fn pairs(&self, partners: &[u32]) -> Vec<Pair> {
        let mut taken = FxHashMap::<u32, usize>::default();
        let pair = |(pattern, &site): (usize, &u32)| {
            let copies = self.sites.copies(site);
            let copy = match copies.len() {
                1 => 0,
                _ => *taken.entry(site).and_modify(|copy| *copy += 1).or_default(),
            };
            Pair { pattern, scene: copies[copy] as usize }
        };
        partners.iter().enumerate().map(pair).collect()
    }

    pub(crate) fn fit(&self, partners: &[u32], translation: Xy, cost: f64) -> Fit {
        Fit::new(self.translation(translation), cost, cost, self.pairs(partners), None)
    }

    /// The fit at the apex of a matching that is optimal there.
    pub(crate) fn fit_at_apex(&self, partners: &[u32]) -> Fit {
        let paraboloid = self.paraboloid(partners);
        self.fit(partners, paraboloid.apex(), paraboloid.height().to_f64())
    }

    /// The fit of a matching that is optimal at `translation`.
    pub(crate) fn fit_at(&self, partners: &[u32], translation: Xy) -> Fit {
        self.fit(partners, translation, self.paraboloid(partners).cost_at(translation).to_f64())
    }

    /// As [`Problem::solve`], for a query that cannot be stopped.
    pub(crate) fn seed(&self, translation: Xy, direction: Xy) -> Result<Seed, Error> {
        self.solve(translation, direction, &self.input.monitor)
    }
}
