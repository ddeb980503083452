//! Everything that touches the browser.

#[cfg(feature = "worker")]
mod worker;
