//! `cargo xtask install-check`: the packages as their users get them, away from the checkout.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::shell::{Run, cargo, clear, command, only_file, root, target};
use crate::{Result, python, released};

const BINARY_CRATE: &str = "shiftmatch-cli";

const UNPUBLISHED: &[&str] =
    &["xtask", "shiftmatch-benches", "shiftmatch-python", "shiftmatch-soak"];

const PYTHON_CHECK: &str = "import shiftmatch; \
    assert shiftmatch.align('pattern.csv', 'scene.csv').translation.tolist() == [10, -20]";

/// An unpacked package.
struct Package {
    name: String,
    folder: PathBuf,
}

pub(crate) fn run() -> Result {
    let scratch = tempfile::tempdir()?;
    let outside = scratch.path();
    let repository = commit_working_tree()?;
    let packages = package(&repository, outside)?;

    // Cargo takes sources from git to be immutable, and would reuse its build of another commit.
    let ours = packages.iter().flat_map(|package| ["--package", &package.name]);
    cargo_in(&repository, "clean --quiet").args(ours).run()?;
    let url = format!("file://{}", repository.display());
    install(cargo_in(outside, "install --locked --git").args([&url, BINARY_CRATE]), outside)?;

    let (binaries, libraries): (Vec<_>, Vec<_>) =
        packages.iter().partition(|p| p.name == BINARY_CRATE);
    let binary = binaries.first().ok_or("the binary was not packaged")?;
    stand_in_for_registry(&libraries, outside)?;
    install(cargo_in(outside, "install --path").arg(&binary.folder), outside)?;
    libraries.iter().try_for_each(|library| use_alone(library, outside))?;
    let user = outside.join("uses-shiftmatch");
    for example in released::write_examples(&user)? {
        cargo_in(&user, "run --quiet --example").arg(example).run()?;
    }
    // The stand-ins must not reach a build that has to be whole by itself.
    fs::remove_dir_all(outside.join(".cargo"))?;
    install_with_pip(&repository, outside)
}

/// Installs the Python package from the git URL, and then from a wheel that is made from the source
/// distribution, in an environment that has nothing else.
fn install_with_pip(repository: &Path, outside: &Path) -> Result {
    let python = python::environment(&outside.join("environment"))?;
    let pip = |arguments: &str| {
        let mut pip = quick(python::pip(&python, arguments), outside);
        pip.env("MATURIN_PEP517_ARGS", "--profile dev");
        pip
    };
    let check = || {
        finds_translation(&python.with_file_name("shiftmatch"), outside)?;
        command(&python, "-c").arg(PYTHON_CHECK).current_dir(outside).run()?;
        pip("uninstall --yes shiftmatch").run()
    };
    pip("install").arg(format!("git+file://{}", repository.display())).run()?;
    check()?;

    let (sources, wheels) = (outside.join("sources"), outside.join("wheels"));
    let mut maturin = command(python::with(python::CHECKS)?, "-m maturin sdist --out");
    maturin.arg(&sources).current_dir(repository).run()?;
    pip("wheel --no-deps --no-cache-dir --wheel-dir")
        .arg(&wheels)
        .arg(only_file(&sources)?)
        .run()?;
    let wheel = only_file(&wheels)?;
    if !wheel.to_string_lossy().contains("-abi3-") {
        return Err(format!("{} is for one version of Python alone", wheel.display()).into());
    }
    pip("install").arg(wheel).run()?;
    check()
}

fn cargo_in(folder: &Path, arguments: &str) -> Command {
    quick(cargo(arguments), folder)
}

/// Runs `builder` in `folder`. All builds are unoptimised and share their dependencies.
fn quick(mut builder: Command, folder: &Path) -> Command {
    builder.current_dir(folder).env("CARGO_TARGET_DIR", target("install/build")).envs([
        ("CARGO_PROFILE_DEV_OPT_LEVEL", "0"),
        ("CARGO_PROFILE_DEV_DEBUG", "false"),
        ("CARGO_INCREMENTAL", "0"),
    ]);
    builder
}

/// Makes a repository of the files as they are now, so that uncommitted changes are checked too.
fn commit_working_tree() -> Result<PathBuf> {
    let repository = target("install/repository");
    clear(&repository)?;
    let names = command("git", "ls-files -z --cached --others --exclude-standard").read()?;
    for name in names.split('\0').filter(|name| root().join(name).is_file()) {
        let copy = repository.join(name);
        fs::create_dir_all(copy.parent().unwrap_or(&repository))?;
        fs::copy(root().join(name), copy)?;
    }
    let commit = "-c user.name=xtask -c user.email=xtask@localhost commit -qm check --no-gpg-sign";
    for arguments in ["init --quiet", "add --all", commit] {
        let mut git = command("git", arguments);
        // A git hook sets these, and they would aim the commands at the real repository.
        git.env_remove("GIT_DIR").env_remove("GIT_INDEX_FILE").env_remove("GIT_WORK_TREE");
        git.current_dir(&repository).run()?;
    }
    Ok(repository)
}

/// Finishes a `cargo install` command, and tries the binary.
fn install(cargo: &mut Command, outside: &Path) -> Result {
    let prefix = outside.join("installed");
    clear(&prefix)?;
    cargo.args(["--quiet", "--debug", "--root"]).arg(&prefix).run()?;
    finds_translation(&prefix.join("bin/shiftmatch"), outside)
}

/// Has an installed command find a known translation.
fn finds_translation(program: &Path, outside: &Path) -> Result {
    fs::write(outside.join("pattern.csv"), "x,y\n0,0\n4,0\n0,3\n")?;
    fs::write(outside.join("scene.csv"), "x,y\n1,1\n10,-20\n14,-20\n10,-17\n30,5\n")?;
    let mut align = command(program, "align pattern.csv scene.csv --json");
    let answer: serde_json::Value = serde_json::from_str(&align.current_dir(outside).read()?)?;
    let is_near = |axis: usize, x: f64| {
        answer["translation"][axis].as_f64().is_some_and(|t| (t - x).abs() < 1e-9)
    };
    if answer["status"] != "optimal" || !is_near(0, 10.0) || !is_near(1, -20.0) {
        return Err(
            format!("the installed binary misses the translation (10, -20): {answer}").into()
        );
    }
    Ok(())
}

/// Packages the crates that are for release, and unpacks them below `outside`.
fn package(repository: &Path, outside: &Path) -> Result<Vec<Package>> {
    let archives = target("install/build/package");
    clear(&archives)?;
    // Building the packages, which is how cargo would verify them, comes next anyway.
    let excluded = UNPUBLISHED.iter().flat_map(|name| ["--exclude", name]);
    cargo_in(repository, "package --quiet --no-verify --workspace").args(excluded).run()?;
    let suffix = concat!("-", env!("CARGO_PKG_VERSION"), ".crate");
    let mut packages = Vec::new();
    for entry in fs::read_dir(&archives)? {
        let file_name = entry?.file_name();
        let Some(name) = file_name.to_str().and_then(|name| name.strip_suffix(suffix)) else {
            continue;
        };
        let folder = outside.join("packages").join(name);
        clear(&folder)?;
        // Without -m all files would have one old date, and cargo could not see a change.
        let mut tar = command("tar", "--strip-components 1 -xzmf");
        tar.arg(archives.join(&file_name)).current_dir(&folder).run()?;
        if let Some(licence) =
            ["LICENSE-APACHE", "LICENSE-MIT"].iter().find(|l| !folder.join(l).exists())
        {
            return Err(format!("the package {name} lacks {licence}").into());
        }
        packages.push(Package { name: name.to_owned(), folder });
    }
    packages.sort_by(|a, b| a.name.cmp(&b.name));
    Ok(packages)
}

/// Makes every project below `outside` take these packages as if they were published.
fn stand_in_for_registry(libraries: &[&Package], outside: &Path) -> Result {
    let patch = |p: &&Package| format!("{} = {{ path = {:?} }}\n", p.name, p.folder);
    let patches: String = libraries.iter().map(patch).collect();
    fs::create_dir_all(outside.join(".cargo"))?;
    Ok(fs::write(outside.join(".cargo/config.toml"), format!("[patch.crates-io]\n{patches}"))?)
}

/// Runs the opening example of a crate in a project that depends on nothing else. As a doc test,
/// the example could also use the crate's own dependencies.
fn use_alone(Package { name, folder }: &Package, outside: &Path) -> Result {
    let example = opening_example(&fs::read_to_string(folder.join("src/lib.rs"))?)
        .ok_or_else(|| format!("the documentation of {name} does not open with an example"))?;
    let project = outside.join(format!("uses-{name}"));
    fs::create_dir_all(project.join("src"))?;
    let manifest = format!(
        "[package]\nname = \"uses-{name}\"\nedition = \"2024\"\n\n[dependencies]\n{name} = \"{}\"\n",
        env!("CARGO_PKG_VERSION")
    );
    fs::write(project.join("Cargo.toml"), manifest)?;
    let main = format!("fn main() -> impl std::process::Termination {{\n{example}}}\n");
    fs::write(project.join("src/main.rs"), main)?;
    cargo_in(&project, "run --quiet --package").arg(format!("uses-{name}")).run()
}

/// The first block of Rust in a crate's own documentation, with its hidden lines.
fn opening_example(source: &str) -> Option<String> {
    let mut lines = source.lines().filter_map(|line| line.strip_prefix("//!")).map(str::trim);
    loop {
        let language = lines.find_map(|line| line.strip_prefix("```"))?;
        let block = lines.by_ref().take_while(|line| *line != "```");
        let code =
            block.map(|line| line.strip_prefix("# ").unwrap_or(line).to_owned() + "\n").collect();
        if ["", "rust"].contains(&language) {
            return Some(code);
        }
    }
}

#[test]
fn the_opening_example_is_the_first_block_of_rust() {
    let source =
        "//! ```text\n//! no\n//! ```\n//!\n//! ```\n//! yes();\n//! # hidden()\n//! ```\n";
    assert_eq!(opening_example(source).as_deref(), Some("yes();\nhidden()\n"));
    assert_eq!(opening_example("//! Prose.\n/// ```\n/// item();\n/// ```\n"), None);
}
