//! The template, an instance's tables and a design's map, as files for the user.

use super::reader::{Bytes, PROGRAM, Request, TableFormat};
use crate::formats::write_solution;
use crate::model::{Instance, Solution};
use crate::web::{download, worker::Worker};
use std::{cell::Cell, rc::Rc};
use yew::Callback;

pub fn download_template(on_error: Callback<String>) {
    fetch("ndsr-template.xlsx".into(), &Request::Template, on_error);
}

/// `stem` is the file's name without its ending.
pub fn download_tables(
    instance: &Instance,
    stem: &str,
    format: TableFormat,
    on_error: Callback<String>,
) {
    let ending = if format == TableFormat::Xlsx { "xlsx" } else { "csv" };
    fetch(format!("{stem}.{ending}"), &Request::Tables(instance.to_json(), format), on_error);
}

/// The network's tables, and then the design's.
pub fn download_workbook(
    instance: &Instance,
    design: &Solution,
    stem: &str,
    on_error: Callback<String>,
) {
    let request = Request::Workbook(instance.to_json(), write_solution(design));
    fetch(format!("{stem}-results.xlsx"), &request, on_error);
}

pub fn download_geojson(
    instance: &Instance,
    design: &Solution,
    stem: &str,
    on_error: Callback<String>,
) {
    let request = Request::GeoJson(instance.to_json(), write_solution(design));
    fetch(format!("{stem}.geojson"), &request, on_error);
}

fn fetch(name: String, request: &Request, on_error: Callback<String>) {
    // The worker's own listener keeps it alive until it has answered.
    let slot = Rc::new(Cell::new(None));
    let held = slot.clone();
    let worker = Worker::spawn(PROGRAM, move |reply| {
        match reply {
            Ok(Bytes(bytes)) => download::bytes(&name, &bytes.to_vec()),
            Err(cause) => on_error.emit(format!("Could not write {name}: {cause}")),
        }
        let finished = held.take();
        wasm_bindgen_futures::spawn_local(async move { drop(finished) });
    });
    worker.send(request);
    slot.set(Some(worker));
}
