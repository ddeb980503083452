use super::*;
use crate::formats::testing::{
    every_feature_saved, mutations, on_the_map, protected_saved, shared_files, text_fixture,
};
use crate::model::{
    Arc, Commodity, CommodityId, Draft, Instance, Metric, MetricKind, Node, NodeId, check_routes,
};
use rand::{Rng, SeedableRng};

const LINK_V1: &str = include_str!("../../../tests/fixtures/link-v1.txt");

fn refusal(text: &str) -> String {
    decode(text).unwrap_err().to_string()
}

/// The draft with unrounded positions, as a layout leaves them, and a design.
fn drawn_and_routed(mut draft: Draft) -> SavedWork {
    let mut random = rand_pcg::Pcg32::seed_from_u64(1);
    for node in &mut draft.nodes {
        node.position = Some([(); 2].map(|()| random.random_range(-900.0..900.0)));
    }
    let instance = Instance::new(draft).unwrap();
    let route = |at| crate::paths::alternatives(&instance, 1.0, CommodityId::new(at), 9).pop();
    let routes: Option<Vec<_>> = (0..instance.data().commodities.len()).map(route).collect();
    let solution = check_routes(&instance, 1.0, &routes.unwrap()).ok();
    SavedWork { instance, alpha: 1.0, solution, selected: None }
}

#[test]
fn the_frozen_sample_and_a_new_link_both_give_everything_back() {
    assert_eq!(decode(LINK_V1), Ok(every_feature_saved()));
    let link = encode(&every_feature_saved());
    assert!(link.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-_".contains(&byte)));
    assert_eq!(decode(&link), Ok(every_feature_saved()));
}

#[test]
fn only_an_instance_on_the_map_takes_version_2() {
    let work = SavedWork { instance: on_the_map(), ..every_feature_saved() };
    assert_eq!(decode(&text_fixture("link-v2.txt")).as_ref(), Ok(&work));
    assert!(encode(&work).starts_with("v2-") && encode(&every_feature_saved()).starts_with("v1-"));
    assert_eq!(decode(&encode(&work)), Ok(work));
}

#[test]
fn the_frozen_samples_are_what_we_write() {
    let on_map = SavedWork { instance: on_the_map(), ..every_feature_saved() };
    for (number, work) in (1..).zip([every_feature_saved(), on_map, protected_saved()]) {
        let frozen = text_fixture(&format!("link-v{number}.txt"));
        assert_eq!(frozen.trim().rsplit('#').next(), Some(&*encode(&work)));
        assert_eq!(decode(&frozen), Ok(work));
    }
}

#[test]
fn each_addition_of_version_3_is_kept_on_its_own() {
    let additions: [fn(&mut Draft); 4] = [
        |draft| draft.currency = "kr".into(),
        |draft| draft.arcs[1].capacity = Some(0.0),
        |draft| draft.arcs[2].risks = vec!["duct".into()],
        |draft| {
            draft.commodities[1].backup =
                protected_saved().instance.data().commodities[0].backup.clone()
        },
    ];
    for add in additions {
        let mut draft = every_feature_saved().instance.data().clone();
        add(&mut draft);
        let instance = Instance::new(draft).unwrap();
        let work = SavedWork { instance, solution: None, ..every_feature_saved() };
        assert_eq!(decode(&encode(&work)), Ok(work));
    }
}

#[test]
fn values_with_no_short_decimal_form_stay_exact() {
    let mut draft = every_feature_saved().instance.data().clone();
    (draft.arcs[0].opening_cost, draft.arcs[1].opening_cost) = (1.0 / 3.0, 1e15);
    let instance = Instance::new(draft).unwrap();
    let decoded =
        decode(&encode(&SavedWork { instance: instance.clone(), ..every_feature_saved() }));
    assert_eq!(decoded, Ok(SavedWork { instance, solution: None, ..every_feature_saved() }));
}

#[test]
fn what_a_mail_program_adds_does_no_harm() {
    let link = LINK_V1.trim();
    let (head, tail) = link.split_at(50);
    for text in [
        format!("<https://example.org/ndsr/#{link}>."),
        format!("#{head}\r\n> {tail}),\n\nBest wishes"),
        format!("#{head}%0D%0A%20{tail}%3E"),
        format!("https://example.org/%23{head}=\n{tail}_"),
    ] {
        assert_eq!(decode(&text), Ok(every_feature_saved()), "{text}");
    }
    assert!(!is_link("#help") && !is_link("from,to\n#v1-a,b"));
}

#[test]
fn every_cut_and_every_changed_letter_is_reported() {
    let link = LINK_V1.trim();
    for at in "v1-".len()..link.len() {
        assert!(refusal(&link[..at]).contains("cut off"));
        let other = if &link[at..=at] == "B" { "C" } else { "B" };
        assert!(refusal(&[&link[..at], other, &link[at + 1..]].concat()).contains("altered"));
    }
    assert!(refusal(&link.replacen("v1", "v4", 1)).contains("newer release"));
}

#[test]
fn a_link_that_inflates_past_the_limit_is_refused() {
    assert!(
        refusal(&seal(&vec![0; MAX_INFLATED + 1], Version::Plain))
            .contains("more than the limit of 8 MB")
    );
}

#[test]
fn a_forged_route_is_refused() {
    // The last two bytes are the last steps of the two routes; the third exit is fixed closed.
    let mut bytes = payload::write(&every_feature_saved());
    let at = bytes.len() - 2;
    bytes[at] = 2;
    assert!(refusal(&seal(&bytes, Version::Plain)).contains("is fixed closed"));
}

#[test]
fn a_mutated_payload_is_refused_or_holds_a_checked_design() {
    for work in [every_feature_saved(), protected_saved()] {
        let mut designs = 0;
        for bytes in mutations(&payload::write(&work), 20_000) {
            if let Ok(SavedWork { instance, solution: Some(solution), .. }) =
                payload::read(&bytes, Version::of(work.instance.data()))
            {
                crate::model::check(&instance, &solution).unwrap();
                designs += 1;
            }
        }
        assert!(designs > 0);
    }
    for bytes in mutations(LINK_V1.as_bytes(), 2000) {
        if let Ok(work) = decode(&String::from_utf8_lossy(&bytes)) {
            assert_eq!(work, every_feature_saved());
        }
    }
}

#[test]
fn a_sketch_of_ten_nodes_fits_in_1000_characters() {
    let towns = "Leeds York Hull Derby Bristol Oxford Norwich Exeter Carlisle Brighton";
    let metric = |name: &str| Metric { name: name.into(), kind: MetricKind::Sum };
    let ends = |at: usize| (NodeId::new(at % 10), NodeId::new((at + 1 + at / 10) % 10));
    let value = |at: usize| (at * 7919 % 2000) as f64 / 10.0;
    let work = drawn_and_routed(Draft {
        currency: String::new(),
        name: "Parcel network".into(),
        metrics: vec![metric("time"), metric("distance")],
        nodes: towns.split(' ').map(|name| Node::new(name.into(), None)).collect(),
        arcs: (0..25)
            .map(|at| {
                Arc::new(ends(at).0, ends(at).1, value(at), vec![value(at + 30), value(at + 60)])
            })
            .collect(),
        commodities: (30..38)
            .map(|at| Commodity::new(ends(at).0, ends(at).1, vec![Some(900.0 + value(at)); 2]))
            .collect(),
    });
    assert!(work.solution.is_some() && encode(&work).len() < 900);
}

#[test]
fn every_published_instance_fits_in_8000_characters_with_its_design() {
    for (name, bytes) in shared_files("instances", "_net.txt") {
        let work = drawn_and_routed(Instance::read(bytes).unwrap().data().clone());
        let link = encode(&work);
        println!("{name}: {} characters", link.len());
        assert!(link.len() < 7900, "{name}");
        assert_eq!(decode(&link).unwrap().solution.unwrap(), work.solution.unwrap());
    }
}
