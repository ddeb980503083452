//! The price of protection: a design against the cheapest one without backups.

use super::wording::rounded_down;
use crate::editor::numbers::{last_digit, money, percent, round_to_step};
use crate::model::{Instance, Solution, Status, check_routes};

/// The same network with no demand protected.
pub fn unprotected(instance: &Instance) -> Instance {
    let mut draft = instance.data().clone();
    draft.commodities.iter_mut().for_each(|commodity| commodity.backup = None);
    Instance::new(draft).expect("dropping backups breaks no rule")
}

/// `design` holds only what was established here. `solved` is what a solve of the unprotected
/// network came to.
pub fn price(instance: &Instance, design: &Solution, solved: Option<&Solution>) -> Option<String> {
    let is_proven = |it: &Solution| it.status == Status::Optimal;
    // The main routes alone are a design without backups, which a short solve may not have beaten.
    let mains: Vec<_> = design.routes.iter().map(|route| route.arcs.clone()).collect();
    let stripped = check_routes(&unprotected(instance), design.alpha, &mains).ok()?.objective?;
    let plain = solved.and_then(|it| it.objective).map_or(stripped, |cost| cost.min(stripped));

    let (cost, currency) = (design.objective?, &instance.data().currency);
    // A difference has no more true digits than the costs have.
    let difference = |more: f64, less: f64| {
        let digit = last_digit(cost, 12);
        money(round_to_step((more - less).max(0.0), digit), currency)
    };
    let share = (plain > 0.0).then(|| format!(" ({})", percent(100.0 * (cost - plain) / plain)));
    let added = format!(
        "Backups add {}{} to the {}",
        difference(cost, plain),
        share.unwrap_or_default(),
        money(plain, currency)
    );
    let doubt = match (is_proven(design), solved.is_some_and(is_proven)) {
        (true, true) => return Some(format!("{added} of the cheapest design without them.")),
        (true, false) => "That one is not",
        (false, true) => "The design with backups is not",
        (false, false) => "Neither is",
    };
    let least = |it: &Solution| {
        if is_proven(it) { it.objective } else { it.bound.map(rounded_down) }.unwrap_or(0.0)
    };
    Some(format!(
        "{added} of the best design found without them. {doubt} proven optimal, so the true price \
         lies between {} and {}.",
        difference(least(design), plain),
        difference(cost, solved.map_or(0.0, least)),
    ))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formats::results::testing::ring;

    #[test]
    fn a_price_without_both_proofs_is_given_as_a_range() {
        let (instance, mut design) = ring();
        let mut plain = Solution::unknown("auto", 1.0);
        plain.objective = Some(50.0);
        plain.set_bound(45.0);
        design.set_bound(70.0);
        let said = |design: &Solution, plain| price(&instance, design, plain).unwrap();
        assert_eq!(
            said(&design, Some(&plain)),
            "Backups add €32 (64%) to the €50 of the best design found without them. Neither is \
             proven optimal, so the true price lies between €20 and €37."
        );
        design.status = Status::Optimal;
        // The main routes alone cost 50 to build and 8 to carry.
        assert!(said(&design, None).ends_with("between €24 and €82."));
        let proven = Solution { status: Status::Optimal, ..plain.clone() };
        assert_eq!(
            said(&design, Some(&proven)),
            "Backups add €32 (64%) to the €50 of the cheapest design without them."
        );
    }
}
