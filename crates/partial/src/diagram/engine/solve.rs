//! The exactly optimal matching at a translation, with ties broken by a step beyond it.
//!
//! Floating point narrows the pairs down to those that an optimal matching can use, which is
//! usually one for each pattern point. The dense solver then runs on those with exact costs.

use std::cmp::Ordering;

use shiftmatch_assignment::dense::{self, Assignment, Cost};
use shiftmatch_geometry::exact::{Exact, Filtered, Number};
use shiftmatch_search::{Error, Monitor, Role};

use super::{Problem, Seed, Xy};

/// Far more than the few roundings in a distance, relative to that distance.
const DISTANCE_SLACK: f64 = 1e-12;

/// The solver looks at the clock once for this many costs, so a small problem is always finished.
const COSTS_PER_PAUSE: u64 = 1 << 17;

#[derive(Clone)]
struct ExactCost(Exact);

impl Cost for ExactCost {
    fn zero() -> Self {
        Self(Exact::ZERO)
    }

    fn plus(&self, other: &Self) -> Option<Self> {
        Some(Self(&self.0 + &other.0))
    }

    fn minus(&self, other: &Self) -> Option<Self> {
        Some(Self(&self.0 - &other.0))
    }

    fn compare(&self, other: &Self) -> Ordering {
        self.0.cmp(&other.0)
    }
}

fn squared_distance<T: Number>(from: Xy, translation: Xy, to: Xy) -> T {
    let [x, y] =
        [0, 1].map(|axis| T::difference(from[axis], to[axis]) + T::from(translation[axis]));
    x.square() + y.square()
}

/// Runs the dense solver, and makes it give up once the monitor stops by forbidding every pair.
/// It has no other reason to fail: there are enough columns, and no cost comes near its limits.
fn assign<C: Cost>(
    [rows, columns]: [usize; 2],
    monitor: &Monitor,
    cost: impl Fn(usize, usize) -> Option<C>,
) -> Result<Assignment<C>, Error> {
    let (mut calls, mut stopped) = (0_u64, false);
    let answer = dense::solve(rows, columns, |row, column| {
        calls += 1;
        stopped |= calls.is_multiple_of(COSTS_PER_PAUSE) && monitor.should_stop();
        if stopped { None } else { cost(row, column) }
    });
    answer.ok().filter(|_| !stopped).ok_or(Error::Stopped)
}

impl Problem {
    /// The matching of the region that holds `translation + ε·direction + ε²·left`, where `left`
    /// is the direction turned counter-clockwise and ε is infinitesimal. No edge holds that point.
    pub(crate) fn solve(
        &self,
        translation: Xy,
        direction: Xy,
        monitor: &Monitor,
    ) -> Result<Seed, Error> {
        let columns = self.nearby_sites(translation)?;
        let position = |column: usize| self.sites.position(columns[column]);
        let shape = [self.pattern.len(), columns.len()];
        let usable = usable_pairs(shape, monitor, |row, column| {
            squared_distance(self.pattern[row], translation, position(column))
        })?;
        // A step changes a pair's cost by a term that is the same for the whole row, minus twice
        // the step's scalar product with the scene point.
        let steps = [direction, [-direction[1], direction[0]]].map(|step| step.map(Exact::from));
        let slopes = |column| {
            let [x, y] = position(column).map(Exact::from);
            steps.each_ref().map(|step| ExactCost(-(&step[0] * &x + &step[1] * &y)))
        };
        let slopes: Vec<_> = (0..columns.len()).map(slopes).collect();
        let best = assign(shape, monitor, |row, column| {
            usable[row].binary_search(&(column as u32)).ok()?;
            let cost = squared_distance(self.pattern[row], translation, position(column));
            Some((ExactCost(cost), slopes[column].clone()))
        });
        Ok(Seed {
            partners: best?.columns().iter().map(|&c| columns[c]).collect(),
            anchor: [0, 1].map(|axis| self.pattern[0][axis] + translation[axis]),
        })
    }

    /// The sites as near to some moved pattern point as its m-th nearest scene point, once for each
    /// copy that could be used. A point with a partner farther away would have a free one nearer.
    fn nearby_sites(&self, translation: Xy) -> Result<Vec<u32>, Error> {
        let (scene, count) = (&self.input.scene, self.pattern.len());
        let blame = |cause| Error::Points { role: Role::Scene, cause };
        let mut sites = Vec::new();
        for point in &self.pattern {
            let moved = [0, 1].map(|axis| point[axis] + translation[axis]);
            let query = &moved[..self.dimension()];
            let nearest = scene.k_nearest(query, count).map_err(blame)?;
            let last = nearest.last().map_or(0.0, |neighbour| neighbour.squared_distance());
            // Rounding the query moves it, and so changes each of two distances, by `shift`.
            let shift = f64::EPSILON * (moved[0].abs() + moved[1].abs());
            let radius = (last.sqrt() + 2.0 * shift) * (1.0 + DISTANCE_SLACK);
            let within = scene.within(query, radius).map_err(blame)?;
            sites.extend(within.iter().map(|neighbour| self.sites.site_of(neighbour.index())));
            sites.sort_unstable();
            sites.dedup();
        }
        let copies =
            |&site: &u32| std::iter::repeat_n(site, self.sites.copies(site).len().min(count));
        Ok(sites.iter().flat_map(copies).collect())
    }
}

/// For each row, the columns in order that an exactly optimal assignment may give it.
///
/// Take a rough solution with column duals that are at most 0, and 0 for its free columns. Call a
/// pair's cost, less its column's dual and less a lower bound on that for its row, its *excess*.
/// Any assignment costs at least a constant plus its excesses, and the rough one exactly that. No
/// excess is negative, so none in an optimal assignment exceeds their sum over the rough one.
fn usable_pairs(
    [rows, columns]: [usize; 2],
    monitor: &Monitor,
    cost: impl Fn(usize, usize) -> Filtered,
) -> Result<Vec<Vec<u32>>, Error> {
    let rough = assign([rows, columns], monitor, |row, column| Some(cost(row, column).value()))?;
    let mut duals = vec![0.0; columns];
    for &column in rough.columns() {
        duals[column] = rough.column_duals()[column].min(0.0);
    }
    let net = |row, column: usize| cost(row, column) - Filtered::from(duals[column]);
    let floor = |row| (0..columns).map(|c| net(row, c).lower()).fold(f64::INFINITY, f64::min);
    let floors: Vec<_> = (0..rows).map(floor).collect();
    let excess = |row: usize, column| net(row, column) - Filtered::from(floors[row]);
    let chosen = rough.columns().iter().enumerate().map(|(row, &column)| excess(row, column));
    let allowance = chosen.fold(Filtered::from(0.0), |sum, excess| sum + excess).upper();
    let usable =
        |row| (0..columns as u32).filter(move |&c| excess(row, c as usize).lower() <= allowance);
    Ok((0..rows).map(|row| usable(row).collect()).collect())
}
