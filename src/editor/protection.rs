//! Backups on commodities, and the risks on arcs that they must avoid.

use super::numbers::round_to_step;
use crate::formats::backups;
use crate::model::{ArcId, CommodityId, Disjoint, Draft, Error};

/// Gives each commodity a backup of that kind, or none. One that had a backup keeps its limits.
pub fn protect(
    draft: &mut Draft,
    commodities: impl IntoIterator<Item = CommodityId>,
    disjoint: Option<Disjoint>,
) {
    for id in commodities {
        let commodity = &mut draft.commodities[id.index()];
        commodity.backup.take_if(|_| disjoint.is_none());
        backups::protect(commodity, &draft.metrics, disjoint, None);
    }
}

/// The one factor by which the backup's own limits are looser than the main route's, if there is one.
pub fn stretch(draft: &Draft, id: CommodityId) -> Option<f64> {
    let commodity = &draft.commodities[id.index()];
    let limits = commodity.limits.iter().zip(&commodity.backup.as_ref()?.limits);
    let mut factors = limits.zip(&draft.metrics).filter_map(|((&main, &own), metric)| {
        let factor = |(main, own)| metric.kind.additive(own) / metric.kind.additive(main);
        let factor = main.zip(own).map(factor).filter(|factor| factor.is_finite());
        (main.is_some() || own.is_some()).then(|| factor.map(|it| round_to_step(it, 1e-6)))
    });
    let first = factors.next()?;
    first.filter(|_| factors.all(|factor| factor == first))
}

/// Makes each limit of the backup `factor` times the main route's. With none, they are the same.
pub fn set_stretch(draft: &mut Draft, id: CommodityId, factor: Option<f64>) -> Result<(), Error> {
    if let Some(factor) = factor.filter(|factor| !(1.0..=1000.0).contains(factor)) {
        return Err(Error::new(format!("the factor must be from 1 to 1000, not {factor}")));
    }
    let commodity = &mut draft.commodities[id.index()];
    commodity.backup.iter_mut().for_each(|backup| backup.limits.fill(None));
    backups::protect(commodity, &draft.metrics, None, factor);
    Ok(())
}

/// Reads names between semicolons or commas. A comma inside a risk that exists belongs to its name.
pub fn write_risks(draft: &mut Draft, id: ArcId, text: &str, keeps_others: bool) {
    let mut risks = if keeps_others { draft.arcs[id.index()].risks.clone() } else { Vec::new() };
    let exists = |name: &str| draft.arcs.iter().flat_map(|arc| &arc.risks).any(|it| it == name);
    let mut pieces = vec![text];
    for separator in [';', ','] {
        let is_whole = |piece: &str| piece.contains(separator) && exists(piece);
        let most = |piece| if is_whole(piece) { 1 } else { usize::MAX };
        let split = pieces.into_iter().flat_map(|piece| piece.splitn(most(piece), separator));
        pieces = split.map(str::trim).collect();
    }
    for name in pieces {
        if !name.is_empty() && !risks.iter().any(|risk| risk == name) {
            risks.push(name.into());
        }
    }
    draft.arcs[id.index()].risks = risks;
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::editor::{edits, testing::triangle};
    use crate::model::MetricKind;

    #[test]
    fn a_factor_scales_sums_and_products_and_outlasts_a_change_of_kind() {
        let (mut draft, id) = (triangle().draft().clone(), CommodityId::new(0));
        edits::add_metric(&mut draft, MetricKind::Product);
        edits::add_metric(&mut draft, MetricKind::Sum);
        draft.commodities[0].limits[1] = Some(0.9);
        protect(&mut draft, [id], Some(Disjoint::Link));
        assert_eq!(stretch(&draft, id), None);
        set_stretch(&mut draft, id, Some(2.0)).unwrap();
        protect(&mut draft, [id], Some(Disjoint::Node));
        assert_eq!(draft.commodities[0].backup_limits(), Some(vec![Some(20.0), Some(0.81), None]));
        assert_eq!(stretch(&draft, id), Some(2.0));
        draft.commodities[0].limits[0] = Some(5.0);
        assert_eq!(stretch(&draft, id), None);
        assert!(set_stretch(&mut draft, id, Some(0.5)).is_err());
    }

    #[test]
    fn a_risk_with_a_comma_in_its_name_stays_one_risk() {
        let mut draft = triangle().draft().clone();
        draft.arcs[0].risks = vec!["Duct 4, north".into()];
        write_risks(&mut draft, ArcId::new(1), "Duct 4, north; bridge, ford", false);
        write_risks(&mut draft, ArcId::new(1), "tunnel, ford", true);
        assert_eq!(draft.arcs[1].risks, ["Duct 4, north", "bridge", "ford", "tunnel"]);
    }
}
