//! Nested values that remember their line: what JSON and GML are parsed into.

use super::limits::{Budget, check_depth};
use super::number;
use super::place::{Line, quote};
use crate::model::Error;
use serde::de::{self, DeserializeSeed, Deserializer, MapAccess, SeqAccess, Visitor};
use std::cell::{Cell, RefCell};
use std::{fmt, io};

#[derive(Debug)]
pub struct Nested {
    pub line: Line,
    pub value: Value,
}

#[derive(Debug)]
pub enum Value {
    Null,
    Bool(bool),
    Number(f64),
    Text(String),
    List(Vec<Nested>),
    /// In the file's order, with any repeated keys.
    Object(Vec<(String, Nested)>),
}

impl Nested {
    fn expected(&self, wanted: &str) -> Error {
        let found = match &self.value {
            Value::Null => "null".into(),
            Value::Bool(value) => value.to_string(),
            Value::Number(value) => value.to_string(),
            Value::Text(text) => quote(text),
            Value::List(_) => "a list".into(),
            Value::Object(_) => "an object".into(),
        };
        self.line.error(format!("expected {wanted}, found {found}"))
    }

    pub fn number(&self) -> Result<f64, Error> {
        match &self.value {
            Value::Number(value) => Ok(*value),
            Value::Text(text) => number::parse(text).map_err(|error| error.at(self.line)),
            _ => Err(self.expected("a number")),
        }
    }

    /// Text, or a number that serves as a name.
    pub fn name(&self) -> Result<String, Error> {
        match &self.value {
            Value::Text(text) => Ok(text.clone()),
            Value::Number(value) => Ok(value.to_string()),
            _ => Err(self.expected("a name")),
        }
    }

    pub fn flag(&self) -> Result<bool, Error> {
        match &self.value {
            Value::Bool(value) => Ok(*value),
            Value::Number(value) if [0.0, 1.0].contains(value) => Ok(*value == 1.0),
            Value::Text(text) => {
                text.trim().to_lowercase().parse().map_err(|_| self.expected("true or false"))
            }
            _ => Err(self.expected("true or false")),
        }
    }

    pub fn list(&self) -> Result<&[Nested], Error> {
        match &self.value {
            Value::List(items) => Ok(items),
            _ => Err(self.expected("a list in [ ]")),
        }
    }

    pub fn entries(&self) -> Result<&[(String, Nested)], Error> {
        match &self.value {
            Value::Object(entries) => Ok(entries),
            _ => Err(self.expected("an object with named fields")),
        }
    }

    pub fn is_null(&self) -> bool {
        matches!(self.value, Value::Null)
    }

    /// The first value under `key` that is not null, in any letter case.
    pub fn get(&self, key: &str) -> Option<&Nested> {
        let Value::Object(entries) = &self.value else { return None };
        let fits = |(name, value): &&(String, Nested)| {
            name.trim().eq_ignore_ascii_case(key) && !value.is_null()
        };
        entries.iter().find(fits).map(|(_, value)| value)
    }
}

/// People add these to JSON that they write by hand. No string spans lines, so none is inside one.
fn is_comment(line: &str) -> bool {
    line.trim_start().starts_with("//")
}

pub fn is_json(text: &str) -> bool {
    let mut lines = text.lines().map(str::trim_start);
    lines
        .find(|line| !line.is_empty() && !is_comment(line))
        .is_some_and(|line| line.starts_with('{'))
}

pub fn parse_json(text: &str) -> Result<Nested, Error> {
    let text: String =
        text.split_inclusive('\n').map(|line| if is_comment(line) { "\n" } else { line }).collect();
    let text = quote_python_words(text);
    let (line, budget) = (Cell::new(1), RefCell::default());
    let reader = LineCounter { rest: text.as_bytes(), next_line: 1, line: &line };
    let mut parser = serde_json::Deserializer::from_reader(reader);
    let nested = Seed { line: &line, budget: &budget, depth: 0 }.deserialize(&mut parser);
    nested.and_then(|nested| parser.end().map(|()| nested)).map_err(|error| json_error(&error))
}

/// Python writes `NaN` and `Infinity`, which JSON lacks. As text, they matter only where a number
/// is needed, and are named there.
fn quote_python_words(text: String) -> String {
    if !text.contains("NaN") && !text.contains("Infinity") {
        return text;
    }
    let (mut quoted, mut rest, mut in_string, mut is_escaped) =
        (String::new(), &*text, false, false);
    while let Some(letter) = rest.chars().next() {
        let word = ["NaN", "Infinity", "-Infinity"]
            .into_iter()
            .find(|it| !in_string && rest.starts_with(it));
        match word {
            Some(word) => quoted.extend(["\"", word, "\""]),
            None => quoted.push(letter),
        }
        in_string ^= letter == '"' && !is_escaped;
        is_escaped = letter == '\\' && !is_escaped;
        rest = &rest[word.map_or(letter.len_utf8(), str::len)..];
    }
    quoted
}

/// Puts the parser's message into our form, with the line first.
pub fn json_error(error: &serde_json::Error) -> Error {
    let message = error.to_string();
    let cause = message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause);
    Line(error.line()).error(match error.classify() {
        serde_json::error::Category::Eof => "the JSON ends early; the file may be cut off".into(),
        serde_json::error::Category::Syntax => {
            format!("invalid JSON at column {}: {cause}", error.column())
        }
        _ => cause.to_owned(),
    })
}

/// Hands the parser one byte at a time, and publishes the line of the last one that was not blank.
struct LineCounter<'a> {
    rest: &'a [u8],
    next_line: usize,
    line: &'a Cell<usize>,
}

impl io::Read for LineCounter<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let (Some((&byte, rest)), Some(slot)) = (self.rest.split_first(), buffer.first_mut())
        else {
            return Ok(0);
        };
        (*slot, self.rest) = (byte, rest);
        self.next_line += usize::from(byte == b'\n');
        if !byte.is_ascii_whitespace() {
            self.line.set(self.next_line);
        }
        Ok(1)
    }
}

#[derive(Clone, Copy)]
struct Seed<'a> {
    line: &'a Cell<usize>,
    budget: &'a RefCell<Budget>,
    depth: usize,
}

impl Seed<'_> {
    fn leaf<E>(self, value: Value) -> Result<Nested, E> {
        Ok(Nested { line: Line(self.line.get()), value })
    }
}

impl<'de> DeserializeSeed<'de> for Seed<'_> {
    type Value = Nested;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Nested, D::Error> {
        let allowed = check_depth(self.depth).and(self.budget.borrow_mut().spend(1));
        allowed.map_err(de::Error::custom)?;
        deserializer.deserialize_any(Self { depth: self.depth + 1, ..self })
    }
}

impl<'de> Visitor<'de> for Seed<'_> {
    type Value = Nested;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a JSON value")
    }

    fn visit_unit<E>(self) -> Result<Nested, E> {
        self.leaf(Value::Null)
    }

    fn visit_bool<E>(self, value: bool) -> Result<Nested, E> {
        self.leaf(Value::Bool(value))
    }

    fn visit_i64<E>(self, value: i64) -> Result<Nested, E> {
        self.leaf(Value::Number(value as f64))
    }

    fn visit_u64<E>(self, value: u64) -> Result<Nested, E> {
        // Past 2^53 an `f64` would merge neighbouring identifiers.
        let exact = value < 1 << f64::MANTISSA_DIGITS;
        self.leaf(if exact { Value::Number(value as f64) } else { Value::Text(value.to_string()) })
    }

    fn visit_f64<E>(self, value: f64) -> Result<Nested, E> {
        self.leaf(Value::Number(value))
    }

    fn visit_str<E>(self, value: &str) -> Result<Nested, E> {
        self.leaf(Value::Text(value.into()))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut access: A) -> Result<Nested, A::Error> {
        let (line, mut items) = (Line(self.line.get()), Vec::new());
        while let Some(item) = access.next_element_seed(self)? {
            items.push(item);
        }
        items.shrink_to_fit();
        Ok(Nested { line, value: Value::List(items) })
    }

    fn visit_map<A: MapAccess<'de>>(self, mut access: A) -> Result<Nested, A::Error> {
        let (line, mut entries) = (Line(self.line.get()), Vec::new());
        while let Some(key) = access.next_key()? {
            entries.push((key, access.next_value_seed(self)?));
        }
        entries.shrink_to_fit();
        Ok(Nested { line, value: Value::Object(entries) })
    }
}
