//! A session as the text that the browser keeps.

use super::session::Session;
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
    pub fn write(session: &Session, notes: &[String], saved: f64) -> String {
        let stored = Self {
            version: VERSION,
            name: session.draft().name.clone(),
            saved,
            notes: notes.to_vec(),
            claimed: session.answer().is_some_and(|answer| answer.claimed),
            selected: session.selection.only_commodity(),
            file: write_saved(&session.to_shared()),
        };
        serde_json::to_string(&stored).unwrap_or_default()
    }

    pub fn read(text: &str) -> Result<Self, Error> {
        let stored = serde_json::from_str(text).ok().filter(|it: &Self| it.version == VERSION);
        stored.ok_or_else(|| Error::new("it is damaged, or was kept by a later release"))
    }

    pub fn session(&self) -> Result<Session, Error> {
        let mut shared = read_saved(self.file.as_bytes())?;
        let commodities = shared.instance.data().commodities.len();
        shared.selected = self.selected.filter(|id| id.index() < commodities);
        Ok(Session::from_shared(shared, self.claimed))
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
        let mut session = solved_triangle();
        session.selection = Selection::of(commodity(0));
        for text in [VERSION_1, &Stored::write(&session, &[], 0.0)] {
            let read = Stored::read(text).unwrap().session().unwrap();
            assert_eq!((read.draft(), &read.selection), (session.draft(), &session.selection));
            assert_eq!(read.design().unwrap().objective, Some(20.0));
            assert!(read.answer().unwrap().is_final());
        }
    }

    #[test]
    fn a_later_version_is_refused() {
        assert!(Stored::read(&VERSION_1.replacen("\"version\":1", "\"version\":2", 1)).is_err());
    }
}
