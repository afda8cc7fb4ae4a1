//! `cargo xtask snapshots`, which drives insta through its environment variables.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::Result;
use crate::shell::{Run, cargo, files_below, root};

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// Write the snapshots that are new or have changed, and delete those that no test uses
    #[arg(long)]
    accept: bool,
}

pub(crate) fn run(args: &Args) -> Result {
    if args.accept { accept() } else { check() }
}

/// Runs all Rust tests, and fails if a snapshot differs or is stale.
pub(crate) fn check() -> Result {
    refuse_stale(test("no")?.path())
}

fn accept() -> Result {
    // A failed run may not have reached every snapshot, so it deletes none.
    for path in stale(&root().join("crates"), test("always")?.path())? {
        eprintln!("deleting {}", path.display());
        fs::remove_file(path)?;
    }
    eprintln!("The snapshots are up to date. Read `git diff` before you commit them.");
    Ok(())
}

/// Fails if there is a snapshot that the file `used` does not list.
fn refuse_stale(used: &Path) -> Result {
    let stale = stale(&root().join("crates"), used)?;
    stale.iter().for_each(|path| eprintln!("no test uses {}", path.display()));
    if !stale.is_empty() {
        return Err(
            "some snapshots are stale: `cargo xtask snapshots --accept` deletes them".into()
        );
    }
    Ok(())
}

/// Runs the tests in one of insta's update modes, and returns the list of snapshots they used.
fn test(update: &str) -> Result<NamedTempFile> {
    let used = NamedTempFile::new()?;
    cargo("test --workspace --no-fail-fast")
        .env("INSTA_UPDATE", update)
        .env("INSTA_SNAPSHOT_REFERENCES_FILE", used.path())
        .run()?;
    Ok(used)
}

/// The snapshots below `folder` that `used` does not list.
fn stale(folder: &Path, used: &Path) -> Result<Vec<PathBuf>> {
    let list = fs::read_to_string(used)?;
    // Tests in parallel can interleave a path and its line end, but never split a path.
    let paths = list.split_inclusive(".snap").map(str::trim);
    let used: BTreeSet<_> = paths.filter_map(|path| fs::canonicalize(path).ok()).collect();
    let mut files = files_below(&folder.canonicalize()?)?;
    files.retain(|path| path.extension().is_some_and(|end| end == "snap") && !used.contains(path));
    Ok(files)
}

#[test]
fn only_unlisted_snapshots_are_stale() -> Result {
    let folder = tempfile::tempdir()?;
    let at = |name| folder.path().canonicalize().map(|folder| folder.join(name));
    for name in ["a.snap", "b.snap", "c.snap", "test.rs"] {
        fs::write(at(name)?, "")?;
    }
    fs::write(at("used")?, format!("{}{}\n\n", at("a.snap")?.display(), at("c.snap")?.display()))?;
    assert_eq!(stale(folder.path(), &at("used")?)?, [at("b.snap")?]);
    Ok(())
}
