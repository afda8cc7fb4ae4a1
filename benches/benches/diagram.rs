//! The partial-matching diagram.

fn main() {
    shiftmatch_benches::run(&[]);
}
