//! The points and lines of a map, and the tables that they make.

use super::element::{Element, tabulate};
use crate::formats::geography::{Point, great_circle_km};
use crate::formats::notes::counted;
use crate::formats::sites::Coordinates;
use crate::formats::tables::{Book, Kind, Role, Shape, role_of};
use crate::formats::units::Heading;
use crate::model::{Error, tolerance::tidy};

/// What a feature's geometry holds.
#[derive(Default)]
pub struct Geometry {
    pub points: Vec<Point>,
    pub lines: Vec<Vec<Point>>,
}

#[derive(Default)]
pub struct Map {
    pub name: Option<String>,
    /// The file names a reference system that is not in degrees.
    pub is_projected: bool,
    points: Vec<(Element, Point)>,
    lines: Vec<(Element, Vec<Point>)>,
    /// Features such as polygons.
    others: usize,
}

impl Map {
    pub fn add(&mut self, feature: Element, geometry: Geometry) -> Result<(), Error> {
        let line = feature.line;
        if geometry
            .lines
            .iter()
            .flatten()
            .chain(&geometry.points)
            .flatten()
            .any(|it| it.is_nan() || it.abs() > 1e15)
        {
            return Err(line.error("a coordinate is not a number between -1e15 and 1e15"));
        }
        match (&geometry.points[..], geometry.lines.is_empty()) {
            (_, false) => {
                self.lines.push((feature, chain(geometry.lines).map_err(|it| it.at(line))?))
            }
            ([point], _) => self.points.push((feature, *point)),
            ([], _) => self.others += 1,
            _ => {
                return Err(
                    line.error("this feature has several points; split it into one for each site")
                );
            }
        }
        Ok(())
    }

    pub fn add_to(self, book: &mut Book, label: &str) -> Result<(), Error> {
        if self.points.is_empty() && self.lines.is_empty() {
            return Err(Error::new("the map holds no points or lines"));
        }
        let all = self.lines.iter().flat_map(|it| &it.1).chain(self.points.iter().map(|it| &it.1));
        let on_map =
            !self.is_projected && all.clone().all(|[x, y]| x.abs() <= 360.0 && y.abs() <= 90.0);
        let unit = Coordinates::likely_unit(all.flatten().copied());
        if !on_map {
            book.notes.push(format!(
                "The map's coordinates are not degrees, so they were taken as plain positions{}",
                if unit.is_some() { " in metres" } else { ", and lengths are in their unit" }
            ));
        }
        if self.others > 0 {
            let count = counted(self.others, "feature that is", "features that are");
            book.notes.push(format!("Not used, of the map: {count} no point or line"));
        }
        if !self.lines.is_empty() {
            let name = Coordinates::metric_name(on_map, unit.as_ref());
            add_lines(self.lines, on_map, &name, book, label)?;
        }
        if !self.points.is_empty() {
            add_points(self.points, on_map, book, label)?;
        }
        book.name = book.name.take().or(self.name.filter(|name| !name.trim().is_empty()));
        Ok(())
    }
}

/// The parts of a line, end to end.
fn chain(parts: Vec<Vec<Point>>) -> Result<Vec<Point>, Error> {
    // A line that crosses the date line is cut there.
    let meet = |one: Option<&Point>, other: Option<&Point>| {
        one.zip(other).is_some_and(|(a, b)| {
            a[1] == b[1] && (a[0] == b[0] || a[0].abs() == 180.0 && a[0] == -b[0])
        })
    };
    let mut whole: Vec<Point> = Vec::new();
    for (at, mut part) in parts.into_iter().enumerate() {
        if part.len() < 2 {
            return Err(Error::new("a line needs at least two points"));
        } else if at == 1 && !meet(whole.last(), part.first()) && !meet(whole.last(), part.last()) {
            whole.reverse();
        }
        if at > 0 && !meet(whole.last(), part.first()) {
            part.reverse();
        }
        if at > 0 && !meet(whole.last(), part.first()) {
            return Err(Error::new(
                "the parts of this line do not join end to end; split it into one feature for each",
            ));
        }
        whole.extend(part);
    }
    Ok(whole)
}

/// `name` is that of the metric for their lengths.
fn add_lines(
    lines: Vec<(Element, Vec<Point>)>,
    on_map: bool,
    name: &str,
    book: &mut Book,
    label: &str,
) -> Result<(), Error> {
    let (mut courses, mut features) = (Vec::new(), Vec::new());
    for (mut feature, points) in lines {
        let step = |it: &[Point]| {
            if on_map {
                great_circle_km(it[0], it[1])
            } else {
                (it[0][0] - it[1][0]).hypot(it[0][1] - it[1][1])
            }
        };
        let length: f64 = points.windows(2).map(step).sum();
        let length = if on_map { (length * 100.0).round() / 100.0 } else { tidy(length) };
        feature.attributes.push((name.into(), length.into()));
        courses.push(points);
        features.push(feature);
    }
    let mut table = tabulate(features, &[name], Kind::Arcs, label)?;
    table.shape = Shape::Lines { courses, on_map };
    book.notes.push(format!("\"{name}\" follows each line's geometry"));
    book.push(table)
}

fn add_points(
    points: Vec<(Element, Point)>,
    on_map: bool,
    book: &mut Book,
    label: &str,
) -> Result<(), Error> {
    let axes = if on_map { ["longitude", "latitude"] } else { ["x", "y"] };
    let with_axes = |(mut feature, point): (Element, Point)| {
        axes.iter().zip(point).for_each(|(axis, value)| feature.set(axis, value.into()));
        feature
    };
    let mut table =
        tabulate(points.into_iter().map(with_axes).collect(), &axes, Kind::Nodes, label)?;
    // The geometry alone says where a point is.
    for heading in &mut table.headings[2..] {
        if matches!(
            role_of(&Heading::new(heading)),
            Some(Role::X | Role::Y | Role::Longitude | Role::Latitude)
        ) {
            *heading = format!("stated {heading}");
        }
    }
    table.shape = Shape::Points;
    book.push(table)
}
