//! Seeded inputs, most of them degenerate.

use fastrand::Rng;
use shiftmatch_hausdorff::{PointSet, Variant};

pub(crate) const VARIANTS: [Variant; 3] = [Variant::OneWay, Variant::Sum, Variant::Max];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Family {
    Uniform,
    Integers,
    Grid,
    Tenths,
    Slanted,
    Horizontal,
    Vertical,
    Cocircular,
}

impl Family {
    /// Those with small integer coordinates.
    pub(crate) const INTEGRAL: [Self; 6] = [
        Self::Integers,
        Self::Grid,
        Self::Slanted,
        Self::Horizontal,
        Self::Vertical,
        Self::Cocircular,
    ];

    pub(crate) fn all() -> Vec<Self> {
        [&[Self::Uniform, Self::Tenths][..], &Self::INTEGRAL].concat()
    }

    fn point(self, rng: &mut Rng) -> [f64; 2] {
        let [i, j] = [(); 2].map(|()| f64::from(rng.u8(..12)));
        match self {
            Self::Uniform => [10.0 * rng.f64(), 10.0 * rng.f64()],
            Self::Integers => [i, j],
            Self::Grid => [i % 4.0, j % 3.0],
            Self::Tenths => [i % 6.0 / 10.0, j % 4.0 / 10.0],
            Self::Slanted => [3.0 * i, 1.0 - 2.0 * i],
            Self::Horizontal => [i, 7.0],
            Self::Vertical => [2.0, j],
            Self::Cocircular => {
                let [x, y] = [[5.0, 0.0], [4.0, 3.0], [3.0, 4.0]][i as usize % 3];
                [[x, y], [-y, x], [-x, -y], [y, -x]][j as usize % 4]
            }
        }
    }

    pub(crate) fn set(self, rng: &mut Rng, dimension: usize, len: usize) -> PointSet {
        let coordinates = (0..len).flat_map(|_| self.point(rng).into_iter().take(dimension));
        PointSet::from_coordinates(dimension, coordinates.collect()).unwrap()
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Case {
    pub(crate) family: Family,
    pub(crate) pattern: PointSet,
    pub(crate) scene: PointSet,
    pub(crate) variant: Variant,
}

/// `rounds` cases of each family, dimension and variant, with up to `most` pattern and scene points.
/// One pattern in four comes from another of the families.
pub(crate) fn cases(families: &[Family], rounds: usize, most: [usize; 2]) -> Vec<Case> {
    let mut rng = Rng::with_seed((rounds * most[0] * most[1]) as u64);
    let mut cases = Vec::new();
    for (round, family) in families.repeat(rounds).into_iter().enumerate() {
        let mixed = round / families.len() % 4 == 3;
        let other = if mixed { families[rng.usize(..families.len())] } else { family };
        for dimension in [1, 2] {
            for variant in VARIANTS {
                let [m, n] = most.map(|most| rng.usize(1..=most));
                let pattern = other.set(&mut rng, dimension, m);
                cases.push(Case {
                    family,
                    pattern,
                    scene: family.set(&mut rng, dimension, n),
                    variant,
                });
            }
        }
    }
    cases
}

/// Each coordinate times `factor`, plus `shift`.
pub(crate) fn moved(set: &PointSet, factor: f64, shift: f64) -> PointSet {
    let coordinates = set.coordinates().iter().map(|x| x * factor + shift).collect();
    PointSet::from_coordinates(set.dimension(), coordinates).unwrap()
}
