//! Controls that know nothing of the page's state.

mod dialog;
mod elements;
pub mod entry;
pub mod icon;

pub use dialog::Dialog;
pub use elements::{button, figure, figure_text, hint};
