//! Builds the graph of states, with layers where a root's weights are small and whole.

use super::fixing::drop_stranded_states;
use super::graph::{Site, State, StateGraph, Terminal, TreeSpan};
use crate::model::tolerance::INTEGRAL;
use crate::model::{ArcId, sort_by_number};
use crate::solve::basics::common_unit;
use crate::solve::problem::{Choice, Problem};
use crate::solve::reduce::{MOST_STATES, Root, Roots};

/// The most layers of a tree: memory and time against the bound.
const MOST_LAYERS: f64 = 100.0;

/// An arc in the direction in which a tree would take it.
#[derive(Clone, Copy)]
struct Step {
    tail: usize,
    head: usize,
    arc: usize,
    weight: f64,
}

/// The graph for a node of the search.
pub fn build_state_graph(problem: &Problem, roots: &Roots, choices: &[Choice]) -> StateGraph {
    let steps = 2 * choices.iter().filter(|&&choice| choice != Choice::Closed).count();
    let size = steps.max(problem.instance.data().nodes.len()).max(1);
    let &Roots { ref roots, are_routes } = roots;
    let mut graph = StateGraph::default();
    graph.is_exact = are_routes;
    let mut rows: Vec<(usize, usize)> = Vec::new();
    for root in roots {
        let mut steps = steps_of(root, problem, choices);
        let layers = (MOST_STATES / roots.len() / size) as f64;
        let unit =
            layer_unit(root, &steps, layers.min(MOST_LAYERS)).filter(|_| problem.speedups.layers);
        if are_routes && roots.len() == 1 && problem.speedups.dominance {
            drop_dominated_steps(&mut steps, root, problem, choices);
        }
        add_tree(&mut graph, &mut rows, root, &steps, unit);
    }
    sort_by_number(&mut rows, |row| row.0 as f64);
    let mut numbers = vec![0; rows.len()];
    (0..).zip(&rows).for_each(|(number, row)| numbers[row.1] = number);
    graph.states.iter_mut().for_each(|state| state.row = numbers[state.row as usize]);
    graph.row_arcs = rows.iter().map(|row| ArcId::new(row.0)).collect();
    graph.index();
    graph
}

/// In order of their heads.
fn steps_of(root: &Root, problem: &Problem, choices: &[Choice]) -> Vec<Step> {
    let (data, mut steps) = (problem.instance.data(), Vec::new());
    for (arc, it) in data.arcs.iter().enumerate().filter(|entry| choices[entry.0] != Choice::Closed)
    {
        let weight = root.metric.map_or(0.0, |at| data.metrics[at].kind.additive(it.weights[at]));
        let mut ends = [it.tail.index(), it.head.index()];
        ends.rotate_left(usize::from(root.inward));
        for _ in 0..1 + usize::from(it.two_way) {
            if ends[1] != root.node && ends[0] != ends[1] {
                steps.push(Step { tail: ends[0], head: ends[1], arc, weight });
            }
            ends.reverse();
        }
    }
    sort_by_number(&mut steps, |step| step.head as f64);
    steps
}

/// Where one tree is the whole design, a node takes no step that is as dear as one straight from
/// the root, and alone as long.
fn drop_dominated_steps(steps: &mut Vec<Step>, root: &Root, problem: &Problem, choices: &[Choice]) {
    let prices = problem.prices(choices, |arc| problem.opening_costs[arc]);
    let nearest = steps.iter().filter(|step| step.tail == root.node).map(|step| step.weight);
    let nearest = nearest.fold(f64::INFINITY, f64::min);
    let mut direct = vec![None; root.limits.len()];
    steps
        .iter()
        .filter(|step| step.tail == root.node)
        .for_each(|step| direct[step.head] = Some(*step));
    steps.retain(|step| {
        let dominates = |direct: Step| {
            prices[direct.arc] <= prices[step.arc] && direct.weight <= nearest + step.weight
        };
        step.tail == root.node || !direct[step.head].is_some_and(dominates)
    });
}

/// A weight that divides all others, if the greatest limit holds at most `most` of it.
fn layer_unit(root: &Root, steps: &[Step], most: f64) -> Option<f64> {
    let limits = root.limits.iter().flatten().copied().filter(|limit| limit.is_finite());
    let greatest = limits.reduce(f64::max)?;
    let unit =
        common_unit(steps.iter().map(|step| step.weight).filter(|&weight| weight <= greatest))?;
    (greatest / unit <= most).then_some(unit)
}

/// Adds a root's vertices and the states that lie on some path within a terminal's limit.
fn add_tree(
    graph: &mut StateGraph,
    rows: &mut Vec<(usize, usize)>,
    root: &Root,
    steps: &[Step],
    unit: Option<f64>,
) {
    // Rounding may only loosen a limit. Past the last layer comes one for all greater distances.
    let in_layers =
        |limit: f64| unit.map_or(f64::INFINITY, |unit| (limit / unit + INTEGRAL).floor());
    let limits = || root.limits.iter().flatten().map(|&limit| in_layers(limit));
    let beyond = limits().filter(|limit| limit.is_finite()).fold(-1.0, f64::max) + 1.0;
    let layers = beyond as usize + usize::from(limits().any(f64::is_infinite));
    let vertex =
        |node: usize, layer: usize| if node == root.node { 0 } else { 1 + node * layers + layer };

    let mut tree = StateGraph::default();
    for steps in steps.chunk_by(|a, b| a.head == b.head) {
        let first = tree.states.len();
        for step in steps {
            let climb = unit.map_or(0.0, |unit| (step.weight / unit).round());
            for layer in 0..if step.tail == root.node { 1 } else { layers } {
                let next = (layer as f64 + climb).min(beyond) as usize;
                if next < layers && next as f64 <= root.limits[step.head].map_or(beyond, in_layers)
                {
                    let [tail, head] =
                        [vertex(step.tail, layer), vertex(step.head, next)].map(|at| at as u32);
                    let length = if unit.is_some() { 0.0 } else { step.weight };
                    tree.states.push(State { tail, head, row: step.arc as u32, length });
                }
            }
        }
        sort_by_number(&mut tree.states[first..], |state| state.head.into());
    }
    for (node, &limit) in root.limits.iter().enumerate() {
        if let Some(limit) = limit {
            let (first, limit) =
                (vertex(node, 0), if unit.is_some() { f64::INFINITY } else { limit });
            tree.terminals.push(Terminal { root: 0, targets: first..first + layers, limit });
        }
    }
    tree.trees.push(TreeSpan {
        vertices: 0..1 + root.limits.len() * layers,
        terminals: 0..tree.terminals.len(),
    });
    tree.index();
    let mut is_alive = vec![true; tree.states.len()];
    drop_stranded_states(&tree, &mut is_alive);
    append(graph, rows, &tree.subgraph(|state| is_alive[state]), root, layers);
}

/// Adds `tree`, whose rows are still arcs, without the vertices that no state enters.
fn append(
    graph: &mut StateGraph,
    rows: &mut Vec<(usize, usize)>,
    tree: &StateGraph,
    root: &Root,
    layers: usize,
) {
    let (first, first_terminal) = (graph.vertex_count(), graph.terminals.len());
    let (mut numbers, mut next) = (vec![first as u32; tree.vertex_count()], first + 1);
    let mut terminals = tree.terminals.iter();
    for (node, limit) in root.limits.iter().enumerate() {
        let start = next;
        for vertex in (1 + node * layers..).take(layers).filter(|&at| !tree.entering(at).is_empty())
        {
            (numbers[vertex], next) = (next as u32, next + 1);
        }
        if let Some(terminal) = limit.and_then(|_| terminals.next()) {
            graph.terminals.push(Terminal {
                root: first,
                targets: start..next,
                limit: terminal.limit,
            });
        }
        if limit.is_some() || next > start {
            graph.sites.push(Site { vertices: start..next, is_terminal: limit.is_some() });
        }
    }
    let mut row_of = std::collections::HashMap::new();
    for state in &tree.states {
        let row = *row_of.entry(state.row).or_insert_with(|| {
            rows.push((state.row as usize, rows.len()));
            rows.len() as u32 - 1
        });
        let (tail, head) = (numbers[state.tail as usize], numbers[state.head as usize]);
        graph.states.push(State { tail, head, row, length: state.length });
    }
    graph
        .trees
        .push(TreeSpan { vertices: first..next, terminals: first_terminal..graph.terminals.len() });
}
