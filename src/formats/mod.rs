//! Bytes to and from instances, solutions and links.
