//! Runs random trials for a while, and prints those that fail.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Instant;

use clap::Parser;
use shiftmatch_soak::{FULL_SIZE, Fault, KINDS, Trial};

/// Run medium-size random trials of the proofs
#[derive(Debug, Parser)]
#[command(bin_name = "cargo xtask soak")]
struct Args {
    /// How long to go on; with 0, only the first seed is tried
    #[arg(default_value_t = 60.0)]
    seconds: f64,
    /// The first seed [default: a random one]
    #[arg(long)]
    seed: Option<u64>,
    /// Run only this kind of trial
    #[arg(long, value_parser = KINDS.iter().map(|kind| kind.name).collect::<Vec<_>>())]
    kind: Option<String>,
    /// The most scene points in a trial
    #[arg(long, default_value_t = FULL_SIZE)]
    size: usize,
    /// Print each trial as it begins, and its time
    #[arg(long)]
    verbose: bool,
    /// Write the points of each trial to pattern.csv and scene.csv in this folder, before it runs
    #[arg(long, value_name = "FOLDER")]
    save: Option<PathBuf>,
}

fn main() -> Result<ExitCode, Fault> {
    let args = Args::parse();
    let first = args.seed.unwrap_or_else(|| fastrand::u64(..1 << 40));
    let kinds = KINDS.iter().filter(|kind| args.kind.as_ref().is_none_or(|name| name == kind.name));
    let (began, mut trials, mut faults) = (Instant::now(), 0, 0);
    for seed in first.. {
        for kind in kinds.clone() {
            let (trial, started) = (kind.trial(seed, args.size), Instant::now());
            if let Some(folder) = &args.save {
                save(&*trial, folder)?;
            }
            let name = format!("--kind {} --seed {seed} --size {}", kind.name, args.size);
            if args.verbose {
                println!("{name}: {trial}");
            }
            let outcome = catch_unwind(AssertUnwindSafe(|| trial.check()))
                .unwrap_or_else(|_| Err("it panicked".into()));
            match &outcome {
                Err(fault) => println!("FAILED {name}: {trial}: {fault}"),
                Ok(()) if args.verbose => {
                    println!("  holds after {:.3} s", started.elapsed().as_secs_f64())
                }
                Ok(()) => {}
            }
            (trials, faults) = (trials + 1, faults + usize::from(outcome.is_err()));
        }
        if began.elapsed().as_secs_f64() >= args.seconds {
            break;
        }
    }
    println!("{faults} of {trials} trials failed, from seed {first} on");
    Ok(if faults == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

fn save(trial: &dyn Trial, folder: &Path) -> std::io::Result<()> {
    std::fs::create_dir_all(folder)?;
    for (name, points) in ["pattern.csv", "scene.csv"].into_iter().zip(trial.points()) {
        let row = |point: &Vec<f64>| {
            point.iter().map(f64::to_string).collect::<Vec<_>>().join(",") + "\n"
        };
        std::fs::write(folder.join(name), points.iter().map(row).collect::<String>())?;
    }
    Ok(())
}
