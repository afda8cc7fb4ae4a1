//! Markdown tables that also line up in a terminal.

/// The first row is the header. The first column is set left, and the others right.
pub(super) fn markdown(rows: &[Vec<String>]) -> String {
    let width =
        |column: usize| rows.iter().map(|row| row[column].chars().count()).fold(3, usize::max);
    let widths: Vec<_> = (0..rows[0].len()).map(width).collect();
    let line = |cell: &dyn Fn(usize, usize) -> String| {
        let cells: Vec<_> = widths.iter().enumerate().map(|(at, &width)| cell(at, width)).collect();
        format!("| {} |\n", cells.join(" | "))
    };
    let mut lines: Vec<_> = rows
        .iter()
        .map(|row| {
            line(&|at, width| match at {
                0 => format!("{:<width$}", row[at]),
                _ => format!("{:>width$}", row[at]),
            })
        })
        .collect();
    lines.insert(1, line(&|at, width| "-".repeat(width - 1) + if at == 0 { "-" } else { ":" }));
    lines.concat()
}

/// A time in the unit that suits it.
pub(super) fn time(seconds: f64) -> String {
    let units = [(1.0, "s"), (1e-3, "ms"), (1e-6, "µs")];
    let (size, unit) = units.into_iter().find(|(size, _)| seconds >= *size).unwrap_or((1e-9, "ns"));
    format!("{} {unit}", digits(seconds / size, 3))
}

/// A positive number with `count` significant digits, or all those before its point.
pub(super) fn digits(value: f64, count: i32) -> String {
    let decimals = (count - 1).saturating_sub(value.log10().floor() as i32).clamp(0, 6) as usize;
    format!("{value:.decimals$}")
}

#[test]
fn columns_line_up() {
    let rows = [["name".into(), "time".into()], ["a".into(), time(1.234e-5)]].map(Vec::from);
    assert_eq!(markdown(&rows), "| name |    time |\n| ---- | ------: |\n| a    | 12.3 µs |\n");
}
