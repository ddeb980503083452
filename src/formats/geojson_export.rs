//! A design as GeoJSON. The solution must have passed the checker for the instance.

use super::results::built_arcs;
use crate::model::{CommodityId, Error, Instance, NodeId, Route, Solution, route_nodes};
use serde_json::{Value, json};

/// Refuses an instance that no map can show, so that a caller need not solve it first.
pub fn check_on_map(instance: &Instance) -> Result<(), Error> {
    let cause = "GeoJSON needs the nodes' longitudes and latitudes, and this network has none";
    instance.data().is_on_map().then_some(()).ok_or_else(|| Error::new(cause))
}

/// A point for each node, and a line for each arc that is paid for. A protected commodity adds
/// one for its main route and one for its backup. What is not on the map has no geometry.
pub fn write_geojson(instance: &Instance, solution: &Solution) -> Result<String, Error> {
    check_on_map(instance)?;
    let data = instance.data();
    let place = |id: NodeId| {
        let wrapped =
            |east: f64| if east.abs() > 180.0 { east - 360f64.copysign(east) } else { east };
        data.nodes[id.index()].location.map(|[east, north]| [wrapped(east), north])
    };
    let feature = |properties: Value, geometry: Option<Value>| {
        format!(
            "{{\"type\": \"Feature\", \"properties\": {properties}, \"geometry\": {}}}",
            json!(geometry)
        )
    };
    let nodes = data.nodes.iter().enumerate().map(|(at, node)| {
        let point = place(NodeId::new(at)).map(|it| json!({ "type": "Point", "coordinates": it }));
        feature(json!({ "name": node.name }), point)
    });
    let protects = data.has_backups();
    let arcs = built_arcs(instance, solution).into_iter().map(|built| {
        let arc = &data.arcs[built.id.index()];
        let mut properties = json!({
            "from": data.nodes[arc.tail.index()].name,
            "to": data.nodes[arc.head.index()].name,
            "name": Some(&arc.name).filter(|name| !name.is_empty()),
            "number": built.id,
            "two_way": arc.two_way,
            "cost": arc.opening_cost,
            "load": built.load,
            "commodities": built.commodities,
        });
        let extras = [
            ("backup_load", protects.then(|| json!(built.backup_load))),
            ("capacity", arc.capacity.map(Value::from)),
            ("risks", (!arc.risks.is_empty()).then(|| json!(arc.risks))),
        ];
        for (name, value) in extras {
            value.into_iter().for_each(|value| properties[name] = value);
        }
        for (metric, &weight) in data.metrics.iter().zip(&arc.weights) {
            if properties.get(&metric.name).is_none() {
                properties[&metric.name] = weight.into();
            }
        }
        feature(
            properties,
            [arc.tail, arc.head].map(place).into_iter().collect::<Option<Vec<_>>>().map(line),
        )
    });
    let mut routes = Vec::new();
    for (at, (commodity, main)) in data.commodities.iter().zip(&solution.routes).enumerate() {
        let (id, Some(backup)) = (CommodityId::new(at), &main.backup) else { continue };
        for (role, Route { nodes, arcs, .. }) in [("main", main), ("backup", backup)] {
            let properties = json!({
                "commodity": id,
                "name": Some(&commodity.name).filter(|name| !name.is_empty()),
                "route": role,
                "nodes": nodes,
                "demand": commodity.demand,
            });
            let points: Option<Vec<_>> =
                route_nodes(instance, id, arcs)?.into_iter().map(place).collect();
            routes.push(feature(properties, points.filter(|it| it.len() > 1).map(line)));
        }
    }
    Ok(format!(
        "{{\"type\": \"FeatureCollection\", \"name\": {}, \"status\": {}, \"objective\": {}, \"features\": [\n{}\n]}}\n",
        json!(data.name),
        json!(solution.status),
        json!(solution.objective),
        nodes.chain(arcs).chain(routes).collect::<Vec<String>>().join(",\n"),
    ))
}

/// A line that crosses the date line is cut there, or a map would draw it around the world.
fn line(points: Vec<[f64; 2]>) -> Value {
    let (mut parts, mut part) = (Vec::new(), points[..1].to_vec());
    for (&from, &to) in points.iter().zip(&points[1..]) {
        let span = 360.0 - (from[0] - to[0]).abs();
        if span < 180.0 && span != 0.0 {
            let edge = 180f64.copysign(from[0]);
            let north = from[1] + (to[1] - from[1]) * (edge - from[0]).abs() / span;
            part.push([edge, north]);
            parts.push(std::mem::replace(&mut part, vec![[-edge, north]]));
        }
        part.push(to);
    }
    if parts.is_empty() {
        return json!({ "type": "LineString", "coordinates": part });
    }
    parts.push(part);
    json!({ "type": "MultiLineString", "coordinates": parts })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formats::testing::{every_feature, every_feature_solved, on_the_map};

    #[test]
    fn each_open_arc_has_its_cost_its_load_and_its_line() {
        let text = write_geojson(&on_the_map(), &every_feature_solved()).unwrap();
        let features = &serde_json::from_str::<Value>(&text).unwrap()["features"];
        assert_eq!(
            features[0]["geometry"],
            json!({ "type": "Point", "coordinates": [6.9603, 50.9375] })
        );
        let (main, unplaced) = (&features[3], &features[4]);
        assert_eq!([&main["properties"]["cost"], &main["properties"]["load"]], [1200.5, 3.5]);
        assert_eq!(main["geometry"]["coordinates"][1][1], 51.76);
        assert!(unplaced["geometry"].is_null() && features[5].is_null());
        assert!(write_geojson(&every_feature(), &every_feature_solved()).is_err());
    }

    #[test]
    fn a_protected_commodity_has_a_line_for_each_of_its_routes() {
        let (instance, design) = crate::formats::results::testing::ring();
        let text = write_geojson(&instance, &design).unwrap();
        let features = &serde_json::from_str::<Value>(&text).unwrap()["features"];
        let (full, backup) = (&features[6]["properties"], &features[9]);
        assert_eq!([&full["load"], &full["backup_load"], &full["capacity"]], [5.0, 2.0, 5.0]);
        assert_eq!(backup["properties"]["route"], "backup");
        assert_eq!(
            backup["geometry"]["coordinates"],
            json!([[0.0, 50.0], [2.0, 50.0], [1.0, 50.0]])
        );
        assert!(features[10].is_null());
    }

    #[test]
    fn a_line_is_cut_at_the_date_line() {
        let parts = json!([[[170.0, 0.0], [180.0, 1.0]], [[-180.0, 1.0], [-160.0, 3.0]]]);
        assert_eq!(line(vec![[170.0, 0.0], [-160.0, 3.0]])["coordinates"], parts);
    }
}
