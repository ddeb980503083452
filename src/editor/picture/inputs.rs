//! All that a picture is drawn from.

use crate::editor::{canvas::CanvasState, document::Document};
use crate::model::{ArcId, Solution};

#[derive(Clone, Copy)]
pub struct PictureInputs<'a> {
    pub document: &'a Document,
    pub canvas: &'a CanvasState,
    /// Each arc's value in a root relaxation, to show in place of the design.
    pub relaxation: Option<&'a [f64]>,
    /// Another route of the selected commodity.
    pub preview: &'a [ArcId],
    /// Whether to draw halos, grips and drags, which an export leaves out.
    pub handles: bool,
}

impl<'a> PictureInputs<'a> {
    pub(super) fn design(self) -> Option<&'a Solution> {
        self.document.design().filter(|_| self.relaxation.is_none())
    }
}
