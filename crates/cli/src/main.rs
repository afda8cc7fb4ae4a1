//! The `shiftmatch` command.

fn main() -> std::process::ExitCode {
    shiftmatch_cli::run()
}
