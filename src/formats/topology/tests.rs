use crate::formats::archive;
use crate::formats::testing::{assert_refusals, fixture, has_note, imported, text_fixture};

#[test]
fn the_three_formats_give_the_same_network() {
    let result = imported(fixture("topology.gml"));
    let data = result.instance.data();
    assert_eq!((&*data.name, &*data.nodes[2].name), ("Coast", "Tromsø"));
    // Oslo to Bergen is 305 km as the crow flies.
    let [delay, distance] = data.arcs[0].weights[..] else { panic!("expected two metrics") };
    assert_eq!((delay, distance.round(), data.arcs[0].opening_cost), (2.5, 305.0, distance));
    assert!(data.arcs.iter().all(|arc| arc.two_way));
    assert!(
        has_note(&result, "each is the arc's \"distance (km)\"") && has_note(&result, "LinkSpeed")
    );
    for name in ["topology.graphml", "topology.json"] {
        assert_eq!(imported(fixture(name)).instance, result.instance, "{name}");
    }
}

#[test]
fn direction_costs_and_demands_are_taken_where_a_file_has_them() {
    let text = text_fixture("topology.json")
        .replace("false", "true")
        .replace("\"delay\"", "\"cost\"")
        .replace("\"Coast\"", "\"Coast\", \"demands\": {\"0\": {\"2\": 40}}");
    let instance = imported(text).instance;
    let (arc, commodity) = (&instance.data().arcs[0], &instance.data().commodities[0]);
    assert_eq!((arc.two_way, arc.opening_cost), (false, 2.5));
    assert_eq!((commodity.sink.index(), commodity.demand), (2, 40.0));
}

#[test]
fn namesakes_and_missing_coordinates_are_reported() {
    let text = text_fixture("topology.gml");
    let result =
        imported(text.replace("\"Troms&#248;\" Longitude 18.96 Latitude 69.65", "\"Oslo\""));
    let data = result.instance.data();
    assert_eq!((&*data.nodes[2].name, data.nodes[2].position), ("Oslo (2)", None));
    assert_eq!(data.arcs[1].weights[1], data.arcs[0].weights[1]);
    assert!(
        has_note(&result, "share a name") && has_note(&result, "no coordinates for \"Oslo (2)\"")
    );
}

#[test]
fn a_yed_edge_runs_towards_its_only_arrowhead() {
    let text =
        text_fixture("faults/yed-labels.graphml").replace("source=\"none\"", "source=\"standard\"");
    let instance = imported(text).instance;
    let arc = &instance.data().arcs[0];
    assert_eq!((arc.tail.index(), arc.head.index(), arc.two_way), (1, 0, false));
}

#[test]
fn a_packed_kml_reads_like_the_plain_one() {
    let parts = vec![("doc.kml".into(), fixture("map.kml"))];
    let packed = archive::pack(parts, zip::CompressionMethod::Deflated).unwrap();
    assert_eq!(imported(packed), imported(fixture("map.kml")));
}

#[test]
fn a_fault_is_named_with_its_line() {
    assert_refusals(
        &text_fixture("topology.gml"),
        &[
            ("target 2", "target 9", "line 8, attribute \"target\": unknown node \"9\""),
            ("id 2", "id 1", "line 6: the node \"1\" is listed twice"),
            ("69.65", "north", "line 6, attribute \"latitude\": \"north\" is not a number of"),
            ("delay 7", "delay -7", "line 8, link 2 (Bergen ↔ Tromsø): the weight for \"delay\""),
            ("]\n]", "]", "line 2: the list that opens here never closes"),
        ],
    );
    assert_refusals(
        &text_fixture("topology.graphml"),
        &[
            ("target=\"c\"", "target=\"z\"", "line 14, attribute \"target\": unknown node \"z\""),
            ("  </graph>\n</graphml>", "", "the file may be cut off"),
            ("Coast", "&laugh;", "line 9: invalid XML"),
            ("<graphml ", "<network ", "line 2: this XML starts with \"network\""),
        ],
    );
}
