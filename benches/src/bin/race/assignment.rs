//! The dense solver against SciPy and two Rust crates.

use std::sync::mpsc;
use std::thread;
use std::time::Duration;

use shiftmatch::assignment::dense;
use shiftmatch_benches::matrices::{KINDS, SHAPES};
use shiftmatch_benches::{Rng, is_quick};

use crate::Result;
use crate::track::{Track, time_limit, timed};

pub(crate) fn race(track: &Track) -> Result {
    for (kind, recipe) in KINDS {
        for (rows, columns) in SHAPES.into_iter().filter(|&(rows, _)| rows < 1_000 || !is_quick()) {
            let name = format!("{kind} {rows}×{columns}");
            let Some(heat) = track.heat("assignment", &name) else { continue };
            let costs = recipe(&mut Rng::with_seed(track.seed), rows, columns);
            let total =
                |chosen: &[usize]| costs.chunks(columns).zip(chosen).map(|(row, &c)| row[c]).sum();

            let ours =
                timed("shiftmatch", || Ok(*dense::solve_matrix(rows, columns, &costs)?.cost()))?;
            heat.report_ours(&ours);
            let mut peers = heat.peers(&[&costs], columns, None)?;
            peers.push(timed("lsap", || Ok(total(&lsap::solve(rows, columns, &costs, false)?.1)))?);
            // lapjv takes only square matrices. Rows of zeros pad one that is nearly square.
            if columns <= 2 * rows {
                let mut padded = costs.clone();
                padded.resize(columns * columns, 0.0);
                let square = lapjv::Matrix::from_shape_vec((columns, columns), padded)?;
                peers.push(timed("lapjv", || {
                    Ok(lapjv_in_time(&square)?.map_or(f64::INFINITY, |chosen| total(&chosen)))
                })?);
            }
            peers.iter().try_for_each(|peer| heat.judge(peer, ours.score))?;
        }
    }
    Ok(())
}

/// The columns that lapjv chooses, or `None` if it runs out of time, as it can on geometric costs.
fn lapjv_in_time(costs: &lapjv::Matrix<f64>) -> Result<Option<Vec<usize>>> {
    let solver = lapjv::LapJV::new(costs);
    let (switch, (_running, ended)) = (solver.cancellation(), mpsc::channel::<()>());
    thread::spawn(move || {
        // The wait also ends when this function returns, and then the switch does nothing.
        let _ = ended.recv_timeout(Duration::from_secs_f64(time_limit()));
        switch.cancel();
    });
    match solver.solve() {
        Ok((chosen, _)) => Ok(Some(chosen)),
        Err(error) if matches!(error.kind(), lapjv::ErrorKind::Cancelled) => Ok(None),
        Err(error) => Err(error.into()),
    }
}
