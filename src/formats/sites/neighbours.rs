//! The pairs of nodes that are worth a candidate link.

use super::coordinates::{Coordinates, Spot};
use crate::formats::limits::check_count;
use crate::formats::options::Links;
use crate::model::{Error, MAX_ARCS};
use crate::solve::basics::DisjointSets;
use rstar::RTree;
use std::collections::{BTreeSet, HashMap};

/// The lower index first.
pub type Pairs = BTreeSet<[usize; 2]>;

fn pair(first: usize, second: usize) -> [usize; 2] {
    [first.min(second), first.max(second)]
}

pub fn pairs(coordinates: &Coordinates, links: Links) -> Result<Pairs, Error> {
    let spots = coordinates.spots();
    let others = spots.len().saturating_sub(1);
    let each = if let Links::Nearest(count) = links { count.min(others) } else { others };
    if links != Links::Delaunay {
        check_count(spots.len().saturating_mul(each) / 2, MAX_ARCS, "candidate links")?;
    }
    Ok(match links {
        Links::All => (spots.iter().enumerate())
            .flat_map(|(at, spot)| spots[..at].iter().map(|other| pair(spot.data, other.data)))
            .collect(),
        Links::Delaunay => triangulation(&spots, coordinates.on_map),
        Links::Nearest(_) => {
            let tree = RTree::bulk_load(spots.clone());
            let mut pairs = Pairs::new();
            for spot in &spots {
                let near =
                    tree.nearest_neighbor_iter(spot.geom()).filter(|it| it.data != spot.data);
                pairs.extend(near.take(each).map(|other| pair(spot.data, other.data)));
            }
            connect(&mut pairs, triangulation(&spots, coordinates.on_map), coordinates);
            pairs
        }
    })
}

/// Kruskal's algorithm. The shortest link between two groups of points is a Delaunay edge.
fn connect(pairs: &mut Pairs, edges: Pairs, coordinates: &Coordinates) {
    let mut groups = DisjointSets::new(coordinates.points.len());
    let mut join = |[first, second]: [usize; 2]| groups.join(first, second);
    pairs.iter().for_each(|&ends| _ = join(ends));
    let mut edges = Vec::from_iter(edges);
    // The bits of lengths sort as they do.
    edges.sort_by_cached_key(|&[from, to]| coordinates.distance(from, to).map(f64::to_bits));
    pairs.extend(edges.into_iter().filter(|&ends| join(ends)));
}

fn triangulation(spots: &[Spot], on_map: bool) -> Pairs {
    let (mut pairs, mut firsts) = (Pairs::new(), HashMap::new());
    // A node in the same place as an earlier one is joined to that one alone.
    let is_first = |spot: &&Spot| {
        let first =
            *firsts.entry(spot.geom().map(|value| (value + 0.0).to_bits())).or_insert(spot.data);
        pairs.extend((first != spot.data).then_some([first, spot.data]));
        first == spot.data
    };
    let distinct: Vec<&Spot> = spots.iter().filter(is_first).collect();
    let points = flatten(&distinct, on_map);
    let found = delaunator::triangulate(&points);
    let sides =
        found.triangles.chunks(3).flat_map(|it| [[it[0], it[1]], [it[1], it[2]], [it[2], it[0]]]);
    // Points on one line have no triangles, and the hull lists them in order.
    let along = found.hull.windows(2).map(|it| [it[0], it[1]]);
    let mut is_joined = vec![false; distinct.len()];
    for [first, second] in sides.chain(along) {
        (is_joined[first], is_joined[second]) = (true, true);
        pairs.insert(pair(distinct[first].data, distinct[second].data));
    }
    // The triangulation passes over a point that differs from another only by rounding.
    let (joined, left): (Vec<_>, Vec<_>) = distinct.iter().zip(is_joined).partition(|it| it.1);
    let mut tree = RTree::bulk_load(joined.into_iter().map(|it| **it.0).collect());
    for (&&spot, _) in left {
        pairs.extend(tree.nearest_neighbor(spot.geom()).map(|other| pair(spot.data, other.data)));
        tree.insert(spot);
    }
    pairs
}

/// A stereographic map about the points' centre keeps circles, and so the sphere's triangulation.
fn flatten(spots: &[&Spot], on_map: bool) -> Vec<delaunator::Point> {
    let sum = |axis: usize| spots.iter().map(|spot| spot.geom()[axis]).sum::<f64>();
    let (east, north) = (sum(1).atan2(sum(0)), sum(2).atan2(sum(0).hypot(sum(1))));
    let project = |spot: &&Spot| {
        let [x, y, z] = *spot.geom();
        if !on_map {
            return delaunator::Point { x, y };
        }
        let (outward, across) = (x * east.cos() + y * east.sin(), y * east.cos() - x * east.sin());
        let (height, up) =
            (outward * north.cos() + z * north.sin(), z * north.cos() - outward * north.sin());
        let scale = 1e4 / (1.0 + height).max(1e-9);
        delaunator::Point { x: across * scale, y: up * scale }
    };
    spots.iter().map(project).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::{Rng, SeedableRng};

    fn found(points: &[[f64; 2]], on_map: bool, links: Links) -> Vec<[usize; 2]> {
        let coordinates =
            Coordinates { points: points.iter().copied().map(Some).collect(), on_map, unit: None };
        pairs(&coordinates, links).unwrap().into_iter().collect()
    }

    #[test]
    fn two_clusters_get_the_shortest_link_between_them() {
        let points = [[0.0, 0.0], [1.0, 0.0], [10.0, 1.0], [9.0, 1.0]];
        assert_eq!(found(&points, false, Links::Nearest(1)), [[0, 1], [1, 3], [2, 3]]);
        assert_eq!(found(&points, false, Links::Nearest(9)), found(&points, false, Links::All));
    }

    #[test]
    fn a_triangulation_takes_the_short_diagonal_across_the_date_line_too() {
        let kite = [[178.0, 0.0], [-178.0, 0.0], [180.0, 1.0], [180.0, -1.0]];
        assert_eq!(found(&kite, true, Links::Delaunay), [[0, 2], [0, 3], [1, 2], [1, 3], [2, 3]]);
        let line = [[0.0, 0.0], [2.0, 0.0], [1.0, 0.0], [1.0, 0.0]];
        assert_eq!(found(&line, false, Links::Delaunay), [[0, 2], [1, 2], [2, 3]]);
    }

    #[test]
    fn nearest_connects_all_and_holds_each_nodes_nearest_even_on_a_crowded_grid() {
        for seed in 0..300 {
            let mut random = rand_pcg::Pcg32::seed_from_u64(seed);
            let (count, step) = (random.random_range(1..60), [1e-7, 1.0, 30.0][seed as usize % 3]);
            let side = random.random_range(0..4);
            let mut value = || f64::from(random.random_range(-side..=side)) * step;
            let points: Vec<_> = (0..count).map(|_| [2.0 * value(), value()]).collect();
            let on_map = seed % 2 == 0;
            let pairs = found(&points, on_map, Links::Nearest(1));
            let mut reached = BTreeSet::from([0]);
            for ends in pairs.iter().cycle().take(count * pairs.len()) {
                if ends.iter().any(|end| reached.contains(end)) {
                    reached.extend(ends);
                }
            }
            assert_eq!(reached.len(), count, "seed {seed}");
            let all =
                Coordinates { points: points.into_iter().map(Some).collect(), on_map, unit: None };
            let shortest = |pairs: &mut dyn Iterator<Item = [usize; 2]>| {
                pairs.filter_map(|[from, to]| all.distance(from, to)).reduce(f64::min)
            };
            assert_eq!(
                shortest(&mut pairs.iter().copied().filter(|ends| ends[0] == 0)),
                shortest(&mut (1..count).map(|other| [0, other])),
                "seed {seed}"
            );
        }
    }
}
