//! GeoJSON, as QGIS and geojson.io write it.

use super::element::Element;
use super::graph::is_in_degrees;
use super::map::{Geometry, Map};
use crate::formats::geography::Point;
use crate::formats::nested_value::Nested;
use crate::model::Error;

/// The codes of Web Mercator, whose lengths grow towards the poles, and the radius of its sphere.
const WEB_MERCATOR: [&str; 2] = [":3857", ":900913"];
const RADIUS_METRES: f64 = 6_378_137.0;

fn kind(object: &Nested) -> String {
    object.get("type").and_then(|kind| kind.name().ok()).unwrap_or_default().trim().to_lowercase()
}

pub fn recognises(root: &Nested) -> bool {
    root.get("features").is_some() || kind(root) == "feature"
}

pub fn read(root: &Nested) -> Result<Map, Error> {
    let mut map = Map::default();
    map.name = root.get("name").and_then(|name| name.name().ok());
    let crs = root.get("crs").and_then(|crs| crs.get("properties")?.get("name")?.name().ok());
    let is_mercator = crs.iter().any(|crs| WEB_MERCATOR.iter().any(|code| crs.ends_with(code)));
    map.is_projected = !is_mercator && crs.is_some_and(|crs| !is_in_degrees(&crs));
    for feature in root.get("features").map_or(Ok(std::slice::from_ref(root)), Nested::list)? {
        feature.entries()?;
        if feature.get("attributes").is_some() {
            return Err(feature.line.error("this is Esri's JSON; export the layer as GeoJSON"));
        }
        let properties = feature.get("properties").map(Element::from_nested).transpose()?;
        let attributes = properties.map_or(Vec::new(), |properties| properties.attributes);
        let mut geometry = Geometry::default();
        feature.get("geometry").map_or(Ok(()), |shape| gather(shape, &mut geometry))?;
        if is_mercator {
            let points = geometry.points.iter_mut().chain(geometry.lines.iter_mut().flatten());
            points.for_each(|point| *point = from_mercator(*point));
        }
        map.add(Element { line: feature.line, attributes }, geometry)?;
    }
    Ok(map)
}

/// In degrees, to about a centimetre.
fn from_mercator([x, y]: Point) -> Point {
    let radians = [x / RADIUS_METRES, (y / RADIUS_METRES).sinh().atan()];
    radians.map(|angle| (angle.to_degrees() * 1e7).round() / 1e7)
}

fn gather(shape: &Nested, geometry: &mut Geometry) -> Result<(), Error> {
    let field = |key: &str| {
        shape.get(key).ok_or_else(|| shape.line.error(format!("the field \"{key}\" is missing")))
    };
    match kind(shape).as_str() {
        "point" => geometry.points.push(point(field("coordinates")?)?),
        "multipoint" => geometry.points.extend(points(field("coordinates")?)?),
        "linestring" => geometry.lines.push(points(field("coordinates")?)?),
        "multilinestring" => {
            for part in field("coordinates")?.list()? {
                geometry.lines.push(points(part)?);
            }
        }
        "geometrycollection" => {
            field("geometries")?.list()?.iter().try_for_each(|part| gather(part, geometry))?;
        }
        "polygon" | "multipolygon" => {}
        _ => {
            return Err(shape
                .line
                .error("expected a geometry of a type such as Point or LineString"));
        }
    }
    Ok(())
}

fn point(position: &Nested) -> Result<Point, Error> {
    match position.list()? {
        // A third number is the height, and a fourth a measure along the line.
        [x, y, rest @ ..] if rest.len() <= 2 => Ok([x.number()?, y.number()?]),
        _ => Err(position.line.error("expected a position as [longitude, latitude]")),
    }
}

fn points(list: &Nested) -> Result<Vec<Point>, Error> {
    list.list()?.iter().map(point).collect()
}
