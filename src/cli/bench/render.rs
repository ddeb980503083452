//! A filled table as CSV and as Markdown.

use super::figures::Results;
use super::layout::{Layout, Row};
use super::run::Limits;
use crate::formats::cells::{Cell, write_delimited};

pub struct Table {
    title: &'static str,
    notes: String,
    /// The headings, then the rows. A cell without a figure is empty.
    lines: Vec<Vec<String>>,
}

impl Table {
    pub fn new<'a>(layout: &Layout<'a>, results: &Results<'a>, limits: Limits) -> Self {
        let mut headings = vec![layout.row_heading.into(), "files".into()];
        headings.extend(layout.columns.iter().map(|column| column.heading.clone()));
        let line = |row: &Row<'a>| {
            let cells =
                layout.columns.iter().map(|it| results.cell(it.figure, it.task, &row.cases));
            let start = [row.label.clone(), row.cases.len().to_string()];
            start.into_iter().chain(cells.map(Option::unwrap_or_default)).collect()
        };
        let Limits { time_limit, threads } = limits;
        let notes = layout.notes.join(" ");
        Self {
            title: layout.title,
            notes: format!("Time limit per run: {time_limit} s. Threads: {threads}. {notes}"),
            lines: std::iter::once(headings).chain(layout.rows.iter().map(line)).collect(),
        }
    }

    pub fn csv(&self) -> String {
        let cells = |line: &Vec<String>| line.iter().cloned().map(Cell::Text).collect();
        write_delimited(self.lines.iter().map(cells), ",")
    }

    pub fn markdown(&self) -> String {
        let cell = |text: &String| match text.as_str() {
            "" => "–".into(),
            _ => text.replace('|', "\\|").replace('<', "&lt;").replace(char::is_control, " "),
        };
        let line = |cells: &Vec<String>| {
            format!("| {} |\n", cells.iter().map(cell).collect::<Vec<_>>().join(" | "))
        };
        let mut lines: Vec<String> = self.lines.iter().map(line).collect();
        lines.insert(1, format!("|---|{}\n", "--:|".repeat(self.lines[0].len() - 1)));
        format!("### {}\n\n{}\n{}\n", self.title, lines.concat(), self.notes)
    }
}
