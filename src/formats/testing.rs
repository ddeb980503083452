//! What the tests of several formats share.

use super::import::{Imported, Options, Source, import};
use crate::model::{
    Arc, ArcId, Backup, Commodity, Disjoint, Draft, Fixed, Instance, Metric, MetricKind, Node,
    NodeId, Override, Solution, check_routes,
};

pub const INSTANCE_V1: &str = include_str!("../../tests/fixtures/instance-v1.json");
pub const PUBLISHED: &str = include_str!("../../tests/fixtures/published.txt");

/// The instance in the frozen samples.
pub fn every_feature() -> Instance {
    let [a, b, c] = [0, 1, 2].map(NodeId::new);
    let node = |name: &str, position| Node::new(name.into(), position);
    let draft = Draft {
        name: "Every feature".into(),
        currency: String::new(),
        metrics: vec![
            Metric { name: "time".into(), kind: MetricKind::Sum },
            Metric { name: "uptime".into(), kind: MetricKind::Product },
        ],
        nodes: vec![
            node("Köln", Some([0.0, -20.5])),
            node("Łódź", Some([300.0, 40.0])),
            node("=1+1", None),
        ],
        arcs: vec![
            Arc {
                name: "Main".into(),
                two_way: true,
                flow_cost: 0.5,
                ..Arc::new(a, b, 1200.5, vec![0.1, 0.9])
            },
            Arc { fixed: Some(Fixed::Open), ..Arc::new(b, c, 30.0, vec![0.2, 0.9]) },
            Arc { fixed: Some(Fixed::Closed), ..Arc::new(b, c, 1.0, vec![0.125, 1.0]) },
        ],
        commodities: vec![
            Commodity {
                name: "Mail, \"express\"".into(),
                demand: 2.5,
                ..Commodity::new(a, c, vec![Some(0.3), Some(0.81)])
            },
            Commodity {
                overrides: vec![
                    Override {
                        arc: ArcId::new(0),
                        flow_cost: None,
                        weights: vec![Some(4.0), None],
                    },
                    Override { arc: ArcId::new(1), flow_cost: Some(7.0), weights: vec![None; 2] },
                ],
                ..Commodity::new(b, a, vec![None; 2])
            },
        ],
    };
    Instance::new(draft).unwrap()
}

/// The instance in the frozen samples that hold longitudes and latitudes.
pub fn on_the_map() -> Instance {
    let mut draft = every_feature().data().clone();
    draft.nodes[0].location = Some([6.9603, 50.9375]);
    draft.nodes[1].location = Some([-19.123_456_789, 51.76]);
    Instance::new(draft).unwrap()
}

/// The instance in the frozen samples that hold backups, risks, capacities and a currency.
pub fn protected() -> Instance {
    let mut draft = on_the_map().data().clone();
    let [a, b, c] = [0, 1, 2].map(NodeId::new);
    draft.currency = "€".into();
    draft.arcs[0].capacity = Some(3.5);
    draft.arcs[0].risks = vec!["Rhine bridge".into(), "Duct; \"north\"".into()];
    draft.arcs[1].risks = vec!["Rhine bridge".into()];
    draft.arcs[2].capacity = Some(0.0);
    draft.arcs.push(Arc { two_way: true, ..Arc::new(c, a, 80.0, vec![0.4, 0.95]) });
    draft.arcs.push(Arc { risks: vec!["7".into()], ..Arc::new(b, a, 9.0, vec![1.0, 1.0]) });
    let backup = |disjoint, limit| Some(Backup { disjoint, limits: vec![limit, None] });
    draft.commodities[0].backup = backup(Disjoint::Node, Some(0.45));
    draft.commodities[1].backup = backup(Disjoint::Link, None);
    draft.commodities.push(Commodity::new(b, c, vec![None; 2]));
    Instance::new(draft).unwrap()
}

pub fn protected_saved() -> super::SavedWork {
    let routes = [&[0, 1, 3][..], &[4, 0], &[1]];
    let routes = routes.map(|arcs| arcs.iter().map(|&at| ArcId::new(at)).collect());
    let solution = check_routes(&protected(), 1.0, &routes).unwrap();
    super::SavedWork { instance: protected(), alpha: 1.0, solution: Some(solution), selected: None }
}

pub fn every_feature_solved() -> Solution {
    let routes = [vec![ArcId::new(0), ArcId::new(1)], vec![ArcId::new(0)]];
    check_routes(&every_feature(), 1.0, &routes).unwrap()
}

pub fn refusal(bytes: impl AsRef<[u8]>) -> String {
    Instance::read(bytes).unwrap_err().to_string()
}

pub fn every_feature_saved() -> super::SavedWork {
    let mut solution = every_feature_solved();
    solution.set_bound(1232.25);
    (solution.status, solution.alpha) = (crate::model::Status::Optimal, 1.25);
    (solution.method, solution.seconds) = ("auto".into(), 0.25);
    super::SavedWork {
        instance: every_feature(),
        alpha: 1.25,
        solution: Some(solution),
        selected: Some(crate::model::CommodityId::new(1)),
    }
}

/// The files in a folder of `NDSR_SHARED` whose names end so. None, with a notice, without it.
pub fn shared_files(folder: &str, ending: &str) -> Vec<(String, Vec<u8>)> {
    let Some(root) = std::env::var_os("NDSR_SHARED") else {
        eprintln!("skipped: NDSR_SHARED is not set");
        return Vec::new();
    };
    let entries = std::fs::read_dir(std::path::Path::new(&root).join(folder)).unwrap();
    let files: Vec<_> = (entries.map(Result::unwrap))
        .map(|entry| (entry.file_name().into_string().unwrap(), entry.path()))
        .filter(|(name, _)| name.ends_with(ending))
        .map(|(name, path)| (name, std::fs::read(path).unwrap()))
        .collect();
    assert!(!files.is_empty(), "no file in {folder} ends with {ending}");
    files
}

/// Seeded copies of `sample`, each with a few bytes changed, dropped, repeated or cut off.
pub fn mutations(sample: &[u8], count: u64) -> impl Iterator<Item = Vec<u8>> {
    use rand::{Rng, SeedableRng, seq::IndexedRandom};
    const AWKWARD: [&str; 20] = [
        "\"",
        "\n",
        ",",
        ";",
        "\t",
        "(",
        ")",
        "[",
        "]",
        "{",
        "<",
        "&#",
        "-",
        " ",
        "é",
        "0",
        "1e999",
        "99999999999999999999",
        "4294967296",
        "nan",
    ];
    (0..count).map(move |seed| {
        let (mut random, mut bytes) = (rand_pcg::Pcg32::seed_from_u64(seed), sample.to_vec());
        for _ in 0..random.random_range(1..4) {
            let start = random.random_range(0..=bytes.len());
            let end = (start + random.random_range(0..30)).min(bytes.len());
            let (range, new) = match random.random_range(0..12) {
                0 => (start..bytes.len(), Vec::new()),
                1 | 2 => (start..end, Vec::new()),
                3 | 4 => (start..end, bytes[start..end].repeat(2)),
                5..8 => (start..end.min(start + 1), vec![random.random::<u8>() >> (seed % 8)]),
                _ => (start..start, AWKWARD.choose(&mut random).unwrap().as_bytes().to_vec()),
            };
            bytes.splice(range, new);
        }
        bytes
    })
}

pub fn source(name: &str, bytes: impl AsRef<[u8]>) -> Source {
    Source { name: name.into(), bytes: bytes.as_ref().into() }
}

pub fn imported(bytes: impl AsRef<[u8]>) -> Imported {
    import(&[source("", bytes)], &Options::default()).unwrap()
}

pub fn has_note(imported: &Imported, part: &str) -> bool {
    imported.notes.iter().any(|note| note.contains(part))
}

pub fn fixture(name: &str) -> Vec<u8> {
    std::fs::read(format!("{}/tests/fixtures/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

pub fn text_fixture(name: &str) -> String {
    String::from_utf8(fixture(name)).unwrap()
}

/// Asserts the message that each replacement in `sample` is refused with.
pub fn assert_refusals(sample: &str, cases: &[(&str, &str, &str)]) {
    for (from, to, message) in cases {
        assert!(sample.contains(from), "{from}");
        let found = refusal(sample.replacen(from, to, 1));
        assert!(found.contains(message), "{from} to {to}: {found}");
    }
}
