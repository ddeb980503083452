//! What a right click or a long press offers for the selection.

use super::{CanvasState, Command};
use crate::editor::{document::Document, edits::Connection};
use crate::model::{Disjoint, Failure, Fixed, Item};

#[derive(Clone, Debug, PartialEq)]
pub enum Action {
    Run(Command),
    /// Forces or releases the selected arcs.
    Force(Option<Fixed>),
    /// Gives the selected commodities a backup, or takes it away.
    Protect(Option<Disjoint>),
    /// Asks what would happen to the design.
    Fail(Failure),
    /// Opens the tools that add links, commodities and limits in bulk.
    SetUp,
}

/// The actions that would change something, with their labels.
pub fn actions(canvas: &CanvasState, document: &Document) -> Vec<(String, Action)> {
    use Action::*;
    let (draft, selection, design) = (document.draft(), &document.selection, document.design());
    let mut offers = Vec::new();
    let mut offer = |label: &str, action, useful: bool| {
        offers.extend(useful.then(|| (label.to_owned(), action)));
    };
    match selection.only() {
        Some(Item::Node(id)) => {
            offer("Rename", Run(Command::Rename), true);
            offer("Add a link from here", Run(Command::Connect(Connection::Link)), true);
            offer("Add a demand from here", Run(Command::Connect(Connection::Commodity)), true);
            let failure = Failure::Node(draft.nodes[id.index()].name.clone());
            offer("What if this fails?", Fail(failure), design.is_some());
        }
        Some(Item::Arc(id)) if design.is_some_and(|it| it.open_arcs.contains(&id)) => {
            offer("What if this fails?", Fail(Failure::Arc(id)), true);
            for risk in &draft.arcs[id.index()].risks {
                offer(&format!("What if “{risk}” fails?"), Fail(Failure::Risk(risk.clone())), true);
            }
        }
        _ => {}
    }
    for (label, fixed) in [
        ("Always build", Some(Fixed::Open)),
        ("Never build", Some(Fixed::Closed)),
        ("Make optional", None),
    ] {
        let differs = selection.arcs.iter().any(|id| draft.arcs[id.index()].fixed != fixed);
        offer(label, Force(fixed), differs);
    }
    for (label, disjoint) in [
        ("Protect against a link failure", Some(Disjoint::Link)),
        ("Protect against a site failure too", Some(Disjoint::Node)),
        ("Remove the backup", None),
    ] {
        let mut backups =
            selection.commodities.iter().map(|id| &draft.commodities[id.index()].backup);
        offer(
            label,
            Protect(disjoint),
            backups.any(|it| it.as_ref().map(|it| it.disjoint) != disjoint),
        );
    }
    let (nothing, several) = (selection.is_empty(), draft.nodes.len() > 1);
    offer("Add a site here", Run(Command::AddNode(canvas.menu.unwrap_or_default())), nothing);
    offer(
        "Add links, demands or limits…",
        SetUp,
        (nothing && several) || selection.nodes.len() > 1,
    );
    offer("Select all", Run(Command::SelectAll), nothing && several);
    offer("Fit to view", Run(Command::Fit), nothing && several);
    offer("Duplicate", Run(Command::Duplicate), !nothing);
    offer("Delete", Run(Command::Delete), !nothing);
    offers
}
