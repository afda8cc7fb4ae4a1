//! Planar inputs of about 100,000 points that defeat a careless index or screen.

use fastrand::Rng;

use crate::Workload;
use crate::scenes::{collect, lattice, uniform};
use crate::workload::{SHIFT, displaced};

const SCENE_LEN: usize = 100_000;
const PATTERN_LEN: usize = 50;
const NOISE: f64 = 0.05;

/// Makes a workload from a random source.
pub(crate) type Recipe = fn(&mut Rng) -> Workload;

/// The awkward workloads by name.
pub const AWKWARD: [(&str, Recipe); 7] = [
    ("stray-point", stray_point),
    ("all-equal", all_equal),
    ("collinear", collinear),
    ("exact-lattice", |rng| Workload::planted(rng, lattice(2, 317 * 317), PATTERN_LEN, 0.0)),
    ("wide-pattern", wide_pattern),
    ("thin-scene", thin_scene),
    ("far-from-origin", far_from_origin),
];

fn planted(rng: &mut Rng) -> Workload {
    let scene = uniform(rng, 2, SCENE_LEN);
    Workload::planted(rng, scene, PATTERN_LEN, NOISE)
}

fn stray_point(rng: &mut Rng) -> Workload {
    let usual = planted(rng);
    let scene = collect(2, usual.scene.coordinates().iter().copied().chain([1e12, -1e12]));
    Workload { scene, ..usual }
}

fn all_equal(rng: &mut Rng) -> Workload {
    Workload::planted(rng, collect(2, [3.0, 4.0].repeat(SCENE_LEN)), PATTERN_LEN, NOISE)
}

/// The line is oblique, so nearly all of its bounding box is empty.
fn collinear(rng: &mut Rng) -> Workload {
    let scene = collect(2, uniform(rng, 1, SCENE_LEN).iter().flat_map(|at| [at[0], at[0] / 2.0]));
    Workload::planted(rng, scene, PATTERN_LEN, NOISE)
}

fn wide_pattern(rng: &mut Rng) -> Workload {
    let scene = uniform(rng, 2, SCENE_LEN);
    let pattern = displaced(rng, 2, scene.iter().take(PATTERN_LEN), SHIFT, NOISE);
    Workload { pattern, scene, cap: None }
}

/// About 3 by 30,000.
fn thin_scene(rng: &mut Rng) -> Workload {
    let square = uniform(rng, 2, SCENE_LEN);
    let scene = collect(2, square.iter().flat_map(|point| [point[0] * 100.0, point[1] / 100.0]));
    Workload::planted(rng, scene, PATTERN_LEN, NOISE)
}

fn far_from_origin(rng: &mut Rng) -> Workload {
    let usual = planted(rng);
    Workload { scene: collect(2, usual.scene.coordinates().iter().map(|x| x + 1e12)), ..usual }
}
