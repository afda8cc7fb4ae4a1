//! Tables the smaller set, probes it with the larger, and grows the best seeds.

use nalgebra::Complex;
use rayon::prelude::*;
use shiftmatch_geometry::angle::unit_vector;
use shiftmatch_search::Ranges;

use super::Guesser;
use super::fit::reflect;
use super::grow::{QUERY_WORK, evenly};
use super::shapes::{Basis, Table, Votes, bases};
use crate::Pair;

/// The most entries in a table, which takes 40 bytes for each while it is made.
const MOST_ENTRIES: usize = 2_000_000;

/// Probes come in rounds that double from the first size to the last.
const ROUND_SIZES: [usize; 2] = [4, 128];

/// A round with more work than this is worth sharing among threads.
const PARALLEL_WORK: u64 = 100_000;

/// The fewest points around a seed that are paired first.
const FIRST_RING: usize = 12;

/// The most points of a ring that are paired.
pub(super) const RING_SAMPLE: usize = 192;

/// After a strong guess, the pass goes on until it has done this many times the work.
const PATIENCE: u64 = 3;

/// A basis may turn or stretch by this many tolerances more than the ranges allow.
const RANGE_SLACK: f64 = 1.5;

/// A prime above the size of any set, so that its multiples visit every index, in scattered order.
const SCATTER: u64 = 2_654_435_761;

/// How hard to look.
#[derive(Clone, Copy, Debug)]
pub struct Pass {
    /// The neighbours of each pattern point and of each scene point. The denser set needs more.
    pub neighbours: [usize; 2],
    /// By how much two positions may differ, in lengths of their basis.
    pub tolerance: f64,
    /// The most points of the smaller set that go into the table.
    pub anchors: usize,
    /// How many seeds are grown for each point of the larger set.
    pub seeds: usize,
    /// When to give up. A unit is about 2 ns.
    pub work: u64,
    /// The work to do even after a strong guess, in case there are others. With none, a plain
    /// guess ends the pass.
    pub least_work: u64,
}

/// Two bases that may be the same: the pairs of their anchors and of their tips.
struct Seed {
    odds: f32,
    pairs: [Pair; 2],
    mirrored: bool,
}

impl Guesser<'_> {
    /// Compares shapes, on a line or in the plane,
    /// until a guess is plainly right, every point has been tried, or the work is done.
    pub fn probe(&mut self, pass: &Pass) {
        let sets = self.sets;
        let [smaller, larger] = sets.smaller_and_larger();
        if smaller.len() < 3 || self.monitor.should_stop() {
            return;
        }
        let [tabled, _] = self.sets.by_size(pass.neighbours);
        // Making the table takes at most about half of the work.
        let entries = tabled * tabled / 2;
        let affordable = (pass.work / (8 * QUERY_WORK + 24 * entries as u64)) as usize;
        let anchors = pass.anchors.min(affordable).min(MOST_ENTRIES / entries).min(smaller.len());
        let table = Table::new(smaller, evenly(smaller.len(), anchors), tabled, pass.tolerance);
        let began = self.work;
        self.work += table.work() + 2 * QUERY_WORK * anchors as u64;

        let (mut done, mut round, mut last_work, mut allowed) = (0, ROUND_SIZES[0], 0, pass.work);
        while done < larger.len() && self.work - began < allowed && !self.monitor.should_stop() {
            let probes = done..larger.len().min(done + round);
            let probe = |votes: &mut Votes, k: usize| {
                self.seeds(&table, (k as u64 * SCATTER % larger.len() as u64) as usize, pass, votes)
            };
            let found: Vec<_> = if last_work > PARALLEL_WORK {
                probes.into_par_iter().with_min_len(2).map_init(Votes::default, probe).collect()
            } else {
                let mut votes = Votes::default();
                probes.map(|k| probe(&mut votes, k)).collect()
            };
            last_work = found.iter().map(|(_, work)| work).sum();
            self.work += last_work;
            let mut seeds: Vec<Seed> = found.into_iter().flat_map(|(seeds, _)| seeds).collect();
            seeds.sort_by(|a, b| b.odds.total_cmp(&a.odds));
            for seed in &seeds {
                let start = || sets.fit(&seed.pairs, seed.mirrored);
                self.follow(&seed.pairs, start, FIRST_RING.max(2 * tabled), RING_SAMPLE);
                let Some(best) = self.guesses().first().filter(|best| best.is_strong()) else {
                    continue;
                };
                let used = self.work - began;
                allowed = allowed.min(pass.least_work.max(PATIENCE * used));
                if used >= allowed || best.is_plain() && pass.least_work == 0 {
                    return;
                }
            }
            done += round;
            if last_work < allowed / 16 {
                round = ROUND_SIZES[1].min(2 * round);
            }
        }
    }

    /// The best seeds at one point of the larger set, and the work of finding them.
    fn seeds(
        &self,
        table: &Table,
        anchor: usize,
        pass: &Pass,
        votes: &mut Votes,
    ) -> (Vec<Seed>, u64) {
        let (sets, [_, neighbours]) = (&self.sets, self.sets.by_size(pass.neighbours));
        let around = bases(sets.smaller_and_larger()[1], anchor, neighbours);
        let allows = factor_test(&sets.ranges, RANGE_SLACK * pass.tolerance);
        let (mut best, mut least, mut work) = (Vec::<Seed>::new(), 1.0, 2 * QUERY_WORK);
        for mirrored in [false, true].into_iter().take(1 + usize::from(sets.ranges.mirror)) {
            for (rank, probe) in around.iter().enumerate().skip(1) {
                work += table.look_up(&around[..=rank], mirrored, votes, |tabled: &Basis, odds| {
                    if odds <= least {
                        return;
                    }
                    let [from, to] = sets.by_size([tabled.vector, probe.vector]);
                    if allows(to / reflect(from, mirrored)) {
                        let pairs =
                            [sets.pair(tabled.anchor, anchor), sets.pair(tabled.tip, probe.tip)];
                        let place = best.partition_point(|seed| seed.odds >= odds);
                        best.insert(place, Seed { odds, pairs, mirrored });
                        best.truncate(pass.seeds);
                        least = best.get(pass.seeds - 1).map_or(least, |last| last.odds);
                    }
                });
            }
        }
        (best, work)
    }
}

/// Tests whether a rotation and a scale, as one factor, are within `slack` of the ranges.
fn factor_test(ranges: &Ranges, slack: f64) -> impl Fn(Complex<f64>) -> bool {
    let scales = ranges.scale.min() * (1.0 - slack)..=ranges.scale.max() * (1.0 + slack);
    let back = unit_vector(-ranges.rotation.middle());
    let half_width = 0.5 * ranges.rotation.width() + slack.to_degrees();
    let least_cosine = if half_width < 180.0 { unit_vector(half_width).re } else { -2.0 };
    move |factor| {
        let scale = factor.norm_sqr().sqrt();
        scales.contains(&scale) && (factor * back).re >= least_cosine * scale
    }
}
