//! Which arcs can fail together.

use crate::model::{Arc, ArcId};
use std::collections::HashMap;

#[derive(Clone, Default)]
pub(super) struct Risks {
    /// Per arc, its risks; empty where no arc has any.
    of_arcs: Vec<Vec<usize>>,
    /// Per risk, its arcs.
    members: Vec<Vec<ArcId>>,
}

impl Risks {
    pub fn new(arcs: &[Arc]) -> Self {
        let (mut risks, mut numbers) = (Self::default(), HashMap::new());
        for (at, arc) in arcs.iter().enumerate() {
            for name in &arc.risks {
                let risk = *numbers.entry(name.as_str()).or_insert(risks.members.len());
                risks.members.resize(numbers.len(), Vec::new());
                risks.members[risk].push(ArcId::new(at));
                risks.of_arcs.resize(arcs.len(), Vec::new());
                risks.of_arcs[at].push(risk);
            }
        }
        risks
    }

    pub fn is_empty(&self) -> bool {
        self.members.is_empty()
    }

    /// The arcs that have a risk in common with `arc`.
    pub fn sharing_with(&self, arc: ArcId) -> impl Iterator<Item = ArcId> {
        let risks = self.of_arcs.get(arc.index()).into_iter().flatten();
        risks.flat_map(|&risk| &self.members[risk]).copied()
    }
}
