//! How a cell asks for a backup, and how it lists risks.

use super::role::Role;
use super::values::{NO, Values, YES};
use crate::formats::cells::Cell;
use crate::formats::names::{composed, fold, keyword};
use crate::formats::units::{among, means_none};
use crate::model::{Arc, Disjoint, Error};
use std::collections::{HashMap, HashSet};

const SEPARATORS: [char; 4] = [';', ',', '|', '\n'];
/// What NetworkX puts before a list of one item in GML.
const LIST_MARK: &str = "_networkx_list_start";

/// The backup, if the cell says of which kind.
pub fn named_backup(cell: &Cell) -> Option<Disjoint> {
    let word = keyword(&cell.text());
    let word = word.strip_suffix("disjoint").or(word.strip_prefix("noshared")).unwrap_or(&word);
    (among("link arc edge", word).then_some(Disjoint::Link))
        .or(among("node site", word).then_some(Disjoint::Node))
}

/// The backup or none, unless the cell says neither.
pub fn backup_in(cell: &Cell) -> Option<Option<Disjoint>> {
    match keyword(&cell.text()).as_str() {
        word if among(YES, word) => Some(Some(Disjoint::Link)),
        word if among(NO, word) || word == "unprotected" || means_none(cell) => Some(None),
        _ => named_backup(cell).map(Some),
    }
}

/// The cell that `read_risks` reads back.
pub fn risks_cell(risks: &[String]) -> Cell {
    let spell = |risk: &String| {
        let is_plain = !risk.starts_with('"')
            && names_in(risk).is_ok_and(|names| names == [risk.as_str()])
            && !means_none(&risk.as_str().into());
        if is_plain { risk.clone() } else { format!("\"{}\"", risk.replace('"', "\"\"")) }
    };
    risks.iter().map(spell).collect::<Vec<_>>().join("; ").as_str().into()
}

/// Unless the names `are_exact`, as in an export, their case and stray spaces do not count.
pub fn read_risks(arcs: &mut [Arc], values: &Values, are_exact: bool) -> Result<(), Error> {
    let mut spellings = HashMap::new();
    for (arc, row) in arcs.iter_mut().zip(&values.table.rows) {
        let names = values.read(row, &Role::Risks, |cell, _| match cell.text() {
            text if means_none(cell) && !text.contains(['"', ';', ',']) => Ok(Vec::new()),
            text if values.layout.is_topology() => names_in_list(&text),
            text => names_in(&text),
        })?;
        let mut seen = HashSet::new();
        let first_spelling = |name: String| match are_exact {
            true => name,
            false => spellings.entry(fold(&composed(&name))).or_insert(name).clone(),
        };
        let names = names.into_iter().flatten().map(first_spelling);
        arc.risks = names.filter(|name| seen.insert(name.clone())).collect();
    }
    Ok(())
}

/// A program's list, such as `['a', 'b']`.
fn names_in_list(text: &str) -> Result<Vec<String>, Error> {
    let inside = |&[open, close]: &[char; 2]| text.strip_prefix(open)?.strip_suffix(close);
    let names =
        names_in([['(', ')'], ['[', ']'], ['{', '}']].iter().find_map(inside).unwrap_or(text))?;
    let names = names.iter().map(|name| name.trim_matches('\''));
    Ok(names.filter(|&name| name != LIST_MARK).map(Into::into).collect())
}

/// A name in quotes may hold separators, and its own quotes doubled. Spaces set off bare numbers.
fn names_in(text: &str) -> Result<Vec<String>, Error> {
    let (mut names, mut rest) = (Vec::<String>::new(), text.trim_start());
    while !rest.is_empty() {
        if rest.starts_with('"') {
            let mut pieces = Vec::new();
            while let Some(opened) = rest.strip_prefix('"') {
                let closed = opened.split_once('"');
                let (piece, after) = closed.ok_or_else(|| Error::new("a quote is not closed"))?;
                pieces.push(piece);
                rest = after;
            }
            names.push(pieces.join("\""));
        } else {
            let (name, after) = rest.split_once(SEPARATORS).unwrap_or((rest, ""));
            match name.bytes().all(|byte| byte.is_ascii_digit() || byte == b' ') {
                true => names.extend(name.split(' ').map(Into::into)),
                false => names.push(name.trim_end().into()),
            }
            rest = after;
        }
        rest = rest.trim_start();
    }
    names.retain(|name| !name.trim().is_empty());
    Ok(names)
}
