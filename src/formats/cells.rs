//! Cells of spreadsheets, and writing them so that a name is never taken for a formula.

use std::borrow::Cow;

#[derive(Clone, Debug, PartialEq)]
pub enum Cell {
    Empty,
    Text(String),
    /// Stored as a number by its file, so there is no doubt about its decimal mark.
    Number(f64),
    /// The same, with the unit that its file shows it in.
    Quantity(f64, &'static str),
}

impl Cell {
    pub fn is_empty(&self) -> bool {
        *self == Self::Empty
    }

    pub fn text(&self) -> Cow<'_, str> {
        match self {
            Self::Empty => "".into(),
            Self::Text(text) => text.into(),
            Self::Number(value) => value.to_string().into(),
            Self::Quantity(value, unit) => format!("{value} {unit}").into(),
        }
    }
}

impl From<&str> for Cell {
    fn from(text: &str) -> Self {
        if text.is_empty() { Self::Empty } else { Self::Text(text.into()) }
    }
}

impl From<f64> for Cell {
    fn from(value: f64) -> Self {
        Self::Number(value)
    }
}

impl From<Option<f64>> for Cell {
    fn from(value: Option<f64>) -> Self {
        value.map_or(Self::Empty, Self::Number)
    }
}

/// Would start a formula, or would lose its own apostrophe on being read back.
fn needs_guard(text: &str) -> bool {
    let text = text.trim_start_matches('\'');
    text.starts_with(['=', '+', '-', '@']) || text.starts_with(char::is_whitespace)
}

/// Takes off the apostrophe that `write_delimited` put before a name.
pub fn unguard(text: &str) -> &str {
    text.strip_prefix('\'').filter(|rest| needs_guard(rest)).unwrap_or(text)
}

/// The byte-order mark at the start is what makes Excel read UTF-8.
pub fn write_delimited(rows: impl IntoIterator<Item = Vec<Cell>>, delimiter: &str) -> String {
    let spell = |cell: Cell| match cell {
        Cell::Text(text) => {
            let text = if needs_guard(&text) { format!("'{text}") } else { text };
            // Any of these could split the cell in some locale, and start a formula in the next.
            if text.contains(['"', ',', ';', '\t', '|', '\n', '\r']) {
                format!("\"{}\"", text.replace('"', "\"\""))
            } else {
                text
            }
        }
        other => other.text().into(),
    };
    let mut text = String::from('\u{feff}');
    for row in rows {
        text += &row.into_iter().map(spell).collect::<Vec<_>>().join(delimiter);
        text += "\r\n";
    }
    text
}
