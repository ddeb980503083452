//! SNDlib's native format. Its links are two-way, and its path lengths limit hops.

use super::geography;
use super::hops::add_hops;
use super::limits::{Budget, check_count};
use super::names::Names;
use super::number::Evidence;
use super::place::{Line, Places, content_lines, quote};
use crate::model::{Arc, Commodity, Draft, Error, Instance, MAX_NODES, Node, NodeId};

const SECTIONS: [&str; 5] = ["NODES", "LINKS", "DEMANDS", "ADMISSIBLE_PATHS", "META"];

/// The words and brackets of a line.
type Entry<'a> = (Line, Vec<&'a str>);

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

pub fn read(text: &str, notes: &mut Vec<String>) -> Result<Instance, Error> {
    let [nodes, links, demands, paths, _] = split(text)?;
    check_count(nodes.len(), MAX_NODES, "nodes")?;
    let words = [&nodes, &links, &demands].into_iter().flatten().flat_map(|(_, words)| words);
    let mut reader = Reader { evidence: Evidence::of(words.copied()), nodes: Names::default() };
    let lines = |entries: &[Entry]| entries.iter().map(|&(line, _)| line).collect();
    let places = Places {
        metrics: Vec::new(),
        nodes: lines(&nodes),
        arcs: lines(&links),
        commodities: lines(&demands),
    };
    let mut draft = Draft { name: network_name(text), ..Draft::default() };
    draft.nodes = each(&nodes, "node", |words| reader.node(words))?;
    place(&mut draft.nodes);
    reader.nodes = Names::of(draft.nodes.iter().map(|node| node.name.as_str()));

    let links = each(&links, "link", |words| reader.link(words))?;
    let has_setup_costs = links.iter().any(|(arc, _)| arc.opening_cost != 0.0);
    let priced = |(arc, module): (Arc, f64)| {
        if has_setup_costs { arc } else { Arc { opening_cost: module, ..arc } }
    };
    draft.arcs = links.into_iter().map(priced).collect();
    let (commodities, hops): (_, Vec<_>) =
        each(&demands, "demand", |words| reader.demand(words))?.into_iter().unzip();
    draft.commodities = commodities;
    if hops.iter().any(Option::is_some) {
        add_hops(&mut draft);
        draft.commodities.iter_mut().zip(hops).for_each(|(one, most)| one.limits[0] = most);
        notes.push("The maximum path lengths are limits on the metric \"hops\"".into());
    }
    notes.push(if has_setup_costs {
        "A link's opening cost is its set-up cost; the costs of its modules were not used".into()
    } else {
        "The file has no set-up costs, so a link's opening cost is that of its cheapest module, \
         or 0 if it has none"
            .into()
    });
    notes
        .push("Not used: capacities, the cost of pre-installed capacity, and routing units".into());
    if !paths.is_empty() {
        notes.push("The admissible paths were not used: a demand may take any route".into());
    }
    places.build(draft)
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
fn split(text: &str) -> Result<[Vec<Entry<'_>>; 5], Error> {
    let mut sections: [Option<Vec<Entry>>; 5] = Default::default();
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
    entries: &[Entry],
    noun: &str,
    read: impl Fn(&[&str]) -> Result<T, Error>,
) -> Result<Vec<T>, Error> {
    let mut names = std::collections::HashSet::new();
    let entry = |(line, words): &Entry| {
        if !names.insert(words[0].to_owned()) {
            return Err(line.error(format!("the {noun} {} is listed twice", quote(words[0]))));
        }
        read(words).map_err(|error| error.at(line))
    };
    entries.iter().map(entry).collect()
}

/// Some networks give pixels where the format asks for longitude and latitude.
fn place(nodes: &mut [Node]) {
    let points: Vec<_> = nodes.iter().map(|node| node.position).collect();
    let in_degrees = points.iter().flatten().all(|&point| geography::could_be_degrees(point));
    let positions = if in_degrees { geography::project(&points) } else { geography::fit(&points) };
    nodes.iter_mut().zip(positions).for_each(|(node, position)| node.position = position);
}

struct Reader {
    evidence: Evidence,
    nodes: Names,
}

impl Reader {
    fn node(&self, words: &[&str]) -> Result<Node, Error> {
        let position = match words {
            [_] | [_, "(", ")"] => None,
            [_, "(", x, y, ")"] => {
                Some([self.evidence.parse(x.trim_end_matches(','))?, self.evidence.parse(y)?])
            }
            _ => return Err(Error::new("expected a node as: name ( longitude latitude )")),
        };
        Ok(Node::new(words[0].into(), position))
    }

    fn ends(&self, from: &str, to: &str) -> Result<(NodeId, NodeId), Error> {
        Ok((self.nodes.node(from)?, self.nodes.node(to)?))
    }

    /// The link at its set-up cost, and the cost of its cheapest module.
    fn link(&self, words: &[&str]) -> Result<(Arc, f64), Error> {
        let [
            name,
            "(",
            from,
            to,
            ")",
            capacity,
            capacity_cost,
            routing,
            setup,
            "(",
            modules @ ..,
            ")",
        ] = words
        else {
            return Err(Error::new(
                "expected a link as: name ( source target ) capacity capacity_cost routing_cost \
                 setup_cost ( modules )",
            ));
        };
        let number = |text: &&str| self.evidence.parse(text);
        number(capacity).and(number(capacity_cost))?;
        let modules = modules.iter().map(number).collect::<Result<Vec<_>, _>>()?;
        let (modules, []) = modules.as_chunks::<2>() else {
            return Err(Error::new("each module needs a capacity and a cost"));
        };
        let (tail, head) = self.ends(from, to)?;
        let arc = Arc {
            name: (*name).into(),
            two_way: true,
            flow_cost: number(routing)?,
            ..Arc::new(tail, head, number(setup)?, Vec::new())
        };
        Ok((arc, modules.iter().map(|&[_, cost]| cost).reduce(f64::min).unwrap_or(0.0)))
    }

    /// The demand, and the most hops that it may take.
    fn demand(&self, words: &[&str]) -> Result<(Commodity, Option<f64>), Error> {
        let [name, "(", from, to, ")", unit, value, length] = words else {
            return Err(Error::new(
                "expected a demand as: name ( source target ) routing_unit value max_path_length",
            ));
        };
        self.evidence.parse(unit)?;
        let (source, sink) = self.ends(from, to)?;
        let commodity = Commodity {
            name: (*name).into(),
            demand: self.evidence.parse(value)?,
            ..Commodity::new(source, sink, Vec::new())
        };
        let limited = !length.eq_ignore_ascii_case("UNLIMITED");
        Ok((commodity, limited.then(|| self.evidence.parse(length)).transpose()?))
    }
}

#[cfg(test)]
mod tests {
    use super::super::testing::{assert_refusals, has_note, imported, text_fixture};

    fn opening_costs(text: &str) -> Vec<f64> {
        imported(text).instance.data().arcs.iter().map(|arc| arc.opening_cost).collect()
    }

    #[test]
    fn links_demands_and_hop_limits_are_read() {
        let result = imported(text_fixture("sndlib.txt"));
        let data = result.instance.data();
        assert_eq!((&*data.name, &*data.metrics[0].name), ("triangle", "hops"));
        assert_eq!((data.arcs[0].two_way, data.arcs[0].flow_cost), (true, 1.5));
        let demands: Vec<_> =
            data.commodities.iter().map(|one| (one.demand, one.limits[0])).collect();
        assert_eq!(demands, [(12.0, None), (3.0, Some(2.0))]);
        assert!(has_note(&result, "capacities") && has_note(&result, "admissible paths"));
    }

    #[test]
    fn modules_give_the_opening_costs_only_where_no_link_has_a_setup_cost() {
        let text = text_fixture("sndlib.txt");
        assert_eq!(opening_costs(&text), [40.0, 50.0, 0.0]);
        let text = text.replace("40.00", "0").replace("50.00", "0");
        assert_eq!(opening_costs(&text), [7.0, 8.0, 0.0]);
        assert!(has_note(&imported(text), "cheapest module"));
    }

    #[test]
    fn a_fault_is_named_with_its_line() {
        assert_refusals(
            &text_fixture("sndlib.txt"),
            &[
                ("L3 ( Oslo", "L3 ( Bodø", "line 17: unknown node \"Bodø\""),
                ("L3", "L2", "line 17: the link \"L2\" is listed twice"),
                ("155.00 8.00", "155.00", "line 16: each module needs a capacity and a cost"),
                ("1 3.00 2", "3.00 2", "line 22: expected a demand as"),
                ("  )\n)", "", "line 25: ADMISSIBLE_PATHS never closes; the file may be cut off"),
            ],
        );
    }
}
