//! Chores of the shiftmatch workspace.

fn main() {}
