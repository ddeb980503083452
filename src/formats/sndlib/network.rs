//! What both of SNDlib's formats hold, and the instance that it makes.

use crate::formats::geography::{self, Point};
use crate::formats::limits::check_count;
use crate::formats::names::Names;
use crate::formats::notes::{FLAG_HINT, arcs_by_direction};
use crate::formats::place::{Line, Places, quote};
use crate::formats::sites::{Plane, add_hops};
use crate::model::words::{FLOW_COST, either};
use crate::model::{Arc, Commodity, Draft, Error, Instance, MAX_NODES, Node, NodeId};
use std::collections::HashSet;

/// A node, a link or a demand, with its line and its name.
pub type Entry<T> = (Line, String, T);

pub struct Link {
    pub ends: [String; 2],
    pub routing_cost: f64,
    pub setup_cost: f64,
    pub module_costs: Vec<f64>,
}

pub struct Demand {
    pub ends: [String; 2],
    pub value: f64,
    pub most_hops: Option<f64>,
}

#[derive(Default)]
pub struct Network {
    pub name: String,
    pub nodes: Vec<Entry<Option<Point>>>,
    pub links: Vec<Entry<Link>>,
    pub demands: Vec<Entry<Demand>>,
    pub has_admissible_paths: bool,
}

/// The entries' lines, once no two are found to share a name.
fn lines<T>(entries: &[Entry<T>], noun: &str) -> Result<Vec<Line>, Error> {
    let mut names = HashSet::new();
    let line = |(line, name, _): &Entry<T>| match names.insert(name.clone()) {
        true => Ok(*line),
        false => Err(line.error(format!("the {noun} {} is listed twice", quote(name)))),
    };
    entries.iter().map(line).collect()
}

impl Network {
    /// Whether most links have an opposite, as in a network that is meant to be directed. SNDlib
    /// says that only in a separate file.
    pub fn has_opposite_links(&self) -> bool {
        let all: HashSet<[&String; 2]> =
            self.links.iter().map(|(.., it)| it.ends.each_ref()).collect();
        2 * all.iter().filter(|[from, to]| all.contains(&[*to, *from])).count() > all.len()
    }

    pub fn build(
        &self,
        one_way: bool,
        notes: &mut Vec<String>,
    ) -> Result<(Instance, Plane), Error> {
        check_count(self.nodes.len(), MAX_NODES, "nodes")?;
        let places = Places {
            metrics: Vec::new(),
            nodes: lines(&self.nodes, "node")?,
            arcs: lines(&self.links, "link")?,
            commodities: lines(&self.demands, "demand")?,
        };
        let plane: Plane = self.nodes.iter().map(|&(.., point)| point).collect();
        let mut draft =
            Draft { name: self.name.clone(), nodes: self.placed_nodes(&plane), ..Draft::default() };
        let names = Names::of(self.nodes.iter().map(|(_, name, _)| name.as_str()));
        let find = |line: &Line, [from, to]: &[String; 2]| -> Result<(NodeId, NodeId), Error> {
            names.node(from).and_then(|from| Ok((from, names.node(to)?))).map_err(|it| it.at(line))
        };
        let has_setup_costs = self.links.iter().any(|(.., link)| link.setup_cost != 0.0);
        for (line, name, link) in &self.links {
            let cheapest = link.module_costs.iter().copied().reduce(f64::min).unwrap_or(0.0);
            let (tail, head) = find(line, &link.ends)?;
            let arc = Arc::new(
                tail,
                head,
                if has_setup_costs { link.setup_cost } else { cheapest },
                Vec::new(),
            );
            draft.arcs.push(Arc {
                name: name.clone(),
                two_way: !one_way,
                flow_cost: link.routing_cost,
                ..arc
            });
        }
        for (line, name, demand) in &self.demands {
            let (source, sink) = find(line, &demand.ends)?;
            let commodity = Commodity::new(source, sink, Vec::new());
            draft.commodities.push(Commodity {
                name: name.clone(),
                demand: demand.value,
                ..commodity
            });
        }
        let arcs = arcs_by_direction(&draft.arcs).concat();
        notes.push(match !one_way && self.has_opposite_links() {
            true => format!(
                "{arcs}, although they come in opposite pairs, as in a network that \
                 is meant to be directed{FLAG_HINT}--one-way"
            ),
            false => format!("{arcs}, whose routing costs are their {FLOW_COST}s"),
        });
        if self.demands.iter().any(|(.., demand)| demand.most_hops.is_some()) {
            add_hops(&mut draft);
            draft
                .commodities
                .iter_mut()
                .zip(&self.demands)
                .for_each(|(one, (.., it))| one.limits[0] = it.most_hops);
            notes.push("The maximum path lengths are limits on the metric \"hops\"".into());
        }
        notes.extend(self.left_out(has_setup_costs).map(Into::into));
        Ok((places.build(draft)?, plane))
    }

    fn left_out(&self, has_setup_costs: bool) -> impl Iterator<Item = &'static str> {
        let costs = if has_setup_costs {
            either(
                "A link's opening cost is its set-up cost; the costs of its modules were not used",
                "A link's build cost is its set-up cost; the costs of its modules were not used",
            )
        } else {
            either(
                "The file has no set-up costs, so a link's opening cost is that of its cheapest \
             module, or 0 if it has none",
                "The file has no set-up costs, so a link's build cost is that of its cheapest \
             module, or 0 if it has none",
            )
        };
        let paths = "The admissible paths were not used: a demand may take any route";
        let modules = "Not used: capacities, the cost of pre-installed capacity, and routing \
                       units; modules that can be bought several times make another problem";
        [costs, modules].into_iter().chain(self.has_admissible_paths.then_some(paths))
    }

    /// Some networks give pixels where the format asks for longitude and latitude.
    fn placed_nodes(&self, plane: &Plane) -> Vec<Node> {
        let in_degrees = plane.iter().flatten().all(|&point| geography::could_be_degrees(point));
        let positions = if in_degrees { geography::project(plane) } else { geography::fit(plane) };
        let node = |((_, name, point), position): (&Entry<Option<Point>>, _)| Node {
            name: name.clone(),
            position,
            location: point.filter(|_| in_degrees),
        };
        self.nodes.iter().zip(positions).map(node).collect()
    }
}
