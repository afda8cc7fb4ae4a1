//! Finds every copy of a footprint among the holes of a circuit board.

use shiftmatch::{Aligner, Error};

fn main() -> Result<(), Error> {
    let footprint = [[0.0, 0.0], [2.5, 0.0], [5.0, 0.0], [0.0, 7.5], [2.5, 7.5], [6.0, 9.0]];
    let places = [[10.0, 10.0], [42.0, 15.5], [71.25, 60.0]];
    let mut rng = fastrand::Rng::with_seed(1);
    let mut board: Vec<[f64; 2]> =
        (0..400).map(|_| [100.0 * rng.f64(), 80.0 * rng.f64()]).collect();
    for [x, y] in places {
        board.extend(footprint.map(|hole| [hole[0] + x, hole[1] + y]));
    }

    // Ask for more minima than there can be copies: the cost jumps after the last.
    let best = Aligner::new(&board)?.top(5).align(&footprint)?;
    let mut copies = Vec::new();
    for fit in [best.fit()].into_iter().chain(best.alternatives()) {
        println!("{:.2?} costs {:.3}", fit.translation(), fit.cost());
        if fit.cost() < 0.01 {
            copies.push(fit.translation());
        }
    }

    assert_eq!(copies.len(), 3);
    assert!(places.iter().all(|place| copies.iter().any(|copy| copy == place)));
    Ok(())
}

#[test]
fn runs() -> Result<(), Error> {
    main()
}
