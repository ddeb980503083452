//! What a user can settle about a file that leaves something open.

use super::number::DecimalMark;
use super::place::quote;
use crate::model::Error;
use serde::{Deserialize, Serialize};
use std::str::FromStr;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Options {
    /// `HEADING=ROLE` for columns of tables and edge attributes of topologies.
    pub columns: Vec<String>,
    /// Settles numbers such as `1,234`.
    pub decimal: Option<DecimalMark>,
    /// Rows of a table that do not say otherwise are two-way links.
    pub two_way: bool,
    /// The commodities to make, in place of any that the file has.
    pub demands: Option<Demands>,
    /// Each missing limit becomes this many times what the shortest route takes.
    pub stretch: Option<f64>,
}

pub fn check_stretch(stretch: f64) -> Result<(), Error> {
    if (1.0..=1000.0).contains(&stretch) {
        return Ok(());
    }
    Err(Error::new(format!("the stretch must be from 1 to 1000, not {stretch}")))
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub enum Demands {
    AllPairs,
    /// From every other node to the one of this name.
    Hub(String),
}

impl FromStr for Demands {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        match text.strip_prefix("hub:") {
            Some(hub) => Ok(Self::Hub(hub.into())),
            None if text == "all-pairs" => Ok(Self::AllPairs),
            None => {
                Err(Error::new(format!("demands are all-pairs or hub:NODE, not {}", quote(text))))
            }
        }
    }
}

impl TryFrom<String> for Demands {
    type Error = Error;

    fn try_from(text: String) -> Result<Self, Error> {
        text.parse()
    }
}

impl From<Demands> for String {
    fn from(demands: Demands) -> Self {
        match demands {
            Demands::AllPairs => "all-pairs".into(),
            Demands::Hub(hub) => format!("hub:{hub}"),
        }
    }
}
