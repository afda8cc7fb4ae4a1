//! Relates a device's event times to Unix time, and notices that its clock drifts.

use shiftmatch::{Aligner, Error, Warning};

fn main() -> Result<(), Error> {
    let mut rng = fastrand::Rng::with_seed(1);
    let device_ms: Vec<f64> = (0..500).map(|_| 3_600_000.0 * rng.f64()).collect();
    // The host logs nine in ten of the events, on a clock that runs 20 ppm faster.
    let logged = device_ms.iter().filter(|_| rng.f64() < 0.9);
    let host_ms: Vec<f64> = logged.map(|time| (1.7e12 + time * (1.0 + 20e-6)).round()).collect();

    let best = Aligner::new(&host_ms)?.cap(100.0).align(&device_ms)?;
    println!("host = device + {:.0} ms", best.translation()[0]);
    best.warnings().iter().for_each(|warning| println!("{warning}"));

    assert_eq!(best.pairs().len(), host_ms.len());
    assert!(
        matches!(best.warnings(), [Warning::Drift { factor, .. }] if (factor - 1.000_020).abs() < 1e-6)
    );
    Ok(())
}

#[test]
fn runs() -> Result<(), Error> {
    main()
}
