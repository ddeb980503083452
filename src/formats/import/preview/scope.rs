//! The part of an open network that is being set up.

use super::form::Form;
use super::view::Answers;
use crate::formats::notes::counted;
use crate::model::{CommodityId, Draft, NodeId};
use std::collections::BTreeSet;

const SITES: &str = "selected sites";
const DEMANDS: &str = "selected demands";

/// The answers that make a session change its network in place, with this selection.
pub fn in_place(sites: &BTreeSet<NodeId>, demands: &BTreeSet<CommodityId>) -> Answers {
    let sites = sites.iter().map(|id| format!("{} ", id.index())).collect();
    let demands = demands.iter().map(|id| format!("{} ", id.index())).collect();
    vec![(SITES.into(), sites), (DEMANDS.into(), demands)]
}

pub struct Scope {
    /// Per node.
    pub sites: Vec<bool>,
    /// Per commodity: those that are selected, or run between selected sites.
    pub demands: Vec<bool>,
    /// A site that was selected alone, which is the first choice for a hub.
    pub hub: Option<NodeId>,
}

impl Scope {
    pub fn is_wanted(form: &Form) -> bool {
        form.answer(SITES).is_some()
    }

    pub fn whole(draft: &Draft) -> Self {
        let (sites, demands) = (vec![true; draft.nodes.len()], vec![true; draft.commodities.len()]);
        Self { sites, demands, hub: None }
    }

    /// The selection, unless there is none to speak of or the user turns to the whole network.
    pub fn ask(draft: &Draft, form: &mut Form) -> Self {
        let marks = |key, len| {
            let (mut marks, text) = (vec![false; len], form.answer(key).unwrap_or_default());
            let places = text.split_whitespace().filter_map(|at| at.parse::<usize>().ok());
            places.filter(|&at| at < len).for_each(|at| marks[at] = true);
            marks
        };
        let (sites, demands) =
            (marks(SITES, draft.nodes.len()), marks(DEMANDS, draft.commodities.len()));
        let mut scope = Self { sites, demands, hub: None };
        for (within, it) in scope.demands.iter_mut().zip(&draft.commodities) {
            *within |= scope.sites[it.source.index()] && scope.sites[it.sink.index()];
        }
        let (nodes, demands) = (scope.nodes(), scope.demands.iter().filter(|&&it| it).count());
        let part = match nodes[..] {
            [] | [_] if demands == 0 => {
                return Self { hub: nodes.first().copied(), ..Self::whole(draft) };
            }
            [] | [_] => counted(demands, "selected demand", "selected demands"),
            _ if nodes.len() == draft.nodes.len() => return scope,
            _ => format!("{} selected sites", nodes.len()),
        };
        form.section("", "");
        let is_whole =
            form.either("scope", "Set up", [&format!("the {part}"), "the whole network"]);
        if is_whole { Self::whole(draft) } else { scope }
    }

    pub fn nodes(&self) -> Vec<NodeId> {
        (0..self.sites.len()).filter(|&at| self.sites[at]).map(NodeId::new).collect()
    }

    pub fn holds(&self, ends: [NodeId; 2]) -> bool {
        ends.iter().all(|end| self.sites[end.index()])
    }
}
