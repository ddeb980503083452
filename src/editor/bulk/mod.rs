//! Edits that add or change many items at once.
