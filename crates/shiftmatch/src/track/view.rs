//! A frame as its points and, if they come in clusters, as one site for each cluster.
//!
//! Pooled frames of a blinking sample hold each molecule many times, and each structure of a few
//! molecules. Their single points have no partners to speak of, but the clusters do.

use shiftmatch_geometry::by_dimension;
use shiftmatch_geometry::index::{Cuboid, Tree};

use crate::PointSet;
use crate::sites::{self, Sites};

/// How many points stand for a set.
const PROBES: usize = 96;

/// Neighbourhoods grow by √2 at most this often, and until they hold this part of the set.
const MOST_STEPS: usize = 24;
const LARGEST_PART: f64 = 16.0;

/// At the edge of a cluster, the number of neighbours grows as less than this power of the volume.
/// Without order the power is 0.5 at the distance between neighbours, and rises to 1.
const PLATEAU: f64 = 0.27;

/// Two sets whose clusters agree in size within this factor are merged alike.
const ALIKE: f64 = 4.0;

#[derive(Clone, Debug)]
pub(super) struct View {
    pub(super) points: PointSet,
    /// The radius that holds a cluster, and the centroids of the clusters.
    pub(super) clusters: Option<(f64, PointSet)>,
}

impl View {
    pub(super) fn new(points: PointSet) -> Self {
        let spacing = points.spacing_at(probes(points.len()));
        let radius = spacing.and_then(|spacing| {
            by_dimension!(points.dimension(), D => cluster_radius(points.tree::<D>(), spacing))
        });
        Self { clusters: radius.map(|radius| (radius, merged(&points, radius))), points }
    }

    pub(super) fn radius(&self) -> Option<f64> {
        self.clusters.as_ref().map(|(radius, _)| *radius)
    }

    /// The sites, which are the points if there are no clusters.
    pub(super) fn sites(&self) -> &PointSet {
        self.clusters.as_ref().map_or(&self.points, |(_, sites)| sites)
    }

    /// The sites to compare with those of `scene`.
    pub(super) fn sites_like(&self, scene: &Self) -> PointSet {
        match self.radius().zip(scene.radius()) {
            Some((ours, theirs)) if ours.max(theirs) <= ALIKE * ours.min(theirs) => {
                merged(&self.points, theirs)
            }
            _ => self.sites().clone(),
        }
    }
}

fn probes(len: usize) -> impl ExactSizeIterator<Item = usize> {
    (0..len).step_by(len.div_ceil(PROBES))
}

fn merged(points: &PointSet, radius: f64) -> PointSet {
    Sites { repeats: Some(radius), spacing: radius }.merge(points)
}

/// The radius, from `spacing` up, at which the number of neighbours grows least, if it nearly stops.
fn cluster_radius<const D: usize>(tree: &Tree<D>, spacing: f64) -> Option<f64> {
    let probes = sites::evenly(tree.points(), PROBES);
    let radius = |step: usize| (0..step).fold(spacing, |r, _| r * std::f64::consts::SQRT_2);
    // The median, since a marker that is seen in every frame would decide a mean.
    let count = |step| {
        let around = |&probe| tree.census(&Cuboid::at(probe).grown(radius(step))).count as f64;
        let mut counts = Vec::from_iter(probes.clone().map(around));
        counts.sort_unstable_by(f64::total_cmp);
        let middle = &counts[counts.len() / 4..counts.len() - counts.len() / 4];
        middle.iter().sum::<f64>() / middle.len() as f64
    };
    let most = tree.points().len() as f64 / LARGEST_PART;
    let counts = Vec::from_iter((0..MOST_STEPS).map(count).take_while(|&count| count <= most));
    // Two steps double the radius.
    let growths = counts.windows(3).map(|counts| counts[2] / counts[0]).enumerate();
    let (step, growth) = growths.min_by(|a, b| a.1.total_cmp(&b.1))?;
    (growth < (PLATEAU * D as f64).exp2() && counts[step] >= 2.0).then(|| radius(step))
}
