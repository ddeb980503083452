//! Telling a file's format by its content, and handing it to its reader.

use crate::formats::nested_value::{self, Nested};
use crate::formats::notes::FLAG_HINT;
use crate::formats::place::quote;
use crate::formats::sites::Plane;
use crate::formats::tables::{Book, Sheet, delimited, xlsx};
use crate::formats::topology::{geojson, gml, graphml, kml, node_link};
use crate::formats::{archive, json, published, saved_work, sndlib, steinlib, text, xml};
use crate::model::{Error, Instance};

/// The first bytes of files that we cannot read, and what to do about each.
const FOREIGN: [(&[u8], &str); 3] = [
    (
        b"\xd0\xcf\x11\xe0",
        "this is an old or password-protected Office file; save it as xlsx or CSV",
    ),
    (b"\x1f\x8b", "this file is compressed; unpack it first"),
    (b"%PDF", "this is a PDF; save its tables as xlsx or CSV"),
];
const FORMATS: &str = "we read tables with columns such as \"from\" and \"to\" or \"latitude\" and \
                       \"longitude\", and matrices (CSV, TSV, xlsx), GeoJSON, KML, SNDlib, STP, \
                       GraphML, GML, node-link JSON, our own JSON, and the published format that \
                       starts with *Parameters";

/// A network in a format that leaves no roles to assign.
pub enum Whole {
    Instance(Instance, Plane),
    Sndlib(sndlib::Network),
}

pub fn unrecognised() -> Error {
    Error::new(format!("the format is not recognised; {FORMATS}"))
}

pub enum Content {
    Whole(Whole),
    /// Rows in which tables are yet to be found.
    Sheets(Vec<Sheet>),
    /// Its tables are in the book.
    Added,
}

/// `stem` is the file's name without its ending, and `label` names it in messages.
pub fn read(bytes: &[u8], stem: &str, label: &str, book: &mut Book) -> Result<Content, Error> {
    if bytes.starts_with(archive::SIGNATURE) {
        // Google Earth packs its KML by default.
        return match archive::unpack(bytes, |path| path.ends_with(".kml"))?.first() {
            Some((_, kml)) => read_xml(&text::decode(kml)?.text, label, book),
            None => xlsx::read(bytes, label, &mut book.notes).map(Content::Sheets),
        };
    } else if let Some((_, advice)) = FOREIGN.iter().find(|(start, _)| bytes.starts_with(start)) {
        return Err(Error::new(*advice));
    }
    let text::Decoded { text, guessed_code_page } = text::decode(bytes)?;
    let notes = &mut book.notes;
    if guessed_code_page {
        notes.push(
            "The text was read as Windows-1252; if names look wrong, save it as UTF-8".into(),
        );
    }
    Ok(Content::Whole(if nested_value::is_json(&text) {
        return read_json(&nested_value::parse_json(&text)?, label, book);
    } else if published::recognises(&text) {
        if published::may_be_cut_off(&text) {
            notes.push(
                "The last line has no line end, so the file may be cut off in its last number"
                    .into(),
            );
        }
        Whole::Instance(published::read(&text)?, Plane::new())
    } else if xml::recognises(&text) {
        return read_xml(&text, label, book);
    } else if sndlib::native::recognises(&text) {
        Whole::Sndlib(sndlib::native::read(&text)?)
    } else if steinlib::recognises(&text) {
        let (instance, plane) = steinlib::read(&text, notes)?;
        Whole::Instance(instance, plane)
    } else if gml::recognises(&text) {
        return gml::read(&text)?.add_to(book, label).map(|()| Content::Added);
    } else if text.trim_start().starts_with('<') {
        return Err(unrecognised());
    } else {
        return Ok(Content::Sheets(vec![delimited::read(&text, stem, label)?]));
    }))
}

fn read_json(root: &Nested, label: &str, book: &mut Book) -> Result<Content, Error> {
    if geojson::recognises(root) {
        return geojson::read(root)?.add_to(book, label).map(|()| Content::Added);
    } else if node_link::recognises(root) {
        return node_link::read(root)?.add_to(book, label).map(|()| Content::Added);
    } else if ["version", "arcs", "routes"].iter().all(|key| root.get(key).is_none()) {
        return Err(unrecognised());
    }
    let (instance, alpha) = (json::read(root)?, saved_work::saved_alpha(root)?);
    if alpha != 1.0 {
        book.notes
            .push(format!("The file's alpha of {alpha} was not applied{FLAG_HINT}--alpha {alpha}"));
    }
    Ok(Content::Whole(Whole::Instance(instance, Plane::new())))
}

fn read_xml(text: &str, label: &str, book: &mut Book) -> Result<Content, Error> {
    let (line, root) = xml::root(text)?;
    let has = |part: &str| {
        text.as_bytes().windows(part.len()).any(|it| it.eq_ignore_ascii_case(part.as_bytes()))
    };
    let not_read = |format: &str, advice: &str| {
        Err(line.error(format!("this is {format}, which we do not read; {advice}")))
    };
    match root.to_lowercase().as_str() {
        "graphml" => graphml::read(text)?.add_to(book, label)?,
        "kml" => kml::read(text)?.add_to(book, label)?,
        "network" if has("networkStructure") => {
            return Ok(Content::Whole(Whole::Sndlib(sndlib::xml::read(text)?)));
        }
        "network" if has("<layer") => {
            return not_read("a Net2Plan design", "export its links and demands as tables");
        }
        "gexf" => return not_read("GEXF", "export the graph as GraphML"),
        _ => return Err(line.error(format!("this XML starts with {}; {FORMATS}", quote(&root)))),
    }
    Ok(Content::Added)
}
