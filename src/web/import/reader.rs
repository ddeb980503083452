//! The worker that reads and writes the rarer formats. The page loads it when it first needs one.

use crate::formats::import::preview::{Preview, Session};
use crate::formats::import::{Options, Source};
use crate::formats::{read_instance, tables};
use crate::web::worker;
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
    /// Replies with the options and the `Preview` of the loaded files under them.
    Preview(Options),
    /// Replies with `Bytes`.
    Template,
    /// Takes an instance in our JSON, and replies with `Bytes`.
    Tables(String, TableFormat),
}

pub type PreviewReply = (Options, Preview);

/// Runs the reading worker.
pub fn serve_reader() {
    let mut session = Session::new(&[]);
    let reply_with = |bytes: &[u8]| worker::reply(&Bytes(bytes.into()));
    worker::serve(move |request| match request {
        Request::Load(files) => {
            let source = |(name, Bytes(bytes))| Source { name, bytes: bytes.to_vec() };
            session = Session::new(&files.into_iter().map(source).collect::<Vec<_>>());
        }
        Request::Preview(options) => worker::reply(&(&options, session.preview(&options))),
        Request::Template => reply_with(&tables::template()),
        Request::Tables(json, format) => match (read_instance(json.as_bytes()), format) {
            (Ok(instance), TableFormat::Xlsx) => reply_with(&tables::write_xlsx(&instance)),
            (Ok(instance), TableFormat::Csv) => reply_with(tables::write_csv(&instance).as_bytes()),
            (Err(error), _) => wasm_bindgen::throw_str(&error.to_string()),
        },
    });
}
