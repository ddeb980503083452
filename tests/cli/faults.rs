//! Files that were once misread or refused, and what is right for each.

use crate::{Ran, command, finish};
use serde_json::{Value, json};

const ALL_PAIRS: &str = "--demands all-pairs";

fn run(line: &str, more: &[String]) -> Ran {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/faults");
    finish(command(line).args(more).current_dir(folder), "")
}

fn instance(line: &str) -> Value {
    run(&format!("convert {line}"), &[]).json()
}

#[test]
fn each_file_has_its_right_cost_and_says_what_was_understood() {
    for (file, flags, cost, note) in [
        ("nx-numbered.gml", "--with nx-numbered-demands.csv", 1.0, "by their labels"),
        ("merged-limit.xlsx", "", 60.0, "\"Max time\" is a maximum on \"Time\""),
        ("percent-sum.csv", "", 50.0, "is a maximum on \"Loss (%)\""),
        ("failure-probability.csv", "", 20.0, "\"1 − Failure probability\""),
        ("zero-rows.csv", "", 20.0, "2 commodities with a demand of 0"),
        ("traffic-study.csv", "", 20.0, "\"Traffic\" is the demand"),
        ("float-ids.csv", "", 2.0, "are one node"),
        ("distance-for-information.csv", "", 50.0, "is a limit only by its name"),
        ("node-link-demands.json", "", 3.0, "1 commodity"),
        ("graphology-directed.json", ALL_PAIRS, 7.0, "1 one-way arc"),
        ("snd-directed.txt", "", 10.0, "opposite pairs"),
        ("cost-per-km.csv", "", 240.0, "multiplied by each arc's \"km\""),
        ("gephi-type.csv", ALL_PAIRS, 2.0, "3 two-way links, as \"Type\" says"),
        ("status-existing.csv", "", 50.0, "\"Status\" could force"),
        ("units-in-cells.csv", ALL_PAIRS, 3700.0, "\"Latency\", in ms,"),
        ("planar-lat-lon.gml", ALL_PAIRS, 274.7, "plain positions"),
        ("nan-coordinates.gml", ALL_PAIRS, 1.0, "1 two-way link"),
        ("python-infinity.json", ALL_PAIRS, 1.0, "Not used, of the arcs: \"capacity\""),
        ("distance-matrix.csv", ALL_PAIRS, 873.0, "3 two-way links"),
        ("availability-99.csv", ALL_PAIRS, 10.0, "holds percentages"),
        ("site-code.csv", ALL_PAIRS, 5.0, "worked out from longitude"),
        ("a-end-site.csv", ALL_PAIRS, 10.0, "\"Cost\" is the cost of opening"),
        ("footnote.xlsx", "", 50.0, "from sheet \"Links\", row 6"),
        ("durations.xlsx", "", 50.0, "\"Time\", in h,"),
        ("side-by-side.xlsx", "", 50.0, "1 commodity"),
        ("node-link-by-index.json", ALL_PAIRS, 5.0, "by position"),
        ("node-link-from-to.json", ALL_PAIRS, 2.0, "1 two-way link"),
        ("undeclared-key.graphml", ALL_PAIRS, 4.0, "1 one-way arc"),
        ("../steiner.stp", "", 6.0, "Steiner tree"),
        ("snd-node-options.txt", "", 5.0, "set-up cost"),
        ("sst-case.xlsx", "", 5.0, "1 commodity"),
        ("oneline.gml", ALL_PAIRS, 1.0, "each arc costs 1"),
        ("units-unknown-metric.csv", "", 5.0, "on \"RTT (ms)\""),
        ("cost-fixed-variable.csv", "", 150.0, "\"Cost (fixed)\" is the cost of opening"),
        ("delay-latency.csv", "", 50.0, "on \"Latency (ms)\""),
        ("pandas-index.csv", ALL_PAIRS, 7.0, "Not used, of the arcs: \"column 1\""),
        ("links-taken-as-commodities.csv", ALL_PAIRS, 20.0, "\"Max load (t)\""),
        ("qgis.geojson", ALL_PAIRS, 3.0, "1 two-way link"),
    ] {
        let ran = run(&format!("solve {file} {flags} --json"), &[]);
        assert_eq!(ran.json()["objective"], cost, "{file}");
        assert!(ran.err.contains(note), "{file}: {}", ran.err);
    }
}

#[test]
fn following_a_messages_first_advice_gives_the_right_cost() {
    for (file, flags, about, cost) in [
        ("bare-limit-sla.csv", "", "error", 20.0),
        ("bare-limit-deadline.csv", "", "error", 20.0),
        ("direction-0-1.csv", "", "error", 9.0),
        ("fibre-length.csv", "", "error", 50.0),
        ("yed-no-arrows.graphml", "--with yed-demands.csv --two-way", "error", 20.0),
        ("sites-only.csv", ALL_PAIRS, "error", 1067.1),
        ("nx-numbered.gml", "--with nx-numbered-demands.csv", "would fit too", 10.0),
        ("zero-rows.csv", "", "demand of 0", 10.0),
        ("distance-for-information.csv", "", "only by its name", 20.0),
        ("snd-directed.txt", "", "opposite pairs", 20.0),
        ("status-existing.csv", "", "could force", 80.0),
    ] {
        let line = format!("solve {file} {flags} --json");
        let advice = run(&line, &[]).advice(about);
        assert_eq!(run(&line, &advice).json()["objective"], cost, "{file} {advice:?}");
    }
}

#[test]
fn each_file_gives_its_right_values() {
    for (file, pointer, value) in [
        ("yed-labels.graphml", "/nodes/1/name", json!("Bergen")),
        ("port-data.graphml", "/nodes/0/name", json!("Oslo")),
        ("entities.gml", "/nodes/0/name", json!("Köln")),
        ("entities.gml", "/nodes/1/name", json!("AT&T München")),
        ("merged-twoway.xlsx", "/arcs/1/two_way", json!(true)),
        ("time-elapsed-m.xlsx", "/arcs/0/weights", json!({ "time (min)": 90 })),
        ("availability-99.csv", "/arcs/0/weights/Availability", json!(0.9995)),
        ("units-in-cells.csv", "/arcs/0/weights/Latency (ms)", json!(12)),
        ("site-code.csv", "/arcs/0/from", json!("Berlin")),
        ("degrees-links.csv --with degrees.csv", "/nodes/0/longitude", json!(13.4)),
        ("earth.kml --links all", "/nodes/0/latitude", json!(52.5)),
        ("qgis.geojson", "/arcs/0/to", json!("B")),
    ] {
        assert_eq!(instance(file).pointer(pointer), Some(&value), "{file}");
    }
    assert!(instance("nested-edgedefault.graphml")["arcs"][0]["two_way"].is_null());
    let streets = instance("osmnx.graphml");
    let by = |key: &str| -> Vec<f64> {
        streets["nodes"].as_array().unwrap().iter().map(|it| it[key].as_f64().unwrap()).collect()
    };
    assert!(by("latitude")[1] > by("latitude")[0] && by("y")[1] < by("y")[0]);
}

#[test]
fn what_cannot_be_read_is_refused_with_its_cause() {
    for (file, cause) in [
        ("error-limit.xlsx", "row 2, column \"Max time\": \"#N/A\" is not a number"),
        ("date-cjk.xlsx", "row 2, column \"time\": \"a date (45659)\" is not a number"),
        ("roads.tntp", "the format is not recognised"),
    ] {
        run(&format!("solve {file}"), &[]).assert_refused(cause);
    }
}

#[test]
fn a_long_name_reads_back_from_a_table() {
    let table = run("convert long-name.json --format csv", &[]).out;
    assert_eq!(crate::ndsr("convert -", &table).json(), instance("long-name.json"));
}
