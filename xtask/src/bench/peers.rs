//! The tables of the race against the peers, which `benches/src/bin/race` runs.

use serde::Deserialize;

use super::table::{digits, markdown, time};
use super::{Args, manual};
use crate::shell::{Run, cargo, root};
use crate::{Result, python};

/// One line of the race's output: what one entrant did on one workload.
#[derive(Deserialize)]
struct Entry {
    contest: String,
    workload: String,
    entrant: String,
    is_ours: bool,
    seconds: f64,
    /// How far the answer is from the right one, as a share of it, or `None` if there is no answer.
    error: Option<f64>,
    is_finished: bool,
}

const KEY: &str = "\
✓ found the optimum (for a diagram: the number of regions), ≈ came within 1% of it, and ✗ did not. A time after > is where a run was stopped.
A speed-up is the peer's time over ours, for each of our columns in turn. The alignment peers are judged on the `hausdorff` cost.
";

pub(super) fn run(args: &Args) -> Result {
    let python = python::with("benches/peers/requirements.txt")?;
    let lines = cargo("run --release --package shiftmatch-benches --features peers --bin race --")
        .args([python, root().join("benches/peers/main.py")])
        .args([args.seed.to_string(), args.filter.clone().unwrap_or_default()])
        .envs(args.environment())
        .read()?;
    let entries =
        lines.lines().map(serde_json::from_str).collect::<serde_json::Result<Vec<Entry>>>()?;
    if entries.is_empty() {
        return Err("no contest or workload matches the filter".into());
    }
    let tables: Vec<_> = entries.chunk_by(|a, b| a.contest == b.contest).map(tabulate).collect();
    tables.iter().for_each(|table| println!("{table}"));
    print!("{KEY}");
    if args.write { manual::update(&tables) } else { Ok(()) }
}

/// A row for each workload, a column for each entrant, and one of speed-ups after each peer.
fn tabulate(contest: &[Entry]) -> String {
    let mut entrants: Vec<&Entry> = Vec::new();
    for entry in contest {
        if entrants.iter().all(|known| known.entrant != entry.entrant) {
            entrants.push(entry);
        }
    }
    let mut header = vec![contest[0].contest.clone()];
    for column in &entrants {
        header.push(column.entrant.clone());
        header.extend((!column.is_ours).then(|| "speed-up".into()));
    }
    let mut rows = vec![header];
    for entries in contest.chunk_by(|a, b| a.workload == b.workload) {
        let mut row = vec![entries[0].workload.clone()];
        for column in &entrants {
            let entry = entries.iter().find(|entry| entry.entrant == column.entrant);
            row.push(entry.map_or("n/a".into(), result));
            if !column.is_ours {
                row.push(entry.map_or(String::new(), |peer| speed_ups(peer, entries)));
            }
        }
        rows.push(row);
    }
    markdown(&rows)
}

fn result(entry: &Entry) -> String {
    let more = if entry.is_finished { "" } else { "> " };
    let mark = match entry.error {
        // Our lower bound is within 1e-9 of the optimum, and the peers round too.
        Some(..=1e-8) => '✓',
        Some(..=0.01) => '≈',
        _ => '✗',
    };
    format!("{more}{} {mark}", time(entry.seconds))
}

fn speed_ups(peer: &Entry, entries: &[Entry]) -> String {
    let speed_up = |ours: &Entry| {
        let ratio = digits(peer.seconds / ours.seconds, 2);
        match (ours.is_finished, peer.is_finished) {
            (true, true) => format!("{ratio}×"),
            (true, false) => format!("> {ratio}×"),
            (false, true) => format!("< {ratio}×"),
            (false, false) => "?".into(),
        }
    };
    entries.iter().filter(|entry| entry.is_ours).map(speed_up).collect::<Vec<_>>().join(", ")
}

#[test]
fn a_stopped_peer_gives_a_least_speed_up() {
    let entry = |entrant: &str, is_ours, seconds| Entry {
        contest: "race".into(),
        workload: "flat".into(),
        entrant: entrant.into(),
        is_ours,
        seconds,
        error: is_ours.then_some(0.0),
        is_finished: is_ours,
    };
    let table = tabulate(&[entry("we", true, 2.0), entry("they", false, 9.0)]);
    assert!(table.ends_with("| flat | 2.00 s ✓ | > 9.00 s ✗ |   > 4.5× |\n"), "{table}");
}
