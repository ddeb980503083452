//! Tables of arcs, commodities and nodes.
//!
//! A file becomes sheets (`delimited`, `xlsx`), a sheet becomes tables (`split`), each column gets
//! a role (`roles`), and the rows become an instance (`build`).

mod advice;
mod arcs;
mod build;
mod capacities;
mod commodities;
pub(super) mod delimited;
mod export;
mod headings;
mod hemispheres;
mod layout;
mod margins;
mod matrix;
mod measures;
mod nodes;
mod protection;
mod role;
mod roles;
mod sheet;
mod snap;
mod split;
mod summary;
#[cfg(test)]
mod tests;
mod values;
pub(super) mod xlsx;

pub(super) use advice::{address, first_doubt};
pub(super) use arcs::lacks_opening_costs;
pub(super) use build::build;
pub use capacities::UnusedCapacities;
pub use export::{template, write_csv, write_tsv, write_xlsx, write_xlsx_with};
pub(super) use headings::role_of;
pub(super) use layout::{Layout, in_use};
pub(super) use measures::measures;
pub(super) use role::{Kind, Role};
pub(super) use roles::{assign, has_capacity_column, lists_risks};
pub(super) use sheet::{Format, Origin, Row, Shape, Sheet, Table};
pub(super) use split::Book;
pub(super) use values::has_ambiguous_numbers;
