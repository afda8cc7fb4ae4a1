//! The `shiftmatch` command.

/// A short search spends a third of its time on the first touch of fresh pages. This allocator
/// asks for huge pages, and hands what the readers have freed to any thread.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    shiftmatch_cli::run()
}
