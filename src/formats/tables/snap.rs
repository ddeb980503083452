//! The nodes at the ends of lines on a map.

use super::nodes::Nodes;
use super::role::Role;
use super::values::Values;
use crate::formats::geography::Point;
use crate::formats::notes::{counted, some_of};
use crate::formats::sites::{Coordinates, Spot};
use crate::model::words::{NODE, either};
use crate::model::{Error, Node, NodeId};
use rstar::RTree;
use std::collections::BTreeSet;

/// How far from a site an end may be, as a share of the distance between the line's ends. Lines
/// are drawn by hand, at the scale at which they can be seen whole.
const NEAR_A_SITE: f64 = 0.05;
/// The same for the end of another line.
const NEAR_A_JUNCTION: f64 = 0.01;

/// An end is the node that its row names, or the nearest within reach, or else a new junction.
pub fn ends(
    values: &Values,
    courses: &[Vec<Point>],
    on_map: bool,
    nodes: &mut Nodes,
    notes: &mut Vec<String>,
) -> Result<Vec<[NodeId; 2]>, Error> {
    let mut map = Coordinates::of(&nodes.list, &Vec::new());
    if !map.is_empty() && map.on_map != on_map {
        let cause = "of the lines and the sites, only one kind has its coordinates in degrees";
        return Err(values.table.origin.locate(Error::new(cause)));
    }
    map.on_map = on_map;
    (nodes.need_fitting, nodes.is_upright) = (true, true);
    let lines: Vec<[Point; 2]> = courses.iter().map(|it| [it[0], it[it.len() - 1]]).collect();
    let span = |at: usize| map.measure(lines[at][0], lines[at][1]);
    // Named ends come first, and then short lines, so that a long one finds its own junction.
    let mut order: Vec<usize> = (0..lines.len()).collect();
    order.sort_by_cached_key(|&at| {
        (values.text(&values.table.rows[at], &Role::From).is_none(), span(at).to_bits())
    });
    let spans: Vec<f64> = (0..lines.len()).map(span).collect();
    let sites = nodes.list.len();
    let mut snapper = Snapper {
        tree: RTree::bulk_load(map.spots()),
        map,
        nodes,
        sites,
        junctions: Vec::new(),
        farthest: 0.0,
    };
    let mut ends = vec![[NodeId::new(0); 2]; lines.len()];
    for at in order {
        let row = &values.table.rows[at];
        for (end, role) in [Role::From, Role::To].iter().enumerate() {
            let point = lines[at][end];
            let named = values.read(row, role, |cell, _| match snapper.nodes.find(cell) {
                Err(_) if !snapper.nodes.are_listed => snapper.add(cell.text().into(), point),
                found => found,
            })?;
            ends[at][end] = named.map_or_else(|| snapper.snap(point, spans[at]), Ok)?;
        }
    }
    notes.extend(snapper.notes());
    notes.extend(snapper.passed(courses, &spans, &ends));
    Ok(ends)
}

struct Snapper<'a> {
    tree: RTree<Spot>,
    map: Coordinates,
    nodes: &'a mut Nodes,
    /// How many of the nodes were listed.
    sites: usize,
    junctions: Vec<String>,
    /// The most that an end was moved.
    farthest: f64,
}

impl Snapper<'_> {
    fn add(&mut self, name: String, point: Point) -> Result<NodeId, Error> {
        let (location, position) =
            if self.map.on_map { (Some(point), None) } else { (None, Some(point)) };
        let id = self.nodes.push(Node { name, position, location })?;
        self.map.points.push(Some(point));
        self.tree.insert(Spot::new(self.map.in_space(point), id.index()));
        Ok(id)
    }

    /// With its distance.
    fn nearest(&self, point: Point) -> Option<(NodeId, f64)> {
        let at = self.tree.nearest_neighbor(&self.map.in_space(point))?.data;
        Some((NodeId::new(at), self.map.measure(point, self.map.points[at]?)))
    }

    fn snap(&mut self, point: Point, span: f64) -> Result<NodeId, Error> {
        if let Some((node, gap)) = self.nearest(point) {
            let reach = if node.index() < self.sites { NEAR_A_SITE } else { NEAR_A_JUNCTION };
            if gap <= span * reach {
                self.farthest = self.farthest.max(gap);
                return Ok(node);
            }
        }
        let mut names = (self.junctions.len() + 1..).map(|number| format!("junction {number}"));
        let name = names.find(|name| !self.nodes.is_named(name)).unwrap_or_default();
        self.junctions.push(name.clone());
        self.add(name, point)
    }

    /// A line that was drawn from site to site in one go may be meant to stop at each.
    fn passed(
        &self,
        courses: &[Vec<Point>],
        spans: &[f64],
        ends: &[[NodeId; 2]],
    ) -> Option<String> {
        let mut passed = BTreeSet::new();
        for ((course, span), ends) in courses.iter().zip(spans).zip(ends) {
            let near = course[1..course.len() - 1].iter().filter_map(|&point| self.nearest(point));
            let near =
                near.filter(|(node, gap)| *gap <= span * NEAR_A_JUNCTION && !ends.contains(node));
            passed.extend(near.map(|(node, _)| node));
        }
        let names: Vec<&String> =
            passed.iter().map(|node| &self.nodes.list[node.index()].name).collect();
        (!names.is_empty()).then(|| {
            format!("Lines pass {} without a stop, as a line joins only its two ends; cut it where it should stop", some_of(&names))
        })
    }

    fn notes(&self) -> impl Iterator<Item = String> {
        let unit = if self.map.on_map { " km" } else { "" };
        let moved = (self.farthest > 0.0).then(|| {
            format!(
                "The lines' ends were snapped to the nearest {NODE}, by {}{unit} at most",
                self.farthest
            )
        });
        let added = (!self.junctions.is_empty()).then(|| {
            let count = counted(
                self.junctions.len(),
                either("node was", "site was"),
                either("nodes were", "sites were"),
            );
            format!("{count} added where lines end far from any site: {}", some_of(&self.junctions))
        });
        moved.into_iter().chain(added)
    }
}
