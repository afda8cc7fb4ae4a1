//! The Python environment of the benchmark peers and their linters.

use std::path::PathBuf;

use crate::Result;
use crate::shell::{Run, command, target};

/// Installs a requirements file in an environment of the workspace's own, and returns its Python.
pub(crate) fn with(requirements: &str) -> Result<PathBuf> {
    let (system, inner) =
        if cfg!(windows) { ("python", "Scripts/python.exe") } else { ("python3", "bin/python") };
    let folder = target("python");
    let python = folder.join(inner);
    if command(&python, "-m pip --version").read().is_err() {
        command(system, "-m venv --clear").arg(&folder).run()?;
    }
    command(&python, "-m pip install --quiet --disable-pip-version-check -r")
        .arg(requirements)
        .run()?;
    Ok(python)
}
