//! All that the results and the report say of one design.

use super::outage::Outages;
use super::weak_points::{Survey, WeakPoints};
use crate::formats::results::{CostSplit, ResultTable, TIGHT, built_arcs, links, routes};
use crate::model::{Draft, Instance, Solution};
use std::rc::Rc;

pub struct Study {
    pub split: CostSplit,
    /// The links that stand out as full, if any link has a capacity.
    pub full_links: Option<usize>,
    pub links: ResultTable,
    pub routes: ResultTable,
    pub outages: Outages,
    /// Absent until the survey has tried every failure.
    pub weak_points: Option<WeakPoints>,
    /// What the backups add to the cost, as a sentence, once that is known.
    pub price_of_protection: Option<String>,
    survey: Survey,
}

impl Study {
    pub fn new(instance: &Rc<Instance>, design: &Rc<Solution>) -> Self {
        let (built, outages) = (built_arcs(instance, design), Outages::new(instance, design));
        let full_links = built.iter().filter(|arc| arc.share >= Some(TIGHT)).count();
        Self {
            split: CostSplit::new(instance, &built),
            full_links: instance.data().has_capacities().then_some(full_links),
            links: links(instance, &built),
            routes: routes(instance, design),
            survey: Survey::new(&outages),
            outages,
            weak_points: None,
            price_of_protection: None,
        }
    }

    /// Looks for weak points until `pause` says so, and returns whether all are known.
    pub fn survey(&mut self, data: &Draft, pause: &dyn Fn() -> bool) -> bool {
        if self.weak_points.is_none() {
            self.weak_points = self.survey.advance(data, &mut self.outages, pause);
        }
        self.weak_points.is_some()
    }
}
