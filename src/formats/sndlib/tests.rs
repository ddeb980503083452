use crate::formats::testing::{
    assert_refusals, fixture, has_note, imported, shared_files, text_fixture,
};
use crate::model::Draft;

fn opening_costs(text: &str) -> Vec<f64> {
    imported(text).instance.data().arcs.iter().map(|arc| arc.opening_cost).collect()
}

#[test]
fn links_demands_and_hop_limits_are_read() {
    let result = imported(text_fixture("sndlib.txt"));
    let data = result.instance.data();
    assert_eq!((&*data.name, &*data.metrics[0].name), ("triangle", "hops"));
    assert_eq!((data.arcs[0].two_way, data.arcs[0].flow_cost), (true, 1.5));
    let demands: Vec<_> = data.commodities.iter().map(|one| (one.demand, one.limits[0])).collect();
    assert_eq!(demands, [(12.0, None), (3.0, Some(2.0))]);
    assert!(has_note(&result, "capacities") && has_note(&result, "admissible paths"));
}

#[test]
fn modules_give_the_opening_costs_only_where_no_link_has_a_setup_cost() {
    let text = text_fixture("sndlib.txt");
    assert_eq!(opening_costs(&text), [40.0, 50.0, 0.0]);
    let text = text.replace("40.00", "0").replace("50.00", "0");
    assert_eq!(opening_costs(&text), [7.0, 8.0, 0.0]);
    assert!(has_note(&imported(text), "cheapest module"));
}

#[test]
fn a_fault_is_named_with_its_line() {
    assert_refusals(
        &text_fixture("sndlib.txt"),
        &[
            ("L3 ( Oslo", "L3 ( Bodø", "line 17: unknown node \"Bodø\""),
            ("L3", "L2", "line 17: the link \"L2\" is listed twice"),
            ("155.00 8.00", "155.00", "line 16: each module needs a capacity and a cost"),
            ("1 3.00 2", "3.00 2", "line 22: expected a demand as"),
            ("  )\n)", "", "line 25: ADMISSIBLE_PATHS never closes; the file may be cut off"),
        ],
    );
}

#[test]
fn the_xml_gives_what_the_native_file_gives() {
    let unnamed =
        |bytes: &[u8]| Draft { name: String::new(), ..imported(bytes).instance.data().clone() };
    assert_eq!(unnamed(&fixture("sndlib.xml")), unnamed(&fixture("sndlib.txt")));
    let public = shared_files("benchmarks", "polska.xml")
        .into_iter()
        .zip(shared_files("samples", "polska.txt"));
    public.for_each(|((_, xml), (_, native))| assert_eq!(unnamed(&xml), unnamed(&native)));
    assert_refusals(
        &text_fixture("sndlib.xml"),
        &[
            ("<target>Bergen", "<target>Bodø", "line 10: unknown node \"Bodø\""),
            ("<demandValue>12.0</demandValue>", "", "the demand has no demandValue"),
            ("</network>", "", "the file may be cut off"),
        ],
    );
}
