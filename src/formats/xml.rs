//! XML as a stream of events with their lines. No entity or document type is ever expanded.

use super::limits::check_depth;
use super::place::Line;
use crate::model::Error;
use quick_xml::events::{BytesStart, Event as Raw};
use std::fmt::Display;

/// Names come without their namespace prefixes.
pub enum Event<'a> {
    Open(&'a str, &'a Attributes),
    Text(&'a str),
    Close(&'a str),
}

pub struct Attributes(Vec<(String, String)>);

impl Attributes {
    pub fn get(&self, name: &str) -> Option<&str> {
        self.0.iter().find(|(key, _)| key.eq_ignore_ascii_case(name)).map(|(_, value)| &**value)
    }
}

fn invalid(cause: impl Display) -> Error {
    Error::new(format!("invalid XML, perhaps cut off: {cause:.200}"))
}

fn attributes(tag: &BytesStart) -> Result<Attributes, Error> {
    // Of a repeated attribute, the first counts.
    let mut all = tag.attributes();
    let pairs = all.with_checks(false).take(100).map(|attribute| {
        let attribute = attribute.map_err(invalid)?;
        let key = attribute.key.local_name().into_inner().into();
        Ok((key, quick_xml::escape::unescape(&attribute.value).map_err(invalid)?.into()))
    });
    pairs.collect::<Result<_, _>>().map(Attributes)
}

/// Whether the text starts as XML does. Other formats put words between `<` and `>` too.
pub fn recognises(text: &str) -> bool {
    let Some(rest) = text.trim_start().strip_prefix('<') else { return false };
    let tag = rest.split('>').next().unwrap_or(rest);
    tag.starts_with(['?', '!']) || tag.contains('=') || tag.split_whitespace().count() == 1
}

/// The name of the outermost element.
pub fn root(text: &str) -> Result<(Line, String), Error> {
    let mut root = None;
    // An error is the way to stop early.
    let walked = walk(text, true, |event, line| match event {
        Event::Open(name, _) => {
            root = Some((line, name.to_owned()));
            Err(Error::new(""))
        }
        _ => Ok(()),
    });
    root.ok_or_else(|| walked.err().unwrap_or_else(|| Error::new("the XML holds no element")))
}

/// Hands each event to `visit`. Any error gets the line, if `with_lines`.
pub fn walk(
    text: &str,
    with_lines: bool,
    mut visit: impl FnMut(Event, Line) -> Result<(), Error>,
) -> Result<(), Error> {
    let mut reader = quick_xml::Reader::from_str(text);
    reader.config_mut().expand_empty_elements = true;
    let (mut depth, mut line, mut counted) = (0, Line(1), 0);
    loop {
        let position = (reader.buffer_position() as usize).clamp(counted, text.len());
        line.0 += text.as_bytes()[counted..position].iter().filter(|&&byte| byte == b'\n').count();
        counted = position;
        let step = match reader.read_event() {
            Ok(Raw::Start(tag)) => {
                depth += 1;
                let name = tag.local_name().into_inner();
                (check_depth(depth).and_then(|()| attributes(&tag)))
                    .and_then(|attributes| visit(Event::Open(name, &attributes), line))
            }
            Ok(Raw::End(tag)) => {
                depth = depth.saturating_sub(1);
                visit(Event::Close(tag.local_name().into_inner()), line)
            }
            Ok(Raw::Text(text)) => visit(Event::Text(&text), line),
            Ok(Raw::CData(text)) => visit(Event::Text(&text), line),
            Ok(Raw::GeneralRef(name)) => {
                let entity = format!("&{};", &*name);
                let letter = quick_xml::escape::unescape(&entity).map_err(invalid);
                letter.and_then(|letter| visit(Event::Text(&letter), line))
            }
            Ok(Raw::Eof) if depth == 0 => return Ok(()),
            Ok(Raw::Eof) => Err(Error::new("the XML ends early; the file may be cut off")),
            Ok(_) => Ok(()),
            Err(error) => Err(invalid(error.to_string())),
        };
        step.map_err(|error| if with_lines { error.at(line) } else { error })?;
    }
}
