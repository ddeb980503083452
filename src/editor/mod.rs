//! The open document, its edits and its geometry, as plain Rust.
