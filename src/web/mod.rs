//! Everything that touches the browser.

#[cfg(feature = "js")]
mod bindings;
#[cfg(feature = "web")]
mod canvas;
#[cfg(feature = "web")]
mod dom;
#[cfg(feature = "web")]
mod download;
#[cfg(feature = "web")]
mod import;
#[cfg(feature = "web")]
mod page;
#[cfg(feature = "web")]
mod paint;
#[cfg(feature = "js")]
mod plain_object;
#[cfg(feature = "web")]
mod release;
#[cfg(feature = "worker")]
mod solver;
#[cfg(feature = "web")]
mod state;
#[cfg(feature = "web")]
mod text;
#[cfg(feature = "web")]
mod theme;
#[cfg(feature = "web")]
mod ui;
#[cfg(feature = "web")]
mod widgets;
#[cfg(feature = "worker")]
mod worker;

#[cfg(feature = "web")]
pub use import::serve_reader;
#[cfg(feature = "web")]
pub use page::start_page;
#[cfg(feature = "worker")]
pub use solver::{serve_extras, serve_solver};
