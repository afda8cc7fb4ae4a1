//! The `shiftmatch` command.

fn main() {}
