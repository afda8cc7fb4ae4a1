//! Seeds from votes: at each of a grid of rotations and scales, every pair of points votes for the
//! translation that would join it.
//!
//! Clusters of votes are sought at every size, so the noise need not be known.

use rayon::prelude::*;
use shiftmatch_search::Ranges;

use super::Guesser;
use super::curve::{self, Curve, VOTER_BITS};
use super::fit::{centroid, offset};
use super::grow::{evenly, nearest};
use super::probe::RING_SAMPLE;
use crate::{Pair, Transform, Translation};

/// The work of casting, sorting and scanning one vote.
const VOTE_WORK: u64 = 25;

/// The cells in one spacing of the larger set, by dimension. The curve wraps after 128 or more.
const CELLS: [f64; 3] = [16_384.0, 256.0, 64.0];

/// From one rotation or scale to the next, a voter moves by at most this many spacings of the
/// larger set, on a line and otherwise.
const STEPS: [f64; 2] = [0.05, 0.5];

/// The fewest and the most points of the smaller set that vote.
const VOTERS: [usize; 2] = [3, 2048];

/// Rotations and scales are swept only if at least this many points, or all, can vote.
const FEWEST_SWEPT: usize = 12;

/// How many peaks are grown. Each clump of one set makes a false peak with each of the other.
const PEAKS: usize = 32;

/// A run of votes that is denser than its background.
struct Peak {
    surprise: f64,
    transform: Transform,
    pair: Pair,
}

/// The points that vote, and the rotations and scales at which they do.
struct Ballot {
    voters: Vec<usize>,
    turns: Vec<Transform>,
}

impl Guesser<'_> {
    /// Votes with as many points as `work` allows, in any dimension. Returns false if the ranges
    /// are too wide for that. In space, the scale must be known.
    pub fn vote(&mut self, work: u64) -> bool {
        let [smaller, larger] = self.sets.smaller_and_larger();
        let Some(spacing) = larger.spacing() else { return false };
        let Some(Ballot { voters, turns }) = self.ballot(spacing, work) else { return false };
        let curve = Curve::new(larger.dimension(), spacing / CELLS[larger.dimension() - 1]);
        let places = Vec::from_iter(larger.iter().map(|to| curve.place(&larger[0], to, true)));
        let count = |votes: &mut Vec<u64>, turn: &Transform| match self.monitor.should_stop() {
            true => Vec::new(),
            false => self.peaks(turn, &voters, &places, &curve, votes),
        };
        let mut peaks: Vec<Peak> =
            turns.par_iter().map_init(Vec::new, count).flatten_iter().collect();
        self.work += VOTE_WORK * (turns.len() * voters.len() * larger.len()) as u64;
        peaks.sort_by(|a, b| b.surprise.total_cmp(&a.surprise));
        let ring = if turns.len() > 2 { voters.len() } else { smaller.len() };
        for peak in peaks.iter().take(PEAKS) {
            self.follow(&[peak.pair], || peak.transform, ring, RING_SAMPLE.max(voters.len()));
        }
        true
    }

    /// The most voters that can be afforded. If they must be turned or scaled they are neighbours,
    /// which takes fewer steps, and otherwise they are from all over the set.
    fn ballot(&self, spacing: f64, work: u64) -> Option<Ballot> {
        let ([smaller, larger], ranges) = (self.sets.smaller_and_larger(), &self.sets.ranges);
        let affordable = (work / VOTE_WORK) as usize / larger.len();
        let most =
            affordable.min(VOTERS[1]).min(smaller.len()).min((1 << VOTER_BITS) / larger.len());
        if most < VOTERS[0] {
            return None;
        }
        if ranges.rotation.is_known() && ranges.scale.is_known() {
            let turns = turns(ranges, [1, 1], smaller.dimension());
            return Some(Ballot { voters: evenly(smaller.len(), most).collect(), turns });
        }
        let middle =
            smaller.nearest(&centroid(smaller.iter())[..smaller.dimension()]).ok()?.index();
        let mut voters = nearest(smaller, middle, most);
        let [stretch, _] = self.sets.by_size([ranges.scale.max(), ranges.scale.min().recip()]);
        let spans = [
            ranges.rotation.width().to_radians(),
            libm::log(ranges.scale.max() / ranges.scale.min()),
        ];
        while voters.len() >= FEWEST_SWEPT.min(smaller.len()) {
            let lever =
                stretch * offset(&smaller[middle], &smaller[*voters.last()?]).norm_sqr().sqrt();
            let step = STEPS[smaller.dimension() - 1] * spacing / lever;
            let steps = spans.map(|span| (span / step).ceil().max(1.0));
            let sides = if ranges.mirror { 2.0 } else { 1.0 };
            if sides * steps[0] * steps[1] * voters.len() as f64 <= affordable as f64 {
                let turns = turns(ranges, steps.map(|count| count as usize), smaller.dimension());
                return Some(Ballot { voters, turns });
            }
            voters.truncate(voters.len() * 9 / 10);
        }
        None
    }

    /// The best peaks at one rotation and scale. `places` are those of the larger set.
    fn peaks(
        &self,
        turn: &Transform,
        voters: &[usize],
        places: &[u64],
        curve: &Curve,
        votes: &mut Vec<u64>,
    ) -> Vec<Peak> {
        let (sets, [smaller, _]) = (&self.sets, self.sets.smaller_and_larger());
        let [onto_larger, _] = sets.by_size([*turn, turn.inverse()]);
        let pair = |vote: u64| {
            let id = curve::voter(vote);
            sets.pair(voters[id / places.len()], id % places.len())
        };
        let joining =
            |pair: Pair| turn.taking(&sets.pattern[pair.pattern], &sets.scene[pair.scene]);
        let (dimension, origin) = (smaller.dimension(), onto_larger.turn(&smaller[voters[0]]));
        votes.clear();
        for (rank, &voter) in voters.iter().enumerate() {
            let from = curve.place(&origin, &onto_larger.turn(&smaller[voter])[..dimension], false);
            let ids = rank * places.len()..;
            votes.extend(places.iter().zip(ids).map(|(&to, id)| curve.vote(from, to, id)));
        }
        if let Some(window) = &self.window {
            votes.retain(|&vote| window.admits(&joining(pair(vote)), 0.0));
        }
        votes.par_sort_unstable();
        let peak =
            |(surprise, vote)| Peak { surprise, transform: joining(pair(vote)), pair: pair(vote) };
        curve::densest_runs(votes, voters.len()).into_iter().map(peak).collect()
    }
}

/// The middles of a grid of `steps` rotations and scales, mirrored too if that is allowed.
fn turns(ranges: &Ranges, steps: [usize; 2], dimension: usize) -> Vec<Transform> {
    let Ranges { rotation, scale, mirror } = ranges;
    let zero = Translation::from_components(&[0.0; 3][..dimension]);
    let shares = |count: usize| (0..count).map(move |k| (k as f64 + 0.5) / count as f64);
    let mut turns = Vec::new();
    for mirrored in [false, true].into_iter().take(1 + usize::from(*mirror)) {
        for degrees in shares(steps[0]).map(|share| rotation.min() + share * rotation.width()) {
            let factor = |share| scale.min() * libm::pow(scale.max() / scale.min(), share);
            let turn = |share| Transform::from_parts(zero, degrees, factor(share), mirrored);
            turns.extend(shares(steps[1]).map(turn));
        }
    }
    turns
}
