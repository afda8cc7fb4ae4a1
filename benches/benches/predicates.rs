//! The exact predicates.

fn main() {
    shiftmatch_benches::run(&[]);
}
