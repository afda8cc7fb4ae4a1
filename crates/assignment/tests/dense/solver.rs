use std::cmp::Ordering;
use std::fmt::Debug;

use fastrand::Rng;
use shiftmatch_assignment::dense::{self, Assignment, Cost, Error};

use crate::injections;

type Table<C> = Vec<Vec<Option<C>>>;

fn table<C>(rows: usize, columns: usize, mut entry: impl FnMut() -> Option<C>) -> Table<C> {
    (0..rows).map(|_| (0..columns).map(|_| entry()).collect()).collect()
}

/// Small integers with many ties, and from none to most of the pairs forbidden.
fn random_table(rng: &mut Rng, rows: usize, columns: usize) -> Table<i64> {
    let (range, forbidden) = ([1, 3, 100][rng.usize(..3)], [0.0, 0.2, 0.6][rng.usize(..3)]);
    table(rows, columns, || (rng.f64() >= forbidden).then(|| rng.i64(-range..=range)))
}

fn solve<C: Cost>(costs: &Table<C>) -> Result<Assignment<C>, Error> {
    dense::solve(costs.len(), costs[0].len(), |row, column| costs[row][column].clone())
}

fn total<C: Cost>(costs: &Table<C>, columns: &[usize]) -> Option<C> {
    let mut chosen = costs.iter().zip(columns).map(|(row, &column)| row[column].as_ref());
    chosen.try_fold(C::zero(), |sum, cost| sum.plus(cost?))
}

/// Checks the duals, which proves the optimum at any size.
fn check_proof<C: Cost + Debug + PartialEq>(costs: &Table<C>, found: &Assignment<C>) {
    assert_eq!(total(costs, found.columns()).as_ref(), Some(found.cost()));
    for (column, dual) in found.column_duals().iter().enumerate() {
        let takers = found.columns().iter().filter(|&&taken| taken == column).count();
        assert!(takers <= 1 && dual.compare(&C::zero()).is_le());
        assert!(takers == 1 || *dual == C::zero(), "free column {column} has the dual {dual:?}");
        for (row, entries) in costs.iter().enumerate() {
            let Some(cost) = &entries[column] else { continue };
            let order = found.row_duals()[row].plus(dual).unwrap().compare(cost);
            assert!(if found.columns()[row] == column { order.is_eq() } else { order.is_le() });
        }
    }
}

fn check<C: Cost + Debug + PartialEq>(costs: &Table<C>, found: &Result<Assignment<C>, Error>) {
    let all = injections(costs.len(), costs[0].len());
    let least = all.iter().filter_map(|columns| total(costs, columns)).min_by(C::compare);
    match (found, least) {
        (Ok(found), Some(least)) => {
            assert_eq!(*found.cost(), least);
            check_proof(costs, found);
        }
        (Err(Error::Infeasible { .. }), None) => {}
        (found, least) => panic!("found {found:?} instead of {least:?} for {costs:?}"),
    }
}

#[test]
fn cold_and_warm_starts_agree_with_brute_force() {
    let mut rng = Rng::with_seed(1);
    let mut infeasible = 0;
    for _ in 0..1500 {
        let rows = rng.usize(1..=4);
        let columns = rows + rng.usize(..3);
        let mut earlier = None;
        for _ in 0..4 {
            let costs = random_table(&mut rng, rows, columns);
            let found = match &earlier {
                None => solve(&costs),
                Some(earlier) => dense::solve_from(earlier, |row, column| costs[row][column]),
            };
            check(&costs, &found);
            infeasible += usize::from(found.is_err());
            earlier = found.ok();
        }
    }
    assert!(infeasible > 100);
}

#[test]
fn warm_starts_follow_a_crowded_pattern_along_a_line() {
    let mut rng = Rng::with_seed(2);
    for (rows, columns) in [(30, 30), (30, 31), (25, 60)] {
        let pattern: Vec<_> = (0..rows).map(|_| rng.i64(0..100)).collect();
        let scene: Vec<_> = (0..columns).map(|_| rng.i64(0..1000)).collect();
        let at = |shift: i64| -> Table<i64> {
            let row = |b| scene.iter().map(|a| Some(i64::pow(b + shift - a, 2))).collect();
            pattern.iter().map(row).collect()
        };
        let mut found = solve(&at(-200)).unwrap();
        for costs in (-200..1200).step_by(13).map(at) {
            found = dense::solve_from(&found, |row, column| costs[row][column]).unwrap();
            check_proof(&costs, &found);
        }
    }
}

#[test]
fn a_warm_start_saves_work() {
    let product = |row: usize, column: usize| Some(((row + 1) * (column + 1)) as i64);
    let (mut cold_calls, mut warm_calls) = (0, 0);
    let cold = dense::solve(60, 80, |row, column| {
        cold_calls += 1;
        product(row, column)
    });
    let warm = dense::solve_from(&cold.unwrap(), |row, column| {
        warm_calls += 1;
        if row == 7 { Some(-(column as i64)) } else { product(row, column) }
    });
    assert_eq!(warm.unwrap().columns()[7], 79);
    assert!(warm_calls * 5 < cold_calls, "{warm_calls} against {cold_calls}");
}

#[test]
fn equal_costs_take_one_pass() {
    let mut calls = 0;
    let found = dense::solve(50, 50, |_, _| {
        calls += 1;
        Some(1)
    });
    assert_eq!(*found.unwrap().cost(), 50);
    assert!(calls <= 50 * 51);
}

#[test]
fn the_duals_of_huge_earlier_costs_do_not_swamp_small_ones() {
    let mut rng = Rng::with_seed(3);
    for columns in [4, 5, 6].repeat(50) {
        let huge: Vec<_> = (0..4 * columns).map(|at| (at % columns) as f64 * 1e30).collect();
        let earlier = dense::solve_matrix(4, columns, &huge).unwrap();
        let costs = table(4, columns, || Some(f64::from(rng.u8(..))));
        check(&costs, &dense::solve_from(&earlier, |row, column| costs[row][column]));
    }
}

/// Small integers are exact in floating point, so the duals must prove the optimum exactly.
#[test]
fn a_matrix_is_solved_with_proof_from_any_start() {
    let mut rng = Rng::with_seed(4);
    for round in 0..150 {
        let rows = rng.usize(1..130);
        let columns = rows + [0, 1, 40, 150][rng.usize(..4)];
        let mut earlier: Option<Assignment<f64>> = None;
        for _ in 0..3 {
            let mut costs = random_table(&mut rng, rows, columns);
            // Rows that all want the same columns exhaust their shortlists.
            let prices: Vec<_> = (0..columns).map(|_| rng.i64(0..=round % 3 * 100)).collect();
            for row in &mut costs {
                let need = rng.i64(1..5);
                row.iter_mut()
                    .zip(&prices)
                    .for_each(|(cost, price)| *cost = cost.map(|c| c + need * price));
            }
            let floats: Table<f64> =
                costs.iter().map(|row| row.iter().map(|c| c.map(|c| c as f64)).collect()).collect();
            let solve_scaled = |scale: f64| {
                let entries =
                    floats.iter().flatten().map(|c| c.map_or(f64::INFINITY, |c| c * scale));
                let matrix: Vec<_> = entries.collect();
                match &earlier {
                    None => dense::solve_matrix(rows, columns, &matrix).ok(),
                    Some(earlier) => dense::solve_matrix_from(earlier, &matrix).ok(),
                }
            };
            let exact = solve(&costs).ok().map(|exact| *exact.cost() as f64);
            assert_eq!(solve_scaled(0.1).map(|tenths| (tenths.cost() * 10.0).round()), exact);
            earlier = solve_scaled(1.0).inspect(|found| check_proof(&floats, found));
            assert_eq!(earlier.as_ref().map(|found| *found.cost()), exact);
        }
    }
}

#[test]
fn cheap_columns_at_regular_intervals_are_all_found() {
    let mut rng = Rng::with_seed(7);
    let (rows, columns) = (200, 640);
    let entry = |at: usize| f64::from(rng.u8(..9)) + (at % columns + 1_000 * (at % 64 / 20)) as f64;
    let matrix: Vec<_> = (0..rows * columns).map(entry).collect();
    let costs = matrix.chunks(columns).map(|row| row.iter().copied().map(Some).collect()).collect();
    check_proof(&costs, &dense::solve_matrix(rows, columns, &matrix).unwrap());
}

/// A cost that owns memory, as a big integer does.
#[derive(Clone, Debug, PartialEq)]
struct Boxed(Box<i64>);

impl Cost for Boxed {
    fn zero() -> Self {
        Self(Box::new(0))
    }

    fn plus(&self, other: &Self) -> Option<Self> {
        Some(Self(Box::new(*self.0 + *other.0)))
    }

    fn minus(&self, other: &Self) -> Option<Self> {
        Some(Self(Box::new(*self.0 - *other.0)))
    }

    fn compare(&self, other: &Self) -> Ordering {
        self.0.cmp(&other.0)
    }
}

#[test]
fn lexicographic_costs_equal_widely_spaced_integers() {
    let mut rng = Rng::with_seed(5);
    for _ in 0..300 {
        let costs =
            table(4, 5, || Some((Boxed(Box::new(rng.i64(0..2))), [rng.i32(0..2), rng.i32(0..9)])));
        let found = solve(&costs);
        check(&costs, &found);
        let pack = |(a, [b, c]): &(Boxed, [i32; 2])| *a.0 * 10_000 + i64::from(b * 100 + c);
        let packed = dense::solve(4, 5, |row, column| costs[row][column].as_ref().map(pack));
        assert_eq!(pack(found.unwrap().cost()), *packed.unwrap().cost());
    }
}

#[test]
fn a_narrow_integer_is_right_or_overflows() {
    let mut rng = Rng::with_seed(6);
    let mut overflows = 0;
    for _ in 0..1000 {
        let costs = table(3, 4, || Some(rng.i8(-70..)));
        let wide = dense::solve(3, 4, |row, column| costs[row][column].map(i64::from)).unwrap();
        match solve(&costs) {
            Ok(found) => assert_eq!(i64::from(*found.cost()), *wide.cost()),
            Err(error) => {
                assert_eq!(error, Error::Overflow);
                overflows += 1;
            }
        }
    }
    assert!((50..950).contains(&overflows), "{overflows}");
}
