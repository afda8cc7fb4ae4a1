use shiftmatch_assignment::dense::{self, Error};

#[test]
fn a_bad_float_is_named_wherever_it_stands() {
    let earlier = dense::solve_matrix(3, 70, &[1.0; 210]).unwrap();
    for bad in [f64::NAN, f64::NEG_INFINITY, f64::MAX, f64::MIN] {
        for at in 0..210 {
            let mut costs = [1.0; 210];
            costs[at] = bad;
            let entry = |row: usize, column: usize| Some(costs[row * 70 + column]);
            let expected = Err(Error::InvalidCost { row: at / 70, column: at % 70 });
            assert_eq!(dense::solve_matrix(3, 70, &costs), expected);
            assert_eq!(dense::solve_matrix_from(&earlier, &costs), expected);
            assert_eq!(dense::solve(3, 70, entry), expected);
            assert_eq!(dense::solve_from(&earlier, entry), expected);
        }
    }
}

#[test]
fn bad_shapes_are_refused() {
    let one = |_, _| Some(1);
    assert_eq!(dense::solve(3, 2, one), Err(Error::TooManyRows { rows: 3, columns: 2 }));
    assert_eq!(dense::solve(1, usize::MAX, one), Err(Error::TooManyColumns(usize::MAX)));
    let short = Error::MatrixSize { rows: 2, columns: 2, found: 3 };
    assert_eq!(dense::solve_matrix(2, 2, &[0.0; 3]), Err(short));
}

#[test]
fn no_rows_cost_nothing() {
    for columns in [0, 3] {
        let empty = dense::solve_matrix(0, columns, &[]).unwrap();
        assert_eq!((empty.columns().len(), *empty.cost()), (0, 0.0));
        assert_eq!(dense::solve_matrix_from(&empty, &[]), Ok(empty));
    }
}

#[test]
fn two_rows_cannot_share_their_only_column() {
    let found = dense::solve(2, 5, |_, column| (column == 3).then_some(1));
    assert_eq!(found, Err(Error::Infeasible { row: 1 }));
}

#[test]
fn a_total_that_overflows_is_an_error() {
    assert_eq!(dense::solve(2, 2, |_, _| Some(i64::MAX)), Err(Error::Overflow));
}
