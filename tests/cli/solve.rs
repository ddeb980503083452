use super::{Folder, TRIANGLE, command, ndsr};
use serde_json::json;
use std::io::Write;

const FIGURE_1: &str = "*Parameters
num_weights 1
num_nodes 3
num_arcs 3
num_commodities 1
*Commodities:
1 1 3 1 2 0
*Arcs:
1 1 2 0 0 2
2 2 3 0 0 1
3 1 3 1 0 1
";

#[test]
fn every_method_prints_the_documented_fields() {
    for method in [
        "auto",
        "branch-and-price",
        "branch-cut-and-price",
        "all-path",
        "arc-flow",
        "arc-flow-cuts",
    ] {
        let ran = ndsr(&format!("solve - --json --method {method}"), TRIANGLE);
        let result = ran.json();
        assert_eq!((ran.code, ran.err.as_str()), (0, ""));
        assert_eq!(result["status"], "optimal");
        assert_eq!([&result["objective"], &result["bound"]], [37.0; 2]);
        assert!(result["root_bound"].is_number() && result["seconds"].is_number(), "{method}");
        assert_eq!(result["routes"][1], json!({ "nodes": ["1", "2", "3"], "arcs": [1, 2] }));
    }
}

#[test]
fn the_plain_report_gives_arcs_routes_and_cost() {
    let out = ndsr("solve -", TRIANGLE).out;
    for part in ["Open arcs (2 of 3)", "1 → 2 → 3 (arcs 1, 2)", "status      optimal", " 37\n"]
    {
        assert!(out.contains(part), "{out}");
    }
}

#[test]
fn routes_and_opened_arcs_print_as_csv() {
    assert!(ndsr("solve - --csv routes", TRIANGLE).out.contains(",1 > 2 > 3,1 > 2,"));
    assert_eq!(ndsr("solve - --csv arcs", TRIANGLE).out.lines().count(), 3);
}

#[test]
fn a_finished_root_exits_with_0_and_is_not_rounded_up() {
    for (method, bound) in [("arc-flow", 0.5), ("branch-and-price", 1.0)] {
        let ran = ndsr(&format!("solve - --json --root-only --method {method}"), FIGURE_1);
        assert_eq!(ran.code, 0);
        assert!((ran.json()["root_bound"].as_f64().unwrap() - bound).abs() < 1e-6);
    }
}

#[test]
fn an_infeasible_instance_exits_with_1_and_names_each_commodity() {
    let ran = ndsr("solve - --json --alpha 0.5", TRIANGLE);
    assert_eq!((ran.code, &ran.json()["status"]), (1, &json!("infeasible")));
    assert!(ran.err.contains("commodity 1") && ran.err.contains("commodity 2"), "{}", ran.err);
}

#[test]
fn limits_on_gap_and_time_end_without_proof() {
    let large = ndsr("generate --scenario 18", "").out;
    let ran = ndsr("solve - --json --gap 50", &large);
    assert_eq!((ran.code, &ran.json()["status"]), (0, &json!("feasible")));
    assert!(ran.json()["gap"].as_f64().unwrap() <= 50.0);
    let ran = ndsr("solve - --json --time-limit 0", &large);
    let ending = (ran.code, ran.json()["status"].clone());
    assert!([(0, json!("feasible")), (1, json!("unknown"))].contains(&ending), "{ending:?}");
}

#[test]
fn bad_flags_and_files_exit_with_2_and_say_why() {
    for (line, cause) in [
        ("solve - --method simplex", "unknown method \"simplex\"; choose from auto"),
        ("solve - --cuts all", "choose from odd-cycles"),
        ("solve - --alpha -1", "alpha must be a number above 0"),
        ("solve - --time-limit -1", "0 or more seconds"),
        ("solve - --gap NaN", "from 0 to 100"),
        ("solve - --threads 0", "from 1 to 256"),
        ("paths - --count --alpha 0", "alpha must be"),
        ("export - --model arc-flow --format lp --alpha inf", "alpha must be"),
        ("solve no-such-file", "cannot read no-such-file"),
        ("solve .", "cannot read ."),
        ("solve", "<FILE>"),
        ("", "Examples:"),
    ] {
        ndsr(line, TRIANGLE).assert_refused(cause);
    }
    ndsr("solve -", &TRIANGLE.replace("2 2 3 20", "2 2 3 -20")).assert_refused("line 13");
}

#[test]
fn check_accepts_a_solution_and_rejects_an_altered_one() {
    let solution = ndsr("solve - --json --alpha 2", FIGURE_1).out;
    let cheaper = ndsr("solve - --json", TRIANGLE).out.replace("37.0", "36.0");
    let folder = Folder::with(&[
        ("figure", FIGURE_1),
        ("triangle", TRIANGLE),
        ("loose", &solution),
        ("cheaper", &cheaper),
    ]);
    let ran = folder.ndsr("check figure loose");
    assert_eq!((ran.code, ran.out.as_str()), (0, "feasible at alpha 2, cost 0\n"));
    for (line, fault) in [
        ("check figure loose --alpha 1", "above the limit of 2"),
        ("check triangle cheaper", "costs 37, not the stated 36"),
        ("check triangle loose", "1 routes for 2 commodities"),
    ] {
        let ran = folder.ndsr(line);
        assert!(ran.code == 1 && ran.err.contains(fault), "{}", ran.err);
    }
    folder.ndsr("check figure triangle").assert_refused("triangle");
}

#[test]
fn paths_are_counted_and_listed() {
    assert_eq!(ndsr("paths - --count", TRIANGLE).out, "3\n");
    assert_eq!(ndsr("paths - --count --alpha 1.49", FIGURE_1).out, "1\n");
    let listed = ndsr("paths - --alpha 1.5", FIGURE_1).out;
    assert_eq!(listed, "commodity 1: 1 → 2 → 3 (arcs 1, 2)\ncommodity 1: 1 → 3 (arc 3)\n");
}

#[test]
fn a_closed_pipe_ends_a_command_quietly() {
    // At this alpha the list of paths would not end in a lifetime.
    let endless = ndsr("generate --scenario 18", "").out;
    for (line, input) in [("solve -", TRIANGLE), ("paths - --alpha 100", &endless)] {
        let mut child = command(line).spawn().unwrap();
        drop(child.stdout.take());
        child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_reported() {
    let full = std::fs::File::create("/dev/full").unwrap();
    super::finish(command("solve -").stdout(full), TRIANGLE).assert_refused("cannot write");
}

#[test]
fn a_name_cannot_steer_the_terminal() {
    let json = ndsr("convert -", TRIANGLE).out.replace("\"2\"", "\"\\u001b[2J\"");
    for line in ["solve -", "paths -"] {
        let out = ndsr(line, &json).out;
        assert!(out.contains("[2J") && !out.contains('\u{1b}'), "{out}");
    }
}
