//! `shiftmatch diagram`, and the pictures of all commands.

mod alignment;
mod diagram;

use std::fs;
use std::process::{Command, Output};

use tempfile::TempDir;

/// A folder with `pattern.csv` and `scene.csv`.
struct Folder(TempDir);

impl Folder {
    fn new<const D: usize>(pattern: &[[f64; D]], scene: &[[f64; D]]) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        for (name, points) in [("pattern.csv", pattern), ("scene.csv", scene)] {
            let rows = points.iter().map(|point| point.map(|x| format!("{x:?}")).join(",") + "\n");
            folder
                .write(name, &(["x", "y", "z"][..D].join(",") + "\n" + &rows.collect::<String>()));
        }
        folder
    }

    fn write(&self, name: &str, text: &str) {
        fs::write(self.0.path().join(name), text).unwrap();
    }

    /// Runs a command with its options on the two files.
    fn run(&self, arguments: &str) -> Output {
        let mut command = Command::new(env!("CARGO_BIN_EXE_shiftmatch"));
        command.args(arguments.split_whitespace()).args(["pattern.csv", "scene.csv"]);
        command.current_dir(self.0.path()).output().unwrap()
    }

    fn output(&self, arguments: &str) -> String {
        let output = self.run(arguments);
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap()
    }

    /// The picture that a command draws, once it is known to have only sane numbers.
    fn picture(&self, arguments: &str) -> String {
        self.output(&format!("{arguments} --plot picture.svg"));
        let svg = fs::read_to_string(self.0.path().join("picture.svg")).unwrap();
        assert!(svg.starts_with("<svg ") && svg.ends_with("</svg>\n"));
        assert!(!svg.contains("NaN") && !svg.contains("inf"), "{svg}");
        for data in svg.split(" d=\"").skip(1).filter_map(|rest| rest.split('"').next()) {
            let mut numbers =
                data.split(|c: char| c.is_alphabetic() || c == ' ').flat_map(str::parse);
            assert!(numbers.all(|number: f64| number.abs() < 2_000.0), "far off the page: {data}");
        }
        svg
    }
}

/// How many separate shapes are drawn in a colour.
fn shapes(svg: &str, colour: &str) -> usize {
    let paths = svg.lines().filter(|line| line.starts_with("<path") && line.contains(colour));
    paths.map(|path| path.matches('M').count()).sum()
}
