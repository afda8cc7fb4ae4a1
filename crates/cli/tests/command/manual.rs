//! The commands in the README and the manual print what those say they do.
//!
//! A `console` block holds commands that run from the root of the repository, each followed by its
//! output, in which a line of `...` stands for any lines.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::{Folder, text};

const BINARY: [&str; 2] = ["shiftmatch ", "cargo run --release -- "];

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

fn pages() -> Vec<PathBuf> {
    let docs = fs::read_dir(root().join("docs")).unwrap().map(|entry| entry.unwrap().path());
    docs.filter(|path| path.extension().is_some_and(|kind| kind == "md"))
        .chain([root().join("README.md")])
        .collect()
}

fn matches(expected: &[&str], printed: &[&str]) -> bool {
    match expected.split_first() {
        None => printed.is_empty(),
        Some((&"...", rest)) => {
            (0..=printed.len()).any(|skipped| matches(rest, &printed[skipped..]))
        }
        Some((line, rest)) => printed.first() == Some(line) && matches(rest, &printed[1..]),
    }
}

#[test]
fn commands_print_what_the_pages_show() {
    let mut commands = 0;
    for page in pages() {
        let content = fs::read_to_string(&page).unwrap().replace("\r\n", "\n");
        let blocks =
            content.split("```console").skip(1).filter_map(|rest| rest.split("```").next());
        for example in blocks.flat_map(|block| block.split("\n$ ").skip(1)) {
            let example = example.replace("\\\n", "");
            let lines: Vec<&str> = example.lines().collect();
            let arguments =
                BINARY.iter().find_map(|name| lines[0].strip_prefix(name)).expect(lines[0]);
            let mut command = Command::new(env!("CARGO_BIN_EXE_shiftmatch"));
            let output =
                command.current_dir(root()).args(arguments.split_whitespace()).output().unwrap();
            let printed: Vec<&str> =
                text(&output.stdout).lines().chain(text(&output.stderr).lines()).collect();
            assert!(
                matches(&lines[1..], &printed),
                "{page:?}: {arguments}\n{}",
                printed.join("\n")
            );
            commands += 1;
        }
    }
    assert!(commands >= 6, "{commands}");
}

#[test]
fn links_lead_to_files() {
    for page in pages() {
        let content = fs::read_to_string(&page).unwrap();
        let targets = content.split("](").skip(1).filter_map(|rest| rest.split([')', '#']).next());
        for target in targets.filter(|target| !target.starts_with("https://")) {
            assert!(page.with_file_name(target).exists(), "{page:?} links to {target}");
        }
    }
}

#[test]
fn the_picture_is_that_of_the_sample() {
    let folder = Folder::new();
    assert!(folder.run("register turned.csv scene.csv --plot sample.svg").status.success());
    let shown = fs::read_to_string(root().join("docs/sample.svg")).unwrap();
    assert!(shown.lines().eq(folder.read("sample.svg").lines()), "draw docs/sample.svg again");
}
