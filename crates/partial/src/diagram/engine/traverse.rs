//! A visit to every region, breadth first across the edges.

use std::collections::VecDeque;
use std::collections::hash_map::Entry;

use rayon::prelude::*;
use rustc_hash::FxHashMap;
use shiftmatch_search::{Counter, Error, Input, Monitor};
use smallvec::SmallVec;

use super::{Outline, Partners, Problem, Seed};

/// How many regions a diagram or an exhaustive search may have, unless
/// [`Options::region_limit`](crate::Options::region_limit) says otherwise.
///
/// For a pattern of m > 50 points the default is 50/m of this, because each region holds a
/// matching. Either way, a diagram at the limit takes about 1 GB.
pub const DEFAULT_REGION_LIMIT: usize = 1_000_000;

/// The largest pattern that gets the whole default limit.
const SMALL_PATTERN: usize = 50;

/// A diagram has fewer than six edge sides a region, and they are numbered in 32 bits.
const HARD_REGION_LIMIT: usize = u32::MAX as usize / 6;

/// The most regions outlined at once, and the fewest worth handing to another thread.
const BATCH: usize = 2048;
const SHARE: usize = 8;

/// Counter-clockwise: the region across each edge, and whether the edge starts at a vertex.
pub(crate) type Neighbours = SmallVec<[(u32, bool); 8]>;

/// One region. Regions are numbered in the order of their visits, whatever the thread count.
pub(crate) struct Visit {
    pub(crate) partners: Partners,
    pub(crate) is_local_minimum: bool,
    pub(crate) neighbours: Neighbours,
}

/// A visit in which some neighbours have no number yet.
struct Draft {
    visit: Visit,
    /// Their places among the neighbours, their sorted sites, and their seeds.
    strangers: Vec<(usize, Partners, Seed)>,
    exact_signs: u64,
}

pub(crate) struct Traversal<'a> {
    problem: &'a Problem,
    monitor: &'a Monitor,
    limit: usize,
    /// The sorted sites of a matching identify its region.
    numbers: FxHashMap<Partners, u32>,
    queue: VecDeque<Seed>,
    visited: u64,
    exact_signs: u64,
}

fn sorted(partners: &Partners) -> Partners {
    let mut sites = partners.clone();
    sites.sort_unstable();
    sites
}

impl<'a> Traversal<'a> {
    pub(crate) fn new(problem: &'a Problem, input: &'a Input, first: Seed) -> Self {
        let default =
            DEFAULT_REGION_LIMIT * SMALL_PATTERN / problem.pattern.len().max(SMALL_PATTERN);
        Self {
            problem,
            monitor: &input.monitor,
            limit: input.region_limit.unwrap_or(default).min(HARD_REGION_LIMIT),
            numbers: FxHashMap::from_iter([(sorted(&first.partners), 0)]),
            queue: VecDeque::from([first]),
            visited: 0,
            exact_signs: 0,
        }
    }

    /// The next regions, or `None` after the last.
    pub(crate) fn next_batch(&mut self) -> Result<Option<Vec<Visit>>, Error> {
        let seeds: Vec<_> = self.queue.drain(..self.queue.len().min(BATCH)).collect();
        let drafts: Vec<_> =
            seeds.into_par_iter().with_min_len(SHARE).map(|seed| self.draft(seed)).collect();
        let mut visits = Vec::with_capacity(drafts.len());
        for draft in drafts {
            let Draft { mut visit, strangers, exact_signs } = draft?;
            for (place, sites, seed) in strangers {
                visit.neighbours[place].0 = self.number(sites, seed)?;
            }
            self.exact_signs += exact_signs;
            visits.push(visit);
        }
        self.visited += visits.len() as u64;
        Ok((!visits.is_empty()).then_some(visits))
    }

    fn draft(&self, seed: Seed) -> Result<Draft, Error> {
        let partners = seed.partners.clone();
        let outline = Outline::new(self.problem, seed, self.monitor)?;
        let (mut neighbours, mut strangers) = (SmallVec::new(), Vec::new());
        let polygon = &outline.polygon;
        for (side, _) in polygon.edges() {
            let Some(seed) = outline.across(side)? else { continue };
            let sites = sorted(&seed.partners);
            let number = self.numbers.get(&sites).copied().unwrap_or_else(|| {
                strangers.push((neighbours.len(), sites, seed));
                u32::MAX
            });
            neighbours.push((number, polygon.key(polygon.before(side)).is_some()));
        }
        let visit = Visit { partners, is_local_minimum: outline.is_local_minimum(), neighbours };
        Ok(Draft { visit, strangers, exact_signs: polygon.exact_signs() })
    }

    fn number(&mut self, sites: Partners, seed: Seed) -> Result<u32, Error> {
        let known = self.numbers.len();
        match self.numbers.entry(sites) {
            Entry::Occupied(entry) => Ok(*entry.get()),
            Entry::Vacant(_) if known >= self.limit => {
                Err(Error::TooManyRegions { limit: self.limit })
            }
            Entry::Vacant(entry) => {
                self.queue.push_back(seed);
                Ok(*entry.insert(known as u32))
            }
        }
    }

    pub(crate) fn visited(&self) -> u64 {
        self.visited
    }

    /// Frees the table of regions, and returns the counts of work done.
    pub(crate) fn into_counts(self) -> [(Counter, u64); 2] {
        [(Counter::Regions, self.visited), (Counter::ExactSigns, self.exact_signs)]
    }
}
