//! Astropy's ECSV: a plain table, below comments in YAML that give each column's unit.

use crate::Fault;
use crate::lines::Line;
use crate::table::Dialect;

pub(super) fn dialect(head: &[Line]) -> Option<Result<Dialect, Fault>> {
    head.first().filter(|line| line.starts_with("# %ECSV"))?;
    let list = head.iter().skip_while(|line| !line.starts_with("# datatype:")).skip(1);
    let mut units = Vec::new();
    for line in list.take_while(|line| line.starts_with("# -") || line.starts_with("#  ")) {
        if line.starts_with("# -") {
            units.push(String::new());
        }
        let text = line.string();
        if let (Some(unit), Some((_, rest))) = (units.last_mut(), text.split_once(" unit: ")) {
            rest.split([',', '}']).next().unwrap_or_default().clone_into(unit);
        }
    }
    Some(Ok(Dialect { format: Some("ECSV"), units, ..Dialect::PLAIN }))
}
