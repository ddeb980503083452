//! The nodes and edges of a graph file, and the tables that they make.

use super::element::{Element, tabulate};
use crate::formats::cells::Cell;
use crate::formats::geography::{Point, could_be_degrees};
use crate::formats::tables::{Book, Kind};
use crate::formats::units::{Axis, read_degrees};
use crate::model::Error;

const LONGITUDE: [&str; 4] = ["longitude", "lon", "lng", "long"];
const LATITUDE: [&str; 2] = ["latitude", "lat"];

#[derive(Default)]
pub struct Topology {
    pub name: Option<String>,
    pub directed: bool,
    /// The reference system that x and y are in, as OSMnx states it.
    pub crs: Option<String>,
    pub nodes: Vec<Element>,
    pub edges: Vec<Element>,
    pub demands: Vec<Element>,
    pub notes: Vec<String>,
}

/// Whether the name of a reference system is one for longitude and latitude.
pub fn is_in_degrees(crs: &str) -> bool {
    let crs = crs.to_lowercase();
    let code = crs.rsplit([':', '/']).next().unwrap_or_default();
    // The EPSG numbers its geographic systems from 4000.
    crs.contains("longlat")
        || code.starts_with("crs")
        || code.parse().is_ok_and(|code: u32| (4000..5000).contains(&code))
}

impl Topology {
    pub fn add_to(mut self, book: &mut Book, label: &str) -> Result<(), Error> {
        let nodes = self.plain_nodes();
        for edge in &mut self.edges {
            name_ends(edge);
            edge.attributes
                .push(("directed".into(), if self.directed { "yes" } else { "no" }.into()));
        }
        self.demands.iter_mut().for_each(name_ends);
        book.push(tabulate(self.edges, &["source", "target", "directed"], Kind::Arcs, label)?)?;
        let headings = ["id", "name", "longitude", "latitude", "x", "y"];
        book.push(tabulate(nodes, &headings, Kind::Nodes, label)?)?;
        if !self.demands.is_empty() {
            book.push(tabulate(self.demands, &["source", "target"], Kind::Commodities, label)?)?;
        }
        book.name = self.name.filter(|name| !name.trim().is_empty()).or(book.name.take());
        book.notes.extend(self.notes);
        Ok(())
    }

    /// The nodes with just an id, a name and their coordinates under our own headings.
    fn plain_nodes(&mut self) -> Vec<Element> {
        // Layouts stay near the origin, and grids are whole numbers.
        let positions = || self.nodes.iter().filter_map(pos);
        let pos_in_degrees = positions().all(could_be_degrees)
            && positions().flatten().any(|value| value.abs() > 2.0 && value.fract() != 0.0);
        let is_beyond = |names: &[&str], axis: Axis| {
            let angles = self.nodes.iter().filter_map(|node| read_degrees(&node.get(names), axis));
            angles.into_iter().any(|angle| angle.abs() > axis.most())
        };
        let is_planar =
            is_beyond(&LONGITUDE, Axis::Longitude) || is_beyond(&LATITUDE, Axis::Latitude);
        let xy_in_degrees = self.crs.as_deref().map(is_in_degrees);
        let plain = |(at, node): (usize, &Element)| {
            let (mut angles, mut plane) =
                ([node.get(&LONGITUDE), node.get(&LATITUDE)], [node.get(&["x"]), node.get(&["y"])]);
            match pos(node) {
                Some([x, y]) if !pos_in_degrees => plane = [x.into(), (-y).into()],
                Some(point) if angles[0].is_empty() => angles = point.map(Cell::from),
                _ if is_planar || xy_in_degrees == Some(true) && angles[0].is_empty() => {
                    (angles, plane) =
                        (if is_planar { [Cell::Empty, Cell::Empty] } else { plane }, angles);
                }
                // A projected map's y runs north.
                _ if xy_in_degrees.is_some() => {
                    plane[1] = plane[1].text().parse().ok().map(|y: f64| -y).into()
                }
                _ => {}
            }
            // Edges refer to nodes with no id by their position in the list.
            let id = Some(node.get(&["id", "key"])).filter(|id| !id.is_empty());
            let ([longitude, latitude], [x, y]) = (angles, plane);
            let attributes = [
                ("id", id.unwrap_or(Cell::Number(at as f64))),
                ("name", node.get(&["label", "name"])),
                ("longitude", longitude),
                ("latitude", latitude),
                ("x", x),
                ("y", y),
            ];
            Element {
                line: node.line,
                attributes: attributes.map(|(key, it)| (key.into(), it)).into(),
            }
        };
        let nodes = self.nodes.iter().enumerate().map(plain).collect();
        self.notes
            .extend(pos_in_degrees.then(|| "\"pos\" was taken as longitude and latitude".into()));
        self.notes.extend(is_planar.then(|| {
            "Some longitudes or latitudes are beyond the range of degrees, so all were taken as \
             plain positions"
                .into()
        }));
        nodes
    }
}

/// NetworkX's `pos`, with y upwards.
fn pos(node: &Element) -> Option<Point> {
    let mut values = node.attributes.iter().filter(|(key, _)| key == "pos");
    let mut next = || values.next()?.1.text().parse().ok().filter(|v: &f64| v.is_finite());
    Some([next()?, next()?])
}

/// Gives the ends their usual names, if they go by others.
fn name_ends(edge: &mut Element) {
    for (usual, others) in
        [("source", ["from", "origin", "src"]), ("target", ["to", "destination", "dst"])]
    {
        if edge.get(&[usual]).is_empty() {
            let is_other = |key: &str| others.iter().any(|other| key.eq_ignore_ascii_case(other));
            let found = edge.attributes.iter_mut().find(|(key, _)| is_other(key));
            found.into_iter().for_each(|(key, _)| *key = usual.into());
        }
    }
}
