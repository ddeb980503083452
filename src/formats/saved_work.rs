//! An instance with the answer on show: what a link and a saved file carry.

use super::checksum::crc32;
use super::limits::check_file_size;
use super::nested_value::{self, Nested};
use super::{json, published, text};
use crate::model::{
    ArcId, CommodityId, Error, Instance, Route, Solution, Status, check, check_alpha, check_routes,
};

#[derive(Clone, Debug, PartialEq)]
pub struct SavedWork {
    pub instance: Instance,
    pub alpha: f64,
    /// Once read, a design that has passed the checker. Its status and bound are the sender's word.
    pub solution: Option<Solution>,
    pub selected: Option<CommodityId>,
}

impl SavedWork {
    /// The solution, if it is a design for this instance at this alpha. No other is stored.
    pub(super) fn design(&self) -> Option<&Solution> {
        let fits = |solution: &&Solution| {
            solution.alpha == self.alpha && check(&self.instance, solution).is_ok()
        };
        self.solution.as_ref().filter(fits)
    }
}

/// What is stored of a solution. The rest is worked out again from the instance.
pub(super) struct Claim {
    /// Each commodity's arcs, with those of its backup after them.
    pub routes: Vec<Vec<ArcId>>,
    pub optimal: bool,
    pub bound: f64,
    pub seconds: f64,
    pub method: String,
}

impl Claim {
    pub fn check(self, instance: &Instance, alpha: f64) -> Result<Solution, Error> {
        // Routes repeat their nodes' names, so a small input could ask for a great deal of memory.
        let data = instance.data();
        let arcs = self.routes.iter().flatten().filter_map(|arc| data.arcs.get(arc.index()));
        let ends = arcs.flat_map(|arc| [arc.tail, arc.head]);
        let ends = ends.chain(data.commodities.iter().map(|commodity| commodity.source));
        check_file_size(ends.map(|end| data.nodes[end.index()].name.len() as u64).sum())?;

        let mut solution = check_routes(instance, alpha, &self.routes)?;
        (solution.seconds, solution.method) = (self.seconds, self.method);
        solution.bound = Some(self.bound);
        check(instance, &solution)?;
        solution.set_bound(self.bound.max(0.0));
        if self.optimal {
            solution.status = Status::Optimal;
        }
        Ok(solution)
    }
}

/// A `serde_json::Value` in its place would add to the page's first load.
#[derive(serde::Serialize)]
struct WrittenClaim<'a> {
    bound: Option<f64>,
    checksum: u32,
    method: &'a str,
    routes: Vec<Vec<ArcId>>,
    seconds: f64,
    status: Status,
}

/// The instance JSON with two more fields, `alpha` and `solution`.
pub fn write_saved(work: &SavedWork) -> String {
    let mut extra = Vec::new();
    if work.alpha != 1.0 {
        extra.push(("alpha", work.alpha.to_string()));
    }
    if let Some(design) = work.design() {
        let claim = WrittenClaim {
            bound: design.bound,
            checksum: checksum(&work.instance, work.alpha),
            method: &design.method,
            routes: design.routes.iter().map(Route::all_arcs).collect(),
            seconds: design.seconds,
            status: design.status,
        };
        extra
            .push(("solution", serde_json::to_string(&claim).expect("it holds only plain values")));
    }
    json::write_with(&work.instance, &extra)
}

/// Reads what `read_instance` reads, and keeps the alpha and design of a saved file. If the file was
/// edited since, the design is dropped: it might still be feasible, but its bound would be wrong.
///
/// It has no way to give a note, so it refuses the files that `import` reads with one.
pub fn read_saved(bytes: &[u8]) -> Result<SavedWork, Error> {
    let text::Decoded { text, guessed_code_page } = text::decode(bytes)?;
    if guessed_code_page || !nested_value::is_json(&text) && published::may_be_cut_off(&text) {
        return Err(Error::new("the text is not Unicode, or its last line has no line end"));
    }
    if !nested_value::is_json(&text) {
        let instance = published::read(&text)?;
        return Ok(SavedWork { instance, alpha: 1.0, solution: None, selected: None });
    }
    let root = nested_value::parse_json(&text)?;
    let (instance, alpha) = (json::read(&root)?, saved_alpha(&root)?);
    let unedited = |solution: &&Nested| {
        let stated = solution.get("checksum").and_then(|field| field.number().ok());
        stated == Some(checksum(&instance, alpha).into())
    };
    let claim = root.get("solution").filter(unedited).and_then(read_claim);
    let solution = claim.and_then(|claim| claim.check(&instance, alpha).ok());
    Ok(SavedWork { instance, alpha, solution, selected: None })
}

fn checksum(instance: &Instance, alpha: f64) -> u32 {
    crc32(format!("{}{alpha}", json::write_json(instance)).as_bytes())
}

pub(super) fn saved_alpha(root: &Nested) -> Result<f64, Error> {
    let Some(field) = root.get("alpha") else { return Ok(1.0) };
    let alpha = field.number()?;
    check_alpha(alpha).map(|()| alpha).map_err(|error| error.at(field.line))
}

fn read_claim(nested: &Nested) -> Option<Claim> {
    let arc = |arc: &Nested| (arc.number().ok()? as usize).checked_sub(1).map(ArcId::new);
    let route = |route: &Nested| route.list().ok()?.iter().map(arc).collect();
    Some(Claim {
        routes: nested.get("routes")?.list().ok()?.iter().map(route).collect::<Option<_>>()?,
        optimal: nested.get("status")?.name().ok()? == "optimal",
        bound: nested.get("bound")?.number().ok()?,
        seconds: nested.get("seconds")?.number().ok()?,
        method: nested.get("method")?.name().ok()?,
    })
}

#[cfg(test)]
mod tests {
    use super::super::testing::{every_feature_saved, protected_saved, text_fixture};
    use super::*;

    const SAVED_V1: &str = include_str!("../../tests/fixtures/saved-v1.json");

    #[test]
    fn the_frozen_sample_reads_and_is_what_we_write() {
        let work = SavedWork { selected: None, ..every_feature_saved() };
        assert_eq!(write_saved(&work), SAVED_V1);
        assert_eq!(read_saved(SAVED_V1.as_bytes()), Ok(work));
    }

    #[test]
    fn the_frozen_sample_with_backups_reads_and_is_what_we_write() {
        let text = text_fixture("saved-v1-protected.json");
        assert_eq!(write_saved(&protected_saved()), text);
        assert_eq!(read_saved(text.as_bytes()), Ok(protected_saved()));
    }

    #[test]
    fn an_edited_file_opens_without_the_design_or_proof_that_no_longer_holds() {
        let solution =
            |from, to| read_saved(SAVED_V1.replace(from, to).as_bytes()).unwrap().solution;
        assert_eq!(solution("\"time\": 0.3", "\"time\": 0.1"), None);
        assert_eq!(solution("1200.5", "1000"), None);
        assert_eq!(solution("1200.5", "2000"), None);
        assert_eq!(solution("\"opening_cost\": 1,", "\"opening_cost\": 2,"), None);
    }
}
