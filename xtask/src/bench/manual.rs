//! Puts the tables of a race into the manual.

use std::fs;

use crate::Result;
use crate::shell::root;

const PAGE: &str = "docs/benchmarks.md";

/// Replaces each table of the page by the one of `tables` with the same first heading.
pub(super) fn update(tables: &[String]) -> Result {
    let path = root().join(PAGE);
    let mut page = fs::read_to_string(&path)?;
    for table in tables {
        page = replaced(&page, table)
            .ok_or_else(|| format!("{PAGE} has no table headed `{}`", heading(table)))?;
    }
    Ok(fs::write(path, page)?)
}

fn heading(table: &str) -> &str {
    table.strip_prefix('|').and_then(|rest| rest.split('|').next()).unwrap_or_default().trim()
}

fn replaced(page: &str, table: &str) -> Option<String> {
    let old = page.split("\n\n").find(|paragraph| heading(paragraph) == heading(table))?;
    Some(page.replacen(old.trim_end(), table.trim_end(), 1))
}

#[test]
fn only_the_table_with_the_same_heading_is_replaced() {
    let page = "a\n\n| a |\n| 1 |\n\n| b  |\n| 2 |\n";
    assert_eq!(replaced(page, "| b |\n| 3 |\n").unwrap(), "a\n\n| a |\n| 1 |\n\n| b |\n| 3 |\n");
    assert_eq!(replaced(page, "| c |\n"), None);
}
