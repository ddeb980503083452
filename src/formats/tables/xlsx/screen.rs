//! Cutting a workbook down to the parts that hold values, within our limits.

use crate::formats::archive::{self, Part, damaged};
use crate::formats::limits::{Budget, check_count};
use crate::formats::text;
use crate::formats::xml::{Event, walk};
use crate::model::Error;

const UNNEEDED: [&str; 6] =
    ["pivotcache/", "drawings/", "charts/", "externallinks/", "theme/", "calcchain"];
/// Twice what Excel allows. Each style gets its own copy of a font's name and a number format.
const MOST_STYLES: usize = 130_000;
const MOST_STYLE_BYTES: usize = 2000;

/// The same workbook, with no compression.
pub fn screen(bytes: &[u8]) -> Result<Vec<u8>, Error> {
    let is_needed = |path: &str| {
        (path.ends_with(".xml") || path.ends_with(".rels"))
            && !UNNEEDED.iter().any(|folder| path.contains(folder))
    };
    let mut parts = archive::unpack(bytes, is_needed)?;
    if !parts.iter().any(|(path, _)| path.to_lowercase().contains("workbook")) {
        return Err(Error::new(
            "this archive is not an xlsx workbook; unpack it, or save it as xlsx or CSV",
        ));
    }
    give_usual_names(&mut parts)?;
    for (path, content) in &parts {
        let tags = || content.split(|&byte| byte == b'<');
        if path.to_lowercase().ends_with("sharedstrings.xml") {
            Budget::default().spend(tags().count() / 4)?;
        } else if path.to_lowercase().ends_with("styles.xml") {
            let is_style = |tag: &&[u8]| tag.windows(2).take(12).any(|pair| pair == b"xf");
            check_count(tags().filter(is_style).count(), MOST_STYLES, "styles")?;
            let longest = tags().skip(3).map(<[u8]>::len).max().unwrap_or(0);
            check_count(longest, MOST_STYLE_BYTES, "bytes in a style")?;
        }
    }
    archive::pack(parts, zip::CompressionMethod::Stored).map_err(damaged)
}

/// Calamine looks for the strings and the styles by name, where a workbook may call them anything.
fn give_usual_names(parts: &mut [Part]) -> Result<(), Error> {
    let Some((path, content)) =
        parts.iter().find(|(path, _)| path.to_lowercase().ends_with("_rels/workbook.xml.rels"))
    else {
        return Ok(());
    };
    let folder = path.rsplitn(3, '/').nth(2).map_or(String::new(), |folder| format!("{folder}/"));
    let mut targets: [(&str, Option<String>); 2] = [("sharedStrings", None), ("styles", None)];
    walk(&text::decode(content).map_err(damaged)?.text, false, |event, _| {
        if let Event::Open("Relationship", tag) = event {
            let kind = tag.get("Type").and_then(|kind| kind.rsplit('/').next());
            for (_, target) in targets.iter_mut().filter(|(name, _)| kind == Some(name)) {
                *target = tag.get("Target").map(|target| match target.strip_prefix('/') {
                    Some(absolute) => absolute.into(),
                    None => format!("{folder}{target}"),
                });
            }
        }
        Ok(())
    })?;
    for (name, target) in targets {
        let is_target =
            |path: &str| target.as_ref().is_some_and(|it| it.eq_ignore_ascii_case(path));
        if let Some((path, _)) = parts.iter_mut().find(|(path, _)| is_target(path)) {
            *path = format!("{folder}{name}.xml");
        }
    }
    Ok(())
}
