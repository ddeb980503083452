//! Naming a place in a file, and quoting from it, for a message.

use crate::model::{Draft, Error, Instance, Invalid, Item};
use std::fmt;

/// A line of a file, counted from 1.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Line(pub usize);

impl Line {
    pub fn error(self, cause: impl Into<String>) -> Error {
        Error::new(cause).at(self)
    }
}

impl fmt::Display for Line {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}", self.0)
    }
}

/// The trimmed lines that are neither blank nor `#` comments.
pub fn content_lines(text: &str) -> impl Iterator<Item = (Line, &str)> {
    let lines = text.lines().enumerate().map(|(at, line)| (Line(at + 1), line.trim()));
    lines.filter(|(_, line)| !line.is_empty() && !line.starts_with('#'))
}

/// The user's text in quotes for a message, shortened and on one line.
pub fn quote(text: &str) -> String {
    const MOST: usize = 60;
    let shown: String =
        text.chars().take(MOST).map(|c| if c.is_control() { ' ' } else { c }).collect();
    format!("\"{shown}{}\"", if text.chars().nth(MOST).is_some() { "…" } else { "" })
}

/// Where in a file each item of a draft came from.
pub struct Places<P> {
    pub metrics: Vec<P>,
    pub nodes: Vec<P>,
    pub arcs: Vec<P>,
    pub commodities: Vec<P>,
}

impl<P: fmt::Display> Places<P> {
    pub fn new() -> Self {
        Self { metrics: Vec::new(), nodes: Vec::new(), arcs: Vec::new(), commodities: Vec::new() }
    }

    /// Validates the draft, and names the place of the item that breaks a rule.
    pub fn build(&self, draft: Draft) -> Result<Instance, Error> {
        Instance::new(draft).map_err(|Invalid { item, error }| {
            let place = match item {
                Item::Whole => None,
                Item::Metric(at) => self.metrics.get(at),
                Item::Node(id) => self.nodes.get(id.index()),
                Item::Arc(id) => self.arcs.get(id.index()),
                Item::Commodity(id) => self.commodities.get(id.index()),
            };
            match place {
                Some(place) => error.at(place),
                None => error,
            }
        })
    }
}
