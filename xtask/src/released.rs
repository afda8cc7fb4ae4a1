//! Programs that were written against the last release still build and pass.

use std::fs;
use std::path::Path;

use crate::Result;
use crate::shell::{Run, command};

/// The last release.
const COMMIT: &str = "6342f47";

const EXAMPLES: &str = "crates/shiftmatch/examples/";

/// What the examples need beside shiftmatch.
const DEPENDENCIES: &str = "\n[dev-dependencies]\nfastrand = \"2\"\n";

/// Adds the released examples to a `project`, and returns their names. There are none in a clone
/// without history, which the workflow never is.
pub(crate) fn write_examples(project: &Path) -> Result<Vec<String>> {
    let Ok(paths) = command("git", "ls-tree --name-only").args([COMMIT, EXAMPLES]).read() else {
        if std::env::var_os("GITHUB_ACTIONS").is_some() {
            return Err(format!("the clone lacks the released commit {COMMIT}").into());
        }
        eprintln!(
            "warning: this clone lacks the released commit {COMMIT}, so its examples are NOT checked"
        );
        return Ok(Vec::new());
    };
    let (manifest, folder) = (project.join("Cargo.toml"), project.join("examples"));
    fs::write(&manifest, fs::read_to_string(&manifest)? + DEPENDENCIES)?;
    fs::create_dir_all(&folder)?;
    let mut names = Vec::new();
    for path in paths.lines() {
        let file = path.trim_start_matches(EXAMPLES);
        fs::write(
            folder.join(file),
            command("git", "show").arg(format!("{COMMIT}:{path}")).read()?,
        )?;
        names.push(file.trim_end_matches(".rs").to_owned());
    }
    Ok(names)
}
