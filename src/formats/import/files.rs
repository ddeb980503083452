//! Recognising each file by its content, and joining what the files hold.

use super::recipe;
use crate::formats::limits::check_file_size;
use crate::formats::notes::{FLAG_HINT, some_of};
use crate::formats::options::Options;
use crate::formats::tables::{self, Book, Layout, delimited, xlsx};
use crate::formats::topology::{gml, graphml, node_link};
use crate::formats::{archive, json, nested_value, published, saved_work, sndlib, steinlib, text};
use crate::model::{Error, Instance};
use std::collections::{BTreeSet, HashSet};

/// The first bytes of files that we cannot read, and what to do about each.
const FOREIGN: [(&[u8], &str); 3] = [
    (
        b"\xd0\xcf\x11\xe0",
        "this is an old or password-protected Office file; save it as xlsx or CSV",
    ),
    (b"\x1f\x8b", "this file is compressed; unpack it first"),
    (b"%PDF", "this is a PDF; save its tables as xlsx or CSV"),
];

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Source {
    /// Names the file in messages, and may tell what a table holds. It never decides the format.
    pub name: String,
    pub bytes: Vec<u8>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Imported {
    pub instance: Instance,
    /// What was assumed, derived or not used, a sentence each.
    pub notes: Vec<String>,
}

/// What the files hold, before any option is applied.
#[derive(Default)]
pub struct Files {
    /// From a format that leaves nothing to assign.
    pub whole: Option<Instance>,
    pub book: Book,
    /// Of the first file, without its folder and ending.
    stem: String,
}

impl Files {
    pub fn read(sources: &[Source]) -> Result<Self, Error> {
        let first = sources.first().ok_or_else(|| Error::new("there is no file to read"))?;
        check_file_size(sources.iter().map(|source| source.bytes.len() as u64).sum())?;
        let mut files = Self { stem: stem(&first.name).into(), ..Self::default() };
        if let [source] = sources {
            files.add(source, "")?;
            return Ok(files);
        }
        for source in sources {
            files.add(source, &source.name)?;
            if files.whole.is_some() {
                return Err(Error::new("this file is a whole instance; open it on its own")
                    .at(&source.name));
            }
        }
        Ok(files)
    }

    fn add(&mut self, source: &Source, label: &str) -> Result<(), Error> {
        let locate = |error: Error| if label.is_empty() { error } else { error.at(label) };
        let Some(sheets) = self.open(source, label).map_err(locate)? else { return Ok(()) };
        if self.book.add(sheets)? {
            return Ok(());
        }
        Err(locate(Error::new(
            "the format is not recognised; we read tables with columns such as \"from\" and \"to\" \
             (CSV, TSV, xlsx), SNDlib, STP, GraphML, GML, node-link JSON, our own JSON, and the \
             published format that starts with *Parameters",
        )))
    }

    /// Reads the file, or returns its sheets if it can only be a file of tables.
    fn open(&mut self, source: &Source, label: &str) -> Result<Option<Vec<tables::Sheet>>, Error> {
        let notes = &mut self.book.notes;
        if source.bytes.starts_with(archive::SIGNATURE) {
            return xlsx::read(&source.bytes, label, notes).map(Some);
        } else if let Some((_, advice)) =
            FOREIGN.iter().find(|(start, _)| source.bytes.starts_with(start))
        {
            return Err(Error::new(*advice));
        }
        let text::Decoded { text, guessed_code_page } = text::decode(&source.bytes)?;
        if guessed_code_page {
            notes.push(
                "The text was read as Windows-1252; if names look wrong, save it as UTF-8".into(),
            );
        }
        if nested_value::is_json(&text) {
            let root = nested_value::parse_json(&text)?;
            if node_link::recognises(&root) {
                node_link::read(&root)?.add_to(&mut self.book, label)?;
                return Ok(None);
            }
            self.whole = Some(json::read(&root)?);
            let alpha = saved_work::saved_alpha(&root)?;
            if alpha != 1.0 {
                notes.push(format!(
                    "The file's alpha of {alpha} was not applied{FLAG_HINT}--alpha {alpha}"
                ));
            }
        } else if published::recognises(&text) {
            self.whole = Some(published::read(&text)?);
            if published::may_be_cut_off(&text) {
                notes.push(
                    "The last line has no line end, so the file may be cut off in its last number"
                        .into(),
                );
            }
        } else if sndlib::recognises(&text) {
            self.whole = Some(sndlib::read(&text, notes)?);
        } else if steinlib::recognises(&text) {
            self.whole = Some(steinlib::read(&text, notes)?);
        } else if graphml::recognises(&text) {
            graphml::read(&text)?.add_to(&mut self.book, label)?;
        } else if gml::recognises(&text) {
            gml::read(&text)?.add_to(&mut self.book, label)?;
        } else {
            return Ok(Some(vec![delimited::read(&text, stem(&source.name), label)?]));
        }
        Ok(None)
    }

    /// The instance as the files give it, with no commodities or limits added.
    pub fn build(&self, layouts: &[Layout], options: &Options) -> Result<Imported, Error> {
        let mut notes = self.book.notes.clone();
        let instance = if let Some(instance) = &self.whole {
            instance.clone()
        } else {
            tables::first_doubt(layouts)?;
            let name = self.book.name.clone().unwrap_or_else(|| self.stem.clone());
            let instance = tables::build(name, layouts, options, &mut notes)?;
            notes.extend(repeats(&instance));
            instance
        };
        Ok(Imported { instance, notes })
    }
}

impl Imported {
    pub fn complete(self, options: &Options) -> Result<Self, Error> {
        let mut notes = self.notes;
        let instance = recipe::apply(self.instance, options, &mut notes)?;
        if instance.data().commodities.is_empty() {
            notes.push(format!(
                "There are no commodities, so nothing needs a route{FLAG_HINT}--demands all-pairs \
                 or --demands hub:NODE, and --stretch for limits"
            ));
        }
        Ok(Self { instance, notes })
    }
}

fn stem(path: &str) -> &str {
    let name = path.rsplit(['/', '\\']).next().unwrap_or(path);
    name.rsplit_once('.').map_or(name, |(stem, _)| stem)
}

/// The model allows these, but in a table they are often a row that was pasted twice.
fn repeats(instance: &Instance) -> impl Iterator<Item = String> {
    fn twice(all: impl Iterator<Item = String>) -> Vec<String> {
        let mut seen = HashSet::new();
        let repeated = all.filter(|text| !text.is_empty() && !seen.insert(text.clone()));
        repeated.collect::<BTreeSet<_>>().into_iter().collect()
    }
    let data = instance.data();
    let ends = |ends: [crate::model::NodeId; 2]| {
        ends.map(|end| format!("{:.30}", data.nodes[end.index()].name)).join(" – ")
    };
    let arc_ends = data.arcs.iter().map(|arc| {
        let swap = arc.two_way && arc.head < arc.tail;
        ends(if swap { [arc.head, arc.tail] } else { [arc.tail, arc.head] })
    });
    let commodities = || data.commodities.iter();
    [
        ("Several arcs join", twice(arc_ends)),
        ("Several commodities join", twice(commodities().map(|one| ends([one.source, one.sink])))),
        ("Several arcs are named", twice(data.arcs.iter().map(|arc| arc.name.clone()))),
        ("Several commodities are named", twice(commodities().map(|one| one.name.clone()))),
    ]
    .into_iter()
    .filter(|(_, found)| !found.is_empty())
    .map(|(start, found)| format!("{start} {}; all were kept", some_of(&found)))
}
