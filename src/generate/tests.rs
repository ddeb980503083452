use super::*;
use crate::paths;
use std::collections::HashSet;

fn draft(parameters: Parameters) -> Draft {
    generate(&parameters).unwrap().data().clone()
}

/// The summed weights of every simple path that extends `visited` to `sink`.
fn all_lengths(arcs: &[Arc], visited: &[usize], sink: usize) -> Vec<f64> {
    let here = *visited.last().unwrap();
    if here == sink {
        return vec![0.0];
    }
    let onward = |arc: &&Arc| arc.tail.index() == here && !visited.contains(&arc.head.index());
    let through = |arc: &Arc| {
        let length: f64 = arc.weights.iter().sum();
        let rests = all_lengths(arcs, &[visited, &[arc.head.index()]].concat(), sink);
        rests.into_iter().map(move |rest| length + rest)
    };
    arcs.iter().filter(onward).flat_map(through).collect()
}

fn mean_paths(preset: Parameters) -> f64 {
    let count = |seed| {
        let instance = generate(&Parameters { seed, ..preset }).unwrap();
        paths::count(&instance, 1.0, &mut || false).unwrap() as f64
    };
    (1..=5).map(count).sum::<f64>() / 5.0
}

#[test]
fn ranking_agrees_with_sorting_every_path() {
    for seed in 0..60 {
        let arcs =
            draft(Parameters { seed, ..Parameters::medium(7, 7 + seed as usize / 2, 0) }).arcs;
        let mut lengths = all_lengths(&arcs, &[2], 5);
        lengths.sort_by(f64::total_cmp);
        let mut ranking = Ranking::new(7, &arcs);
        for rank in 1..=30 {
            let path = ranking.path(2, 5, rank);
            let length: f64 = path.iter().flat_map(|&arc| &arcs[arc].weights).sum();
            assert_eq!(length, lengths[(rank as usize).min(lengths.len()) - 1], "seed {seed}");
        }
    }
}

#[test]
fn every_density_gives_a_simple_graph_with_a_route_for_every_pair() {
    for nodes in 2..=7 {
        let pairs = nodes * (nodes - 1);
        for arcs in nodes..=pairs {
            let parameters =
                Parameters { seed: arcs as u64, ..Parameters::medium(nodes, arcs, pairs) };
            let instance = generate(&parameters).unwrap();
            let data = instance.data();
            let ends: HashSet<_> = data.arcs.iter().map(|arc| (arc.tail, arc.head)).collect();
            let demands: HashSet<_> = data.commodities.iter().map(|k| (k.source, k.sink)).collect();
            assert_eq!((data.arcs.len(), ends.len(), demands.len()), (arcs, arcs, pairs));
            assert!(ends.iter().chain(&demands).all(|(from, to)| from != to));
            assert_eq!(paths::diagnose(&instance, 1.0), []);
        }
    }
}

#[test]
fn medium_presets_have_about_as_many_paths_as_the_published_files() {
    // The means in the paper's Table 1.
    let published = [895, 1098, 1409, 956, 1455, 1898, 1388, 1711, 1961, 2307];
    let medium: Vec<_> = PRESETS.iter().filter(|it| it.scenario().ends_with("MMMM")).collect();
    assert_eq!(medium.len(), published.len());
    for (preset, published) in medium.into_iter().zip(published) {
        let ratio = mean_paths(*preset) / f64::from(published);
        assert!((0.75..=1.25).contains(&ratio), "{}: {ratio}", preset.scenario());
    }
}

#[test]
fn beta_and_the_mean_rank_raise_the_path_count_and_gamma_leaves_it() {
    let count = |scenario: usize| mean_paths(PRESETS[scenario - 1]);
    let medium = count(5);
    assert!(count(8) < medium && medium < count(9));
    assert_eq!([count(10), count(11)], [medium; 2]);
    assert!(count(12) < medium && medium < count(13));
}

#[test]
fn gamma_sets_the_cost_ratio_and_cheap_arcs_are_heavy() {
    for (scenario, ratio) in [(10, 0.05), (5, 0.1), (11, 0.2)] {
        let mut arcs = draft(PRESETS[scenario - 1]).arcs;
        // Rounding up adds a half on average.
        let flow: f64 = arcs.iter().map(|arc| arc.flow_cost - 0.5).sum();
        let opening: f64 = arcs.iter().map(|arc| arc.opening_cost).sum();
        assert!((flow / opening / ratio - 1.0).abs() < 0.15, "{}", flow / opening);
        arcs.sort_by(|a, b| a.opening_cost.total_cmp(&b.opening_cost));
        let weight = |arcs: &[Arc]| arcs.iter().flat_map(|arc| &arc.weights).sum::<f64>();
        assert!(weight(&arcs[..100]) > 1.1 * weight(&arcs[100..]));
    }
}

#[test]
fn impossible_sizes_are_refused_with_the_range_that_works() {
    let refusal = |n, a, k| generate(&Parameters::medium(n, a, k)).unwrap_err().to_string();
    assert_eq!(refusal(1, 1, 1), "the number of nodes must be from 2 to 10000, not 1");
    assert!(refusal(usize::MAX, 1, 1).starts_with("the number of nodes"));
    assert!(refusal(5, 4, 1).ends_with("arcs must be from 5 to 20, not 4"));
    assert!(refusal(5, 21, 1).ends_with("arcs must be from 5 to 20, not 21"));
    assert!(refusal(5, 5, 21).ends_with("commodities must be from 0 to 20, not 21"));
}
