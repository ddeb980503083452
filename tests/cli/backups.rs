//! Backups and risks, in flags, tables and topologies.

use crate::reading::{assert_reads, pair};
use crate::{Folder, ndsr};
use serde_json::{Value, json};

const PROTECTED: &str = include_str!("../fixtures/instance-v1-protected.json");
const BACKUP: &str = "/commodities/0/backup";
const LIMITS: &str = "/commodities/0/backup_limits";
const RISKS: &str = "/arcs/0/risks";

fn with_arc(heading: &str, cell: &str) -> String {
    pair([&format!("cost,{heading}"), &format!("1,{cell}")], ["demand", "1"])
}

fn with_commodity(headings: &str, cells: &str) -> String {
    pair(["cost,time (h),uptime", "1,1,0.99"], [headings, cells])
}

#[test]
fn the_flags_protect_every_commodity_and_fill_only_the_missing_limits() {
    let table = with_commodity("max time (h),min uptime", "0.1,0.9");
    assert_reads(
        "--backup node --backup-stretch 3",
        &[
            (&table, BACKUP, json!("node")),
            (&table, LIMITS, json!({"time (h)": 0.3, "uptime": 0.729})),
            (PROTECTED, "/commodities/0/backup_limits/time", json!(0.45)),
            (PROTECTED, "/commodities/1/backup", json!("node")),
            (PROTECTED, "/commodities/2/backup_limits", Value::Null),
        ],
    );
    assert_reads(
        "--demands all-pairs --limit hops=2 --backup link --backup-stretch 1.5",
        &[(&table, LIMITS, json!({"hops": 3}))],
    );
    assert_reads(
        "--limit hops=2 --backup-stretch 2",
        &[
            (PROTECTED, "/commodities/1/backup_limits", json!({"hops": 4})),
            (PROTECTED, "/commodities/2/backup", Value::Null),
        ],
    );
    assert!(ndsr("convert - --backup-stretch 2", &table).err.contains("there is no backup"));
    ndsr("convert - --backup ring", &table).assert_refused("link or node");
    for stretch in ["0", "-1", "NaN", "inf"] {
        ndsr(&format!("convert - --backup-stretch {stretch}"), &table).assert_refused("above 0");
    }
}

#[test]
fn a_table_asks_for_backups_and_limits_them() {
    let limited = with_commodity("max time (h),Protection,Max backup time (min)", "2,link,180");
    assert_reads(
        "",
        &[
            (&with_commodity("Backup", "Site"), BACKUP, json!("node")),
            (&with_commodity("backup", "link-disjoint"), BACKUP, json!("link")),
            (&limited, LIMITS, json!({"time (h)": 3})),
            (&limited, "/commodities/0/limits", json!({"time (h)": 2})),
            (&with_commodity("backup,max hops (backup)", "link,4"), LIMITS, json!({"hops": 4})),
        ],
    );
    let idle = with_commodity("backup max time", "5");
    assert!(ndsr("convert -", &idle).err.contains("not used for 1 commodity with no backup"));
    assert_reads("--backup link", &[(&idle, LIMITS, json!({"time (h)": 5}))]);
    let chosen = with_commodity("spare", "5");
    let flags = "--backup link --column spare=backup-limit:hops";
    assert_reads(flags, &[(&chosen, LIMITS, json!({"hops": 5}))]);
    let slip = with_commodity("backup", "link\nB,A,lnik");
    ndsr("convert -", &slip).assert_refused("line 8, column \"backup\": expected link, node");
    let unsure = with_commodity("demand,backup,backup time", "1,link,5");
    ndsr("convert -", &unsure).assert_refused("backup time=backup-limit:time (h)");
}

#[test]
fn other_columns_called_backup_or_risk_mean_what_they_did() {
    let metrics = pair(
        ["cost,risk,backup,backup time", "1,2,3,4"],
        ["max risk,backup,max backup time", "5,6,7"],
    );
    let limits = json!({"risk": 5, "backup": 6, "backup time": 7});
    for flags in ["", "--backup link"] {
        assert_reads(flags, &[(&metrics, "/commodities/0/limits", limits.clone())]);
    }
    let wish = with_commodity("backup", "yes");
    assert_reads(
        "",
        &[
            (&wish, BACKUP, Value::Null),
            (&with_commodity("backup", "Ann"), BACKUP, Value::Null),
            (&with_arc("risk", "2"), "/arcs/0/weights", json!({"risk": 2})),
            (&with_arc("duct", "north"), RISKS, Value::Null),
        ],
    );
    let advice = ndsr("convert -", &wish).advice("does not say link or node").join(" ");
    assert_reads(&advice, &[(&wish, BACKUP, json!("link"))]);
}

#[test]
fn a_column_that_may_name_risks_is_asked_about_where_there_are_backups() {
    for (heading, cell) in [("risk", "2"), ("risks", "2"), ("risk", "high"), ("duct", "north")] {
        let table = with_arc(heading, cell);
        ndsr("convert - --backup link", &table).assert_refused("could name risks");
        assert_reads(&format!("--column {heading}=risks"), &[(&table, RISKS, json!([cell]))]);
    }
    assert_reads("--backup link", &[(&with_arc("risk", "0.2"), RISKS, Value::Null)]);
}

#[test]
fn risks_are_read_as_people_and_programs_list_them() {
    let gml = |edge: &str| {
        format!("graph [ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 {edge} ] ]")
    };
    let node_link = r#"{"nodes": [{"id": 1}, {"id": 2}],
        "links": [{"source": 1, "target": 2, "risks": ["a", "b"]}]}"#;
    assert_reads(
        "",
        &[
            (
                &with_arc("Risks", "\"Duct 1; bridge, tunnel\""),
                RISKS,
                json!(["Duct 1", "bridge", "tunnel"]),
            ),
            (&with_arc("SRLG", "10 20 10"), RISKS, json!(["10", "20"])),
            (&with_arc("risks", "none"), RISKS, Value::Null),
            (&with_arc("risks", "Duct A\nB,A,1,duct  a"), "/arcs/1/risks", json!(["Duct A"])),
            (node_link, RISKS, json!(["a", "b"])),
            (&gml("srlg 1 srlg 2"), RISKS, json!(["1", "2"])),
            (&gml(r#"risks "_networkx_list_start" risks "a""#), RISKS, json!(["a"])),
            (&gml(r#"risks "['a', 'b']""#), RISKS, json!(["a", "b"])),
            (&gml(r#"risks "[]""#), RISKS, Value::Null),
        ],
    );
}

#[test]
fn what_cannot_hold_backups_refuses_them() {
    ndsr("convert - --format published --backup link", crate::TRIANGLE)
        .assert_refused("cannot hold backups");
    ndsr("export - --model all-path --format lp", PROTECTED)
        .assert_refused("use the arc-flow model");
}

#[test]
fn a_design_shows_its_backups_and_passes_the_checker_only_with_them() {
    let out = ndsr("solve -", PROTECTED).out;
    for line in ["    backup: Köln → =1+1 (arc 4)\n", ": load 3.5 of 3.5\n", "currency    €\n"]
    {
        assert!(out.contains(line), "{out}");
    }
    let mut design = ndsr("solve - --json", PROTECTED).json();
    let folder = Folder::with(&[("network", PROTECTED), ("design", &design.to_string())]);
    assert_eq!(folder.ndsr("check network design").code, 0);
    design["routes"][0]["backup"] = Value::Null;
    folder.write("design", &design.to_string());
    assert!(folder.ndsr("check network design").err.contains("the backup is missing"));
    let bridge = ndsr("solve - --backup link", &with_arc("time", "1"));
    assert!(bridge.code == 1 && bridge.err.contains("arc 1 (A → B)"), "{}", bridge.err);
}
