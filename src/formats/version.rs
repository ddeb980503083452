//! The versions of links and of exported tables. Each is written in the first that can hold it.

use crate::model::Draft;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Version {
    Plain = 1,
    /// Adds longitudes and latitudes.
    OnMap = 2,
    /// Adds backups, risks, capacities and the currency, and to a workbook its results.
    Protected = 3,
}

impl Version {
    pub fn of(data: &Draft) -> Self {
        let has_risks = data.arcs.iter().any(|arc| !arc.risks.is_empty());
        if data.has_backups() || data.has_capacities() || has_risks || !data.currency.is_empty() {
            Self::Protected
        } else if data.is_on_map() {
            Self::OnMap
        } else {
            Self::Plain
        }
    }

    pub fn numbered(number: f64) -> Option<Self> {
        let all = [Self::Plain, Self::OnMap, Self::Protected];
        all.into_iter().find(|version| f64::from(version.number()) == number)
    }

    pub fn number(self) -> u8 {
        self as u8
    }
}
