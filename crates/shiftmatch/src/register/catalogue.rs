//! One set, in the forms in which it is explored. None depends on the order of its points.

use std::cmp::Ordering;

use rayon::prelude::*;

use crate::sites::Sites;
use crate::{Error, PointSet, Role};

/// The numbers of brightest points that are tried alone.
const BRIGHTEST: [usize; 4] = [30, 100, 400, 1600];

#[derive(Clone, Debug)]
pub(super) struct Catalogue {
    /// The distinct points, sorted.
    pub(super) points: PointSet,
    /// The same, with the repeats of each object merged.
    pub(super) sites: PointSet,
    /// The distance within which points were merged, if any were.
    pub(super) repeats: Option<f64>,
    /// Ever more of the brightest points.
    pub(super) brightest: Vec<PointSet>,
}

impl Catalogue {
    pub(super) fn new(set: &PointSet) -> Self {
        let points = sorted(set, (0..set.len()).collect()).unwrap_or_else(|| set.clone());
        let scales = Sites::of(&points);
        let sites = scales.map_or_else(|| points.clone(), |scales| scales.merge(&points));
        let repeats = scales.and_then(|scales| scales.repeats);
        Self { points, sites, repeats, brightest: Vec::new() }
    }

    /// Takes the `brightness` of each point of `set`, from which the catalogue was made.
    pub(super) fn rank(
        &mut self,
        set: &PointSet,
        brightness: &[f64],
        role: Role,
    ) -> Result<(), Error> {
        if brightness.len() != set.len() {
            let (values, points) = (brightness.len(), set.len());
            let reason = format!("has {values} values, but the {role} has {points} points");
            return Err(Error::InvalidOption { name: "brightness", reason });
        }
        let mut known = Vec::from_iter((0..set.len()).filter(|&index| !brightness[index].is_nan()));
        known.par_sort_unstable_by(|&a, &b| {
            brightness[b].total_cmp(&brightness[a]).then_with(|| by_position(&set[a], &set[b]))
        });
        // A subset is of use if it is much smaller, and is cut by brightness and not by position.
        let is_useful = |&count: &usize| {
            3 * count <= 2 * set.len()
                && count < known.len()
                && brightness[known[0]] > brightness[known[count]]
        };
        let counts = BRIGHTEST.into_iter().filter(is_useful);
        self.brightest = counts.filter_map(|count| sorted(set, known[..count].to_vec())).collect();
        Ok(())
    }
}

/// The distinct points with these `indices` in order of position, or `None` if there are none.
pub(super) fn sorted(set: &PointSet, mut indices: Vec<usize>) -> Option<PointSet> {
    indices.par_sort_unstable_by(|&a, &b| by_position(&set[a], &set[b]));
    indices.dedup_by(|a, b| set[*a] == set[*b]);
    let coordinates = indices.iter().flat_map(|&index| &set[index]).copied().collect();
    PointSet::from_coordinates(set.dimension(), coordinates).ok()
}

fn by_position(a: &[f64], b: &[f64]) -> Ordering {
    a.partial_cmp(b).unwrap_or(Ordering::Equal)
}
