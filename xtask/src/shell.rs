//! Commands and folders.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs, io};

use crate::Result;

/// The folder of the workspace.
pub(crate) fn root() -> PathBuf {
    // The value at run time comes first, since checkouts may share a build of this program.
    let own = env::var_os("CARGO_MANIFEST_DIR").unwrap_or(env!("CARGO_MANIFEST_DIR").into());
    let mut root = PathBuf::from(own);
    root.pop();
    root
}

/// A place for what the chores keep between runs.
pub(crate) fn target(name: &str) -> PathBuf {
    root().join(env::var_os("CARGO_TARGET_DIR").unwrap_or("target".into())).join(name)
}

/// A command that runs in the workspace, with the words of `arguments`.
pub(crate) fn command(program: impl AsRef<OsStr>, arguments: &str) -> Command {
    let mut command = Command::new(program);
    command.current_dir(root()).args(arguments.split_whitespace());
    // Cargo describes this package in the environment. Build scripts that watch those variables
    // would otherwise run again whenever a plain cargo command and a chore take turns.
    for (name, _) in env::vars_os() {
        let own = ["CARGO_PKG_", "CARGO_MANIFEST_"];
        if own.iter().any(|prefix| name.to_string_lossy().starts_with(prefix)) {
            command.env_remove(name);
        }
    }
    command
}

pub(crate) fn cargo(arguments: &str) -> Command {
    command(env::var_os("CARGO").unwrap_or("cargo".into()), arguments)
}

/// Ways to run a command that show it first, and fail if it does.
pub(crate) trait Run {
    fn run(&mut self) -> Result;

    /// Returns the standard output.
    fn read(&mut self) -> Result<String>;
}

impl Run for Command {
    fn run(&mut self) -> Result {
        // Standard output is kept for tables.
        self.stdout(io::stderr()).read().map(drop)
    }

    fn read(&mut self) -> Result<String> {
        let program = Path::new(self.get_program()).file_name().unwrap_or_default();
        let words = [program].into_iter().chain(self.get_args()).map(OsStr::to_string_lossy);
        let line = words.collect::<Vec<_>>().join(" ");
        eprintln!("$ {line}");
        let output = self.stderr(Stdio::inherit()).output();
        let output = output.map_err(|error| format!("cannot start `{line}`: {error}"))?;
        if !output.status.success() {
            return Err(format!("`{line}` failed with {}", output.status).into());
        }
        Ok(String::from_utf8(output.stdout)?)
    }
}

/// Makes `folder` exist and be empty.
pub(crate) fn clear(folder: &Path) -> Result {
    if folder.exists() {
        fs::remove_dir_all(folder)?;
    }
    Ok(fs::create_dir_all(folder)?)
}

/// The one file that a build has left in `folder`.
pub(crate) fn only_file(folder: &Path) -> Result<PathBuf> {
    let files = <[PathBuf; 1]>::try_from(files_below(folder)?);
    let [file] = files.map_err(|files| format!("expected one file, and found {files:?}"))?;
    Ok(file)
}

/// Every file below `folder`, in order.
pub(crate) fn files_below(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        if entry.file_type()?.is_dir() {
            files.extend(files_below(&entry.path())?);
        } else {
            files.push(entry.path());
        }
    }
    files.sort();
    Ok(files)
}
