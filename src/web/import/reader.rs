//! The worker that reads and writes the rarer formats. The page loads it when it first needs one.

use crate::formats::import::Source;
use crate::formats::import::preview::{Answers, Preview, Session};
use crate::formats::{
    geojson_export::write_geojson, read_instance, read_solution, results, tables,
};
use crate::model::{Error, Instance, Solution};
use crate::web::worker::{self, OTHER_RELEASE};
use js_sys::Uint8Array;
use serde::{Deserialize, Serialize};

pub const PROGRAM: &str = "reader";

/// Crosses to and from the worker as one block, not as a list of numbers.
#[derive(Serialize, Deserialize)]
pub struct Bytes(#[serde(with = "serde_wasm_bindgen::preserve")] pub Uint8Array);

#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum TableFormat {
    Xlsx,
    Csv,
}

#[derive(Serialize, Deserialize)]
pub enum Request {
    /// Files by name. It has no reply.
    Load(Vec<(String, Bytes)>),
    /// Replies with `Bytes` for `unpack_preview`.
    Preview(Answers),
    /// Replies with `Bytes`.
    Template,
    /// Takes an instance in our JSON, and replies with `Bytes`.
    Tables(String, TableFormat),
    /// Takes an instance and its solution in JSON, and replies with `Bytes`.
    GeoJson(String, String),
    /// Likewise.
    Workbook(String, String),
}

/// The answers, and the `Preview` of the loaded files under them. They come packed, as reading
/// them from JavaScript objects would add to the first load.
pub fn unpack_preview(Bytes(bytes): &Bytes) -> Result<(Answers, Preview), String> {
    postcard::from_bytes(&bytes.to_vec()).map_err(|_| OTHER_RELEASE.into())
}

/// Runs the reading worker.
pub fn serve_reader() {
    let mut session = Session::new(&[]);
    let reply_with = |bytes: &[u8]| worker::reply(&Bytes(bytes.into()));
    worker::serve(move |request| match request {
        Request::Load(files) => {
            let source = |(name, Bytes(bytes))| Source { name, bytes: bytes.to_vec() };
            session = Session::new(&files.into_iter().map(source).collect::<Vec<_>>());
        }
        Request::Preview(answers) => {
            let packed = postcard::to_allocvec(&(&answers, session.preview(&answers)));
            reply_with(&packed.expect("a preview holds only plain values"));
        }
        Request::GeoJson(json, solution) => {
            reply_about(&json, &solution, |instance, design| {
                Ok(write_geojson(instance, design)?.into())
            });
        }
        Request::Workbook(json, solution) => reply_about(&json, &solution, |instance, design| {
            Ok(tables::write_xlsx_with(instance, results::sheets(instance, design)))
        }),
        Request::Template => reply_with(&tables::template()),
        Request::Tables(json, format) => match (read_instance(json.as_bytes()), format) {
            (Ok(instance), TableFormat::Xlsx) => reply_with(&tables::write_xlsx(&instance)),
            (Ok(instance), TableFormat::Csv) => reply_with(tables::write_csv(&instance).as_bytes()),
            (Err(error), _) => wasm_bindgen::throw_str(&error.to_string()),
        },
    });
}

/// Replies with the file that `write` makes of an instance and its design.
fn reply_about(
    json: &str,
    solution: &str,
    write: fn(&Instance, &Solution) -> Result<Vec<u8>, Error>,
) {
    let write = |instance| write(&instance, &read_solution(solution.as_bytes())?);
    match read_instance(json.as_bytes()).and_then(write) {
        Ok(bytes) => worker::reply(&Bytes(bytes[..].into())),
        Err(error) => wasm_bindgen::throw_str(&error.to_string()),
    }
}
