//! The nodes of a set of tables: those listed, or else those that the arcs name.

use super::advice::flag;
use super::hemispheres::{self, hemisphere_column};
use super::layout::Layout;
use super::role::Role;
use super::sheet::{Row, Shape};
use super::values::Values;
use crate::formats::cells::Cell;
use crate::formats::geography::{self, Point};
use crate::formats::limits::check_count;
use crate::formats::names::{Names, composed};
use crate::formats::notes::{CHANGE_HINT, some_of};
use crate::formats::place::quote;
use crate::formats::sites::Plane;
use crate::formats::units::{Angles, Axis, among, means_none};
use crate::model::words::{NODE, NODES, either};
use crate::model::{Draft, Error, MAX_NODES, Node, NodeId};
use std::collections::{BTreeSet, HashMap};

const FAILED_FORMULAS: &str =
    "#N/A #REF! #VALUE! #NAME? #DIV/0! #NULL! #NUM! #SPILL! #NV #BEZUG! #WERT!";

#[derive(Default)]
pub struct Nodes {
    /// With their plain coordinates as positions.
    pub list: Vec<Node>,
    /// A table lists them, so no other name is a node.
    pub are_listed: bool,
    /// Their coordinates are not those of our canvas.
    pub need_fitting: bool,
    /// Their y runs upwards.
    pub is_upright: bool,
    /// If their ids are a graph file's own, which a user does not see, the flag that shows them.
    flag_for_ids: Option<String>,
    ids: Names,
    names: Names,
}

impl Nodes {
    pub fn listed(
        values: &Values,
        layouts: &[Layout],
        notes: &mut Vec<String>,
    ) -> Result<Self, Error> {
        let (table, layout) = (values.table, values.layout);
        let are_points = table.shape == Shape::Points;
        let mut nodes = Self {
            are_listed: true,
            need_fitting: layout.is_topology(),
            is_upright: are_points
                || layout
                    .columns
                    .iter()
                    .any(|it| it.role == Role::Y && it.heading.has_word("northing lat latitude")),
            flag_for_ids: (layout.find(&Role::Name))
                .filter(|_| layout.is_topology() && !are_points)
                .map(|at| flag(layouts, layout, at, &Role::Ignore)),
            ..Self::default()
        };
        nodes.need_fitting |= nodes.is_upright;
        let angles = angles(values);
        for (number, row) in (1..).zip(&table.rows) {
            let (id, mut name) = (values.text(row, &Role::Id), values.name(row));
            if name.is_empty() && (are_points || layout.holds_only_numbers()) {
                name = format!("site {number}");
            }
            let key = composed(id.as_ref().unwrap_or(&name));
            if nodes.ids.has_exactly(&key) && !are_points {
                let cause = match key.as_str() {
                    "" => format!("the {NODE}'s name is missing"),
                    _ => format!("the {NODE} {} is listed twice", quote(&key)),
                };
                return Err(Error::new(cause).at(table.origin.place(row)));
            }
            nodes.ids.insert(&key, nodes.list.len());
            let (position, location) = (position(values, row)?, location(values, &angles, row)?);
            nodes
                .push(Node { name, position, location })
                .map_err(|it| it.at(table.origin.place(row)))?;
        }
        nodes.tell_namesakes_apart(values, notes);
        Ok(nodes)
    }

    /// Unless the nodes are listed, adds those that the table names.
    pub fn add_named_by(&mut self, arcs: &Values, notes: &mut Vec<String>) -> Result<(), Error> {
        let mut merged = BTreeSet::new();
        for row in if self.are_listed { &[] } else { &arcs.table.rows[..] } {
            for name in [Role::From, Role::To].iter().filter_map(|role| arcs.text(row, role)) {
                let key = composed(&name);
                if among(FAILED_FORMULAS, &name) {
                    let cause = format!("{} is a failed formula, not a {NODE}", quote(&name));
                    return Err(Error::new(cause).at(arcs.table.origin.place(row)));
                } else if self.names.get(&key, "node")?.is_none() {
                    self.push(Node::new(name, None))
                        .map_err(|it| it.at(arcs.table.origin.place(row)))?;
                } else if !self.names.has_exactly(&key) {
                    merged.insert(name);
                }
            }
        }
        if !merged.is_empty() {
            let names = some_of(&Vec::from_iter(merged));
            notes.push(format!(
                "Names that differ only in case, spaces or a final \".0\" are one {NODE}: {names}"
            ));
        }
        Ok(())
    }

    pub fn push(&mut self, node: Node) -> Result<NodeId, Error> {
        check_count(self.list.len() + 1, MAX_NODES, "nodes")?;
        self.names.insert(&composed(&node.name), self.list.len());
        self.list.push(node);
        Ok(NodeId::new(self.list.len() - 1))
    }

    pub fn is_named(&self, name: &str) -> bool {
        self.names.get(name, "node") != Ok(None)
    }

    pub fn has_coordinates(&self) -> bool {
        self.list.iter().any(|node| node.position.or(node.location).is_some())
    }

    fn tell_namesakes_apart(&mut self, values: &Values, notes: &mut Vec<String>) {
        let mut counts: HashMap<String, usize> = HashMap::new();
        for node in &self.list {
            *counts.entry(node.name.clone()).or_default() += 1;
        }
        let mut shared = BTreeSet::new();
        for (at, (node, row)) in self.list.iter_mut().zip(&values.table.rows).enumerate() {
            let id = match values.table.shape {
                Shape::Points => Some((at + 1).to_string()),
                _ => values.text(row, &Role::Id),
            };
            if let Some(id) = id.filter(|_| counts[&node.name] > 1) {
                shared.insert(node.name.clone());
                node.name = format!("{} ({id:.40})", node.name);
                self.names.insert(&composed(&node.name), at);
            }
        }
        if !shared.is_empty() {
            let names = some_of(&Vec::from_iter(shared));
            notes.push(format!(
                "{} that share a name have their id added to it: {names}",
                either("Nodes", "Sites")
            ));
        }
    }

    /// Gives the draft its nodes, placed on the canvas. Our own export holds positions to keep.
    pub fn draw(&self, draft: &mut Draft, is_export: bool) -> Plane {
        draft.nodes = self.list.clone();
        let plane: Plane = self.list.iter().map(|node| node.position).collect();
        if draft.is_on_map() && !is_export {
            geography::draw_map(&mut draft.nodes);
        } else if self.need_fitting {
            let turned = |[x, y]: Point| [x, if self.is_upright { -y } else { y }];
            let positions = geography::fit(&Vec::from_iter(plane.iter().map(|it| it.map(turned))));
            draft.nodes.iter_mut().zip(positions).for_each(|(node, at)| node.position = at);
        }
        plane
    }

    /// The nodes under "from" and "to" in each row.
    pub fn all_ends(
        &self,
        values: &Values,
        notes: &mut Vec<String>,
    ) -> Result<Vec<[NodeId; 2]>, Error> {
        let by = |find: &dyn Fn(&Cell) -> Result<NodeId, Error>| {
            let end = |row: &Row, role: Role| {
                let node = values.read(row, &role, |cell, _| find(cell))?;
                values.required(node, row, values.layout.find(&role).unwrap_or(0))
            };
            let ends = |row: &Row| Ok([end(row, Role::From)?, end(row, Role::To)?]);
            values.table.rows.iter().map(ends).collect::<Result<Vec<_>, Error>>()
        };
        let Some(flag) = self.flag_for_ids.as_ref().filter(|_| !values.layout.is_topology()) else {
            return by(&|cell| self.find(cell));
        };
        // A table beside a graph file uses the names that ndsr shows, or else only the ids.
        let by_name = by(&|cell| self.names.node(&composed(&cell.text())));
        let by_id = by(&|cell| self.ids.node(&composed(&cell.text())));
        match (by_name, by_id) {
            (Ok(named), by_id) => {
                if by_id.is_ok_and(|other| other != named) {
                    notes.push(format!(
                        "The table names {NODES} by their labels, not by the graph file's ids, which \
                         would fit too{CHANGE_HINT}{flag}"
                    ));
                }
                Ok(named)
            }
            (Err(_), Ok(by_id)) => {
                notes.push(
                    either(
                        "The table names nodes by the graph file's ids, as their labels do not fit",
                        "The table names sites by the graph file's ids, as their labels do not fit",
                    )
                    .into(),
                );
                Ok(by_id)
            }
            (Err(_), Err(_)) => {
                by(&|cell| self.names.node(&composed(&cell.text())).or_else(|_| self.find(cell)))
            }
        }
    }

    pub fn find(&self, cell: &Cell) -> Result<NodeId, Error> {
        let key = composed(&cell.text());
        let by_name = self.names.has_exactly(&key) && !self.ids.has_exactly(&key);
        let by_id = if by_name { None } else { self.ids.get(&key, "node")? };
        by_id.map_or_else(|| self.names.node(&key), |at| Ok(NodeId::new(at)))
    }
}

fn is_unknown(cell: &Cell) -> bool {
    means_none(cell) || cell.text().eq_ignore_ascii_case("nan")
}

fn position(values: &Values, row: &Row) -> Result<Option<Point>, Error> {
    let unit = |at: usize| values.layout.columns[at].unit.as_ref();
    let of_x = values.layout.find(&Role::X).and_then(unit);
    pair(values, row, [Role::X, Role::Y], |at, _| {
        let convert = |value| unit(at).zip(of_x).and_then(|(own, of_x)| own.convert(value, of_x));
        Ok(values.number_at(row, at)?.map(|value| convert(value).unwrap_or(value)))
    })
}

/// How a column of angles is read, and the column that holds its hemispheres.
type Reading = (Angles, Option<usize>);

/// Of the longitudes and of the latitudes.
fn angles(Values { table, layout, .. }: &Values) -> [Option<Reading>; 2] {
    [Axis::Longitude, Axis::Latitude].map(|axis| {
        let at = layout.find(&hemispheres::axis_role(axis))?;
        let angles = Angles::new(&layout.columns[at].heading, axis, table.filled(at));
        Some((angles, hemisphere_column(layout, axis)))
    })
}

fn location(
    values: &Values,
    angles: &[Option<Reading>; 2],
    row: &Row,
) -> Result<Option<Point>, Error> {
    pair(values, row, [Role::Longitude, Role::Latitude], |at, role| {
        let axis = if *role == Role::Latitude { Axis::Latitude } else { Axis::Longitude };
        let (cell, most) = (row.cell(at), axis.most());
        let reading = angles[usize::from(axis == Axis::Latitude)].as_ref();
        let sign = reading.and_then(|it| axis.sign_of(row.cell(it.1?)));
        let cause = match (reading.and_then(|it| it.0.read(cell)), sign) {
            (Some(angle), _) if angle.abs() > most => format!(
                "is not a number of degrees from -{most} to {most}; plain coordinates take the \
                 roles x and y"
            ),
            (Some(angle), Some(1.0)) if angle < 0.0 => {
                "lies in another hemisphere than its row gives".into()
            }
            (Some(angle), Some(sign)) => return Ok(Some(sign * angle.abs() + 0.0)),
            (Some(angle), None) => return Ok(Some(angle)),
            (None, _) => format!("is not a number of degrees from -{most} to {most}"),
        };
        Err(values.locate(Error::new(format!("{} {cause}", quote(&cell.text()))), row, at))
    })
}

/// Both coordinates or neither.
fn pair(
    values: &Values,
    row: &Row,
    roles: [Role; 2],
    read: impl Fn(usize, &Role) -> Result<Option<f64>, Error>,
) -> Result<Option<Point>, Error> {
    let read = |role: &Role| {
        let at = values.layout.find(role).filter(|&at| !is_unknown(row.cell(at)));
        at.map_or(Ok(None), |at| read(at, role))
    };
    let (first, second) = (read(&roles[0])?, read(&roles[1])?);
    if first.is_some() != second.is_some() && !values.layout.is_topology() {
        let cause = format!("a position needs both {} and {}", roles[0], roles[1]);
        return Err(Error::new(cause).at(values.table.origin.place(row)));
    }
    Ok(first.zip(second).map(Into::into))
}
