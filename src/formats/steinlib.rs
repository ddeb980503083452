//! SteinLib's STP format, and the PACE challenge's, which leaves out the first line.
//!
//! A Steiner tree is the cheapest network with a route from one terminal to each other one.

use super::geography;
use super::limits::check_count;
use super::number;
use super::place::{Line, Places, content_lines, quote};
use super::sites::Plane;
use crate::model::{
    Arc, Commodity, Draft, Error, Instance, MAX_ARCS, MAX_COMMODITIES, MAX_NODES, Node, NodeId,
};

/// Sections that leave the problem as it is.
const ASIDES: [&str; 5] = ["comment", "comments", "tree", "presolve", "solutions"];
/// Keywords and sections of other problems, and what those add to ours.
const VARIANTS: [(&str, &str); 8] = [
    ("tp", "prizes on terminals"),
    ("rootp", "prizes on terminals"),
    ("nodeweights", "costs on nodes"),
    ("maximumdegrees", "limits on the degree of nodes"),
    ("hoplimit", "a limit on the number of edges in the tree"),
    ("obstacles", "obstacles in the plane"),
    ("groups", "groups of terminals"),
    ("budget", "a budget"),
];

pub fn recognises(text: &str) -> bool {
    content_lines(text).take(20).any(|(_, line)| {
        let words: Vec<String> = line.split_whitespace().take(3).map(str::to_lowercase).collect();
        words[0] == "33d32945" || words == ["section", "graph"]
    })
}

pub fn read(text: &str, notes: &mut Vec<String>) -> Result<(Instance, Plane), Error> {
    let mut file = File::default();
    let mut section: Option<(Line, String)> = None;
    for (line, row) in content_lines(text) {
        let bare = row.split('#').next().unwrap_or(row);
        let mut words = bare.split_whitespace();
        let key = words.next().unwrap_or_default().to_lowercase();
        let values: Vec<&str> = words.take(8).collect();
        let step = match (&section, key.as_str()) {
            (None, "eof") => break,
            (_, "section") => {
                let name = values.first().unwrap_or(&"").to_lowercase();
                let known = ASIDES.contains(&&*name)
                    || ["graph", "terminals", "coordinates"].contains(&&*name);
                let verdict = if known { Ok(()) } else { Err(unknown("section", &name)) };
                section = Some((line, name));
                verdict
            }
            (Some(_), "end") => {
                section = None;
                Ok(())
            }
            (Some((_, name)), "name") if name.starts_with("comment") => {
                file.name = row.get("name".len()..).unwrap_or("").trim().trim_matches('"').into();
                Ok(())
            }
            (Some((_, name)), "fixed") if name == "presolve" => {
                let cost = quote(&values.concat());
                notes.push(format!("The cost that presolving fixed, {cost}, was not added"));
                Ok(())
            }
            (Some((_, name)), _) if ASIDES.contains(&name.as_str()) => Ok(()),
            (Some(_), _) => file.take(line, &key, &values),
            // The first line, or a title.
            (None, _) if file.nodes.is_empty() => Ok(()),
            (None, _) => Err(Error::new(format!("expected SECTION, found {}", quote(row)))),
        };
        step.map_err(|error| error.at(line))?;
    }
    match section {
        Some((line, _)) => Err(line.error("this section has no END; the file may be cut off")),
        None => file.finish(notes),
    }
}

fn unknown(noun: &str, word: &str) -> Error {
    Error::new(match VARIANTS.iter().find(|(key, _)| *key == word) {
        Some((_, what)) => format!("this problem has {what}, which ndsr does not model"),
        None => format!("unknown {noun} {}, which may change the problem", quote(word)),
    })
}

fn whole(text: &str) -> Result<usize, Error> {
    let value = number::parse(text).ok().filter(|value| value.fract() == 0.0 && *value >= 0.0);
    let wrong = || Error::new(format!("{} is not a whole number", quote(text)));
    value.map(|value| value as usize).ok_or_else(wrong)
}

#[derive(Default)]
struct File {
    name: String,
    /// Each one's position, with y upwards turned downwards.
    nodes: Plane,
    arcs: Vec<(Line, Arc)>,
    terminals: Vec<NodeId>,
    root: Option<NodeId>,
    /// What the lines Edges and Arcs announce, together.
    stated_arcs: Option<(Line, usize)>,
    stated_terminals: Option<(Line, usize)>,
}

impl File {
    fn node(&self, text: &str) -> Result<NodeId, Error> {
        let (number, count) = (whole(text)?, self.nodes.len());
        let outside = || Error::new(format!("node {number} is not among the nodes 1 to {count}"));
        (1..=count).contains(&number).then(|| NodeId::new(number - 1)).ok_or_else(outside)
    }

    fn take(&mut self, line: Line, key: &str, values: &[&str]) -> Result<(), Error> {
        match (key, values) {
            ("nodes", [count]) if self.nodes.is_empty() => {
                check_count(whole(count)?, MAX_NODES, "nodes")?;
                self.nodes = vec![None; whole(count)?];
            }
            ("edges" | "arcs", [count]) => {
                let earlier = self.stated_arcs.map_or(0, |(_, count)| count);
                self.stated_arcs = Some((line, whole(count)?.saturating_add(earlier)));
            }
            ("e" | "a", [tail, head, cost]) => {
                check_count(self.arcs.len() + 1, MAX_ARCS, "arcs")?;
                let (tail, head) = (self.node(tail)?, self.node(head)?);
                let arc = Arc::new(tail, head, number::parse(cost)?, Vec::new());
                self.arcs.push((line, Arc { two_way: key == "e", ..arc }));
            }
            ("terminals", [count]) => self.stated_terminals = Some((line, whole(count)?)),
            ("t", [node]) => {
                check_count(self.terminals.len() + 1, MAX_COMMODITIES, "terminals")?;
                self.terminals.push(self.node(node)?);
            }
            ("t", [_, _]) => return Err(unknown("keyword", "tp")),
            ("root", [node]) if self.root.is_none() => self.root = Some(self.node(node)?),
            ("dd", [node, x, y]) => {
                let at = self.node(node)?.index();
                self.nodes[at] = Some([number::parse(x)?, -number::parse(y)?]);
            }
            // Coordinates in another number of dimensions, which only serve a drawing.
            _ if key != "dd" && key.bytes().all(|letter| letter == b'd') => {}
            ("nodes" | "root", [_]) => return Err(Error::new(format!("{key} is given twice"))),
            ("e" | "a", _) => return Err(Error::new("expected two nodes and one cost")),
            ("dd", _) => return Err(Error::new("expected a node and two coordinates")),
            ("nodes" | "edges" | "arcs" | "terminals" | "t" | "root", _) => {
                return Err(Error::new(format!("expected one number after {}", quote(key))));
            }
            _ => return Err(unknown("keyword", key)),
        }
        Ok(())
    }

    fn finish(self, notes: &mut Vec<String>) -> Result<(Instance, Plane), Error> {
        for (stated, found, plural) in [
            (self.stated_arcs, self.arcs.len(), "edges"),
            (self.stated_terminals, self.terminals.len(), "terminals"),
        ] {
            let missing = || format!("the number of {plural} is missing; the file may be cut off");
            let (line, count) = stated.ok_or_else(|| Error::new(missing()))?;
            if count != found {
                return Err(line.error(format!("{count} {plural} are stated, and {found} listed")));
            }
        }
        let mut commodities: Vec<Commodity> = Vec::new();
        if let Some(root) = self.root.or(self.terminals.first().copied()) {
            let mut seen = std::collections::HashSet::from([root]);
            let sinks = self.terminals.iter().filter(|&&terminal| seen.insert(terminal));
            commodities.extend(sinks.map(|&sink| Commodity::new(root, sink, Vec::new())));
            notes.push(format!(
                "This is a Steiner tree problem: a commodity goes from node {root} to each other \
                 terminal, and an edge's weight is its opening cost"
            ));
        }
        let node = |(number, position): (usize, _)| Node::new(number.to_string(), position);
        let nodes = (1..).zip(geography::fit(&self.nodes)).map(node).collect();
        let (lines, arcs) = self.arcs.into_iter().unzip();
        let draft = Draft { name: self.name, nodes, arcs, commodities, ..Draft::default() };
        Ok((Places { arcs: lines, ..Places::new() }.build(draft)?, self.nodes))
    }
}

#[cfg(test)]
mod tests {
    use crate::formats::testing::{assert_refusals, imported, shared_files, text_fixture};

    fn ends(text: &str) -> Vec<(usize, usize)> {
        let instance = imported(text).instance;
        let commodities = instance.data().commodities.iter();
        commodities.map(|one| (one.source.index() + 1, one.sink.index() + 1)).collect()
    }

    #[test]
    fn edges_are_links_and_the_first_terminal_reaches_the_others() {
        let text = text_fixture("steiner.stp");
        let instance = imported(&text).instance;
        let data = instance.data();
        assert_eq!((&*data.name, data.nodes.len(), data.metrics.len()), ("tiny", 4, 0));
        let arcs: Vec<_> = data.arcs.iter().map(|arc| (arc.two_way, arc.opening_cost)).collect();
        assert_eq!(arcs, [2.0, 2.0, 2.0, 4.0, 4.0].map(|cost| (true, cost)));
        assert_eq!(ends(&text), [(1, 2), (1, 3)]);
    }

    #[test]
    fn a_directed_graph_has_arcs_and_a_root() {
        let text = text_fixture("steiner.stp").replace("\nE ", "\nA ").replace("Edges", "Arcs");
        let text = text.replace("T 1", "Root 4\nT 1");
        assert!(imported(&text).instance.data().arcs.iter().all(|arc| !arc.two_way));
        assert_eq!(ends(&text), [(4, 1), (4, 2), (4, 3)]);
    }

    #[test]
    fn the_pace_variant_has_no_first_line_and_may_hold_a_tree_decomposition() {
        let text = text_fixture("steiner.stp");
        let pace = text[text.find("SECTION Graph").unwrap()..]
            .replace("EOF", "SECTION Tree Decomposition\ns td 1 4 4\nb 1 1 2 3 4\nEND\nEOF");
        assert_eq!(ends(&pace.to_lowercase()), [(1, 2), (1, 3)]);
    }

    #[test]
    fn another_problem_or_a_fault_is_refused_with_its_line() {
        assert_refusals(
            &text_fixture("steiner.stp"),
            &[
                ("T 2", "TP 2 7", "line 20: this problem has prizes on terminals"),
                ("T 2", "T 2 -7", "line 20: this problem has prizes on terminals"),
                ("Edges 5", "Edges 5\nHopLimit 2", "line 10: this problem has a limit on"),
                ("EOF", "SECTION MaximumDegrees\nMD 1\nEND", "line 24: this problem has limits"),
                ("EOF", "SECTION Colours\nEND", "line 24: unknown section \"colours\""),
                ("E 1 4 2", "E 1 4 2 9", "line 10: expected two nodes and one cost"),
                ("E 1 4 2", "E 1 5 2", "line 10: node 5 is not among the nodes 1 to 4"),
                ("E 1 4 2", "E 1 4 -2", "line 10, link 1 (1 ↔ 4): the opening cost is negative"),
                ("E 1 4 2\n", "", "line 9: 5 edges are stated, and 4 listed"),
                ("T 3\nEND\n\nEOF", "", "line 17: this section has no END"),
                ("Nodes 4", "Nodes 4000000", "more than the limit of 100000"),
            ],
        );
    }

    #[test]
    fn the_public_files_open() {
        for (name, bytes) in shared_files("benchmarks/trees", ".stp") {
            let instance = imported(bytes).instance;
            assert!(instance.data().name.eq_ignore_ascii_case(&name[..3]), "{name}");
        }
    }
}
