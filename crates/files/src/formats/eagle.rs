//! Eagle's `.mnt` and `.mnb`: a part's name, x and y with two decimals, its angle, and then its
//! value and package in any number of words.

use crate::Fault;
use crate::lines::{self, Line};
use crate::table::Dialect;

pub(super) fn dialect(head: &[Line]) -> Option<Result<Dialect, Fault>> {
    let angle = |line: &Line| {
        let has_two_decimals =
            |at| matches!(line.word(at), [.., b'.', _, _]) && lines::is_number(line.word(at));
        let is_part = !lines::is_number(line.word(0))
            && (1..3).all(has_two_decimals)
            && !line.word(4).is_empty();
        lines::parse::<u16>(line.word(3)).filter(|&angle| is_part && angle <= 360)
    };
    let angles: Vec<_> =
        head.iter().filter(|line| line.is_significant()).map(angle).collect::<Option<_>>()?;
    // A height would not keep to the eighths of a turn.
    let square = angles.iter().filter(|&&angle| angle % 45 == 0).count();
    let dialect = Dialect::named("Eagle placements", 0, &["name", "x", "y", "angle"]);
    (2 * square > angles.len()).then_some(Ok(Dialect { is_ragged: true, ..dialect }))
}
