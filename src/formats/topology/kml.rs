//! KML, as Google Earth and QGIS write it.

use super::element::Element;
use super::map::{Geometry, Map};
use crate::formats::geography::Point;
use crate::formats::limits::Budget;
use crate::formats::place::{Line, quote};
use crate::formats::xml::{Attributes, Event, walk};
use crate::model::Error;

pub fn read(text: &str) -> Result<Map, Error> {
    let mut reader = Reader::default();
    walk(text, true, |event, line| match event {
        Event::Open(name, tag) => reader.open(name, tag, line),
        Event::Text(text) => {
            reader.text += text;
            Ok(())
        }
        Event::Close(_) => reader.close(),
    })?;
    Ok(reader.map)
}

#[derive(Default)]
struct Reader {
    map: Map,
    /// The elements that are open, in lower case.
    path: Vec<String>,
    placemark: Option<(Element, Geometry)>,
    /// The name of the value being read.
    field: String,
    text: String,
    budget: Budget,
}

impl Reader {
    fn open(&mut self, name: &str, tag: &Attributes, line: Line) -> Result<(), Error> {
        self.text.clear();
        let name = name.to_lowercase();
        match name.as_str() {
            "placemark" => self.placemark = Some((Element::new(line), Geometry::default())),
            "data" | "simpledata" => self.field = tag.get("name").unwrap_or_default().trim().into(),
            _ => {}
        }
        self.path.push(name);
        self.budget.spend(1)
    }

    fn close(&mut self) -> Result<(), Error> {
        let (name, text) = (self.path.pop().unwrap_or_default(), std::mem::take(&mut self.text));
        let parent = self.path.last().map_or("", String::as_str);
        let Some((feature, geometry)) = &mut self.placemark else {
            if (parent, name.as_str()) == ("document", "name") {
                let name = text.trim().trim_end_matches(".kml").trim_end_matches(".kmz");
                self.map.name.get_or_insert_with(|| name.into());
            }
            return Ok(());
        };
        match (parent, name.as_str()) {
            ("placemark", "name" | "description") => {
                feature.attributes.push((name, text.trim().into()))
            }
            ("data", "value") | (_, "simpledata") => {
                feature.attributes.push((std::mem::take(&mut self.field), text.trim().into()));
            }
            ("point", "coordinates") => geometry.points.extend(points(&text, &mut self.budget)?),
            ("linestring", "coordinates") => geometry.lines.push(points(&text, &mut self.budget)?),
            (_, "placemark") => {
                if let Some((feature, geometry)) = self.placemark.take() {
                    self.map.add(feature, geometry)?;
                }
            }
            _ => {}
        }
        Ok(())
    }
}

/// Spaces separate the points, but some programs also put one after each comma.
fn points(text: &str, budget: &mut Budget) -> Result<Vec<Point>, Error> {
    budget.spend(text.matches(',').count())?;
    let closed_up = text.split(',').map(str::trim).collect::<Vec<_>>().join(",");
    let point = |tuple: &str| {
        let numbers: Option<Vec<f64>> = tuple.splitn(4, ',').map(|it| it.parse().ok()).collect();
        match numbers.as_deref() {
            Some(&[x, y] | &[x, y, _]) if x.abs() <= 360.0 && y.abs() <= 90.0 => Ok([x, y]),
            _ => Err(Error::new(format!(
                "expected longitude,latitude in degrees, found {}",
                quote(tuple)
            ))),
        }
    };
    closed_up.split_whitespace().map(point).collect()
}
