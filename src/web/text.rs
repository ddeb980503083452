//! Messages and labels as the page writes them.

use std::fmt::Display;

/// A message with a capital and a full stop.
pub fn sentence(message: impl Display) -> String {
    let mut text = capitalised(&message.to_string());
    if !text.ends_with(['.', '?']) {
        text.push('.');
    }
    text
}

pub fn capitalised(text: &str) -> String {
    let mut text = text.to_owned();
    if let Some(first) = text.get_mut(..1) {
        first.make_ascii_uppercase();
    }
    text
}
