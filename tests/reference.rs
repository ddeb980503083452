//! The published instances against their reference values.

use ndsr::{Instance, Method, Settings, Solution, Status, Stopwatch, check, solve};
use std::path::{Path, PathBuf};
use std::process::Command;

struct Reference {
    file: PathBuf,
    paths: String,
    root_lp: f64,
    optimum: Option<f64>,
}

fn shared_folder(name: &str) -> Option<PathBuf> {
    let shared = std::env::var_os("NDSR_SHARED");
    if shared.is_none() {
        // Written past the harness, which hides what a passing test prints.
        let note = b"skipped: NDSR_SHARED does not name the folder with the published instances\n";
        std::io::Write::write_all(&mut std::io::stderr(), note).unwrap();
    }
    shared.map(|shared| PathBuf::from(shared).join(name))
}

/// The files whose names hold one of `sizes`. None without the shared folder.
fn references(sizes: &[&str], expected: usize) -> Vec<Reference> {
    let Some(folder) = shared_folder("instances") else { return Vec::new() };
    let table = std::fs::read_to_string(folder.join("reference.tsv")).unwrap();
    let rows = table.lines().skip(1).filter(|row| sizes.iter().any(|size| row.contains(size)));
    let reference = |row: &str| {
        let cells: Vec<&str> = row.split('\t').collect();
        let (paths, root_lp) = (cells[1].to_string(), cells[2].parse().unwrap());
        Reference { file: folder.join(cells[0]), paths, root_lp, optimum: cells[3].parse().ok() }
    };
    let found: Vec<Reference> = rows.map(reference).collect();
    assert_eq!(found.len(), expected);
    found
}

fn solved(file: &Path, method: Method, root_only: bool) -> Solution {
    let instance = Instance::read(std::fs::read(file).unwrap()).unwrap();
    let mut settings = Settings::default();
    (settings.method, settings.root_only) = (method, root_only);
    let solution = solve(&instance, &settings, &mut Stopwatch::default()).unwrap();
    assert_eq!(check(&instance, &solution).ok(), solution.objective);
    solution
}

fn assert_optimum(reference: &Reference, method: Method) {
    let solution = solved(&reference.file, method, false);
    assert_eq!(
        (solution.status, solution.objective),
        (Status::Optimal, reference.optimum),
        "{:?}",
        reference.file
    );
}

#[test]
fn path_counts_are_the_reference_ones() {
    for reference in references(&["RBWQ"], 30) {
        let output = Command::new(env!("CARGO_BIN_EXE_ndsr"))
            .arg("paths")
            .arg(&reference.file)
            .arg("--count")
            .output();
        assert_eq!(String::from_utf8(output.unwrap().stdout).unwrap().trim(), reference.paths);
    }
}

#[test]
fn root_relaxations_are_the_reference_ones() {
    let runs = [
        (references(&["RBWQ"], 30), Method::BranchAndPrice),
        (references(&["N30"], 3), Method::AllPath),
    ];
    for (references, method) in runs {
        for reference in references {
            let root = solved(&reference.file, method, true).root_bound.unwrap();
            assert!((root - reference.root_lp).abs() < 1e-6, "{:?}: {root}", reference.file);
        }
    }
}

#[test]
fn branch_and_price_proves_the_reference_optima() {
    references(&["N30", "N50A150"], 6)
        .iter()
        .for_each(|reference| assert_optimum(reference, Method::BranchAndPrice));
}

#[test]
fn auto_proves_the_reference_optima() {
    let sizes = ["N30", "N40", "N50A150", "N50A200C200"];
    references(&sizes, 12).iter().for_each(|reference| assert_optimum(reference, Method::Auto));
}

#[test]
fn the_cuts_close_most_of_the_root_gap_and_never_more_than_all() {
    let closed = |reference: &Reference| {
        let root = solved(&reference.file, Method::BranchCutAndPrice, true).root_bound.unwrap();
        (root - reference.root_lp) / (reference.optimum.unwrap() - reference.root_lp)
    };
    let shares: Vec<f64> = references(&["N30", "N40", "N50A150"], 9).iter().map(closed).collect();
    assert!(shares.iter().all(|&share| share <= 1.0), "{shares:?}");
    assert!(shares.iter().sum::<f64>() >= 0.65 * shares.len() as f64, "{shares:?}");
}

/// Crainic, Frangioni and Gendron's instances, with the optima that HiGHS gives for whole routes.
#[test]
fn auto_proves_the_optima_with_capacities() {
    let Some(folder) = shared_folder("benchmarks/canad") else { return };
    for (name, optimum) in [
        ("r04.3", Some(63_767.0)),
        ("r04.8", None),
        ("r05.2", Some(170_486.0)),
        ("r05.5", Some(232_348.0)),
        ("r05.8", Some(707_939.0)),
    ] {
        let solution = solved(&folder.join(format!("{name}-cap.json")), Method::Auto, false);
        let status = if optimum.is_some() { Status::Optimal } else { Status::Infeasible };
        assert_eq!((solution.status, solution.objective), (status, optimum), "{name}");
    }
}
