//! Seeded small inputs, most of them degenerate.

use fastrand::Rng;
use shiftmatch_partial::{Diagram, LazyDiagram, PointSet, Translation};

#[derive(Clone, Copy, Debug)]
pub(crate) enum Kind {
    Generic,
    Grid,
    Tenths,
    Diagonal,
    CollinearScene,
    NearlyCollinear,
    Cocircular,
    NearlyCocircular,
    FarFromOrigin,
    Tiny,
    AllScales,
    Line,
    LineTenths,
}

const KINDS: [Kind; 13] = {
    use Kind::*;
    [
        Generic,
        Grid,
        Tenths,
        Diagonal,
        CollinearScene,
        NearlyCollinear,
        Cocircular,
        NearlyCocircular,
        FarFromOrigin,
        Tiny,
        AllScales,
        Line,
        LineTenths,
    ]
};

#[derive(Debug)]
pub(crate) struct Case {
    pub(crate) pattern: PointSet,
    pub(crate) scene: PointSet,
}

fn point(rng: &mut Rng, kind: Kind, in_scene: bool) -> Vec<f64> {
    let mut whole = |below: u8| f64::from(rng.u8(..below));
    let (x, y, step) = (whole(5), whole(5), whole(16));
    match kind {
        Kind::Generic => vec![4.0 * rng.f64(), 4.0 * rng.f64()],
        Kind::Tenths => vec![x / 10.0, y / 10.0],
        Kind::Diagonal => vec![step, 2.0 - step],
        Kind::CollinearScene if in_scene => vec![step / 2.0, step / 4.0],
        Kind::Grid | Kind::CollinearScene => vec![x, y],
        Kind::NearlyCollinear if rng.u8(..10) == 0 => vec![x / 3.0, y / 3.0],
        Kind::NearlyCollinear => vec![step / 10.0, 0.1 + 0.03 * step],
        Kind::Cocircular => {
            let on_circle = [[5.0, 0.0], [0.0, 5.0], [3.0, 4.0], [4.0, 3.0]][rng.usize(..4)];
            on_circle.map(|value| if rng.bool() { value } else { -value }).into()
        }
        // The rational points of the unit circle, rounded.
        Kind::NearlyCocircular => {
            let slope = (step - 8.0) / 3.0;
            [1.0 - slope * slope, 2.0 * slope].map(|value| value / (1.0 + slope * slope)).into()
        }
        Kind::FarFromOrigin if in_scene => vec![1e12 + x / 10.0, y / 10.0 - 3e15],
        Kind::FarFromOrigin => vec![x / 10.0, y / 10.0],
        Kind::Tiny => vec![x * 1e-42, 1e-42 + y * 1e-57],
        Kind::AllScales => {
            [x, y].map(|v| (v - 2.0) * [1e-42, 1.0, 1e12, 4e59][rng.usize(..4)]).into()
        }
        Kind::Line => vec![step],
        Kind::LineTenths => vec![step / 10.0],
    }
}

impl Case {
    pub(crate) fn random(rng: &mut Rng, kind: Kind, pattern: usize, scene: usize) -> Self {
        let mut set = |len, in_scene| {
            PointSet::new(&(0..len).map(|_| point(rng, kind, in_scene)).collect::<Vec<_>>())
                .unwrap()
        };
        Self { pattern: set(pattern, false), scene: set(scene, true) }
    }

    pub(crate) fn diagram(&self) -> Diagram {
        Diagram::build(&self.pattern, &self.scene).unwrap()
    }

    pub(crate) fn lazy(&self) -> LazyDiagram {
        LazyDiagram::new(&self.pattern, &self.scene).unwrap()
    }

    /// m(n − m), in terms of which the paper states its bounds.
    pub(crate) fn exchanges(&self) -> usize {
        self.pattern.len() * (self.scene.len() - self.pattern.len())
    }

    pub(crate) fn vector(&self, components: [f64; 2]) -> Translation {
        components[..self.scene.dimension()].try_into().unwrap()
    }

    /// A translation that is likely to lie on an edge or a vertex: it takes a pattern point halfway
    /// between two scene points, if rounding allows.
    pub(crate) fn delicate_translation(&self, rng: &mut Rng) -> Translation {
        let from = padded(&self.pattern[rng.usize(..self.pattern.len())]);
        let [a, b] = [(); 2].map(|()| padded(&self.scene[rng.usize(..self.scene.len())]));
        self.vector([0, 1].map(|axis| 0.5 * (a[axis] + b[axis]) - from[axis]))
    }

    /// A direction that is likely to run along an edge.
    pub(crate) fn delicate_direction(&self, rng: &mut Rng) -> Translation {
        let directions = std::iter::repeat_with(|| [(); 2].map(|()| f64::from(rng.i8(-2..3))));
        directions.map(|d| self.vector(d)).find(|d| d.iter().any(|&x| x != 0.0)).unwrap()
    }
}

pub(crate) fn padded(coordinates: &[f64]) -> [f64; 2] {
    [0, 1].map(|axis| coordinates.get(axis).copied().unwrap_or(0.0))
}

/// Runs `test` on `rounds` inputs of each kind, with up to 5 pattern points and 8 more scene points.
pub(crate) fn for_each_case(seed: u64, rounds: usize, mut test: impl FnMut(&Case, &mut Rng)) {
    /// Shows the input of a test that fails.
    struct Witness(Case);
    impl Drop for Witness {
        fn drop(&mut self) {
            if std::thread::panicking() {
                eprintln!("{:?}", self.0);
            }
        }
    }
    let mut rng = Rng::with_seed(seed);
    for kind in (0..rounds).flat_map(|_| KINDS) {
        let (pattern, spare) = (rng.usize(1..=5), rng.usize(0..=8));
        let witness = Witness(Case::random(&mut rng, kind, pattern, pattern + spare));
        test(&witness.0, &mut rng);
    }
}
