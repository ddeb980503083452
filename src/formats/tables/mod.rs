//! Tables of arcs, commodities and nodes.
//!
//! A file becomes sheets (`delimited`, `xlsx`), a sheet becomes tables (`split`), each column gets
//! a role (`columns`), and the rows become an instance (`build`).

mod build;
mod columns;
pub(super) mod delimited;
mod export;
mod headings;
mod layout;
mod nodes;
mod quantity;
mod role;
mod sheet;
mod split;
#[cfg(test)]
mod tests;
mod values;
pub(super) mod xlsx;

pub(super) use build::build;
pub(super) use columns::{address, assign, first_doubt, metrics_of};
pub use export::{template, write_csv, write_tsv, write_xlsx};
pub(super) use layout::Layout;
pub(super) use role::{Kind, Role};
pub(super) use sheet::{Format, Origin, Row, Sheet, Table};
pub(super) use split::Book;
pub(super) use values::has_ambiguous_numbers;
