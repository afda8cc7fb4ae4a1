//! Signs in the points themselves that they are not what the user means.

use shiftmatch_geometry::PointSet;

use super::Plan;
use crate::Warning;

/// Fewer points than this show no habit.
const TELLING_POINTS: usize = 4;

/// A third column whose range is this many times below that of both others may be a magnitude.
const FLAT_RATIO: f64 = 20.0;

/// Times that are fewer than this many steps of a float apart, on average, suffer from rounding.
const COARSE_STEPS: f64 = 100.0;

impl Plan<'_> {
    pub(super) fn suspicions(&self, points: &PointSet, unit: Option<&str>) -> Vec<Warning> {
        let mut warnings = Vec::from_iter(coarse_times(points, unit));
        let is_announced = self.warnings.iter().any(|warning| warning.code == "columns-assumed");
        if self.request.columns.is_none() && !is_announced && points.len() >= TELLING_POINTS {
            let tests = [Self::one_place, Self::odd_third_column, Self::intervals];
            let message = tests.iter().find_map(|test| test(self, points));
            warnings.extend(message.map(|message| Warning::new("columns-assumed", message)));
        }
        warnings
    }

    /// A table may repeat the centre of a field or a plot on each row.
    fn one_place(&self, points: &PointSet) -> Option<String> {
        let has_others = self.columns.numeric.iter().filter(|&&is| is).count() > points.dimension();
        (points.min() == points.max() && has_others).then(|| {
            let labels = self.columns.labels(&self.choice.columns).join(", ");
            let option = self.request.wording.name("columns");
            format!("{labels} are the same on every row; {option} chooses other columns")
        })
    }

    /// Audacity and its like write the start and the end of each event.
    fn intervals(&self, points: &PointSet) -> Option<String> {
        let pairs = points.as_arrays::<2>().filter(|_| self.choice.is_guess)?;
        pairs.as_flattened().is_sorted().then(|| {
            let labels = self.columns.labels(&self.choice.columns);
            let option = self.request.wording.with("columns", &labels[0]);
            format!(
                "columns {} are taken as x and y; if they are starts and ends, pass {option}",
                labels.join(" and ")
            )
        })
    }

    /// Without names, an angle, a label or a magnitude after x and y looks much like z.
    fn odd_third_column(&self, points: &PointSet) -> Option<String> {
        let triples = points.as_arrays::<3>().filter(|_| self.choice.is_guess)?;
        let is_whole = |axis: usize| triples.iter().all(|point| point[axis].fract() == 0.0);
        let range = |axis: usize| points.max()[axis] - points.min()[axis];
        let is_flat = FLAT_RATIO * range(2) < range(0).min(range(1));
        let is_odd = range(2) > 0.0 && (is_flat || is_whole(2) && !is_whole(0) && !is_whole(1));
        is_odd.then(|| {
            let labels = self.columns.labels(&self.choice.columns);
            let option = self.request.wording.with("columns", &labels[..2].join(","));
            format!(
                "column {} is unlike the other two and is taken as z; if it is not, pass {option}",
                labels[2]
            )
        })
    }
}

/// Seconds since 1970 are held to a quarter of a microsecond.
fn coarse_times(points: &PointSet, unit: Option<&str>) -> Option<Warning> {
    let (&[first], &[last]) = (points.min(), points.max()) else { return None };
    let step = last.abs().next_up() - last.abs();
    let is_coarse = first < last && last - first < COARSE_STEPS * step * (points.len() - 1) as f64;
    (unit == Some("s") && is_coarse).then(|| {
        let message = format!(
            "the times are rounded to {step:.1e} s, which is coarse for their spacing: subtract a \
             common offset"
        );
        Warning::new("digits-lost", message)
    })
}
