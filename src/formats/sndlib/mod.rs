//! SNDlib's networks, in its native format and in XML. Path lengths limit hops.

pub mod native;
mod network;
#[cfg(test)]
mod tests;
pub mod xml;

pub use network::Network;
