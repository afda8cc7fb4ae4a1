//! The `shiftmatch` binary, run as a user runs it.

mod advice;
mod control;
mod errors;
mod manual;
mod outputs;
mod reading;
mod register;
mod released;
mod results;
mod sample;
mod track;

use std::fmt::Write;
use std::fs;
use std::path::PathBuf;
use std::process::{Command, Output};

use serde_json::Value;
use tempfile::TempDir;

/// A working folder. It starts with the sample, and with `p.csv` and `s.csv`: three points, and
/// the same moved by about (10, −20) among two more.
struct Folder(TempDir);

impl Folder {
    fn new() -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        folder.write("pattern.csv", include_str!("../../samples/pattern.csv"));
        folder.write("turned.csv", include_str!("../../samples/turned.csv"));
        folder.write("scene.csv", include_str!("../../samples/scene.csv"));
        folder.write("p.csv", "x,y\n0,0\n8,0\n0,6\n");
        folder.write("s.csv", "# a scene\nx,y\n50,50\n10.25,-20\n\n17.75,-20\n-40,3\n10,-14\n");
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, text: &str) {
        fs::write(self.path(name), text).unwrap();
    }

    fn write_points(&self, name: &str, points: impl IntoIterator<Item = [f64; 2]>) {
        let rows = points.into_iter().map(|[x, y]| format!("{x:?},{y:?}\n"));
        self.write(name, &("x,y\n".to_owned() + &rows.collect::<String>()));
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// `arguments` are separated by spaces.
    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_shiftmatch"));
        command.current_dir(self.0.path()).args(arguments.split(' '));
        command
    }

    fn run(&self, arguments: &str) -> Output {
        self.command(arguments).output().unwrap()
    }

    /// Runs a script in which `$0` is the binary.
    #[cfg(unix)]
    fn shell(&self, script: &str) -> Output {
        let arguments = ["-c", script, env!("CARGO_BIN_EXE_shiftmatch")];
        Command::new("sh").current_dir(self.0.path()).args(arguments).output().unwrap()
    }

    fn json(&self, arguments: &str) -> Value {
        json_of(&self.run(&format!("{arguments} --json")))
    }

    /// Each command with its output, its standard error after `!`, and its status unless it is 0.
    fn transcript(&self, commands: &[&str]) -> String {
        let mut transcript = String::new();
        for arguments in commands {
            let output = self.run(arguments);
            write!(transcript, "$ shiftmatch {arguments}\n{}", text(&output.stdout)).unwrap();
            transcript.extend(text(&output.stderr).lines().map(|line| format!("! {line}\n")));
            match output.status.code().unwrap() {
                0 => transcript.push('\n'),
                status => writeln!(transcript, "[exit status {status}]\n").unwrap(),
            }
        }
        transcript
    }
}

fn text(bytes: &[u8]) -> &str {
    std::str::from_utf8(bytes).unwrap()
}

#[track_caller]
fn json_of(output: &Output) -> Value {
    assert!(output.status.success(), "{}", text(&output.stderr));
    serde_json::from_slice(&output.stdout).unwrap()
}

#[track_caller]
fn assert_fails(output: &Output, status: i32, cause: &str) {
    let message = text(&output.stderr);
    assert!(output.status.code() == Some(status) && message.contains(cause), "{output:?}");
}

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

fn uniform(seed: u64, count: usize) -> impl Iterator<Item = [f64; 2]> {
    let mut rng = fastrand::Rng::with_seed(seed);
    (0..count).map(move |_| [rng.f64(), rng.f64()])
}
