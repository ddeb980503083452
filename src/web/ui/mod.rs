//! The components. Each draws one thing from the state, and changes it through the store.

mod app;
mod chart;
mod compare;
mod dialogs;
mod drawer;
mod field;
mod header;
mod inspector;
mod legend;
mod lists;
mod notices;
mod results;
mod settings;
mod stage;
mod status;
mod sweep;
mod table;
mod what_if;

pub use app::App;
pub use header::{menu_is_open, pick_files};
