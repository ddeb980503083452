//! A document as the text that the browser keeps.

use super::document::Document;
use crate::formats::{read_saved, write_saved};
use crate::model::{CommodityId, Error};
use serde::{Deserialize, Serialize};

const VERSION: u32 = 1;

#[derive(Serialize, Deserialize)]
pub struct Stored {
    version: u32,
    pub name: String,
    /// Milliseconds since 1970.
    pub saved: f64,
    pub notes: Vec<String>,
    claimed: bool,
    selected: Option<CommodityId>,
    /// What Save would write.
    file: String,
}

impl Stored {
    pub fn write(document: &Document, notes: &[String], saved: f64) -> String {
        let stored = Self {
            version: VERSION,
            name: document.draft().name.clone(),
            saved,
            notes: notes.to_vec(),
            claimed: document.answer().is_some_and(|answer| answer.claimed),
            selected: document.selection.only_commodity(),
            file: write_saved(&document.to_saved()),
        };
        serde_json::to_string(&stored).unwrap_or_default()
    }

    pub fn read(text: &str) -> Result<Self, Error> {
        let stored = serde_json::from_str(text).ok().filter(|it: &Self| it.version == VERSION);
        stored.ok_or_else(|| Error::new("it is damaged, or was kept by a later release"))
    }

    pub fn document(&self) -> Result<Document, Error> {
        let mut shared = read_saved(self.file.as_bytes())?;
        let commodities = shared.instance.data().commodities.len();
        shared.selected = self.selected.filter(|id| id.index() < commodities);
        Ok(Document::from_saved(shared, self.claimed))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::editor::selection::Selection;
    use crate::editor::testing::{commodity, solved_triangle};

    const VERSION_1: &str = include_str!("../../tests/fixtures/stored-v1.json");

    #[test]
    fn the_frozen_sample_and_todays_text_both_read_back() {
        let mut document = solved_triangle();
        document.selection = Selection::of(commodity(0));
        for text in [VERSION_1, &Stored::write(&document, &[], 0.0)] {
            let read = Stored::read(text).unwrap().document().unwrap();
            assert_eq!((read.draft(), &read.selection), (document.draft(), &document.selection));
            assert_eq!(read.design().unwrap().objective, Some(20.0));
            assert!(read.answer().unwrap().is_final());
        }
    }

    #[test]
    fn a_later_version_is_refused() {
        assert!(Stored::read(&VERSION_1.replacen("\"version\":1", "\"version\":2", 1)).is_err());
    }
}
