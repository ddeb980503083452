//! A design as GeoJSON. The solution must have passed the checker for the instance.

use super::csv_export::loads;
use crate::model::{Error, Instance, NodeId, Solution};
use serde_json::{Value, json};

/// Refuses an instance that no map can show, so that a caller need not solve it first.
pub fn check_on_map(instance: &Instance) -> Result<(), Error> {
    let cause = "GeoJSON needs the nodes' longitudes and latitudes, and this network has none";
    instance.data().is_on_map().then_some(()).ok_or_else(|| Error::new(cause))
}

/// A point for each node, and a line for each arc that is paid for. What is not on the map has no
/// geometry.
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
    let loads = loads(instance, solution);
    let arcs = solution.open_arcs.iter().map(|id| {
        let (arc, load) = (&data.arcs[id.index()], loads[id.index()]);
        let mut properties = json!({
            "from": data.nodes[arc.tail.index()].name,
            "to": data.nodes[arc.head.index()].name,
            "name": Some(&arc.name).filter(|name| !name.is_empty()),
            "number": id,
            "two_way": arc.two_way,
            "cost": arc.opening_cost,
            "load": load.demand,
            "commodities": load.commodities,
        });
        for (metric, &weight) in data.metrics.iter().zip(&arc.weights) {
            if properties.get(&metric.name).is_none() {
                properties[&metric.name] = weight.into();
            }
        }
        feature(properties, place(arc.tail).zip(place(arc.head)).map(|(from, to)| line(from, to)))
    });
    Ok(format!(
        "{{\"type\": \"FeatureCollection\", \"name\": {}, \"status\": {}, \"objective\": {}, \"features\": [\n{}\n]}}\n",
        json!(data.name),
        json!(solution.status),
        json!(solution.objective),
        nodes.chain(arcs).collect::<Vec<String>>().join(",\n"),
    ))
}

/// A line that crosses the date line is cut there, or a map would draw it around the world.
fn line(from: [f64; 2], to: [f64; 2]) -> Value {
    let span = 360.0 - (from[0] - to[0]).abs();
    if span >= 180.0 || span == 0.0 {
        return json!({ "type": "LineString", "coordinates": [from, to] });
    }
    let edge = 180f64.copysign(from[0]);
    let north = from[1] + (to[1] - from[1]) * (edge - from[0]).abs() / span;
    json!({ "type": "MultiLineString", "coordinates": [[from, [edge, north]], [[-edge, north], to]] })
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
    fn a_line_is_cut_at_the_date_line() {
        let parts = json!([[[170.0, 0.0], [180.0, 1.0]], [[-180.0, 1.0], [-160.0, 3.0]]]);
        assert_eq!(line([170.0, 0.0], [-160.0, 3.0])["coordinates"], parts);
    }
}
