//! Python environments, for the Python package, the benchmark peers and the linters.

use std::path::{Path, PathBuf};
use std::process::Command;

use crate::Result;
use crate::shell::{Run, command, target};

/// What the tests and the linters need.
pub(crate) const CHECKS: &str = ".ci/requirements.txt";

/// Installs a requirements file in an environment of the workspace's own, and returns its Python.
pub(crate) fn with(requirements: &str) -> Result<PathBuf> {
    let python = environment(&target("python"))?;
    pip(&python, "install --no-compile -r").arg(requirements).run()?;
    Ok(python)
}

/// The Python of the environment in `folder`, which is made if there is none.
pub(crate) fn environment(folder: &Path) -> Result<PathBuf> {
    let (system, inner) =
        if cfg!(windows) { ("python", "Scripts/python.exe") } else { ("python3", "bin/python") };
    let python = folder.join(inner);
    if command(&python, "-m pip --version").read().is_err() {
        command(system, "-m venv --clear").arg(folder).run()?;
    }
    Ok(python)
}

pub(crate) fn pip(python: &Path, arguments: &str) -> Command {
    command(python, &format!("-m pip --quiet --disable-pip-version-check {arguments}"))
}
