//! Validation and the checker.

use super::testing::{build, sketch};
use super::*;

fn refusal(edit: impl FnOnce(&mut Draft)) -> String {
    let mut draft = sketch(&[(0, 1, 5.0, &[1.0])], &[(0, 1, &[2.0])]);
    edit(&mut draft);
    Instance::new(draft).unwrap_err().error.to_string()
}

fn arcs(indices: &[usize]) -> Vec<ArcId> {
    indices.iter().copied().map(ArcId::new).collect()
}

#[test]
fn bad_values_are_refused_by_name() {
    assert_eq!(
        refusal(|draft| draft.arcs[0].opening_cost = -1.0),
        "arc 1 (0 → 1): the opening cost is negative (-1)"
    );
    assert!(
        refusal(|draft| draft.arcs[0].flow_cost = f64::NAN)
            .contains("the flow cost is not a finite")
    );
    assert!(
        refusal(|draft| draft.arcs[0].weights[0] = -2.0)
            .contains("weight for \"metric 0\" is negative")
    );
    assert!(refusal(|draft| draft.arcs[0].head = NodeId::new(7)).contains("node 8 does not exist"));
    assert!(
        refusal(|draft| draft.commodities[0].demand = -1.0)
            .starts_with("commodity 1 (0 → 1): the demand")
    );
    assert!(
        refusal(|draft| draft.commodities[0].limits[0] = Some(f64::INFINITY))
            .contains("the limit for")
    );
    assert!(
        refusal(|draft| draft.metrics[0].kind = MetricKind::Product).contains("at most 1, not 2")
    );
    assert_eq!(
        refusal(|draft| draft.nodes[1].name = "0".into()),
        "node 2: the name \"0\" is used twice"
    );
}

#[test]
fn the_checker_names_what_is_wrong_with_a_route() {
    let mut draft = sketch(
        &[(0, 1, 1.0, &[1.0]), (1, 2, 1.0, &[2.0]), (0, 2, 1.0, &[1.0]), (1, 0, 1.0, &[0.0])],
        &[(0, 2, &[2.0])],
    );
    draft.arcs[2].fixed = Some(Fixed::Closed);
    let instance = build(draft);
    for (route, cause) in [
        (&[0, 1][..], "metric 0 is 3, above the limit of 2"),
        (&[0], "ends at 1"),
        (&[1], "does not leave 0"),
        (&[2], "is fixed closed"),
        (&[0, 3], "returns to 0"),
        (&[9], "arc 10 does not exist"),
    ] {
        let message = check_routes(&instance, 1.0, &[arcs(route)]).unwrap_err().to_string();
        assert!(
            message.starts_with("commodity 1 (0 → 2): ") && message.contains(cause),
            "{message}"
        );
    }
    assert!(check_routes(&instance, 1.5, &[arcs(&[0, 1])]).is_ok());
    assert!(check_routes(&instance, 1.5, &[]).is_err());
}

#[test]
fn a_link_is_paid_once_and_a_fixed_arc_even_if_unused() {
    let mut draft = sketch(&[(0, 1, 10.0, &[]), (0, 1, 100.0, &[])], &[(0, 1, &[]), (1, 0, &[])]);
    (draft.arcs[0].two_way, draft.arcs[0].flow_cost, draft.arcs[1].fixed) =
        (true, 0.1, Some(Fixed::Open));
    draft.commodities[1].demand = 2.0;
    let solution = check_routes(&build(draft), 1.0, &[arcs(&[0]), arcs(&[0])]).unwrap();
    assert_eq!((solution.objective, solution.open_arcs), (Some(110.3), arcs(&[0, 1])));
}

#[test]
fn the_checker_refuses_a_solution_that_misstates_its_design() {
    let instance = build(sketch(&[(0, 1, 5.0, &[]), (0, 1, 1.0, &[])], &[(0, 1, &[])]));
    let honest = check_routes(&instance, 1.0, &[arcs(&[0])]).unwrap();
    assert_eq!(check(&instance, &honest), Ok(5.0));
    let lies: [fn(&mut Solution); 4] = [
        |solution| solution.objective = Some(4.0),
        |solution| solution.bound = Some(6.0),
        |solution| solution.open_arcs = arcs(&[1]),
        |solution| solution.routes[0].nodes.reverse(),
    ];
    for lie in lies {
        let mut solution = honest.clone();
        lie(&mut solution);
        assert!(check(&instance, &solution).is_err());
    }
}
