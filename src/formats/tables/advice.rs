//! The flags that settle a column, for messages.

use super::layout::{Doubt, Layout};
use super::role::Role;
use crate::formats::names::fold;
use crate::formats::notes::{FLAG_HINT, some_of};
use crate::model::Error;

/// How a choice names the column at index `at` of the table with that number, from 1.
pub fn address(table: usize, at: usize) -> String {
    format!("#{table}.{}", at + 1)
}

/// The flag that gives the column that role, and no other column.
pub fn flag(layouts: &[Layout], layout: &Layout, at: usize, role: &Role) -> String {
    let heading = &layout.table.headings[at];
    let everywhere = layouts.iter().flat_map(|layout| &layout.table.headings);
    let alike = everywhere.filter(|other| fold(other) == fold(heading)).count();
    let is_special = |c: char| c.is_control() || "\"$`\\!".contains(c);
    let by_heading = alike == 1
        && (1..80).contains(&heading.len())
        && !heading.contains(is_special)
        && !heading.starts_with('-');
    let index = layouts.iter().position(|other| std::ptr::eq(other.table, layout.table));
    let target = if by_heading { heading.clone() } else { address(index.unwrap_or(0) + 1, at) };
    let choice = format!("{target}={role}");
    match choice.contains(is_special) {
        true => format!("--column '{}'", choice.replace('\'', "'\\''")),
        false => format!("--column \"{choice}\""),
    }
}

/// Refuses the first thing that is unsure, with the flag that is probably right or else with all
/// that could be.
pub fn first_doubt(layouts: &[Layout]) -> Result<(), Error> {
    for layout in layouts.iter().filter(|layout| !layout.is_left_out()) {
        let fail = |cause: String| Err(layout.table.origin.locate(Error::new(cause)));
        if layout.lacks_both_ends() {
            return fail(format!(
                "none of the columns {} is known as \"from\", \"to\" or a coordinate, and they \
                 are no matrix with the same names on top and at the side{FLAG_HINT}--column \
                 \"HEADING=from\" and likewise to, or for sites longitude and latitude",
                some_of(&layout.table.headings),
            ));
        } else if let Some(role) = layout.missing() {
            return fail(format!(
                "none of the columns {} is known as \"{role}\"{FLAG_HINT}--column \
                 \"HEADING={role}\"",
                some_of(&layout.table.headings),
            ));
        }
        for (at, column) in layout.columns.iter().enumerate() {
            let Some(Doubt { cause, choices, remedy }) = &column.doubt else { continue };
            let by_roles = choices.iter().map(|it| [flag(layouts, layout, at, it), it.meaning()]);
            let ways: Vec<[String; 2]> =
                by_roles.chain(remedy.map(|it| it.map(Into::into))).collect();
            let explained = |[flag, meaning]: &[String; 2]| format!("\n  {flag}  ({meaning})");
            let advice = match &ways[..] {
                [[likely, _]] => likely.clone(),
                _ => format!("one of these:{}", ways.iter().map(explained).collect::<String>()),
            };
            return fail(format!("the column {} {cause}{FLAG_HINT}{advice}", layout.label(at)));
        }
    }
    Ok(())
}
