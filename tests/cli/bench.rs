use super::{Folder, TRIANGLE, command, ndsr};

/// Three runs of `auto` with made-up outcomes, one for each way that a run can end with a bound.
const JOURNAL_V1: &str = include_str!("../fixtures/journal-v1.jsonl");
const JOURNALLED: &str = "bench in --tables 1 --methods auto";

/// The cell of a CSV table in the last row, under that heading.
fn summary(csv: &str, heading: &str) -> String {
    let mut reader = csv::Reader::from_reader(csv.as_bytes());
    let column = reader.headers().unwrap().iter().position(|cell| cell == heading);
    reader.records().last().unwrap().unwrap()[column.expect(heading)].into()
}

fn journalled_folder(journal: &str) -> Folder {
    let files = ["in/a", "in/b", "in/c"].map(|name| (name, TRIANGLE));
    let folder = Folder::with(&files);
    folder.write("ndsr-bench/journal.jsonl", journal);
    folder
}

#[test]
fn all_tables_come_from_a_folder() {
    let folder = Folder::with(&[("in/a", TRIANGLE), ("in/=b|", TRIANGLE), ("in/notes", "hello")]);
    let ran = folder.ndsr("bench in --tables 1,2,3,paths --out out");
    assert!(ran.code == 0 && ran.err.contains("skipped notes"), "{}", ran.err);
    for (table, heading, figure) in [
        ("table-1", "arc-flow # opt", "2"),
        ("table-1", "arc-flow-cuts (our approximation of BLM) % gap", "0.00"),
        ("table-1", "feasible paths", "3"),
        ("table-2", "alpha", "3"),
        ("table-2", "branch-and-price # opt", "2"),
        ("table-3", "root, paper cuts % gap", "0.00"),
        ("table-3", "branch-cut-and-price, paper-one-per-round # opt", "2"),
        ("paths", "feasible paths", "3"),
    ] {
        assert_eq!(
            summary(&folder.read(&format!("out/{table}.csv")), heading),
            figure,
            "{heading}"
        );
        let markdown = folder.read(&format!("out/{table}.md"));
        assert!(markdown.contains(heading) && ran.out.contains(&markdown));
    }
    assert!(folder.read("out/paths.csv").contains("'=b|") && ran.out.contains("=b\\|"));
}

#[test]
fn the_frozen_journal_gives_the_papers_means() {
    let folder = journalled_folder(JOURNAL_V1);
    assert!(folder.ndsr(JOURNALLED).err.contains("6 runs, of which the journal has 3"));
    let csv = folder.read("ndsr-bench/table-1.csv");
    let cells = ["auto # opt", "auto % gap", "auto time"].map(|heading| summary(&csv, heading));
    // The gaps are 0, 20 and 100, and only the proved run has a time.
    assert_eq!(cells, ["1", "40.00", "7.50"]);
}

#[test]
fn a_run_is_repeated_when_its_line_is_cut_off_or_its_inputs_changed() {
    let folder = journalled_folder(&JOURNAL_V1[..JOURNAL_V1.len() - 9]);
    assert!(folder.ndsr(JOURNALLED).err.contains("the journal has 2"));
    assert!(folder.ndsr(JOURNALLED).err.contains("the journal has 6"));
    assert!(folder.ndsr(&format!("{JOURNALLED} --time-limit 5")).err.contains("has 0"));
    folder.write("in/a", &TRIANGLE.replace("1250", "1251"));
    assert!(folder.ndsr(JOURNALLED).err.contains("the journal has 4"));
}

#[test]
fn a_journal_saved_by_an_editor_loses_no_run() {
    let folder = journalled_folder(&format!("\u{feff}{}", JOURNAL_V1.trim().replace('\n', "\r\n")));
    assert!(folder.ndsr(JOURNALLED).err.contains("the journal has 3"));
    assert!(folder.ndsr(JOURNALLED).err.contains("the journal has 6"));
}

#[test]
fn a_damaged_or_newer_journal_is_refused_and_kept() {
    for (journal, cause) in
        [("{]\n", "line 1: the entry is damaged"), ("{\"version\":2}\n", "version 2")]
    {
        let folder = journalled_folder(journal);
        folder.ndsr(JOURNALLED).assert_refused(cause);
        assert_eq!(folder.read("ndsr-bench/journal.jsonl"), journal);
    }
}

#[test]
fn files_are_chosen_by_name_and_grouped_by_scenario() {
    let generated = |scenario| ndsr(&format!("generate --scenario {scenario}"), "").out;
    let folder = Folder::with(&[("x12", &generated(12)), ("x5", &generated(5)), ("y", TRIANGLE)]);
    let out = folder
        .ndsr("bench . --match x --tables 1,2 --alphas 1.5 --methods auto --time-limit 0")
        .out;
    let starts: Vec<_> = out.lines().filter_map(|line| line.split(" | ").next()).collect();
    let rows = ["| 5: 50/200/150/MMMM", "| 12: 50/200/150/MMLM", "| summary"];
    assert!(starts.windows(3).any(|three| three == rows), "{out}");
    assert!(out.contains("| summary | 2 |") && out.contains("| 1.5 | 1 |"), "{out}");
    folder.ndsr("bench . --match z").assert_refused("no instance");
}

#[cfg(unix)]
#[test]
fn ctrl_c_keeps_the_finished_runs_and_drops_the_one_in_hand() {
    let folder = Folder::with(&[("large", &ndsr("generate --scenario 18", "").out)]);
    // Two quick runs, then a count that would not end.
    let mut bench = command("bench large --tables paths --alphas 1,100 --time-limit 300");
    let mut child = bench.current_dir(&folder.0).spawn().unwrap();
    let finished = || folder.read("ndsr-bench/journal.jsonl").lines().count();
    while finished() < 2 && child.try_wait().unwrap().is_none() {
        std::thread::sleep(std::time::Duration::from_millis(10));
    }
    let interrupt = format!("kill -INT {}", child.id());
    assert!(std::process::Command::new("sh").args(["-c", &interrupt]).status().unwrap().success());
    let output = child.wait_with_output().unwrap();
    assert!(String::from_utf8_lossy(&output.stderr).contains("again to resume"));
    assert_eq!((output.status.code(), finished()), (Some(1), 2));
}
