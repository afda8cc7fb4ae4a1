//! The dense solver against SciPy and two Rust crates.

use shiftmatch::assignment::dense;
use shiftmatch_benches::matrices::{KINDS, SHAPES};
use shiftmatch_benches::{Rng, is_quick};

use crate::Result;
use crate::track::{Track, timed};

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
                peers.push(timed("lapjv", || Ok(total(&lapjv::lapjv(&square)?.0)))?);
            }
            peers.iter().try_for_each(|peer| heat.judge(peer, ours.score))?;
        }
    }
    Ok(())
}
