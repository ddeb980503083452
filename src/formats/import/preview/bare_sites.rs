//! A list of names with two numbers each and no headings, as people paste their sites.

use super::form::{Form, choices};
use crate::formats::geography::could_be_degrees;
use crate::formats::tables::{Layout, Row, address};
use crate::formats::units::least_reading;

/// Asks what the numbers are, if the one table is such a list.
pub fn ask(layouts: &[Layout], form: &mut Form) {
    let [Layout { table, .. }] = layouts else { return };
    let point = |row: &Row| {
        let [name, first, second] = [0, 1, 2].map(|at| least_reading(row.cell(at)));
        first.zip(second).filter(|_| name.is_none())
    };
    let is_bare = table.headings == ["column 1", "column 2", "column 3"];
    let points: Option<Vec<_>> = table.rows.iter().map(point).collect();
    let Some(points) = points.filter(|_| is_bare) else { return };
    let usual = match () {
        () if points.iter().all(|&(north, east)| could_be_degrees([east, north])) => {
            "latitude longitude"
        }
        () if points.iter().all(|&(east, north)| could_be_degrees([east, north])) => {
            "longitude latitude"
        }
        () => "x y",
    };
    let offered = [
        ("latitude longitude", "latitude, longitude"),
        ("longitude latitude", "longitude, latitude"),
        ("x y", "x, y"),
        ("", "something else"),
    ];
    form.section("Sites", "The list has no headings, so check the picture.");
    let roles = form.ask(("axes", "The two numbers are", usual), choices(&offered), |_, _| Ok(()));
    if !roles.is_empty() {
        let roles = ["name"].into_iter().chain(roles.split(' ')).enumerate();
        // What the user chose for a single column comes later, and wins.
        form.options
            .columns
            .splice(..0, roles.map(|(at, role)| format!("{}={role}", address(1, at))));
    }
}
