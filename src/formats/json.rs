//! Our own instance JSON. It holds everything in the model, and can be written by hand.

use super::backups;
use super::limits::check_count;
use super::names::{Names, keyword};
use super::nested_value::{Nested, Value};
use super::place::{Places, quote};
use crate::model::{
    Arc, ArcId, Backup, Commodity, Disjoint, Draft, Error, Fixed, Instance, MAX_ARCS,
    MAX_COMMODITIES, MAX_METRICS, MAX_NODES, Metric, MetricKind, Node, NodeId, Override,
};

const VERSION: f64 = 1.0;

pub fn read(root: &Nested) -> Result<Instance, Error> {
    check_version(root)?;
    let [name, currency, metrics, nodes, arcs, commodities, ..] = fields(
        root,
        [
            "name",
            "currency",
            "metrics",
            "nodes",
            "arcs",
            "commodities",
            "format",
            "version",
            "alpha",
            "solution",
        ],
    )?;
    let metrics = metrics.list(MAX_METRICS)?;
    let nodes = nodes.required().and(nodes.list(MAX_NODES))?;
    let arcs = arcs.required().and(arcs.list(MAX_ARCS))?;
    let commodities = commodities.list(MAX_COMMODITIES)?;
    let lines = |items: &[Nested]| items.iter().map(|item| item.line).collect();
    let places = Places {
        metrics: lines(metrics),
        nodes: lines(nodes),
        arcs: lines(arcs),
        commodities: lines(commodities),
    };
    // Names are validated first, so that a duplicate is reported where it is declared.
    let declared = places.build(Draft {
        name: name.name()?,
        currency: currency.name()?,
        metrics: metrics.iter().map(read_metric).collect::<Result<_, _>>()?,
        nodes: nodes.iter().map(read_node).collect::<Result<_, _>>()?,
        ..Draft::default()
    })?;
    let mut reader = Reader::new(declared.data());
    let mut draft = declared.data().clone();
    draft.arcs = arcs.iter().map(|arc| reader.arc(arc)).collect::<Result<_, _>>()?;
    reader.arcs = Names::of(draft.arcs.iter().map(|arc| arc.name.as_str()));
    draft.commodities =
        commodities.iter().map(|item| reader.commodity(item)).collect::<Result<_, _>>()?;
    places.build(draft)
}

fn check_version(root: &Nested) -> Result<(), Error> {
    if root.get("status").is_some() && root.get("routes").is_some() {
        return Err(Error::new("this file is a solution; open the instance that it belongs to"));
    }
    let Some(version) = root.get("version") else {
        return Err(root.line.error("the field \"version\" is missing; add \"version\": 1"));
    };
    match version.number()? {
        VERSION => Ok(()),
        other => Err(version.line.error(format!(
            "the file has version {other}, and this release reads version {VERSION}"
        ))),
    }
}

/// One field of an object. Null counts as absent.
#[derive(Clone, Copy)]
struct Field<'a> {
    key: &'static str,
    parent: &'a Nested,
    value: Option<&'a Nested>,
}

/// The fields of `object` in the order of `keys`. A misspelt or repeated key would silently lose a
/// value, so both are refused.
fn fields<'a, const N: usize>(
    object: &'a Nested,
    keys: [&'static str; N],
) -> Result<[Field<'a>; N], Error> {
    let mut found = keys.map(|key| Field { key, parent: object, value: None });
    for (key, value) in object.entries()? {
        let exact = keys.iter().position(|known| known == key);
        let Some(at) = exact.or_else(|| keys.iter().position(|k| keyword(k) == keyword(key)))
        else {
            let cause = format!("unknown field {}; expected {}", quote(key), keys.join(", "));
            return Err(value.line.error(cause));
        };
        if found[at].value.replace(value).is_some() {
            return Err(value.line.error(format!("the field {} is given twice", quote(key))));
        }
    }
    Ok(found.map(|field| Field { value: field.value.filter(|value| !value.is_null()), ..field }))
}

impl<'a> Field<'a> {
    fn required(self) -> Result<&'a Nested, Error> {
        let missing = || self.parent.line.error(format!("the field \"{}\" is missing", self.key));
        self.value.ok_or_else(missing)
    }

    fn name(self) -> Result<String, Error> {
        self.value.map_or(Ok(String::new()), Nested::name)
    }

    fn number(self) -> Result<Option<f64>, Error> {
        self.value.map(Nested::number).transpose()
    }

    fn list(self, most: usize) -> Result<&'a [Nested], Error> {
        let Some(value) = self.value else { return Ok(&[]) };
        let items = value.list()?;
        check_count(items.len(), most, self.key).map_err(|error| error.at(value.line))?;
        Ok(items)
    }

    fn choice<T: Copy>(self, choices: [(&str, T); 2]) -> Result<Option<T>, Error> {
        let Some(value) = self.value else { return Ok(None) };
        let given = value.name()?;
        let chosen = choices.iter().find(|(name, _)| *name == keyword(&given));
        chosen.map(|&(_, choice)| Some(choice)).ok_or_else(|| {
            let (key, [(first, _), (second, _)], given) = (self.key, choices, quote(&given));
            value.line.error(format!("\"{key}\" must be \"{first}\" or \"{second}\", not {given}"))
        })
    }
}

fn read_metric(item: &Nested) -> Result<Metric, Error> {
    if let Value::Text(name) = &item.value {
        return Ok(Metric { name: name.clone(), kind: MetricKind::Sum });
    }
    let [name, kind] = fields(item, ["name", "kind"])?;
    let kind = kind.choice([("sum", MetricKind::Sum), ("product", MetricKind::Product)])?;
    Ok(Metric { name: name.required()?.name()?, kind: kind.unwrap_or(MetricKind::Sum) })
}

fn read_node(item: &Nested) -> Result<Node, Error> {
    if let Ok(name) = item.name() {
        return Ok(Node::new(name, None));
    }
    let [name, x, y, longitude, latitude] =
        fields(item, ["name", "x", "y", "longitude", "latitude"])?;
    let pair = |first: Field, second: Field| match (first.value, second.value) {
        (None, None) => Ok::<_, Error>(None),
        _ => Ok(Some([first.required()?.number()?, second.required()?.number()?])),
    };
    let (position, location) = (pair(x, y)?, pair(longitude, latitude)?);
    Ok(Node { name: name.required()?.name()?, position, location })
}

/// Reads the items that refer to others by name.
struct Reader<'a> {
    declared: &'a Draft,
    metrics: Names,
    nodes: Names,
    arcs: Names,
}

impl<'a> Reader<'a> {
    fn new(declared: &'a Draft) -> Self {
        Self {
            declared,
            metrics: Names::of(declared.metrics.iter().map(|metric| metric.name.as_str())),
            nodes: Names::of(declared.nodes.iter().map(|node| node.name.as_str())),
            arcs: Names::default(),
        }
    }

    fn node(&self, field: Field) -> Result<NodeId, Error> {
        let value = field.required()?;
        self.nodes.node(&value.name()?).map_err(|error| error.at(value.line))
    }

    fn per_metric(&self, field: Field) -> Result<Vec<Option<f64>>, Error> {
        let mut values = vec![None; self.declared.metrics.len()];
        for (name, value) in field.value.map_or(Ok(&[][..]), Nested::entries)? {
            let at = self.metrics.find(name, "metric").map_err(|error| error.at(value.line))?;
            if !value.is_null() && values[at].replace(value.number()?).is_some() {
                return Err(value.line.error(format!("{} is given twice", quote(name))));
            }
        }
        Ok(values)
    }

    fn arc(&self, item: &Nested) -> Result<Arc, Error> {
        let [name, from, to, two_way, opening_cost, flow_cost, weights, fixed, capacity, risks] =
            fields(
                item,
                [
                    "name",
                    "from",
                    "to",
                    "two_way",
                    "opening_cost",
                    "flow_cost",
                    "weights",
                    "fixed",
                    "capacity",
                    "risks",
                ],
            )?;
        let weights = self.per_metric(weights)?.into_iter().zip(&self.declared.metrics);
        let weights = weights.map(|(weight, Metric { name, .. })| {
            weight.ok_or_else(|| item.line.error(format!("the arc has no weight for \"{name}\"")))
        });
        Ok(Arc {
            name: name.name()?,
            tail: self.node(from)?,
            head: self.node(to)?,
            two_way: two_way.value.map_or(Ok(false), Nested::flag)?,
            opening_cost: opening_cost.required()?.number()?,
            flow_cost: flow_cost.number()?.unwrap_or(0.0),
            weights: weights.collect::<Result<_, _>>()?,
            fixed: fixed.choice([("open", Fixed::Open), ("closed", Fixed::Closed)])?,
            capacity: capacity.number()?,
            risks: risks.list(MAX_ARCS)?.iter().map(Nested::name).collect::<Result<_, _>>()?,
        })
    }

    fn commodity(&self, item: &Nested) -> Result<Commodity, Error> {
        let [name, from, to, demand, limits, overrides, backup, backup_limits] = fields(
            item,
            ["name", "from", "to", "demand", "limits", "overrides", "backup", "backup_limits"],
        )?;
        let overrides = overrides.list(MAX_ARCS)?.iter().map(|entry| self.own_values(entry));
        Ok(Commodity {
            name: name.name()?,
            source: self.node(from)?,
            sink: self.node(to)?,
            demand: demand.number()?.unwrap_or(1.0),
            limits: self.per_metric(limits)?,
            overrides: overrides.collect::<Result<_, _>>()?,
            backup: self.backup(backup, backup_limits)?,
        })
    }

    fn backup(&self, kind: Field, limits: Field) -> Result<Option<Backup>, Error> {
        let disjoint = kind.choice([("link", Disjoint::Link), ("node", Disjoint::Node)])?;
        let limits = self.per_metric(limits)?;
        if disjoint.is_none() && limits.iter().any(Option::is_some) {
            let cause =
                "there are \"backup_limits\" but no backup; add \"backup\": \"link\" or \"node\"";
            return Err(kind.parent.line.error(cause));
        }
        Ok(disjoint.map(|disjoint| Backup { disjoint, limits }))
    }

    fn own_values(&self, item: &Nested) -> Result<Override, Error> {
        let [arc, flow_cost, weights] = fields(item, ["arc", "flow_cost", "weights"])?;
        let arc = arc.required()?;
        let name = arc.name()?;
        let is_named = matches!(arc.value, Value::Text(_)) && self.arcs.has_exactly(&name);
        let at = match name.parse() {
            Ok(number @ 1..=MAX_ARCS) if !is_named => number - 1,
            _ => self.arcs.find(&name, "arc").map_err(|error| error.at(arc.line))?,
        };
        let (flow_cost, weights) = (flow_cost.number()?, self.per_metric(weights)?);
        Ok(Override { arc: ArcId::new(at), flow_cost, weights })
    }
}

/// One item to a line, leaving out what has its default value.
pub fn write_json(instance: &Instance) -> String {
    write_with(instance, &[])
}

/// `extra` holds further fields, their values already written as JSON.
pub fn write_with(instance: &Instance, extra: &[(&str, String)]) -> String {
    let extra: Vec<_> =
        extra.iter().map(|(key, value)| format!(",\n  \"{key}\": {value}")).collect();
    let data = instance.data();
    let metrics = data.metrics.iter().map(|metric| {
        let kind = if metric.kind == MetricKind::Sum { "sum" } else { "product" };
        object([("name", Some(string(&metric.name))), ("kind", Some(string(kind)))])
    });
    let nodes = data.nodes.iter().map(|node| {
        let axis = |at: usize| node.position.map(|point| point[at].to_string());
        let angle = |at: usize| node.location.map(|point| point[at].to_string());
        object([
            ("name", Some(string(&node.name))),
            ("x", axis(0)),
            ("y", axis(1)),
            ("longitude", angle(0)),
            ("latitude", angle(1)),
        ])
    });
    let currency = match data.currency.as_str() {
        "" => String::new(),
        currency => format!("\"currency\": {},\n  ", string(currency)),
    };
    format!(
        "{{\n  \"format\": \"ndsr\",\n  \"version\": {VERSION},\n  \"name\": {},\n  \
         {currency}\"metrics\": {},\n  \"nodes\": {},\n  \"arcs\": {},\n  \"commodities\": {}{}\n}}\n",
        string(&data.name),
        block(metrics),
        block(nodes),
        block(data.arcs.iter().map(|arc| write_arc(data, arc))),
        block(data.commodities.iter().map(|commodity| write_commodity(data, commodity))),
        extra.concat(),
    )
}

fn write_arc(data: &Draft, arc: &Arc) -> String {
    let fixed = |fixed| string(if fixed == Fixed::Open { "open" } else { "closed" });
    object([
        ("name", (!arc.name.is_empty()).then(|| string(&arc.name))),
        ("from", Some(string(&data.nodes[arc.tail.index()].name))),
        ("to", Some(string(&data.nodes[arc.head.index()].name))),
        ("two_way", arc.two_way.then(|| "true".into())),
        ("opening_cost", Some(arc.opening_cost.to_string())),
        ("flow_cost", (arc.flow_cost != 0.0).then(|| arc.flow_cost.to_string())),
        ("weights", by_metric(data, arc.weights.iter().copied().map(Some))),
        ("fixed", arc.fixed.map(fixed)),
        ("capacity", arc.capacity.map(|capacity| capacity.to_string())),
        ("risks", list(arc.risks.iter().map(|risk| string(risk)).collect())),
    ])
}

fn write_commodity(data: &Draft, commodity: &Commodity) -> String {
    let overrides = commodity.overrides.iter().map(|entry| {
        object([
            ("arc", Some(entry.arc.to_string())),
            ("flow_cost", entry.flow_cost.map(|cost| cost.to_string())),
            ("weights", by_metric(data, entry.weights.iter().copied())),
        ])
    });
    let backup = commodity.backup.as_ref();
    object([
        ("name", (!commodity.name.is_empty()).then(|| string(&commodity.name))),
        ("from", Some(string(&data.nodes[commodity.source.index()].name))),
        ("to", Some(string(&data.nodes[commodity.sink.index()].name))),
        ("demand", Some(commodity.demand.to_string())),
        ("limits", by_metric(data, commodity.limits.iter().copied())),
        ("backup", backup.map(|backup| string(backups::name(backup.disjoint)))),
        ("backup_limits", backup.and_then(|it| by_metric(data, it.limits.iter().copied()))),
        ("overrides", list(overrides.collect())),
    ])
}

fn list(items: Vec<String>) -> Option<String> {
    (!items.is_empty()).then(|| format!("[{}]", items.join(", ")))
}

fn by_metric(data: &Draft, values: impl Iterator<Item = Option<f64>> + Clone) -> Option<String> {
    let names = data.metrics.iter().map(|metric| metric.name.as_str());
    let texts = values.clone().map(|value| value.map(|value| value.to_string()));
    values.flatten().next().map(|_| object(names.zip(texts)))
}

fn string(text: &str) -> String {
    // A reader drops the byte-order mark wherever it stands, unless it is escaped.
    serde_json::to_string(text).expect("any text can be written").replace('\u{feff}', "\\ufeff")
}

fn object<'a>(fields: impl IntoIterator<Item = (&'a str, Option<String>)>) -> String {
    let pair = |(key, value): (&str, Option<String>)| Some(format!("{}: {}", string(key), value?));
    format!("{{ {} }}", fields.into_iter().filter_map(pair).collect::<Vec<_>>().join(", "))
}

fn block(items: impl Iterator<Item = String>) -> String {
    let items: Vec<_> = items.collect();
    if items.is_empty() { "[]".into() } else { format!("[\n    {}\n  ]", items.join(",\n    ")) }
}

#[cfg(test)]
mod tests {
    use super::super::read_instance;
    use super::super::testing::{
        INSTANCE_V1, assert_refusals, every_feature, on_the_map, protected, text_fixture,
    };
    use super::*;

    #[test]
    fn the_frozen_sample_reads_and_is_what_we_write() {
        assert_eq!(read_instance(INSTANCE_V1.as_bytes()), Ok(every_feature()));
        assert_eq!(write_json(&every_feature()), INSTANCE_V1);
    }

    #[test]
    fn the_frozen_sample_with_locations_reads_and_is_what_we_write() {
        let text = text_fixture("instance-v1-locations.json");
        assert_eq!(read_instance(text.as_bytes()), Ok(on_the_map()));
        assert_eq!(write_json(&on_the_map()), text);
    }

    #[test]
    fn the_frozen_sample_with_backups_and_capacities_reads_and_is_what_we_write() {
        let text = text_fixture("instance-v1-protected.json");
        assert_eq!(read_instance(text.as_bytes()), Ok(protected()));
        assert_eq!(write_json(&protected()), text);
        assert_refusals(
            &text,
            &[
                ("\"backup\": \"node\"", "\"backup\": true", "line 23: "),
                ("\"node\"", "\"ring\"", "line 23: \"backup\" must be \"link\" or \"node\""),
                ("\"backup\": \"node\", ", "", "line 23: there are \"backup_limits\" but no"),
                ("\"time\": 0.45", "\"time\": -1", "line 23, commodity 1"),
                ("\"capacity\": 3.5", "\"capacity\": -1", "the capacity is negative"),
                ("[\"7\"]", "\"7\"", "line 20: "),
            ],
        );
    }

    #[test]
    fn short_forms_and_loose_spelling_are_read() {
        let text = r#"// A comment
            {"Version": 1, "metrics": ["time"], "nodes": ["A", 7], "arcs": [{"name": "e",
            "from": "a ", "to": 7, "openingCost": "2,5", "weights": {"Time": 1}, "fixed": null}],
            "commodities": [{"from": "A", "to": "7", "overrides": [{"arc": "e", "flow_cost": 3}]}]}"#;
        let instance = read_instance(text.as_bytes()).unwrap();
        let data = instance.data();
        assert_eq!(data.arcs[0].opening_cost, 2.5);
        assert_eq!((data.commodities[0].demand, &data.commodities[0].limits), (1.0, &vec![None]));
        assert_eq!(data.commodities[0].overrides[0].arc, ArcId::new(0));
    }

    #[test]
    fn a_fault_is_named_with_its_line() {
        assert_refusals(
            INSTANCE_V1,
            &[
                ("\"version\": 1", "\"version\": 2", "line 3: the file has version 2"),
                (
                    "\"to\": \"Łódź\", \"two",
                    "\"to\": \"Lodz\", \"two",
                    "line 15: unknown node \"Lodz\"",
                ),
                ("\"two_way\"", "\"both\"", "line 15: unknown field \"both\""),
                ("\"flow_cost\": 0.5", "\"flow_cost\": 1, \"flow_cost\": 2", "line 15: the field"),
                (
                    "1200.5",
                    "-3",
                    "line 15, link 1 \"Main\" (Köln ↔ Łódź): the opening cost is negative",
                ),
                ("1200.5", "1e999", "line 15: invalid JSON"),
                ("\"time\": 0.1, ", "", "line 15: the arc has no weight for \"time\""),
                (
                    "{ \"name\": \"=1+1\"",
                    "{ \"name\": \"Köln\"",
                    "line 12, node 3: the name \"Köln\"",
                ),
                ("  ]\n}\n", "", "the file may be cut off"),
            ],
        );
    }
}
