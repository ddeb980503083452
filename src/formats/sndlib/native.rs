//! SNDlib's native format.

use super::network::{Demand, Entry, Link, Network};
use crate::formats::geography::Point;
use crate::formats::limits::Budget;
use crate::formats::number::Evidence;
use crate::formats::place::{Line, content_lines, quote};
use crate::model::Error;

const SECTIONS: [&str; 5] = ["NODES", "LINKS", "DEMANDS", "ADMISSIBLE_PATHS", "META"];

/// The words and brackets of a line.
type Words<'a> = (Line, Vec<&'a str>);

/// Which of `SECTIONS` the line opens, and the rest of the line.
fn section(line: &str) -> Option<(usize, &str)> {
    let (name, rest) = line.split_once('(')?;
    Some((SECTIONS.iter().position(|known| known.eq_ignore_ascii_case(name.trim()))?, rest.trim()))
}

pub fn recognises(text: &str) -> bool {
    content_lines(text).take(100).any(|(_, line)| {
        line.get(..7).is_some_and(|start| start.eq_ignore_ascii_case("?SNDlib"))
            || section(line) == Some((0, ""))
    })
}

pub fn read(text: &str) -> Result<Network, Error> {
    let [nodes, links, demands, paths, _] = split(text)?;
    let words = [&nodes, &links, &demands].into_iter().flatten().flat_map(|(_, words)| words);
    let evidence = Evidence::of(words.copied());
    Ok(Network {
        name: network_name(text),
        nodes: each(&nodes, |words| node(words, evidence))?,
        links: each(&links, |words| link(words, evidence))?,
        demands: each(&demands, |words| demand(words, evidence))?,
        has_admissible_paths: !paths.is_empty(),
    })
}

fn network_name(text: &str) -> String {
    let name = text.lines().take(10).find_map(|line| line.trim().strip_prefix("# network "));
    name.unwrap_or_default().trim().into()
}

fn words(line: &str) -> impl Iterator<Item = &str> {
    let pieces = line.split_whitespace().take_while(|word| !word.starts_with('#'));
    let pieces = pieces.flat_map(|word| word.split_inclusive(['(', ')']));
    let parts = pieces.flat_map(|piece| {
        let (word, bracket) = piece.split_at(piece.trim_end_matches(['(', ')']).len());
        [word, bracket]
    });
    parts.filter(|part| !part.is_empty())
}

/// The entries of each section.
fn split(text: &str) -> Result<[Vec<Words<'_>>; 5], Error> {
    let mut sections: [Option<Vec<Words>>; 5] = Default::default();
    let (mut current, mut depth, mut budget) = (None, 0usize, Budget::default());
    for (line, mut row) in content_lines(text) {
        if current.is_none() {
            let Some((at, rest)) = section(row) else {
                if sections.iter().all(Option::is_none) {
                    continue;
                }
                return Err(line.error(format!("expected a section, found {}", quote(row))));
            };
            if sections[at].replace(Vec::new()).is_some() {
                return Err(line.error(format!("there is a second {} section", SECTIONS[at])));
            }
            (current, depth, row) = (Some((at, line)), 1, rest);
        }
        budget.spend(words(row).count()).map_err(|error| error.at(line))?;
        let mut words: Vec<_> = words(row).collect();
        let count = |bracket| words.iter().filter(|&&word| word == bracket).count();
        depth = (depth + count("(")).saturating_sub(count(")"));
        let entries = current.and_then(|(at, _)| sections[at].as_mut());
        if depth == 0 {
            words.pop();
            current = None;
        }
        entries
            .into_iter()
            .for_each(|all| all.extend((!words.is_empty()).then(|| (line, words.clone()))));
    }
    if let Some((at, line)) = current {
        return Err(line.error(format!("{} never closes; the file may be cut off", SECTIONS[at])));
    }
    match sections[..3].iter().position(Option::is_none) {
        Some(at) => Err(Error::new(format!(
            "there is no {} section; the file may be cut off, or not be an SNDlib network",
            SECTIONS[at]
        ))),
        None => Ok(sections.map(Option::unwrap_or_default)),
    }
}

/// Reads a section's entries, each of which starts with its own name.
fn each<T>(
    lines: &[Words],
    read: impl Fn(&[&str]) -> Result<T, Error>,
) -> Result<Vec<Entry<T>>, Error> {
    let entry = |(line, words): &Words| {
        Ok((*line, words[0].into(), read(&words[1..]).map_err(|error| error.at(line))?))
    };
    lines.iter().map(entry).collect()
}

/// Lists of options may follow the coordinates.
fn node(words: &[&str], evidence: Evidence) -> Result<Option<Point>, Error> {
    match words {
        [] | ["(", ")"] | ["(", ")", "(", .., ")"] => Ok(None),
        ["(", x, y, ")"] | ["(", x, y, ")", "(", .., ")"] => {
            Ok(Some([evidence.parse(x.trim_end_matches(','))?, evidence.parse(y)?]))
        }
        _ => Err(Error::new("expected a node as: name ( longitude latitude )")),
    }
}

fn link(words: &[&str], evidence: Evidence) -> Result<Link, Error> {
    let ["(", from, to, ")", capacity, price, routing, setup, "(", modules @ .., ")"] = words
    else {
        return Err(Error::new(
            "expected a link as: name ( source target ) capacity capacity_cost routing_cost \
             setup_cost ( modules )",
        ));
    };
    let number = |text: &&str| evidence.parse(text);
    number(capacity).and(number(price))?;
    let modules = modules.iter().map(number).collect::<Result<Vec<_>, _>>()?;
    let (modules, []) = modules.as_chunks::<2>() else {
        return Err(Error::new("each module needs a capacity and a cost"));
    };
    Ok(Link {
        ends: [from, to].map(ToString::to_string),
        routing_cost: number(routing)?,
        setup_cost: number(setup)?,
        module_costs: modules.iter().map(|&[_, cost]| cost).collect(),
    })
}

fn demand(words: &[&str], evidence: Evidence) -> Result<Demand, Error> {
    let ["(", from, to, ")", unit, value, length] = words else {
        return Err(Error::new(
            "expected a demand as: name ( source target ) routing_unit value max_path_length",
        ));
    };
    evidence.parse(unit)?;
    let limited = !length.eq_ignore_ascii_case("UNLIMITED");
    Ok(Demand {
        ends: [from, to].map(ToString::to_string),
        value: evidence.parse(value)?,
        most_hops: limited.then(|| evidence.parse(length)).transpose()?,
    })
}
