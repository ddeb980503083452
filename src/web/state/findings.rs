//! What has been worked out about the design.

#[derive(Default)]
pub struct Findings {}
