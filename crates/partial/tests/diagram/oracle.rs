//! Exact answers from first principles. They share only the number type with the engine.

use std::cmp::Ordering;

use shiftmatch_geometry::exact::{Exact, Number};
use shiftmatch_partial::{Pair, Region};

use crate::inputs::{Case, padded};

/// The translation `(x, y) / w` with `w > 0`, or the direction `(x, y)` at infinity with `w = 0`.
#[derive(Clone, Debug)]
pub(crate) struct Place(pub(crate) [Exact; 3]);

/// The function `a·x + b·y + c·w` of a place.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Plane(pub(crate) [Exact; 3]);

impl Place {
    pub(crate) fn at(translation: &[f64]) -> Self {
        let [x, y] = padded(translation);
        Self([x, y, 1.0].map(Exact::from))
    }

    pub(crate) fn towards(direction: [f64; 2]) -> Self {
        Self([direction[0], direction[1], 0.0].map(Exact::from))
    }

    /// Where two planes vanish.
    pub(crate) fn meet(Plane(p): &Plane, Plane(q): &Plane) -> Self {
        let cross = [(1, 2), (2, 0), (0, 1)].map(|(i, j)| &p[i] * &q[j] - &p[j] * &q[i]);
        assert!(!cross[2].is_zero(), "parallel lines");
        Self(if cross[2].sign().is_lt() { cross.map(|value| -value) } else { cross })
    }

    pub(crate) fn rounded(&self) -> [f64; 2] {
        [0, 1].map(|axis| self.0[axis].quotient(&self.0[2]))
    }
}

impl Plane {
    /// The cost of some pairs, less |t|² for each.
    pub(crate) fn of(case: &Case, pairs: &[Pair]) -> Self {
        let mut plane = [Exact::ZERO; 3];
        for pair in pairs {
            let (from, to) = (padded(&case.pattern[pair.pattern]), padded(&case.scene[pair.scene]));
            for axis in 0..2 {
                let gap = Exact::difference(from[axis], to[axis]);
                plane[axis] += &(&gap + &gap);
                plane[2] += &gap.square();
            }
        }
        Self(plane)
    }

    pub(crate) fn of_region(case: &Case, region: Region) -> Self {
        Self::of(case, region.matching().pairs())
    }

    pub(crate) fn at(&self, place: &Place) -> Exact {
        self.0.iter().zip(&place.0).map(|(a, x)| a * x).sum()
    }

    pub(crate) fn minus(&self, other: &Self) -> Self {
        Self([0, 1, 2].map(|i| &self.0[i] - &other.0[i]))
    }

    /// The direction in which the plane is level, with its positive side on the left.
    pub(crate) fn ahead(&self) -> Place {
        Place([self.0[1].clone(), -&self.0[0], Exact::ZERO])
    }

    /// The direction in which the plane rises.
    pub(crate) fn uphill(&self) -> Place {
        Place([self.0[0].clone(), self.0[1].clone(), Exact::ZERO])
    }

    pub(crate) fn apex(&self, case: &Case) -> Place {
        Place([-&self.0[0], -&self.0[1], Exact::from(2.0 * case.pattern.len() as f64)])
    }

    /// The whole cost at a translation, rounded.
    pub(crate) fn cost(&self, case: &Case, place: &Place) -> f64 {
        let [x, y, w] = &place.0;
        let squares = (x * x + y * y) * Exact::from(case.pattern.len() as f64);
        (self.at(place) * w + squares).quotient(&(w * w))
    }
}

/// The least value of any matching's plane at the first place, then among those at the second, and
/// so on. It tries every subset of the pattern against every prefix of the scene.
pub(crate) fn least(case: &Case, places: &[&Place]) -> Vec<Exact> {
    let rows = case.pattern.len();
    let mut best: Vec<Option<Vec<Exact>>> = vec![None; 1 << rows];
    best[0] = Some(vec![Exact::ZERO; places.len()]);
    for scene in 0..case.scene.len() {
        let planes = (0..rows).map(|pattern| Plane::of(case, &[Pair { pattern, scene }]));
        let costs: Vec<_> = planes.map(|plane| values(&plane, places)).collect();
        for subset in (1..best.len()).rev() {
            let offers = (0..rows).filter(|row| subset >> row & 1 == 1).filter_map(|row| {
                let rest = best[subset ^ 1 << row].as_ref()?;
                Some(rest.iter().zip(&costs[row]).map(|(a, b)| a + b).collect())
            });
            best[subset] = offers.chain(best[subset].clone()).min();
        }
    }
    best.pop().flatten().unwrap()
}

fn values(plane: &Plane, places: &[&Place]) -> Vec<Exact> {
    places.iter().map(|place| plane.at(place)).collect()
}

/// Whether `plane` attains [`least`].
pub(crate) fn is_optimal(case: &Case, plane: &Plane, places: &[&Place]) -> bool {
    values(plane, places).cmp(&least(case, places)) == Ordering::Equal
}

/// Whether every matching that is optimal at the apex of `plane` has that apex.
pub(crate) fn is_local_minimum(case: &Case, plane: &Plane) -> bool {
    let axes = [[1.0, 0.0], [-1.0, 0.0], [0.0, 1.0], [0.0, -1.0]].map(Place::towards);
    axes.iter().all(|axis| is_optimal(case, plane, &[&plane.apex(case), axis]))
}

pub(crate) fn assert_one_to_one(case: &Case, pairs: &[Pair]) {
    assert!(pairs.iter().map(|pair| pair.pattern).eq(0..case.pattern.len()));
    let partners: std::collections::HashSet<_> = pairs.iter().map(|pair| pair.scene).collect();
    assert_eq!(partners.len(), pairs.len());
}
