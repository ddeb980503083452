//! Capacities and the currency, in tables and topologies.

use crate::reading::{assert_reads, pair};
use crate::{Folder, ndsr};
use serde_json::{Value, json};

const CAPACITY: &str = "/arcs/0/capacity";
/// The cheap arc holds one of the two commodities, and the dear one both.
const TWO_SIZES: &str =
    "from,to,cost,capacity\nA,B,1,3\nA,B,5,4.5\n\nfrom,to,demand\nA,B,2\nA,B,2.5\n";

fn sized([capacity, demand]: [&str; 2], [most, amount]: [&str; 2]) -> String {
    pair([&format!("cost,{capacity}"), &format!("1,{most}")], [demand, amount])
}

#[test]
fn a_column_that_is_not_enforced_only_warns_of_overloads() {
    let ran = ndsr("solve - --json", TWO_SIZES);
    assert_eq!((ran.code, &ran.json()["objective"]), (0, &json!(1.0)));
    let overload = "--capacities:\n  arc 1 (A → B) carries 4.5, above its capacity of 3\n";
    assert!(ran.err.ends_with(overload), "{}", ran.err);
    let folder = Folder::with(&[("network", TWO_SIZES), ("design", &ran.out)]);
    assert!(folder.ndsr("check network design").err.ends_with(overload));
    assert_eq!(folder.ndsr("check network design --capacities").code, 1);
    for cell in ["4.5", "", "to be agreed", "-1"] {
        let ran = ndsr("solve -", &TWO_SIZES.replace("1,3", &format!("1,{cell}")));
        assert!(ran.code == 0 && !ran.err.contains("warning"), "{}", ran.err);
    }
}

#[test]
fn enforced_capacities_change_the_design_or_show_what_is_too_small() {
    let ran = ndsr("solve - --capacities", TWO_SIZES);
    assert!(ran.out.contains("arc 2 (A → B): load 4.5 of 4.5") && !ran.err.contains("warning"));
    let ran = ndsr("solve - --capacities --json", &TWO_SIZES.replace("5,4.5", "5,1"));
    let solution = ran.json();
    assert_eq!((ran.code, &solution["status"]), (1, &json!("infeasible")));
    assert!(ran.err.contains(solution["shortfall"]["message"].as_str().unwrap()));
}

#[test]
fn capacities_are_brought_to_the_unit_of_the_demands() {
    let plain = ["capacity", "demand"];
    assert_reads(
        "--capacities",
        &[
            (&sized(plain, ["2.5", "1"]), CAPACITY, json!(2.5)),
            (&sized(plain, ["0", "1"]), CAPACITY, json!(0)),
            (&sized(plain, ["unlimited\nB,A,1,5", "1"]), CAPACITY, Value::Null),
            (&sized(plain, ["10G", "100 Mbit/s"]), CAPACITY, json!(10_000)),
            (&sized(["Max capacity (t)", "demand (kg)"], ["2", "1"]), CAPACITY, json!(2000)),
            (&sized(["capacity (t)", "demand (per day)"], ["2", "1"]), CAPACITY, json!(2)),
            (&sized(["Bandwidth_Gbps", "demand"], ["40", "1"]), CAPACITY, json!(40)),
            (&sized(["used capacity,capacity", "demand"], ["1,2", "1"]), CAPACITY, json!(2)),
            (include_str!("../fixtures/faults/python-infinity.json"), CAPACITY, Value::Null),
            (
                "graph [ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 capacity 8 ] ]",
                CAPACITY,
                json!(8),
            ),
            ("Cost,A,B\nA,,1\nB,1,\n\nCapacity,A,B\nA,,7\nB,7,\n", CAPACITY, json!(7)),
        ],
    );
}

#[test]
fn an_enforced_column_that_is_unsure_or_wrong_is_refused() {
    for (headings, cells, cause) in [
        (["capacity (trucks)", "demand (t)"], ["2", "9"], "is in trucks and the demands in t"),
        (["capacity (t/day)", "demand (t/year)"], ["2", "9"], "convert one"),
        (["capacity (%)", "demand"], ["80", "9"], "is in percent and the demands are not"),
        (["capacity", "demand"], ["80%", "9"], "is in percent and the demands are not"),
        (["capacity", "demand"], ["10G", "100M"], "bare multiples"),
        (["capacity,bandwidth", "demand"], ["1,2", "1"], "may or may not be the capacity"),
        (["capacity (per direction)", "demand"], ["1", "1"], "is for one direction"),
        (["spare capacity", "demand"], ["1", "1"], "may or may not be the capacity"),
        (["capacity", "demand"], ["1\nB,A,1,lots", "1"], "line 4, column \"capacity\""),
        (["capacity", "demand"], ["-1", "1"], "the capacity is negative"),
    ] {
        ndsr("convert - --capacities", &sized(headings, cells)).assert_refused(cause);
    }
}

#[test]
fn a_chosen_or_exported_column_needs_no_flag_and_a_metric_stays_one() {
    let exported = ndsr("convert - --capacities --format csv", TWO_SIZES).out;
    let metric = ndsr("convert - --column capacity=metric --format csv", TWO_SIZES).out;
    assert_reads("", &[(&exported, CAPACITY, json!(3)), (TWO_SIZES, CAPACITY, Value::Null)]);
    assert_reads(
        "--column size=capacity",
        &[(&sized(["size", "demand"], ["6", "1"]), CAPACITY, json!(6))],
    );
    assert_reads(
        "--capacities",
        &[(&metric, CAPACITY, Value::Null), (&metric, "/arcs/0/weights/capacity", json!(3))],
    );
    let sndlib = ndsr("convert - --capacities", include_str!("../fixtures/sndlib.txt"));
    assert!(!sndlib.out.contains("capacity") && sndlib.err.contains("No capacity was found"));
}

#[test]
fn a_currency_in_a_heading_changes_no_file_that_is_written() {
    let costs = |headings| pair([headings, "1"], ["demand", "1"]);
    for command in ["convert -", "convert - --format csv"] {
        let [named, plain] = ["cost (EUR)", "cost"].map(|it| ndsr(command, &costs(it)));
        assert_eq!((named.code, named.out), (0, plain.out));
    }
}

#[test]
fn a_workbook_of_results_reads_back() {
    let folder = Folder::with(&[("network", TWO_SIZES)]);
    let file = std::fs::File::create(folder.0.path().join("results")).unwrap();
    let mut solve = super::command("solve network --xlsx");
    assert_eq!(super::finish(solve.current_dir(&folder.0).stdout(file), "").code, 0);
    let workbook = std::fs::File::open(folder.0.path().join("results")).unwrap();
    let sheets = calamine::Reader::sheet_names(
        &<calamine::Xlsx<_> as calamine::Reader<_>>::new(workbook).unwrap(),
    );
    assert!(sheets.contains(&"Result links".into()), "{sheets:?}");
    assert_eq!(folder.ndsr("convert results").out, folder.ndsr("convert network").out);
}
