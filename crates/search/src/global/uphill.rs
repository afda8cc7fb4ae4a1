//! Proofs that a box holds no unknown local minimum, although its costs are low.

use std::array::from_fn;

use nalgebra::{Matrix2, SMatrix, SVector, Vector2};
use smallvec::SmallVec;

use super::node::Survey;
use crate::paraboloid::Paraboloid;
use crate::problem::{Problem, Quality};
use crate::shift_box::{ShiftBox, square};

/// How often to try again with the matching that spoilt a probe.
const ATTEMPTS: usize = 3;

/// `domain`, and those of its faces, edges and corners that lie on the edge of the window.
///
/// A minimum on the edge of the window is stationary only along that edge. So each of these
/// boxes answers only for minima that are stationary along all its sides.
pub(super) fn faces<const D: usize>(
    problem: &Problem<D>,
    domain: &ShiftBox<D>,
) -> Vec<ShiftBox<D>> {
    let mut faces = vec![*domain];
    let (below, above) =
        (domain.min.minus(&problem.window.min), problem.window.max.minus(&domain.max));
    for k in (0..D).filter(|&k| domain.sides()[k] > 0.0) {
        for face in faces.clone() {
            faces.extend(
                (below[k] == 0.0)
                    .then(|| ShiftBox { max: face.max.with_axis(k, &face.min), ..face }),
            );
            faces.extend(
                (above[k] == 0.0)
                    .then(|| ShiftBox { min: face.min.with_axis(k, &face.max), ..face }),
            );
        }
    }
    faces
}

/// The paraboloids of the matchings that are optimal at corners, seen from the centre.
fn known_matchings<const D: usize>(
    shifts: &ShiftBox<D>,
    survey: &Survey<D>,
) -> impl Iterator<Item = Paraboloid<D>> {
    let cell = shifts.centred();
    let exact = survey.probes().filter(|(_, probe)| probe.quality == Quality::Exact);
    exact.map(move |(corner, probe)| probe.bowl.first.seen_from(&cell.corner(corner).map(|x| -x)))
}

/// Whether one matching that pairs all the terms is optimal at every corner. By concavity it is
/// then optimal throughout, and its apex is the only minimum.
pub(super) fn has_one_matching<const D: usize>(
    problem: &Problem<D>,
    shifts: &ShiftBox<D>,
    survey: &Survey<D>,
) -> bool {
    let (cell, terms) = (shifts.centred(), survey.terms.pairable());
    known_matchings(shifts, survey).next().is_some_and(|matching| {
        let noise = problem.rounding() * (matching.value.abs() + terms * shifts.squared_radius());
        matching.curvature == terms
            && survey.probes().all(|(corner, probe)| {
                matching.at(&cell.corner(corner)) <= probe.bowl.value() + noise
            })
    })
}

/// Whether all the pairs that are possible in the box pull the same way throughout it. Their
/// residuals then cannot cancel, as those of an apex do.
pub(super) fn pulls_one_way<const D: usize>(
    problem: &Problem<D>,
    shifts: &ShiftBox<D>,
    survey: &Survey<D>,
) -> bool {
    let half = SVector::from(shifts.centred().max);
    problem.possible_residuals(&shifts.centre(), &survey.terms).is_some_and(|residuals| {
        let residuals = residuals.iter().map(|&residual| {
            SVector::from(residual).component_mul(&half.map(|x| f64::from(x > 0.0)))
        });
        let way: SVector<f64, D> =
            residuals.clone().filter_map(|residual| residual.try_normalize(0.0)).sum();
        let swing = 1.001 * way.abs().dot(&half);
        residuals.into_iter().all(|residual| residual.dot(&way) > swing + 1e-12 * residual.norm())
    })
}

/// Whether the box is shown to hold no local minimum below `threshold`.
///
/// Why: a matching that is optimal at a minimum t has its apex there, so `F(p) ≤ F(t) + K·|p − t|²`
/// for every p. And F(t) is at most any mix of known paraboloids. With such a mix in its place the
/// right side is convex in t, so it is largest at a corner. A p that costs more refutes every t.
///
/// The probe at p, which is outside the box, may keep to the terms of the box. That can only raise
/// its cost, but not above that of the matching at t, which keeps to them too.
pub(super) fn rules_out_minima<const D: usize>(
    problem: &Problem<D>,
    shifts: &ShiftBox<D>,
    survey: &Survey<D>,
    threshold: f64,
) -> bool {
    let (cell, terms) = (shifts.centred(), survey.terms.pairable());
    let margin = 1.0 + 4.0 * problem.rounding();
    let reach = threshold + 4.0 * terms * shifts.squared_radius();
    if survey.probes().any(|(_, probe)| probe.bowl.value() > reach * margin) {
        return true;
    }
    let mut known = SmallVec::<[Paraboloid<D>; 12]>::new();
    for matching in known_matchings(shifts, survey) {
        let differs = |other: &Paraboloid<D>| {
            square::<D>(&from_fn(|k| other.pull[k] - matching.pull[k]))
                > 1e-18 * terms * matching.value
        };
        if known.iter().all(differs) {
            known.push(matching);
        }
    }
    let free = SVector::from(cell.max.map(|half| f64::from(half > 0.0)));
    for _ in 0..ATTEMPTS {
        let Some((mix, target)) =
            steepest_ascent(&known, &free, 2.0 * shifts.squared_radius().sqrt())
        else {
            break;
        };
        let allowed = |corner: [f64; D]| {
            mix.at(&corner) + terms * square::<D>(&from_fn(|k| target[k] - corner[k]))
        };
        let allowed =
            (0..1 << D).map(|corner| allowed(cell.corner(corner))).fold(0.0, f64::max) * margin;
        if known.iter().any(|matching| matching.at(&target) <= allowed) {
            break;
        }
        let probe =
            problem.probe_outside(&shifts.centre().moved(&target), &survey.terms, allowed * margin);
        if probe.bowl.value() > allowed || probe.quality != Quality::Exact {
            return probe.bowl.value() > allowed;
        }
        known.push(probe.bowl.first.seen_from(&target.map(|x| -x)));
    }
    false
}

/// The mix of `known` paraboloids with the least slope along the `free` axes, and a point about
/// `length` up that slope at which those in the mix are equal: up the ridge between them.
fn steepest_ascent<const D: usize>(
    known: &[Paraboloid<D>],
    free: &SVector<f64, D>,
    length: f64,
) -> Option<(Paraboloid<D>, [f64; D])> {
    let slope = |paraboloid: &Paraboloid<D>| SVector::from(paraboloid.pull).component_mul(free);
    // Each ridge has a base, and up to D − 1 others; the base stands in for those it lacks.
    let normals = |base: &Paraboloid<D>, others: [&Paraboloid<D>; 2]| {
        let normals =
            SMatrix::<f64, D, 2>::from_columns(&others.map(|other| slope(other) - slope(base)));
        let gram = normals.transpose() * normals;
        let padding =
            Matrix2::from_diagonal(&gram.diagonal().map(|square| f64::from(square == 0.0)));
        Some((normals, (gram + padding).try_inverse()?))
    };
    let last = |base: usize, rank: usize| if rank < D { known.len() - 1 } else { base };
    let ridges = (0..known.len())
        .flat_map(|a| (a..=last(a, 1)).flat_map(move |b| (b..=last(b, 2)).map(move |c| (a, b, c))));
    let mixes = ridges.filter(|&(a, b, c)| a < b || b == c).filter_map(|(a, b, c)| {
        let (base, others) = (&known[a], [&known[b], &known[if c == b { a } else { c }]]);
        let (normals, inverse) = normals(base, others)?;
        let shares = -inverse * (normals.transpose() * slope(base));
        let mix = base
            .times(1.0 - shares.sum())
            .plus(&others[0].times(shares.x))
            .plus(&others[1].times(shares.y));
        (shares.min() >= 0.0 && shares.sum() <= 1.0).then_some((mix, base, others))
    });
    let (mix, base, others) =
        mixes.min_by(|a, b| slope(&a.0).norm_squared().total_cmp(&slope(&b.0).norm_squared()))?;
    let mut target: [f64; D] = (slope(&mix).try_normalize(0.0)? * length).into();
    // Newton's method: the ridges are flat without a cap, and slightly curved with one.
    for _ in 0..2 {
        let (base, others) =
            (base.seen_from(&target), others.map(|other| other.seen_from(&target)));
        let (normals, inverse) = normals(&base, others.each_ref())?;
        let step = normals
            * (inverse * Vector2::from(others.map(|other| 0.5 * (other.value - base.value))));
        target = from_fn(|k| target[k] - step[k]);
    }
    (square(&target) < 1e4 * length * length).then_some((mix, target))
}
