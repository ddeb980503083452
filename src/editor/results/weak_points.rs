//! The single points of failure of a design: what may leave a demand unserved by failing alone.

use super::outage::{Fate, Outages};
use super::wording::{failed_item, failure_name};
use crate::formats::cells::Cell;
use crate::formats::results::{Kind, ResultTable, Row};
use crate::model::{Draft, Failure, sort_by_number, tolerance::tidy};

struct WeakPoint {
    failure: Failure,
    /// Of the demands that may go unserved.
    volume: f64,
    /// The demands that are cut off, without room, undecided and rerouted.
    counts: [u32; 4],
}

/// A survey of every failure, which can be done a part at a time.
pub struct Survey {
    waiting: std::vec::IntoIter<Failure>,
    found: Vec<WeakPoint>,
}

/// Worst first: by the volume at stake, and then by the number of demands.
pub struct WeakPoints {
    /// One per row of the table.
    pub failures: Vec<Failure>,
    pub table: ResultTable,
    /// What the table means, or that it is empty.
    pub note: &'static str,
}

impl Survey {
    pub fn new(outages: &Outages) -> Self {
        Self { waiting: outages.failures().into_iter(), found: Vec::new() }
    }

    /// Goes on until all failures are tried, which gives the result, or until `pause` says so.
    pub fn advance(
        &mut self,
        data: &Draft,
        outages: &mut Outages,
        pause: &dyn Fn() -> bool,
    ) -> Option<WeakPoints> {
        for failure in &mut self.waiting {
            let (mut volume, mut counts) = (0.0, [0; 4]);
            for (id, fate) in outages.fates(&failure) {
                volume += if fate.is_loss() { data.commodities[id.index()].demand } else { 0.0 };
                match fate {
                    Fate::CutOff => counts[0] += 1,
                    Fate::NoRoom => counts[1] += 1,
                    Fate::Undecided => counts[2] += 1,
                    Fate::Rerouted(_) => counts[3] += 1,
                    Fate::Backup | Fate::EndFails => {}
                }
            }
            if counts[..3] != [0; 3] {
                self.found.push(WeakPoint { failure, volume: tidy(volume), counts });
            }
            if pause() {
                return None;
            }
        }
        Some(WeakPoints::new(data, std::mem::take(&mut self.found)))
    }
}

impl WeakPoints {
    fn new(data: &Draft, mut found: Vec<WeakPoint>) -> Self {
        sort_by_number(&mut found, |it| -f64::from(it.counts[..3].iter().sum::<u32>()));
        sort_by_number(&mut found, |it| -it.volume);
        let row = |it: &WeakPoint| {
            let (noun, name) = failure_name(data, &it.failure);
            let mut cells = vec![Cell::Text(name), noun.into(), it.volume.into()];
            cells
                .extend(it.counts.map(|count| Cell::from((count > 0).then_some(f64::from(count)))));
            Row { item: failed_item(data, &it.failure), cells, is_tight: false }
        };
        let columns = [
            ("If this fails", Kind::Text),
            ("Kind", Kind::Text),
            ("Volume at stake", Kind::Amount),
            ("Demands cut off", Kind::Amount),
            ("No room found", Kind::Amount),
            ("No route found in time", Kind::Amount),
            ("Could be rerouted", Kind::Amount),
        ];
        let table = ResultTable::new(&columns, found.iter().map(row).collect());
        let note = if found.is_empty() {
            "None. Whichever one link, site or risk fails, each demand keeps its route, has a \
             backup or could be rerouted, unless it starts or ends at the failed site."
        } else if found.iter().all(|it| it.counts[1..3] == [0; 2]) {
            "If one of these fails, some demands have no route within their limits over the built \
             links."
        } else {
            "If one of these fails, some demands may go unserved. Where no room or route was \
             found, that is no proof that there is none."
        };
        Self { failures: found.into_iter().map(|it| it.failure).collect(), table, note }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formats::results::testing::ring;
    use crate::model::{ArcId, check_routes, testing::build};
    use std::rc::Rc;

    #[test]
    fn the_worst_comes_first_and_a_site_does_not_count_its_own_demands() {
        let (instance, design) = ring();
        let mut draft = instance.data().clone();
        // Too tight for the way round by B.
        draft.commodities[1].limits[0] = Some(6.0);
        draft.commodities.push(draft.commodities[1].clone());
        draft.commodities[2].source = draft.arcs[3].tail;
        let mut routes: Vec<_> = design.routes.iter().map(|route| route.all_arcs()).collect();
        routes.push(vec![ArcId::new(3)]);
        let instance = Rc::new(build(draft));
        let design = Rc::new(check_routes(&instance, 1.0, &routes).unwrap());
        let mut outages = Outages::new(&instance, &design);
        let mut survey = Survey::new(&outages);
        let found = (0..99).find_map(|_| survey.advance(instance.data(), &mut outages, &|| true));
        let line = |row: &Row| row.cells.iter().map(Cell::text).collect::<Vec<_>>().join("|");
        let lines: Vec<_> = found.unwrap().table.rows.iter().map(line).collect();
        assert_eq!(lines, ["C ↔ D|link|6|2", "Bridge|risk|6|2", "A ↔ C|link|3|1", "C|site|3|1"]);
    }
}
