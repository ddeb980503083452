//! Failures, fates and proofs in the page's words.

use super::outage::Fate;
use crate::editor::answers::Answer;
use crate::editor::items::caption;
use crate::editor::numbers::{last_digit, money};
use crate::editor::progress::assurance;
use crate::model::{Draft, Failure, Item, NodeId, Status, tolerance::tidy};

/// The link or site, where the failure is one.
pub fn failed_item(data: &Draft, failure: &Failure) -> Option<Item> {
    match failure {
        Failure::Arc(id) => Some(Item::Arc(*id)),
        Failure::Node(name) => {
            let at = data.nodes.iter().position(|node| node.name == *name)?;
            Some(Item::Node(NodeId::new(at)))
        }
        Failure::Risk(_) => None,
    }
}

/// What kind of thing fails, and which: "link" and "A ↔ B".
pub fn failure_name(data: &Draft, failure: &Failure) -> (&'static str, String) {
    match failure {
        Failure::Arc(id) => {
            let ends = caption(data, Item::Arc(*id));
            let name = &data.arcs[id.index()].name;
            ("link", if name.is_empty() { ends } else { format!("{ends} ({name})") })
        }
        Failure::Node(name) => ("site", name.clone()),
        Failure::Risk(name) => ("risk", name.clone()),
    }
}

/// The kinds of fate, the worst first.
pub const FATES: [&str; 6] = [
    "Cut off",
    "No room found",
    "No route found in time",
    "Could be rerouted",
    "Switch to their backup",
    "Start or end here",
];

pub fn fate_name(fate: &Fate) -> &'static str {
    FATES[match fate {
        Fate::CutOff => 0,
        Fate::NoRoom => 1,
        Fate::Undecided => 2,
        Fate::Rerouted(_) => 3,
        Fate::Backup => 4,
        Fate::EndFails => 5,
    }]
}

/// "A", "A and B", "A, B and C".
pub fn listed(parts: &[String]) -> String {
    match parts {
        [others @ .., last] if !others.is_empty() => format!("{} and {last}", others.join(", ")),
        _ => parts.concat(),
    }
}

/// A lower bound with few digits that is still one.
pub fn rounded_down(bound: f64) -> f64 {
    let step = last_digit(bound, 4).clamp(f64::MIN_POSITIVE, 1.0);
    tidy(tidy(bound / step).floor() * step)
}

/// What is proven of a design: a verdict, and what that means.
pub fn proof(answer: &Answer, currency: &str) -> (&'static str, String) {
    let design = &answer.solution;
    let checked = "Its routes and cost were checked here, but not that no design is cheaper.";
    let bound = answer.own_bound();
    let meaning = match (design.status, design.objective.and_then(|cost| assurance(cost, bound))) {
        (Status::Optimal, _) if answer.claimed => {
            return ("Optimal according to the sender", checked.into());
        }
        (Status::Optimal, _) => {
            return ("Proven optimal", "No design that meets the assumptions costs less.".into());
        }
        _ if answer.claimed => checked.into(),
        (_, Some(assurance)) => {
            let least = money(rounded_down(bound), currency);
            format!("It is {assurance}: no design costs less than {least}.")
        }
        (_, None) => "It meets every limit, but another may be cheaper.".into(),
    };
    ("Not proven optimal", meaning)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formats::results::testing::ring;

    #[test]
    fn the_proof_claims_only_what_was_established_here() {
        let said = |status, bound, claimed| {
            let mut design = ring().1;
            design.set_bound(bound);
            design.status = status;
            let (verdict, meaning) = proof(&Answer { solution: design.into(), claimed }, "€");
            format!("{verdict}. {meaning}")
        };
        assert!(said(Status::Optimal, 82.0, false).starts_with("Proven optimal."));
        assert!(said(Status::Optimal, 82.0, true).starts_with("Optimal according to the sender."));
        assert_eq!(
            said(Status::Feasible, 60.0099, false),
            "Not proven optimal. It is at most 37% above the cheapest possible: no design \
             costs less than €60."
        );
        assert!(!said(Status::Feasible, 60.0, true).contains('%'));
        assert!(said(Status::Feasible, 0.0, false).ends_with("another may be cheaper."));
    }
}
