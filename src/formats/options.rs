//! What a user can settle about a file that leaves something open, or add to it.

use super::number::{self, DecimalMark};
use super::place::quote;
use crate::model::{Disjoint, Error};
use std::str::FromStr;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Options {
    /// `HEADING=ROLE` for columns of tables and edge attributes of topologies.
    pub columns: Vec<String>,
    /// Settles numbers such as `1,234`.
    pub decimal: Option<DecimalMark>,
    /// Rows of a table that do not say otherwise are two-way links.
    pub two_way: bool,
    /// SNDlib's links, a matrix's pairs and a map's lines are one-way arcs.
    pub one_way: bool,
    /// The candidate links to add between nodes with positions.
    pub links: Option<Links>,
    /// The opening cost per unit of length, where a length stands in for a cost.
    pub cost_per_km: Option<f64>,
    /// Gives a time for each distance.
    pub speed: Option<Speed>,
    /// `NAME=NAME`: the first node is the second, spelt another way.
    pub same_nodes: Vec<String>,
    pub skip_zero_demands: bool,
    /// The commodities to make, in place of any that the file has.
    pub demands: Option<Demands>,
    /// `METRIC=VALUE`, for each commodity that has no such limit.
    pub limits: Vec<String>,
    /// Each limit that is still missing becomes this many times what the shortest route takes.
    pub stretch: Option<f64>,
    /// The kind of backup that every commodity gets.
    pub backup: Option<Disjoint>,
    /// Each missing limit of a backup becomes this many times the main route's.
    pub backup_stretch: Option<f64>,
    /// A table's or a topology's column of capacities is enforced.
    pub capacities: bool,
    /// The currency that a table's costs name becomes the instance's, which adds a field to its files.
    pub infers_currency: bool,
}

impl Options {
    pub fn validate(&self) -> Result<(), Error> {
        Err(Error::new(match (self.stretch, self.cost_per_km, self.backup_stretch) {
            (Some(stretch), ..) if !(1.0..=1000.0).contains(&stretch) => {
                format!("the stretch must be from 1 to 1000, not {stretch}")
            }
            (.., Some(stretch)) if !(stretch > 0.0 && stretch <= 1000.0) => {
                format!("the backup stretch must be above 0 and at most 1000, not {stretch}")
            }
            (_, Some(cost), _) if !(0.0..=1e15).contains(&cost) => {
                format!("the cost per km must be from 0 to 1e15, not {cost}")
            }
            _ if self.one_way && self.two_way => "choose one-way or two-way, not both".into(),
            _ => return Ok(()),
        }))
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Demands {
    AllPairs,
    /// From every other node to the one of this name.
    Hub(String),
    /// From every other node to each of these, and once between any two of them.
    Hubs(Vec<String>),
}

impl FromStr for Demands {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        match text.split_once(':') {
            Some(("hub", hub)) => Ok(Self::Hub(hub.into())),
            Some(("hubs", hubs)) => Ok(Self::Hubs(hubs.split(',').map(Into::into).collect())),
            _ if text == "all-pairs" => Ok(Self::AllPairs),
            _ => Err(Error::new(format!(
                "demands are all-pairs or hub:NODE or hubs:NODE,NODE, not {}",
                quote(text)
            ))),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Links {
    All,
    /// From each node to this many others, and what more it takes to connect all.
    Nearest(usize),
    Delaunay,
}

impl FromStr for Links {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        match (text, text.strip_prefix("nearest:").map(str::parse)) {
            ("all", _) => Ok(Self::All),
            ("delaunay", _) => Ok(Self::Delaunay),
            (_, Some(Ok(count @ 1..))) => Ok(Self::Nearest(count)),
            _ => Err(Error::new(format!(
                "links are all, nearest:K with K from 1, or delaunay, not {}",
                quote(text)
            ))),
        }
    }
}

/// In km/h.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Speed(pub f64);

impl Speed {
    /// 200 km in a millisecond.
    pub const FIBRE: Self = Self(7.2e8);
    pub const LORRY: Self = Self(70.0);

    /// The unit that suits the times.
    pub fn unit(self) -> &'static str {
        if self.0 >= 1e6 { "ms" } else { "h" }
    }
}

impl FromStr for Speed {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        match (text, number::parse(text.trim_end_matches("km/h"))) {
            ("fibre" | "fiber", _) => Ok(Self::FIBRE),
            ("lorry" | "truck", _) => Ok(Self::LORRY),
            (_, Ok(speed)) if speed > 0.0 => Ok(Self(speed)),
            _ => Err(Error::new(format!(
                "the speed is fibre, lorry or a number of km/h above 0, not {}",
                quote(text)
            ))),
        }
    }
}
