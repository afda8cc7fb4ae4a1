//! Random problems and regions for the tests of the bounds and the screens.

use std::array::from_fn;

use fastrand::Rng;
use shiftmatch_assignment::dense;
use shiftmatch_geometry::index::Spot;
use shiftmatch_search::engine::ShiftBox;
use shiftmatch_search::{Input, Interval};

use crate::place::Place;
use crate::problem::Problem;
use crate::region::Region;
use crate::{Options, Partners, PointSet, Transform, Translation};

pub(crate) fn pick<T: Copy>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())]
}

/// A scene of about one point to the unit of volume, and a transform of some of it.
pub(crate) struct Planted {
    pub(crate) input: Input,
    pub(crate) truth: Transform,
}

impl Planted {
    /// Each pattern point is up to `noise` from its partner on each axis.
    pub(crate) fn new<const D: usize>(
        rng: &mut Rng,
        most: usize,
        noise: f64,
        cap: Option<f64>,
    ) -> Self {
        let count = rng.usize(3..most);
        let (side, far) = ((count as f64).powf(1.0 / D as f64), pick(rng, &[0.0, 0.0, 1e9]));
        let (grain, huddle) = (pick(rng, &[1e-9, 1e-9, 1.0]), pick(rng, &[1.0, 1.0, 1e-4]));
        let mut scene: Vec<f64> =
            (0..count * D).map(|_| (side * rng.f64() / grain).round() * grain).collect();
        scene.iter_mut().take(count / 2 * D).for_each(|x| *x *= huddle);
        let noisy =
            scene.iter().skip(D * rng.usize(..count)).map(|x| x + noise * (2.0 * rng.f64() - 1.0));
        let noisy = PointSet::from_coordinates(D, noisy.collect()).unwrap();
        let degrees = if D == 2 { 360.0 * rng.f64() - 180.0 } else { 0.0 };
        let (scale, mirrored) = (0.5 + rng.f64(), rng.bool());
        let with = |shift: f64| {
            Transform::from_parts(
                Translation::from_components(&[shift; D]),
                degrees,
                scale,
                mirrored,
            )
        };
        let pattern = with(0.0).inverse().apply(&noisy).unwrap();
        let scene = PointSet::from_coordinates(D, scene.iter().map(|x| x + far).collect()).unwrap();
        let rotation = if D == 2 { Interval::ANY_ROTATION } else { 0.0.into() };
        let options = Options::new().rotation(rotation).scale(0.1..=10.0).mirror(true);
        let options = cap.into_iter().fold(options, Options::cap);
        Self { input: Input::new(&pattern, &scene, &options).unwrap(), truth: with(far) }
    }
}

/// A region that has `place` inside or on its edge, and whose sides move points by up to `size`.
pub(crate) fn region_around<const D: usize>(
    rng: &mut Rng,
    problem: &Problem<D>,
    place: &Place<D>,
    size: f64,
) -> Region<D> {
    let turn = (size / problem.radius(problem.terms())).min(0.4);
    let mut side = |size: f64| size * pick(rng, &[0.0, 1.0, 1.0, 1.0]) * rng.f64();
    let degrees = if D == 2 { turn.to_degrees() } else { 0.0 };
    Region {
        mirrored: place.mirrored,
        rotation: (place.degrees - side(degrees)..=place.degrees + side(degrees)).into(),
        scale: (place.scale * (1.0 - side(turn))..=place.scale * (1.0 + side(turn))).into(),
        shifts: ShiftBox {
            min: place.at.moved(&from_fn(|_| -side(size))),
            max: place.at.moved(&from_fn(|_| side(size))),
        },
    }
}

/// Whether `place` is in `region`, but for a share `margin` of its sides.
pub(crate) fn holds<const D: usize>(region: &Region<D>, place: &Place<D>, margin: f64) -> bool {
    let within =
        |range: Interval, value: f64| (range.clamp(value) - value).abs() <= margin * range.width();
    let room = region.shifts.seen_from(&place.at);
    within(region.rotation, place.degrees)
        && within(region.scale, place.scale)
        && (0..D).all(|k| within((room.min[k]..=room.max[k]).into(), 0.0))
}

/// The cost at `place` by plain trigonometry, and a dense assignment.
pub(crate) fn cost_at<const D: usize>(problem: &Problem<D>, place: &Place<D>) -> f64 {
    let turn = Transform::from_parts(
        Translation::from_components(&[0.0; D]),
        place.degrees,
        place.scale,
        place.mirrored,
    );
    let spots = problem.arms.iter().map(|arm| place.at.plus(&from_fn(|k| turn.turn(&arm.high)[k])));
    let row = |spot: Spot<D>| -> Vec<f64> {
        problem
            .scene
            .points()
            .iter()
            .map(|point| spot.squared_distance(point).min(problem.limit))
            .collect()
    };
    let rows: Vec<_> = spots.map(row).collect();
    match problem.partners {
        Partners::Nearest => {
            rows.iter().map(|row| row.iter().copied().fold(f64::INFINITY, f64::min)).sum()
        }
        Partners::OneToOne => {
            let cost = |row: usize, column: usize| Some(rows[row][column]);
            *dense::solve(rows.len(), rows[0].len(), cost).unwrap().cost()
        }
    }
}
