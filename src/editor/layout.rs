//! Positions for nodes, by stress minimisation with stochastic gradient descent
//! (Zheng, Pawar and Goodman, "Graph Drawing by Stochastic Gradient Descent").

use super::geometry::{Point, Rect, mean, point, pull, push_apart};
use super::network_geometry::{DEFAULT_SPACING, spacing};
use super::numbers::{last_digit, round_to_step};
use super::sorting::{median, sorted};
use crate::formats::geography;
use crate::model::{ArcId, Draft};
use rand::{SeedableRng, seq::SliceRandom};
use std::{cmp::Reverse, collections::BinaryHeap};

/// The most pairs of nodes whose distance is aimed at: quality against the page's patience.
const PAIRS: usize = 60_000;
const PASSES: i32 = 30;
/// Spreading compares all pairs, so it is for networks up to this size.
const SPREAD_NODES: usize = 1000;
/// From this many nodes, a dense network is stretched to `ASPECT`.
const CROWD: usize = 25;
const ASPECT: f64 = 1.6;
const GOLDEN_ANGLE: f64 = 2.399_963_229_728_653;

type Neighbours = Vec<Vec<(usize, f64)>>;

/// Gives a position to every node without one, and leaves the others where they are.
pub fn complete(draft: &mut Draft) {
    if draft.is_on_map() && draft.nodes.iter().all(|node| node.position.is_none()) {
        geography::draw_map(&mut draft.nodes);
    }
    let mut known: Vec<Point> =
        draft.nodes.iter().filter_map(|node| node.position).map(Into::into).collect();
    if known.len() == draft.nodes.len() {
        return;
    }
    if known.is_empty() {
        return lay_out(draft, &[]);
    }
    let (neighbours, gap) = (neighbours(draft, &[]), spacing(&known) * 0.7);
    let below = point(Rect::around(&known).centre().x, Rect::around(&known).max.y + gap);
    let mut strays = 0.0_f64;
    for (at, around) in neighbours.iter().enumerate() {
        if draft.nodes[at].position.is_some() {
            continue;
        }
        let placed = around.iter().filter_map(|&(other, _)| draft.nodes[other].position);
        let placed: Vec<Point> = placed.map(Into::into).collect();
        let turn = |step: usize| Point::polar((at + step) as f64 * GOLDEN_ANGLE) * gap;
        let spot = if placed.is_empty() {
            strays += 1.0;
            below + turn(0) * (strays - 1.0).sqrt()
        } else {
            let near = &known[..known.len().min(SPREAD_NODES)];
            let room =
                |spot: &Point| near.iter().fold(gap, |least, p| least.min(p.distance(*spot)));
            let spots = (0..8).map(|step| mean(&placed) + turn(step));
            spots.max_by(|a, b| room(a).total_cmp(&room(b))).unwrap_or(below)
        };
        known.push(spot);
        draft.nodes[at].position = Some(rounded(spot, gap));
    }
}

/// Lays out the network afresh. On a map, only the nodes that have no location move.
pub fn tidy(draft: &mut Draft, opened: &[ArcId]) {
    if !draft.is_on_map() {
        return lay_out(draft, opened);
    }
    let adrift = draft.nodes.iter_mut().filter(|node| node.location.is_none());
    adrift.for_each(|node| node.position = None);
    complete(draft);
}

/// Lays out the whole network, at the place, size and orientation that it had. If some arcs are
/// `opened`, it is they that come out untangled.
fn lay_out(draft: &mut Draft, opened: &[ArcId]) {
    let mut points = minimise_stress(&neighbours(draft, opened));
    let old: Option<Vec<Point>> =
        draft.nodes.iter().map(|node| node.position.map(Into::into)).collect();
    let centre = mean(&points);
    points.iter_mut().for_each(|p| *p = *p - centre);
    match &old {
        Some(old) => align(&mut points, old),
        None => lay_flat(&mut points),
    }
    if points.len() >= CROWD && draft.arcs.len() > 2 * points.len() {
        fill_screen(&mut points);
    }
    if points.len() <= SPREAD_NODES {
        let least = spacing(&points) * 0.8;
        push_apart(&mut points, least);
    }
    let (gap, home) =
        old.map_or((DEFAULT_SPACING, Point::default()), |old| (spacing(&old), mean(&old)));
    let (centre, scale) = (mean(&points), gap / spacing(&points));
    for (node, position) in draft.nodes.iter_mut().zip(points) {
        node.position = Some(rounded(home + (position - centre) * scale, gap));
    }
}

/// A dense network comes out as a ball with a crowded middle. Replacing each coordinate by its
/// rank keeps who is left of and above whom, and uses the whole of a wide screen.
fn fill_screen(points: &mut [Point]) {
    let sorted = |axis: fn(&Point) -> f64| sorted(points.iter().map(axis).collect());
    let (xs, ys) = (sorted(|p| p.x), sorted(|p| p.y));
    let rank = |values: &[f64], value: f64| values.partition_point(|&other| other < value) as f64;
    points.iter_mut().for_each(|p| *p = point(ASPECT * rank(&xs, p.x), rank(&ys, p.y)));
}

fn rounded(position: Point, gap: f64) -> [f64; 2] {
    [position.x, position.y].map(|value| round_to_step(value, last_digit(gap / 2.0, 2)))
}

/// Opened arcs are drawn short, or without a design the cheap ones, which are likely to open.
fn neighbours(draft: &Draft, opened: &[ArcId]) -> Neighbours {
    let usual = median(draft.arcs.iter().map(|arc| arc.opening_cost).collect()).unwrap_or(0.0);
    let mut neighbours = vec![Vec::new(); draft.nodes.len()];
    for (at, arc) in draft.arcs.iter().enumerate() {
        let length = match opened.binary_search(&ArcId::new(at)) {
            Err(_) if !opened.is_empty() => 2.5,
            Err(_) if usual > 0.0 => (arc.opening_cost / usual).clamp(0.6, 1.8),
            _ => 1.0,
        };
        neighbours[arc.tail.index()].push((arc.head.index(), length));
        neighbours[arc.head.index()].push((arc.tail.index(), length));
    }
    neighbours
}

/// Dijkstra's distances. What cannot be reached lies just beyond what can.
fn distances(neighbours: &Neighbours, from: usize) -> Vec<f64> {
    let mut found = vec![None; neighbours.len()];
    // Floats that are not negative are ordered as their bits are.
    let mut queue = BinaryHeap::from([Reverse((0, from))]);
    let mut farthest = 0.0;
    while let Some(Reverse((bits, node))) = queue.pop() {
        if found[node].is_none() {
            farthest = f64::from_bits(bits);
            found[node] = Some(farthest);
            let open = neighbours[node].iter().filter(|(next, _)| found[*next].is_none());
            queue
                .extend(open.map(|&(next, length)| Reverse(((farthest + length).to_bits(), next))));
        }
    }
    found.into_iter().map(|distance| distance.unwrap_or(farthest + 1.0)).collect()
}

fn minimise_stress(neighbours: &Neighbours) -> Vec<Point> {
    let count = neighbours.len();
    let mut random = rand_pcg::Pcg32::seed_from_u64(1);
    let mut pivots: Vec<_> = (0..count).collect();
    pivots.shuffle(&mut random);
    pivots.truncate((PAIRS / count.max(1)).max(4));
    let mut pairs = Vec::new();
    for &pivot in &pivots {
        pairs.extend(
            distances(neighbours, pivot).into_iter().enumerate().map(|(at, d)| (pivot, at, d)),
        );
    }
    if pivots.len() < count {
        for (at, around) in neighbours.iter().enumerate() {
            pairs.extend(around.iter().map(|&(other, length)| (at, other, length)));
        }
    }
    pairs.retain(|&(a, b, _)| a != b);
    pairs.shuffle(&mut random);

    let sunflower = |at| Point::polar(at as f64 * GOLDEN_ANGLE) * (at as f64).sqrt();
    let mut points: Vec<_> = (0..count).map(sunflower).collect();
    let first_step = pairs.iter().fold(1.0, |most: f64, &(.., d)| most.max(d * d));
    let cooling = (0.02 / first_step).powf(1.0 / f64::from(PASSES - 1));
    for pass in 0..PASSES {
        let step = first_step * cooling.powi(pass);
        for &(a, b, wanted) in &pairs {
            pull(&mut points, a, b, wanted, (step / (wanted * wanted)).min(1.0));
        }
    }
    points
}

/// Turns centred points so that their longest axis is level, as screens are wide.
fn lay_flat(points: &mut [Point]) {
    let moments: Vec<_> =
        points.iter().map(|p| point(p.x * p.x - p.y * p.y, 2.0 * p.x * p.y)).collect();
    let axis = Point::polar(mean(&moments).y.atan2(mean(&moments).x) / 2.0);
    points.iter_mut().for_each(|p| *p = point(p.dot(axis), p.dot(axis.normal())));
}

/// Turns and mirrors centred points to lie as near as they can to `old`.
fn align(points: &mut [Point], old: &[Point]) {
    let centre = mean(old);
    let agreement = |mirror: f64| {
        let term = |(p, &q): (&Point, &Point)| {
            let p = point(p.x, p.y * mirror);
            point(p.dot(q - centre), p.normal().dot(q - centre))
        };
        mean(&points.iter().zip(old).map(term).collect::<Vec<_>>())
    };
    let mirror = if agreement(1.0).length() >= agreement(-1.0).length() { 1.0 } else { -1.0 };
    let turn = agreement(mirror).unit();
    points.iter_mut().for_each(|p| *p = turn * p.x + turn.normal() * (p.y * mirror));
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::editor::{edits, network_geometry::NetworkGeometry, testing::triangle};
    use crate::model::{Arc, NodeId};

    #[test]
    fn a_ring_is_drawn_with_its_neighbours_nearest() {
        let mut draft = Draft::default();
        for at in 0..12 {
            edits::add_node(&mut draft, None);
            let ends = [at, (at + 5) % 12].map(NodeId::new);
            draft.arcs.push(Arc::new(ends[0], ends[1], 1.0, vec![]));
        }
        complete(&mut draft);
        let points = NetworkGeometry::new(&draft).points;
        for at in 0..12 {
            let apart = |steps: usize| points[at].distance(points[(at + 5 * steps) % 12]);
            assert!((2..11).all(|steps| apart(steps) > 1.5 * apart(1)));
        }
    }

    #[test]
    fn nodes_without_arcs_do_not_pile_up() {
        let mut draft = Draft::default();
        (0..30).for_each(|_| _ = edits::add_node(&mut draft, None));
        complete(&mut draft);
        let geometry = NetworkGeometry::new(&draft);
        for (at, a) in geometry.points.iter().enumerate() {
            assert!(geometry.points[..at].iter().all(|b| a.distance(*b) > geometry.spacing / 2.0));
        }
    }

    #[test]
    fn nodes_with_only_a_longitude_and_latitude_are_drawn_as_a_map() {
        let mut draft = triangle().draft().clone();
        for (node, location) in draft.nodes.iter_mut().zip([[9.0, 50.0], [5.0, 50.0], [5.0, 55.0]])
        {
            (node.position, node.location) = (None, Some(location));
        }
        complete(&mut draft);
        let [a, b, c] = NetworkGeometry::new(&draft).points[..] else { panic!("three nodes") };
        assert!(a.x > b.x && a.y == b.y && c.x == b.x && c.y < b.y);
    }

    #[test]
    fn tidying_a_map_moves_only_the_nodes_with_no_location() {
        let mut draft = triangle().draft().clone();
        (draft.nodes[0].location, draft.nodes[2].location) = (Some([5.0, 50.0]), Some([9.0, 50.0]));
        draft.nodes[1].position = Some([9000.0, 0.0]);
        let before = draft.nodes.clone();
        tidy(&mut draft, &[]);
        assert_eq!([0, 1, 2].map(|at| draft.nodes[at] == before[at]), [true, false, true]);
    }

    #[test]
    fn known_positions_stay() {
        let document = triangle();
        let mut draft = document.draft().clone();
        draft.nodes[1].position = None;
        complete(&mut draft);
        assert!(draft.nodes[1].position.is_some());
        assert_eq!(draft.nodes[2], document.draft().nodes[2]);
    }

    #[test]
    fn tidying_keeps_left_left_and_up_up() {
        let mut draft = triangle().draft().clone();
        tidy(&mut draft, &[]);
        let [a, b, c] = NetworkGeometry::new(&draft).points[..] else { panic!("three nodes") };
        assert!(a.x < b.x && b.x < c.x && b.y < a.y);
    }
}
