//! The `shiftmatch` command.

use std::hint::black_box;

/// Once glibc has freed a block of up to 32 MiB, it keeps smaller ones for reuse instead of mapping
/// fresh pages each time. That saves a tenth or more of a short search. The block is never touched.
const KEPT_BYTES: usize = 31 << 20;

fn main() -> std::process::ExitCode {
    drop(black_box(Vec::<u8>::with_capacity(KEPT_BYTES)));
    shiftmatch_cli::run()
}
