//! Drops the translations that leave too few terms over the scene.

use std::array::from_fn;

use shiftmatch_geometry::index::{Cuboid, Spot};

use crate::place::mirror;
use crate::plane::{array, complex, length, part};
use crate::problem::Problem;
use crate::region::Region;

/// The turned pattern is counted in so many bins on each axis.
const BINS: usize = 32;

/// Lengths are widened by this share of the largest, which covers their rounding errors.
const MARGIN: f64 = 1e-12;

/// The bins `first..end` of one axis, and the shifts at which only those can be over the scene.
#[derive(Clone, Copy)]
struct Window {
    first: usize,
    end: usize,
    shifts: [f64; 2],
}

/// The windows of an axis whose bins start at `low`, over a scene from `from` to `to`. No other shift
/// has any bin over it.
fn windows(low: f64, bin: f64, [from, to]: [f64; 2]) -> impl Iterator<Item = Window> {
    let span = ((to - from) / bin).ceil();
    // The scene's lower end is in the bin k, which is negative below the first. Those k between the
    // two runs see all bins, as do the ones beside them.
    let entering = (0..BINS).map(move |k| k as f64 - span).filter(|&k| k < 0.0);
    entering.chain((0..BINS).map(|k| k as f64)).map(move |k| Window {
        first: k as usize,
        end: ((k + span + 1.0) as usize).min(BINS),
        shifts: [from - low - (k + 1.0) * bin, from - low - k * bin],
    })
}

/// The part of `region` in which the `used` shortest arms can cost less than `threshold`, given that
/// each costs `radius` squared when it is that far from the box around the scene.
pub(super) fn trim<const D: usize>(
    problem: &Problem<D>,
    region: &Region<D>,
    used: usize,
    radius: f64,
    threshold: f64,
) -> Option<Region<D>> {
    let needed = used as f64 - (threshold / (radius * radius) * (1.0 + MARGIN)).floor();
    if needed < 1.0 {
        return Some(*region);
    }
    let room = region.room();
    let (factor, at) = (room.pose.factor, room.pose.place.at);
    let turned =
        problem.arms_by_length[..used].iter().map(|&arm| factor * mirror(arm, region.mirrored));
    let longest = room.pose.place.scale * problem.radius(used);
    let slack =
        radius + length(complex(region.half_turns())) * problem.radius(used) + MARGIN * longest;
    let extent =
        turned.clone().fold(Cuboid::<D>::EMPTY, |all, arm| all.union(&Cuboid::at(array(arm))));
    let near = problem.scene.census(&region.shifts.sweep(&extent.grown(slack * (1.0 + MARGIN))));
    if near.count == 0 {
        return None;
    }
    let [min, max] = [near.bounds.min, near.bounds.max].map(|corner| Spot::new(corner).minus(&at));
    let size = shiftmatch_geometry::magnitude(min.iter().chain(&max)).max(slack + longest);
    let scene = Cuboid { min, max }.grown(slack + MARGIN * size);
    let bins: [f64; D] = from_fn(|k| (extent.sides()[k] / BINS as f64).max(MARGIN * size));

    // Row y and column x hold the count of the terms in the bins before them.
    let mut sums = [[0u32; BINS + 1]; BINS + 1];
    let per_length = bins.map(f64::recip);
    for arm in turned {
        let bin = |k: usize| {
            (((part(arm, k) - extent.min[k]) * per_length[k]) as u32).min(BINS as u32 - 1) as usize
        };
        sums[1 + if D == 2 { bin(D - 1) } else { 0 }][1 + bin(0)] += 1;
    }
    let rows = if D == 2 { BINS } else { 1 };
    for y in 1..=rows {
        let mut row = 0;
        for x in 1..=BINS {
            row += sums[y][x];
            sums[y][x] = sums[y - 1][x] + row;
        }
    }
    let holds_enough = |x: &Window, y: &Window| {
        let row = |y: usize| sums[y][x.end] - sums[y][x.first];
        row(y.end) - row(y.first) >= needed as u32
    };
    let all = |end: usize| Window { first: 0, end, shifts: [0.0; 2] };
    let along = |k: usize| windows(extent.min[k], bins[k], [scene.min[k], scene.max[k]]);
    let across: Vec<_> = along(0).filter(|x| holds_enough(x, &all(rows))).collect();
    let down: Vec<_> = match D {
        1 => vec![all(rows)],
        _ => along(D - 1).filter(|y| holds_enough(&all(BINS), y)).collect(),
    };
    let ends = |windows: &[Window], is_kept: &dyn Fn(&Window) -> bool| {
        let mut kept = windows.iter().filter(|window| is_kept(window));
        let highest = kept.next()?;
        Some([kept.next_back().unwrap_or(highest).shifts[0], highest.shifts[1]])
    };
    let x = ends(&across, &|x| down.iter().any(|y| holds_enough(x, y)))?;
    let y = ends(&down, &|y| across.iter().any(|x| holds_enough(x, y)))?;
    let kept = Cuboid { min: from_fn(|k| [x, y][k][0]), max: from_fn(|k| [x, y][k][1]) }
        .grown(MARGIN * size);
    (!kept.intersection(&room.shifts).is_empty())
        .then(|| Region { shifts: region.shifts.part(&at, &kept), ..*region })
}
