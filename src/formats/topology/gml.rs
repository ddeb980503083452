//! GML, as the Topology Zoo, NetworkX and yEd write it: keys and values, with lists in `[ ]`.

use super::element::Element;
use super::graph::Topology;
use crate::formats::limits::{Budget, check_depth};
use crate::formats::nested_value::{Nested, Value};
use crate::formats::place::{Line, content_lines, quote};
use crate::model::Error;

/// Looks for `graph [` after any short preamble, such as `Creator "yEd"`.
pub fn recognises(text: &str) -> bool {
    let mut lines = content_lines(text).take(10).map(|(line, _)| line.0);
    // A title may stand above it, so each of the first lines is tried as the start.
    lines.any(|line| {
        let skipped: usize = text.split_inclusive('\n').take(line - 1).map(str::len).sum();
        let mut parser =
            Parser { rest: &text[skipped..], line: Line(line), budget: Budget::default() };
        let tokens: Vec<&str> = std::iter::from_fn(|| parser.token().ok()?).take(8).collect();
        let is_preamble =
            |pair: &&[&str]| ["creator", "version"].contains(&&*pair[0].to_lowercase());
        let first = tokens.chunks_exact(2).find(|pair| !is_preamble(pair));
        first.is_some_and(|pair| pair[0].eq_ignore_ascii_case("graph") && pair[1] == "[")
    })
}

pub fn read(text: &str) -> Result<Topology, Error> {
    let root = Parser { rest: text, line: Line(1), budget: Budget::default() }.object(0)?;
    let all = |nested, wanted| {
        let entries = Nested::entries(nested).unwrap_or_default().iter();
        entries.filter(move |(key, _)| key.eq_ignore_ascii_case(wanted)).map(|(_, value)| value)
    };
    let mut graphs = all(&root, "graph");
    let graph = graphs.next().ok_or_else(|| Error::new("the GML holds no graph"))?;
    if let Some(second) = graphs.next() {
        return Err(second.line.error("there is a second graph; a file may hold only one"));
    }
    let elements = |key| all(graph, key).map(Element::from_nested).collect::<Result<Vec<_>, _>>();
    Ok(Topology {
        name: ["name", "label", "Network"].iter().find_map(|key| graph.get(key)?.name().ok()),
        directed: graph.get("directed").map_or(Ok(false), Nested::flag)?,
        nodes: elements("node")?,
        edges: elements("edge")?,
        crs: graph.get("crs").and_then(|crs| crs.name().ok()),
        ..Topology::default()
    })
}

struct Parser<'a> {
    rest: &'a str,
    line: Line,
    budget: Budget,
}

impl<'a> Parser<'a> {
    fn advance(&mut self, bytes: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(bytes);
        self.line.0 += taken.matches('\n').count();
        self.rest = rest;
        taken
    }

    fn take_until(&mut self, stop: impl Fn(char) -> bool) -> &'a str {
        self.advance(self.rest.find(stop).unwrap_or(self.rest.len()))
    }

    /// A bracket, a word, or a string with its quotes.
    fn token(&mut self) -> Result<Option<&'a str>, Error> {
        loop {
            self.take_until(|letter| !letter.is_whitespace());
            return Ok(Some(match self.rest.chars().next() {
                None => return Ok(None),
                Some('#') => {
                    self.take_until(|letter| letter == '\n');
                    continue;
                }
                Some('[' | ']') => self.advance(1),
                Some('"') => {
                    let unclosed =
                        || self.line.error("a quote never closes; the file may be cut off");
                    self.advance(self.rest[1..].find('"').ok_or_else(unclosed)? + 2)
                }
                Some(_) => self.take_until(|c| c.is_whitespace() || ['[', ']', '"'].contains(&c)),
            }));
        }
    }

    /// The entries up to the closing bracket, or at depth 0 up to the end.
    fn object(&mut self, depth: usize) -> Result<Nested, Error> {
        let (line, mut entries) = (self.line, Vec::new());
        let unclosed =
            || line.error("the list that opens here never closes; the file may be cut off");
        loop {
            let key = match (self.token()?, depth) {
                (None, 0) | (Some("]"), 1..) => break,
                (None, _) => return Err(unclosed()),
                (Some(key), _) if key.starts_with(|c: char| c.is_alphabetic() || c == '_') => key,
                (Some(other), _) => {
                    return Err(self.line.error(format!("expected a key, found {}", quote(other))));
                }
            };
            check_depth(depth).and(self.budget.spend(1)).map_err(|error| error.at(self.line))?;
            let value = match self.token()?.ok_or_else(unclosed)? {
                "[" => self.object(depth + 1)?,
                "]" => return Err(self.line.error(format!("{} has no value", quote(key)))),
                token => Nested { line: self.line, value: scalar(token) },
            };
            entries.push((key.to_owned(), value));
        }
        entries.shrink_to_fit();
        Ok(Nested { line, value: Value::Object(entries) })
    }
}

fn scalar(token: &str) -> Value {
    if let Some(quoted) = token.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
        // Letters outside ASCII are written as entities, but a bare `&` is common too.
        return Value::Text(html_escape::decode_html_entities(quoted).into());
    }
    // Past 2^53 an `f64` would merge neighbouring identifiers.
    let exact = token.parse().ok().filter(|value: &f64| value.abs() < 9e15);
    exact.map_or_else(|| Value::Text(token.into()), Value::Number)
}
