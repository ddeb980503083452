//! Asking for backups by name, and giving them to commodities that have none.

use super::place::quote;
use crate::model::{Backup, Commodity, Disjoint, Error, Metric, tolerance::tidy};
use std::str::FromStr;

/// What files and flags call it.
pub fn name(disjoint: Disjoint) -> &'static str {
    match disjoint {
        Disjoint::Link => "link",
        Disjoint::Node => "node",
    }
}

impl FromStr for Disjoint {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let found = [Self::Link, Self::Node].into_iter().find(|&it| name(it) == text);
        found.ok_or_else(|| Error::new(format!("a backup is link or node, not {}", quote(text))))
    }
}

/// `disjoint` gives it that kind of backup, and keeps any limits of the backup that it had.
/// `stretch` sets each of those that is missing from the main route's, as alpha scales a limit.
pub fn protect(
    commodity: &mut Commodity,
    metrics: &[Metric],
    disjoint: Option<Disjoint>,
    stretch: Option<f64>,
) {
    if let Some(disjoint) = disjoint {
        let limits = commodity.backup.take().map_or(vec![None; metrics.len()], |it| it.limits);
        commodity.backup = Some(Backup { disjoint, limits });
    }
    let (Some(backup), Some(stretch)) = (&mut commodity.backup, stretch) else { return };
    for ((own, main), metric) in backup.limits.iter_mut().zip(&commodity.limits).zip(metrics) {
        *own = own.or(main.map(|main| tidy(metric.kind.scaled_limit(main, stretch))));
    }
}
