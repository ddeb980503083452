use super::preview::Session;
use super::*;
use crate::formats::limits::{MAX_BYTES, MAX_VALUES};
use crate::formats::saved_work;
use crate::formats::testing::{
    fixture, has_note, imported, mutations, refusal, shared_files, source,
};
use crate::model::{CommodityId, Instance, Status};

fn with_recipe(bytes: impl AsRef<[u8]>, demands: &str, stretch: f64) -> Imported {
    let (demands, stretch) = (Some(demands.parse().unwrap()), Some(stretch));
    import(&[source("", bytes)], &Options { demands, stretch, ..Options::default() }).unwrap()
}

fn commodities(imported: &Imported) -> Vec<(usize, usize, Vec<f64>)> {
    let all = imported.instance.data().commodities.iter();
    all.map(|one| {
        (one.source.index(), one.sink.index(), one.limits.iter().flatten().copied().collect())
    })
    .collect()
}

#[test]
fn all_pairs_leaves_out_those_with_no_route_and_limits_come_from_one_route() {
    let arcs = "from,to,cost,time,uptime\nA,B,1,1,0.9\nB,C,1,2,0.9\nA,C,1,9,1\n";
    let result = with_recipe(arcs, "all-pairs", 2.0);
    let expected = [(0, 1, vec![2.0, 0.81]), (0, 2, vec![6.0, 0.6561]), (1, 2, vec![4.0, 0.81])];
    assert_eq!(commodities(&result), expected);
    assert!(has_note(&result, "no route were left out: 3"));
}

#[test]
fn a_hub_gets_a_commodity_from_each_node_and_hops_stand_in_for_a_metric() {
    let links = "from,to,two-way\nA,B,yes\nB,C,yes\n";
    assert_eq!(
        commodities(&with_recipe(links, "hub:a", 1.5)),
        [(1, 0, vec![1.5]), (2, 0, vec![3.0])]
    );
    assert_eq!(commodities(&with_recipe(links, "all-pairs", 1.0)).len(), 3);
    assert!(has_note(&imported(links), "--demands all-pairs"));
}

#[test]
fn several_hubs_are_joined_to_every_node_and_once_to_each_other() {
    let result = with_recipe("from,to,two-way\nA,B,yes\nB,C,yes\n", "hubs:A, b,A", 1.0);
    assert_eq!(commodities(&result), [(1, 0, vec![1.0]), (2, 0, vec![2.0]), (2, 1, vec![1.0])]);
}

#[test]
fn commodities_can_come_from_a_table_beside_a_topology() {
    let table = source("mail.csv", "from,to,max distance\nOslo,Tromsø,2000\n");
    let sources = [source("coast.gml", fixture("topology.gml")), table];
    assert_eq!(
        commodities(&import(&sources, &Options::default()).unwrap()),
        [(0, 2, vec![2000.0])]
    );
}

#[test]
fn other_files_are_refused_with_advice() {
    assert!(refusal("Dear Ann,\nthe plan follows.\n").starts_with("the format is not recognised"));
    assert!(refusal(b"\xd0\xcf\x11\xe0\xa1\xb1").contains("save it as xlsx or CSV"));
    assert!(refusal(fixture("solution-v1.json")).contains("this file is a solution"));
}

#[test]
fn past_a_limit_the_refusal_names_it() {
    let metrics: Vec<_> = (0..33).map(|at| format!("metric: {at}")).collect();
    let chain: Vec<_> = (0..50_001).map(|at| format!("a{at},b{at}\n")).collect();
    for (text, limit) in [
        (" ".repeat(MAX_BYTES + 1), "limit of 64 MB"),
        (format!("{{\"nodes\": {}", "[".repeat(100_000)), "nesting is deeper than the limit of 64"),
        (format!("graph [ {}", "a [ ".repeat(100_000)), "nesting is deeper than the limit of 64"),
        (format!("<graphml>{}", "<a>".repeat(100_000)), "nesting is deeper than the limit of 64"),
        (format!("{{\"nodes\": [{}", "0,".repeat(MAX_VALUES)), "limit of 5000000 values"),
        (format!("<kml>{}", "<a>".repeat(100_000)), "nesting is deeper than the limit of 64"),
        (
            format!("<network><networkStructure>{}", "<a>".repeat(99)),
            "nesting is deeper than the limit of 64",
        ),
        (
            format!(
                "id,name,x,y\n1,{},0,0\n\nfrom,to\n{}",
                "a".repeat(1 << 20),
                "1,1\n".repeat(40)
            ),
            "names written out",
        ),
        (format!("from,to{}", ",a".repeat(1000)), "columns are more than the limit of 1000"),
        (format!("from,to,{}\n", metrics.join(",")), "33 metrics are more than the limit of 32"),
        (format!("from,to\n{}", chain.concat()), "nodes are more than the limit of 100000"),
    ] {
        let found = refusal(text);
        assert!(found.contains(limit), "{found}");
    }
}

#[test]
fn a_mutated_file_is_refused_or_gives_an_instance_that_can_be_saved() {
    let answers = vec![("stretch".into(), "1.5".into())];
    for name in [
        "published.txt",
        "saved-v1.json",
        "parcels.csv",
        "tables-v1.csv",
        "tables-v3.csv",
        "saved-v1-protected.json",
        "parcels.xlsx",
        "sndlib.txt",
        "steiner.stp",
        "sndlib.xml",
        "matrices.csv",
        "map.geojson",
        "map.kml",
        "faults/units-in-cells.csv",
        "faults/sites-only.csv",
        "topology.gml",
        "topology.graphml",
        "topology.json",
    ] {
        let (mut read, mut refused) = (0, 0);
        for bytes in mutations(&fixture(name), 2000) {
            if let Ok(saved) = saved_work::read_saved(&bytes) {
                assert_eq!(Instance::read(&bytes), Ok(saved.instance));
            }
            match Session::new(&[source("", bytes)]).preview(&answers).network {
                Some(network) => {
                    assert_eq!(Instance::read(&network.json).unwrap().to_json(), network.json);
                    read += 1;
                }
                None => refused += 1,
            }
        }
        assert!(read > 0 && refused > 0, "{name}");
    }
}

#[test]
fn the_public_samples_open_with_their_known_sizes() {
    for (name, nodes, links, demands, unplaced) in [
        ("sndlib-polska.txt", 12, 18, 66, 0),
        ("sndlib-atlanta.txt", 15, 22, 210, 0),
        ("sndlib-dfn-gwin.txt", 11, 47, 110, 0),
        ("sndlib-france.txt", 25, 45, 300, 0),
        ("sndlib-germany50.txt", 50, 88, 662, 0),
        ("sndlib-ta1.txt", 24, 55, 396, 0),
        ("Abilene.gml", 11, 14, 0, 0),
        ("Abilene.graphml", 11, 14, 0, 0),
        ("Geant2012.gml", 40, 61, 0, 3),
        ("Geant2012.graphml", 40, 61, 0, 3),
        ("AttMpls.gml", 25, 57, 0, 0),
        ("node-link-polska.json", 12, 18, 66, 0),
    ] {
        for (_, bytes) in shared_files("samples", name) {
            let instance = with_recipe(&bytes, "all-pairs", 1.0).instance;
            let routed = |at| {
                !crate::paths::alternatives(&instance, 1.0, CommodityId::new(at), 1).is_empty()
            };
            assert!((0..nodes * (nodes - 1) / 2).all(routed), "{name}");
            let result = imported(bytes);
            let data = result.instance.data();
            let found = data.nodes.iter().filter(|node| node.position.is_none()).count();
            let sizes = (data.nodes.len(), data.arcs.len(), data.commodities.len(), found);
            assert_eq!(sizes, (nodes, links, demands, unplaced), "{name}");
        }
    }
}

#[test]
fn the_smaller_sndlib_networks_solve_to_their_known_optima() {
    for (name, optimum) in [("polska", 2097.0), ("atlanta", 39_248_310.6), ("dfn-gwin", 12_836.0)] {
        for (_, bytes) in shared_files("samples", &format!("sndlib-{name}.txt")) {
            let (instance, mut monitor) = (imported(bytes).instance, crate::Stopwatch::default());
            let solution =
                crate::solve(&instance, &crate::Settings::default(), &mut monitor).unwrap();
            assert_eq!((solution.status, solution.objective), (Status::Optimal, Some(optimum)));
        }
    }
}
