//! CSV and TSV, with whichever separator the file turns out to use.

use super::sheet::{Format, Origin, Row, Sheet};
use super::{matrix::holds_matrix, split};
use crate::formats::cells::{Cell, unguard};
use crate::formats::limits::{Budget, MAX_COLUMNS, check_count};
use crate::formats::place::Line;
use crate::model::Error;
use std::collections::BTreeMap;

/// In order of preference: a comma is the likeliest of them to be part of a value.
const SEPARATORS: [u8; 4] = *b"\t;|,";
/// How much of a file is read to choose among them.
const SAMPLE_BYTES: usize = 16 << 10;

pub fn read(text: &str, name: &str, label: &str) -> Result<Sheet, Error> {
    let separator = separator(text);
    let (tidied, open_quote) = close_up_quotes(text.as_bytes(), separator);
    if let Some(line) = open_quote {
        return Err(line.error("a quote opens here and never closes; the file may be cut off"));
    }
    let origin = Origin {
        label: label.into(),
        format: if separator == b',' { Format::PointText } else { Format::OtherText },
        unended_line: (!text.ends_with('\n')).then(|| text.lines().count()),
    };
    Ok(Sheet { origin, name: name.into(), rows: rows(&tidied, separator)? })
}

/// The one that reveals a header, or else splits the most lines into equally many cells.
fn separator(text: &str) -> u8 {
    let sample = &text.as_bytes()[..text.len().min(SAMPLE_BYTES)];
    let score = |&separator: &u8| {
        // Only a separator can make too many columns, and reading with it then says so.
        let Ok(rows) = rows(&close_up_quotes(sample, separator).0, separator) else {
            return (false, Some(usize::MAX));
        };
        let mut widths = BTreeMap::new();
        for row in rows.iter().filter(|row| row.cells.len() > 1) {
            *widths.entry(row.cells.len()).or_insert(0) += 1;
        }
        (rows.iter().any(split::is_header) || holds_matrix(&rows), widths.into_values().max())
    };
    SEPARATORS.into_iter().rev().max_by_key(score).unwrap_or(b',')
}

/// Drops the spaces before opening quotes, and finds a quote that stays open. The parser would
/// take the first for text and pass over the second.
fn close_up_quotes(text: &[u8], separator: u8) -> (Vec<u8>, Option<Line>) {
    let (mut tidied, mut line, mut open) = (Vec::with_capacity(text.len()), 1, None);
    // Where the current cell starts, while it holds only spaces; and where a quote last closed.
    let (mut blank_from, mut closed_at) = (Some(0), None);
    for &byte in text {
        match (byte, open, blank_from) {
            (b'"', Some(_), _) => (open, closed_at) = (None, Some(tidied.len() + 1)),
            (_, Some(_), _) | (b' ', ..) => {}
            (b'"', _, Some(start)) => {
                tidied.truncate(start);
                (open, blank_from) = (Some(Line(line)), None);
            }
            (b'"', ..) if closed_at == Some(tidied.len()) => open = Some(Line(line)),
            _ => blank_from = [separator, b'\n'].contains(&byte).then_some(tidied.len() + 1),
        }
        line += usize::from(byte == b'\n');
        tidied.push(byte);
    }
    (tidied, open)
}

fn rows(text: &[u8], separator: u8) -> Result<Vec<Row>, Error> {
    let mut builder = csv::ReaderBuilder::new();
    let mut reader =
        builder.delimiter(separator).has_headers(false).flexible(true).from_reader(text);
    let (mut rows, mut budget, mut record) =
        (Vec::new(), Budget::default(), csv::ByteRecord::new());
    while reader.read_byte_record(&mut record).map_err(|error| Error::new(error.to_string()))? {
        // A record's position is where the last one ended, before any blank lines.
        let (byte, line) = record.position().map_or((0, 1), |at| (at.byte(), at.line()));
        let blank = text.iter().skip(byte as usize).take_while(|&&byte| byte == b'\n').count();
        let number = line as usize + blank;
        (check_count(record.len(), MAX_COLUMNS, "columns").and(budget.spend(record.len())))
            .map_err(|error| error.at(Line(number)))?;
        let cell = |field| Cell::from(unguard(String::from_utf8_lossy(field).trim()));
        let row = Row { number, cells: record.iter().map(cell).collect() };
        if row.filled().next().is_some() {
            rows.push(row);
        }
    }
    Ok(rows)
}
