//! Finds two alignments in one set of pairs, between which the fit has settled.

use nalgebra::Vector3;

use super::residuals::Residual;
use crate::sites;

/// How many residuals are compared with each other.
const SAMPLE: usize = 128;

/// How many of them are tried as the centre of a group.
const CENTRES: usize = 8;

/// Each group lies within this share of the distance between the two.
const TIGHT: f64 = 0.125;

/// Groups within this share need hold only half of the residuals. On a line, many points swap
/// partners and fall outside both.
const VERY_TIGHT: f64 = 0.05;

/// The smaller group has at least this many pairs, and this share of all.
const SMALLEST: (usize, f64) = (3, 0.05);

/// The product of the two sizes is at least this. Noise often splits fewer pairs in two.
const LEAST_PRODUCT: usize = 25;

/// The distance between two tight groups that hold most of the residuals, if it is above `least`.
pub(super) fn gap(residuals: &[Residual], least: impl FnOnce() -> f64) -> Option<f64> {
    let offsets: Vec<_> = sites::evenly(residuals, SAMPLE).map(|r| r.offset).collect();
    let fewest = SMALLEST.0.max((SMALLEST.1 * offsets.len() as f64) as usize);
    if offsets.len().pow(2) < 4 * LEAST_PRODUCT {
        return None;
    }
    let (first, radius) = core(&offsets)?;
    let farthest = offsets.iter().map(|offset| (offset - first).norm()).fold(0.0, f64::max);
    // Rounding aside, a third of the residuals may be equal.
    let apart = (radius / TIGHT).max(1e-3 * farthest);
    let rest: Vec<_> = offsets.iter().filter(|&o| (o - first).norm() > apart).copied().collect();
    let is_blend = |second: Vector3<f64>, tightness: f64| {
        let radius = tightness * (second - first).norm();
        let size =
            |centre: Vector3<f64>| offsets.iter().filter(|&o| (o - centre).norm() < radius).count();
        let (larger, smaller) = (size(first), size(second));
        let most_outside = if tightness == TIGHT { smaller / 2 } else { larger + smaller };
        smaller.min(larger) >= fewest
            && smaller * larger >= LEAST_PRODUCT
            && offsets.len() - larger - smaller <= most_outside
    };
    let loose = Some(core(&rest)?.0).filter(|&second| is_blend(second, TIGHT));
    let second = loose.or_else(|| {
        let mut centres = sites::evenly(&rest, CENTRES).copied();
        centres.find(|&second| is_blend(second, VERY_TIGHT))
    })?;
    Some((second - first).norm()).filter(|&gap| gap > least())
}

/// The centre and the radius of a small ball that holds a third of the `offsets`.
fn core(offsets: &[Vector3<f64>]) -> Option<(Vector3<f64>, f64)> {
    let mut squares = Vec::new();
    let ball = |centre: &Vector3<f64>| {
        squares.clear();
        squares.extend(offsets.iter().map(|offset| (offset - centre).norm_squared()));
        (*centre, squares.select_nth_unstable_by(offsets.len() / 3, f64::total_cmp).1.sqrt())
    };
    sites::evenly(offsets, CENTRES).map(ball).min_by(|a, b| a.1.total_cmp(&b.1))
}
