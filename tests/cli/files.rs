use super::{Folder, TRIANGLE, ndsr};

const EVERY_FEATURE: &str = include_str!("../fixtures/instance-v1.json");

#[test]
fn a_seed_keeps_its_instance() {
    let line = "generate --nodes 4 --arcs 7 --commodities 2 --seed";
    let frozen = include_str!("../fixtures/generated.txt");
    assert_eq!(ndsr(&format!("{line} 7"), "").out, frozen);
    let arcs = |text: &str| text.split_once("*Arcs").unwrap().1.to_owned();
    assert_ne!(arcs(&ndsr(&format!("{line} 8"), "").out), arcs(frozen));
}

#[test]
fn a_scenario_is_its_size_and_levels() {
    let spelt_out = ndsr("generate --nodes 50 --arcs 200 --commodities 150 --levels mmlm", "");
    assert!(spelt_out.out.contains("ProblemName 50-200-150-MMLM-S1"));
    assert_eq!(ndsr("generate --scenario 12", "").out, spelt_out.out);
    let json = ndsr("generate --scenario 12 --format json", "").out;
    assert_eq!(ndsr("convert - --format published", &json).out, spelt_out.out);
}

#[test]
fn impossible_requests_to_generate_are_refused() {
    ndsr("generate --nodes 5 --arcs 4 --commodities 1", "").assert_refused("from 5 to 20");
    ndsr("generate --nodes 5", "").assert_refused("--arcs");
    ndsr("generate --scenario 0", "").assert_refused("from 1 to 18");
    ndsr("generate --scenario 1 --levels MMM", "").assert_refused("four letters");
}

#[test]
fn converted_tables_solve_to_the_same_optimum() {
    for format in ["json", "csv", "tsv", "xlsx"] {
        let folder = Folder::with(&[("original", EVERY_FEATURE)]);
        let file = std::fs::File::create(folder.0.path().join("converted")).unwrap();
        let mut convert = super::command(&format!("convert original --format {format}"));
        assert_eq!(super::finish(convert.current_dir(&folder.0).stdout(file), "").code, 0);
        assert_eq!(folder.ndsr("solve converted --json").json()["objective"], 1232.25, "{format}");
    }
    ndsr("convert - --format published", EVERY_FEATURE).assert_refused("cannot hold");
}

#[test]
fn flags_settle_what_tables_leave_open() {
    let folder = Folder::with(&[
        ("arcs", "from;to;Preis;delay\nA;B;1,500;1\nB;C;2,250;1\nA;C;9,000;1\n"),
        ("demands", "source;sink;demand\nC;A;1\n"),
    ]);
    let flags = "--json --two-way --column Preis=opening-cost --column delay=metric";
    let cost =
        |more: &str| folder.ndsr(&format!("solve arcs {flags} {more}")).json()["objective"].clone();
    assert_eq!(cost("--with demands --decimal comma"), 3.75);
    assert_eq!(cost("--with demands --decimal point"), 3750.0);
    assert_eq!(cost("--demands hub:A --stretch 1 --decimal comma"), 10.5);
}

#[test]
fn the_all_path_model_has_only_its_opening_variables_integer() {
    let out = ndsr("export - --model all-path --format lp", TRIANGLE).out;
    assert!(out.contains(" route2: + x2_1 + x2_2 = 1\n"), "{out}");
    assert!(out.ends_with("General\n z1\n z2\n z3\nEnd\n"), "{out}");
}

#[test]
fn a_model_that_is_too_large_is_refused() {
    let large = ndsr("generate --nodes 800 --arcs 3200 --commodities 2400", "").out;
    ndsr("export - --model arc-flow --format mps", &large).assert_refused("7680000 flow variables");
    let loose = ndsr("generate --scenario 1", "").out;
    ndsr("export - --model all-path --format mps --alpha 5", &loose)
        .assert_refused("branch-and-price");
}
