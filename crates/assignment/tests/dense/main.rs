//! The dense solver and the preference lists, against brute force.

mod preference;
mod refusals;
mod solver;

/// Every way to give each of `rows` rows its own one of `columns` columns, in lexicographic order.
fn injections(rows: usize, columns: usize) -> Vec<Vec<usize>> {
    (0..rows).fold(vec![Vec::new()], |prefixes, _| {
        let mut longer = Vec::new();
        for prefix in prefixes {
            let unused = (0..columns).filter(|column| !prefix.contains(column));
            longer.extend(unused.map(|column| [&prefix[..], &[column]].concat()));
        }
        longer
    })
}
