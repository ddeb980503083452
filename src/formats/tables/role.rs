//! What a table and a column can be.

use crate::formats::place::quote;
use crate::model::words::{AN_ARC, ARCS, DEMAND, NODE, either};
use crate::model::{Error, MetricKind};
use std::{fmt, str::FromStr};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Arcs,
    Commodities,
    Nodes,
    /// One commodity's own values on one arc.
    Overrides,
}

impl Kind {
    pub fn plural(self) -> &'static str {
        match self {
            Self::Arcs => "arcs",
            Self::Commodities => "commodities",
            Self::Nodes => "nodes",
            Self::Overrides => "overrides",
        }
    }

    pub fn takes(self, role: &Role) -> bool {
        match role {
            Role::Ignore => true,
            Role::Id | Role::Name => self != Self::Overrides,
            Role::From | Role::To => matches!(self, Self::Arcs | Self::Commodities),
            Role::OpeningCost | Role::CostPerLength | Role::Failure => self == Self::Arcs,
            Role::TwoWay | Role::OneWay | Role::Fixed => self == Self::Arcs,
            Role::Capacity | Role::Risks => self == Self::Arcs,
            Role::FlowCost | Role::Metric(_) => matches!(self, Self::Arcs | Self::Overrides),
            Role::Demand | Role::Limit(_) => self == Self::Commodities,
            Role::Backup | Role::BackupLimit(_) => self == Self::Commodities,
            Role::X | Role::Y | Role::Longitude | Role::Latitude => self == Self::Nodes,
            Role::Commodity | Role::Arc => self == Self::Overrides,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Role {
    Ignore,
    /// What other tables refer to a row by. It is also the name, if there is no other.
    Id,
    Name,
    From,
    To,
    OpeningCost,
    /// Times the arc's length, it is the opening cost or is added to it.
    CostPerLength,
    FlowCost,
    TwoWay,
    OneWay,
    Fixed,
    /// The metric is named by the heading.
    Metric(MetricKind),
    /// The chance that the arc fails. What is left of 1 is a product metric.
    Failure,
    Capacity,
    /// The names of what the arc shares with those that can fail with it.
    Risks,
    Demand,
    /// On the metric of this name.
    Limit(String),
    Backup,
    /// The backup's, on the metric of this name.
    BackupLimit(String),
    X,
    Y,
    Longitude,
    Latitude,
    Commodity,
    Arc,
}

impl Role {
    /// Every role but the limits, with its name in `--column`.
    pub const NAMED: [(Self, &str); 24] = [
        (Self::From, "from"),
        (Self::To, "to"),
        (Self::Name, "name"),
        (Self::Id, "id"),
        (Self::OpeningCost, "opening-cost"),
        (Self::CostPerLength, "cost-per-km"),
        (Self::FlowCost, "flow-cost"),
        (Self::Metric(MetricKind::Sum), "metric"),
        (Self::Metric(MetricKind::Product), "product-metric"),
        (Self::Failure, "failure-probability"),
        (Self::TwoWay, "two-way"),
        (Self::OneWay, "one-way"),
        (Self::Fixed, "fixed"),
        (Self::Capacity, "capacity"),
        (Self::Risks, "risks"),
        (Self::Demand, "demand"),
        (Self::Backup, "backup"),
        (Self::X, "x"),
        (Self::Y, "y"),
        (Self::Longitude, "longitude"),
        (Self::Latitude, "latitude"),
        (Self::Commodity, "commodity"),
        (Self::Arc, "arc"),
        (Self::Ignore, "ignore"),
    ];

    pub fn is_cost(&self) -> bool {
        matches!(self, Self::OpeningCost | Self::CostPerLength | Self::FlowCost)
    }

    pub fn is_numeric(&self) -> bool {
        use Role::{BackupLimit, Capacity, Demand, Failure, Limit, Metric, X, Y};
        self.is_cost()
            || matches!(
                self,
                Metric(_) | Failure | Capacity | Demand | Limit(_) | BackupLimit(_) | X | Y
            )
    }

    /// Completes "the column is ...".
    pub fn meaning(&self) -> String {
        match self {
            Self::Ignore => "not used",
            Self::OpeningCost => {
                either("the cost of opening an arc", "the cost of building a link")
            }
            Self::CostPerLength => either(
                "a cost of opening an arc, for each unit of its length",
                "a cost of building a link, for each unit of its length",
            ),
            Self::FlowCost => either(
                "the cost of each unit of demand on an arc",
                "the cost of each unit of volume on a link",
            ),
            Self::Metric(MetricKind::Sum) => "a metric that adds up along a route",
            Self::Metric(MetricKind::Product) => "a metric that multiplies along a route",
            Self::Failure => either("the chance that an arc fails", "the chance that a link fails"),
            Self::TwoWay => "1 or yes for both ways, 0 or no for one way",
            Self::OneWay => "1 or yes for one way, 0 or no for both ways, -1 for backwards",
            Self::Demand => either("how much each commodity sends", "how much each demand sends"),
            Self::Capacity => return format!("the most {DEMAND} that {AN_ARC} carries"),
            Self::Risks => return format!("names that {ARCS} share if they can fail together"),
            Self::Backup => {
                return format!(
                    "link or yes for a backup that shares no link, {NODE} for no {NODE}"
                );
            }
            Self::BackupLimit(metric) => return format!("the backup's limit on {}", quote(metric)),
            Self::Limit(metric) => return format!("a limit on {}", quote(metric)),
            _ => return format!("each row's \"{self}\""),
        }
        .into()
    }
}

impl fmt::Display for Role {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Self::Limit(metric) = self {
            return write!(f, "limit:{metric}");
        } else if let Self::BackupLimit(metric) = self {
            return write!(f, "backup-limit:{metric}");
        }
        f.write_str(Self::NAMED.iter().find(|(role, _)| role == self).map_or("", |(_, name)| name))
    }
}

impl FromStr for Role {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        if let Some(metric) = text.strip_prefix("limit:") {
            return Ok(Self::Limit(metric.into()));
        } else if let Some(metric) = text.strip_prefix("backup-limit:") {
            return Ok(Self::BackupLimit(metric.into()));
        }
        let found = Self::NAMED.into_iter().find(|(_, name)| name.eq_ignore_ascii_case(text));
        found.map(|(role, _)| role).ok_or_else(|| {
            let known = Self::NAMED.map(|(_, name)| name).join(", ");
            Error::new(format!(
                "unknown role {}; choose from limit:METRIC, backup-limit:METRIC, {known}",
                quote(text)
            ))
        })
    }
}
