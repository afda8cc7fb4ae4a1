//! The paper's slab searches.

fn main() {
    shiftmatch_benches::run(&[]);
}
