//! Every value of a draft as text, for the inspector and the tables.

use super::edits;
use super::items::ends;
use super::numbers::editable;
use super::protection;
use super::table::Table;
use crate::formats::number;
use crate::model::{
    ArcId, Commodity, Disjoint, Draft, Error, Fixed, Item, MetricKind, NodeId, Override,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Field {
    Name,
    Currency,
    Kind,
    X,
    Y,
    Longitude,
    Latitude,
    From,
    To,
    TwoWay,
    OpeningCost,
    FlowCost,
    Weight(usize),
    Forced,
    Capacity,
    Risks,
    /// Always empty. What is written to it joins the arc's risks.
    NewRisk,
    Demand,
    Limit(usize),
    Backup,
    /// Empty means the main route's.
    BackupLimit(usize),
    /// All of the backup's limits at once, as a multiple of the main route's.
    BackupStretch,
    /// A commodity's own value on one arc. Empty means the arc's.
    OwnFlowCost(ArcId),
    OwnWeight(ArcId, usize),
}

impl Field {
    pub fn title(self, draft: &Draft) -> String {
        let title = match self {
            Self::Name => "Name",
            Self::Currency => "Currency",
            Self::Kind => "Kind",
            Self::X => "X",
            Self::Y => "Y",
            Self::Longitude => "Longitude",
            Self::Latitude => "Latitude",
            Self::From => "From",
            Self::To => "To",
            Self::TwoWay => "Two-way",
            Self::OpeningCost => "Build cost",
            Self::FlowCost | Self::OwnFlowCost(_) => "Carrying cost",
            Self::Forced => "Forced",
            Self::Capacity => "Capacity",
            Self::Risks => "Risks",
            Self::NewRisk => "Add a shared risk",
            Self::Demand => "Volume",
            Self::Backup => "Backup",
            Self::BackupStretch => "Backup detour factor",
            Self::BackupLimit(at) => {
                return format!("Backup m{}", &Self::Limit(at).title(draft)[1..]);
            }
            Self::Weight(at) | Self::OwnWeight(_, at) => &draft.metrics[at].name,
            Self::Limit(at) => {
                let metric = &draft.metrics[at];
                let side = if metric.kind == MetricKind::Sum { "Max" } else { "Min" };
                return format!("{side} {}", metric.name);
            }
        };
        title.into()
    }

    /// The paper's name for a field that the page calls otherwise. Exported tables use it.
    pub fn paper_title(self) -> Option<&'static str> {
        match self {
            Self::OpeningCost => Some("Opening cost"),
            Self::FlowCost => Some("Flow cost"),
            Self::Demand => Some("Demand"),
            _ => None,
        }
    }

    /// The values on offer, for a field that has only a few.
    pub fn choices(self) -> &'static [&'static str] {
        match self {
            Self::Kind => &["sum", "product"],
            Self::TwoWay => &["no", "yes"],
            Self::Forced => &["no", "built", "not built"],
            Self::Backup => &["none", "no shared link", "no shared site"],
            _ => &[],
        }
    }

    pub fn is_number(self) -> bool {
        use Field::{Currency, From, Name, NewRisk, Risks, To};
        self.choices().is_empty() && !matches!(self, Name | Currency | From | To | Risks | NewRisk)
    }

    /// Whether only a commodity with a backup has it.
    pub fn needs_backup(self) -> bool {
        matches!(self, Self::BackupLimit(_) | Self::BackupStretch)
    }
}

/// False for a field whose row or metric was removed while it was being typed in.
pub fn exists(draft: &Draft, item: Item, field: Field) -> bool {
    let row = match item {
        Item::Metric(at) => at < draft.metrics.len(),
        _ => Table::of(item).is_none_or(|(table, at)| at < table.len(draft)),
    };
    row && match field {
        Field::Weight(at) | Field::Limit(at) | Field::OwnWeight(_, at) => at < draft.metrics.len(),
        Field::BackupLimit(at) => at < draft.metrics.len(),
        _ => true,
    }
}

pub fn read(draft: &Draft, item: Item, field: Field) -> String {
    if field.is_number() {
        return read_number(draft, item, field).map(editable).unwrap_or_default();
    }
    let end = |at: usize| ends(draft, item).map_or("", |ends| &draft.nodes[ends[at].index()].name);
    let choices = field.choices();
    let text = match (item, field) {
        (_, Field::From) => end(0),
        (_, Field::To) => end(1),
        (Item::Metric(at), Field::Kind) => choices[draft.metrics[at].kind as usize],
        (Item::Arc(id), Field::TwoWay) => choices[usize::from(draft.arcs[id.index()].two_way)],
        (Item::Arc(id), Field::Forced) => {
            choices[draft.arcs[id.index()].fixed.map_or(0, |fixed| fixed as usize + 1)]
        }
        (Item::Arc(id), Field::Risks) => return draft.arcs[id.index()].risks.join("; "),
        (_, Field::NewRisk) => "",
        (Item::Commodity(id), Field::Backup) => {
            let backup = draft.commodities[id.index()].backup.as_ref();
            choices[backup.map_or(0, |backup| backup.disjoint as usize + 1)]
        }
        (_, Field::Currency) => &draft.currency,
        (Item::Whole, _) => &draft.name,
        (Item::Metric(at), _) => &draft.metrics[at].name,
        (Item::Node(id), _) => &draft.nodes[id.index()].name,
        (Item::Arc(id), _) => &draft.arcs[id.index()].name,
        (Item::Commodity(id), _) => &draft.commodities[id.index()].name,
    };
    text.into()
}

pub fn read_number(draft: &Draft, item: Item, field: Field) -> Option<f64> {
    let own = |at: usize, arc| draft.commodities[at].overrides.iter().find(|own| own.arc == arc);
    match (item, field) {
        (Item::Node(id), Field::X) => Some(draft.nodes[id.index()].position?[0]),
        (Item::Node(id), Field::Y) => Some(draft.nodes[id.index()].position?[1]),
        (Item::Node(id), Field::Longitude) => Some(draft.nodes[id.index()].location?[0]),
        (Item::Node(id), Field::Latitude) => Some(draft.nodes[id.index()].location?[1]),
        (Item::Arc(id), Field::Capacity) => draft.arcs[id.index()].capacity,
        (Item::Commodity(id), Field::BackupLimit(at)) => {
            draft.commodities[id.index()].backup.as_ref()?.limits[at]
        }
        (Item::Commodity(id), Field::BackupStretch) => protection::stretch(draft, id),
        (Item::Arc(id), Field::OpeningCost) => Some(draft.arcs[id.index()].opening_cost),
        (Item::Arc(id), Field::FlowCost) => Some(draft.arcs[id.index()].flow_cost),
        (Item::Arc(id), Field::Weight(at)) => Some(draft.arcs[id.index()].weights[at]),
        (Item::Commodity(id), Field::Demand) => Some(draft.commodities[id.index()].demand),
        (Item::Commodity(id), Field::Limit(at)) => draft.commodities[id.index()].limits[at],
        (Item::Commodity(id), Field::OwnFlowCost(arc)) => own(id.index(), arc)?.flow_cost,
        (Item::Commodity(id), Field::OwnWeight(arc, at)) => own(id.index(), arc)?.weights[at],
        _ => None,
    }
}

/// Sets a value from what was typed. Whether it is in range is for validation to say.
pub fn write(draft: &mut Draft, item: Item, field: Field, text: &str) -> Result<(), Error> {
    let text = text.trim();
    if field.is_number() {
        let value = if is_nothing(text) { None } else { Some(number::parse(text)?) };
        return write_number(draft, item, field, value);
    }
    match (item, field) {
        (_, Field::From) => edits::reconnect(draft, item, 0, find_node(draft, text)?),
        (_, Field::To) => edits::reconnect(draft, item, 1, find_node(draft, text)?),
        (Item::Metric(at), Field::Kind) => {
            draft.metrics[at].kind = [MetricKind::Sum, MetricKind::Product][choose(field, text)?];
        }
        (Item::Arc(id), Field::TwoWay) => draft.arcs[id.index()].two_way = choose(field, text)? > 0,
        (Item::Arc(id), Field::Forced) => {
            let states = [None, Some(Fixed::Open), Some(Fixed::Closed)];
            draft.arcs[id.index()].fixed = states[choose(field, text)?];
        }
        (Item::Arc(id), Field::Risks | Field::NewRisk) => {
            let text = if is_nothing(text) { "" } else { text };
            protection::write_risks(draft, id, text, field == Field::NewRisk);
        }
        (Item::Commodity(id), Field::Backup) => {
            let kinds = [None, Some(Disjoint::Link), Some(Disjoint::Node)];
            protection::protect(draft, [id], kinds[choose(field, text)?]);
        }
        (_, Field::Currency) => draft.currency = text.into(),
        (Item::Whole, _) => draft.name = text.into(),
        (Item::Metric(at), _) => draft.metrics[at].name = text.into(),
        (Item::Node(id), _) => draft.nodes[id.index()].name = text.into(),
        (Item::Arc(id), _) => draft.arcs[id.index()].name = text.into(),
        (Item::Commodity(id), _) => draft.commodities[id.index()].name = text.into(),
    }
    Ok(())
}

/// The word is for a field that shows several values, and so is empty already.
fn is_nothing(text: &str) -> bool {
    text.is_empty() || text.eq_ignore_ascii_case("none")
}

fn write_number(
    draft: &mut Draft,
    item: Item,
    field: Field,
    value: Option<f64>,
) -> Result<(), Error> {
    let needed = value.ok_or_else(|| Error::new("a number is needed"));
    match (item, field) {
        (Item::Node(id), Field::X | Field::Y) => {
            let position = draft.nodes[id.index()].position.get_or_insert_default();
            position[usize::from(field == Field::Y)] = needed?;
        }
        (Item::Node(id), Field::Longitude | Field::Latitude) => {
            let location = &mut draft.nodes[id.index()].location;
            if value.is_some() || location.is_some() {
                location.get_or_insert_default()[usize::from(field == Field::Latitude)] = needed?;
            }
        }
        (Item::Arc(id), Field::Capacity) => draft.arcs[id.index()].capacity = value,
        (Item::Commodity(id), Field::BackupLimit(at)) => {
            match &mut draft.commodities[id.index()].backup {
                Some(backup) => backup.limits[at] = value,
                None if value.is_none() => {}
                None => return Err(Error::new("this demand has no backup; choose one first")),
            }
        }
        (Item::Commodity(id), Field::BackupStretch) => protection::set_stretch(draft, id, value)?,
        (Item::Arc(id), Field::OpeningCost) => draft.arcs[id.index()].opening_cost = needed?,
        (Item::Arc(id), Field::FlowCost) => draft.arcs[id.index()].flow_cost = needed?,
        (Item::Arc(id), Field::Weight(at)) => draft.arcs[id.index()].weights[at] = needed?,
        (Item::Commodity(id), _) => {
            let commodity = &mut draft.commodities[id.index()];
            match field {
                Field::Limit(at) => commodity.limits[at] = value,
                Field::OwnFlowCost(arc) => own_values(commodity, arc).flow_cost = value,
                Field::OwnWeight(arc, at) => own_values(commodity, arc).weights[at] = value,
                _ => commodity.demand = needed?,
            }
            let holds = |own: &Override| own.weights.iter().any(Option::is_some);
            commodity.overrides.retain(|own| own.flow_cost.is_some() || holds(own));
        }
        _ => {}
    }
    Ok(())
}

fn own_values(commodity: &mut Commodity, arc: ArcId) -> &mut Override {
    let at = commodity.overrides.binary_search_by_key(&arc, |own| own.arc).unwrap_or_else(|at| {
        let weights = vec![None; commodity.limits.len()];
        commodity.overrides.insert(at, Override { arc, flow_cost: None, weights });
        at
    });
    &mut commodity.overrides[at]
}

pub fn find_node(draft: &Draft, name: &str) -> Result<NodeId, Error> {
    let found = draft.nodes.iter().position(|node| node.name.trim() == name);
    found.map(NodeId::new).ok_or_else(|| Error::new(format!("there is no site \"{name}\"")))
}

fn choose(field: Field, text: &str) -> Result<usize, Error> {
    let lower = text.to_lowercase();
    let word = match lower.as_str() {
        "" | "no" if field == Field::Backup => "none",
        "link" => "no shared link",
        "site" | "node" => "no shared site",
        "" | "false" | "0" => "no",
        "true" | "1" => "yes",
        "open" => "built",
        "closed" => "not built",
        word => word,
    };
    let choices = field.choices();
    let found = choices.iter().position(|&choice| choice == word);
    found.ok_or_else(|| Error::new(format!("\"{text}\" is not one of {}", choices.join(", "))))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::editor::testing::{arc, commodity, node, set, triangle};

    #[test]
    fn what_is_written_reads_back() {
        let mut document = triangle();
        for (item, field, typed, shown) in [
            (arc(0), Field::OpeningCost, " 2,5 ", "2.5"),
            (arc(0), Field::To, "C", "C"),
            (arc(0), Field::TwoWay, "TRUE", "yes"),
            (arc(0), Field::Forced, "Closed", "not built"),
            (arc(2), Field::Forced, "Not built", "not built"),
            (arc(1), Field::Forced, "open", "built"),
            (arc(0), Field::Capacity, "12,500.5", "12\u{202f}500.5"),
            (arc(0), Field::Capacity, "None", ""),
            (arc(0), Field::Risks, "duct, bridge;duct;", "duct; bridge"),
            (node(0), Field::Y, "-3", "-3"),
            (node(0), Field::Latitude, "51,5", "51.5"),
            (Item::Whole, Field::Currency, " € ", "€"),
            (commodity(0), Field::Backup, "node", "no shared site"),
            (commodity(0), Field::BackupLimit(0), "12", "12"),
            (commodity(0), Field::BackupStretch, "1.5", "1.5"),
            (commodity(0), Field::Backup, "", "none"),
            (commodity(0), Field::Limit(0), "", ""),
            (commodity(0), Field::OwnWeight(ArcId::new(1), 0), "9", "9"),
        ] {
            set(&mut document, item, field, typed).unwrap();
            assert_eq!(read(document.draft(), item, field), shown);
        }
    }

    #[test]
    fn a_wrong_value_names_its_cause_and_changes_nothing() {
        let mut document = triangle();
        for (item, field, typed, cause) in [
            (arc(0), Field::OpeningCost, "-1", "negative"),
            (arc(0), Field::OpeningCost, "", "a number is needed"),
            (arc(0), Field::Weight(0), "soon", "soon"),
            (arc(0), Field::To, "Z", "no site \"Z\""),
            (arc(0), Field::Capacity, "1,234", "could be 1234 or 1.234"),
            (commodity(0), Field::BackupLimit(0), "3", "no backup"),
            (node(0), Field::Name, "B", "used twice"),
            (Item::Metric(0), Field::Kind, "product", "at most 1"),
        ] {
            let message = set(&mut document, item, field, typed).unwrap_err().to_string();
            assert!(message.contains(cause), "{message}");
        }
        assert_eq!(document.draft(), triangle().draft());
        assert!(!document.can_undo());
    }
}
