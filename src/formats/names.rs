//! Finding things by the names that people type.

use super::place::quote;
use crate::model::{Error, NodeId};
use std::collections::HashMap;
use unicode_normalization::UnicodeNormalization;

/// A keyword or column heading without its case, spaces and punctuation.
pub fn keyword(text: &str) -> String {
    text.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// A name without its case and stray spaces, and a whole number without the `.0` of a float.
pub fn fold(name: &str) -> String {
    let is_whole =
        |digits: &&str| !digits.is_empty() && digits.bytes().all(|it| it.is_ascii_digit());
    let whole = [".0", ",0", ".00", ",00"].iter().find_map(|zero| name.trim().strip_suffix(zero));
    whole
        .filter(is_whole)
        .unwrap_or(name)
        .split_whitespace()
        .collect::<Vec<_>>()
        .join(" ")
        .to_lowercase()
}

/// One spelling for letters that Unicode can write in two ways, as macOS and Windows do.
pub fn composed(text: &str) -> String {
    text.nfc().collect()
}

/// Positions by name. The exact spelling wins; otherwise case and stray spaces do not count, as
/// long as that leaves one candidate.
#[derive(Default)]
pub struct Names {
    exact: HashMap<String, Option<usize>>,
    folded: HashMap<String, Option<usize>>,
}

impl Names {
    pub fn of<'a>(names: impl IntoIterator<Item = &'a str>) -> Self {
        let mut all = Self::default();
        for (at, name) in names.into_iter().enumerate() {
            all.insert(name, at);
        }
        all
    }

    pub fn insert(&mut self, name: &str, at: usize) {
        for (map, key) in [(&mut self.exact, name.to_owned()), (&mut self.folded, fold(name))] {
            let entry = map.entry(key).or_insert(Some(at));
            *entry = entry.filter(|&earlier| earlier == at);
        }
    }

    pub fn has_exactly(&self, name: &str) -> bool {
        self.exact.contains_key(name)
    }

    /// `None` for an unknown name, and an error for one that fits several.
    pub fn get(&self, name: &str, noun: &str) -> Result<Option<usize>, Error> {
        match self.exact.get(name).or_else(|| self.folded.get(&fold(name))) {
            Some(None) => Err(Error::new(format!("more than one {noun} is named {}", quote(name)))),
            found => Ok(found.copied().flatten()),
        }
    }

    pub fn find(&self, name: &str, noun: &str) -> Result<usize, Error> {
        self.get(name, noun)?.ok_or_else(|| Error::new(format!("unknown {noun} {}", quote(name))))
    }

    pub fn node(&self, name: &str) -> Result<NodeId, Error> {
        self.find(name, "node").map(NodeId::new)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_exact_spelling_wins_and_a_loose_one_must_be_unique() {
        let names = Names::of(["a b", "A B", "Łódź"]);
        assert_eq!(names.find("A B", "node"), Ok(1));
        assert_eq!(names.find(" ŁÓDŹ", "node"), Ok(2));
        let refusal = |name| names.find(name, "node").unwrap_err().to_string();
        assert_eq!(refusal("A  b"), "more than one node is named \"A  b\"");
        assert_eq!(refusal("c"), "unknown node \"c\"");
    }
}
