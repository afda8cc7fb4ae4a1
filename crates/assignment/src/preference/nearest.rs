//! The lists that distances give.

use std::cmp::Ordering;

use shiftmatch_geometry::exact::{Number, sign};
use shiftmatch_geometry::{PointSet, Points, Translation};

use super::lists::{List, check_count};
use super::{Error, MAX_ENTRIES, Preferences};

impl Preferences {
    /// Ranks the scene points by their distance from each pattern point, moved by `translation`.
    ///
    /// Distances are compared exactly, without rounding the moved points. This takes
    /// O(mn + e log e) time for `m` pattern points, `n` scene points and `e` entries.
    ///
    /// # Errors
    /// [`Error::Pattern`], [`Error::Scene`], [`Error::DimensionMismatch`],
    /// [`Error::InvalidTranslation`], [`Error::TooManyEntries`], or [`Error::ListTooShort`] if the
    /// pattern is larger than the scene.
    pub fn at(
        pattern: &(impl Points + ?Sized),
        scene: &(impl Points + ?Sized),
        translation: impl Into<Translation>,
    ) -> Result<Self, Error> {
        let pattern = pattern.to_point_set().map_err(Error::Pattern)?;
        let scene = scene.to_point_set().map_err(Error::Scene)?;
        let translation = translation.into();
        check(&pattern, &scene, &translation)?;
        let mut lists = Vec::with_capacity(pattern.len());
        let mut entries = 0;
        for point in pattern.iter() {
            let compare = |&a: &usize, &b: &usize| {
                let (a, b) = (&scene[a], &scene[b]);
                sign!(T => excess::<T>(point, &translation, a, b))
            };
            let list = leading(scene.len(), pattern.len(), compare);
            entries += list.entries.len();
            if entries > MAX_ENTRIES {
                return Err(Error::TooManyEntries);
            }
            lists.push(list);
        }
        Ok(Self { lists })
    }
}

fn check(pattern: &PointSet, scene: &PointSet, translation: &Translation) -> Result<(), Error> {
    if [pattern.dimension(), translation.dimension()] != [scene.dimension(); 2] {
        return Err(Error::DimensionMismatch {
            pattern: pattern.dimension(),
            scene: scene.dimension(),
            translation: translation.dimension(),
        });
    }
    if let Some(bad) = translation.out_of_range() {
        return Err(Error::InvalidTranslation(bad));
    }
    if pattern.len() > scene.len() {
        return Err(Error::ListTooShort { list: 0, found: scene.len(), lists: pattern.len() });
    }
    check_count(pattern.len())
}

/// The squared distance from `point + translation` to `a`, less that to `b`.
fn excess<T: Number>(point: &[f64], translation: &[f64], a: &[f64], b: &[f64]) -> T {
    (0..point.len()).fold(T::from(0.0), |sum, axis| {
        let gap = |to: &[f64]| T::difference(point[axis], to[axis]) + T::from(translation[axis]);
        sum + T::difference(b[axis], a[axis]) * (gap(a) + gap(b))
    })
}

/// The first `count` of the indices below `len`, and those that tie with the last of them.
fn leading(len: usize, count: usize, compare: impl Fn(&usize, &usize) -> Ordering) -> List {
    let mut indices: Vec<_> = (0..len).collect();
    let (before, &mut last, after) = indices.select_nth_unstable_by(count - 1, &compare);
    let tied = after.iter().filter(|other| compare(other, &last).is_eq());
    let mut entries: Vec<_> = before.iter().chain([&last]).chain(tied).copied().collect();
    entries.sort_unstable_by(|a, b| compare(a, b).then(a.cmp(b)));
    let steps = (1..entries.len()).filter(|&at| compare(&entries[at - 1], &entries[at]).is_lt());
    let bounds = [0].into_iter().chain(steps).chain([entries.len()]).collect();
    List { entries, bounds }
}
