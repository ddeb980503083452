//! A workbook of plain values. Text is stored as text, so no name can become a formula.

use crate::formats::{archive, cells::Cell};

pub type Grid = Vec<Vec<Cell>>;

const SCHEMAS: &str = "http://schemas.openxmlformats.org";
const TYPES: &str = "application/vnd.openxmlformats-";

pub fn write(sheets: &[(&str, Grid)]) -> Vec<u8> {
    let each = |item: &dyn Fn(usize, &str) -> String| -> String {
        (1..).zip(sheets).map(|(number, (name, _))| item(number, name)).collect()
    };
    let relations = format!("{SCHEMAS}/officeDocument/2006/relationships");
    let relation = |id: &str, kind: &str, target: &str| {
        format!(r#"<Relationship Id="{id}" Type="{relations}/{kind}" Target="{target}"/>"#)
    };
    let relation_part = |items: String| {
        format!(
            r#"<Relationships xmlns="{SCHEMAS}/package/2006/relationships">{items}</Relationships>"#
        )
    };
    let part_type = |path: &str, kind: &str| {
        format!(
            r#"<Override PartName="/xl/{path}" ContentType="{TYPES}officedocument.spreadsheetml.{kind}+xml"/>"#
        )
    };
    let path = |number: usize| format!("worksheets/sheet{number}.xml");
    let types = format!(
        "<Types xmlns=\"{SCHEMAS}/package/2006/content-types\">\
         <Default Extension=\"rels\" ContentType=\"{TYPES}package.relationships+xml\"/>\
         <Default Extension=\"xml\" ContentType=\"application/xml\"/>{}{}</Types>",
        part_type("workbook.xml", "sheet.main"),
        each(&|number, _| part_type(&path(number), "worksheet")),
    );
    let workbook = format!(
        "<workbook xmlns=\"{SCHEMAS}/spreadsheetml/2006/main\" xmlns:r=\"{relations}\">\
         <sheets>{}</sheets></workbook>",
        each(&|number, name| format!(
            r#"<sheet name="{name}" sheetId="{number}" r:id="s{number}"/>"#
        )),
    );
    let links = each(&|number, _| relation(&format!("s{number}"), "worksheet", &path(number)));
    let mut parts = vec![
        ("[Content_Types].xml".into(), types),
        ("_rels/.rels".into(), relation_part(relation("w", "officeDocument", "xl/workbook.xml"))),
        ("xl/workbook.xml".into(), workbook),
        ("xl/_rels/workbook.xml.rels".into(), relation_part(links)),
    ];
    parts.extend(
        (1..).zip(sheets).map(|(at, (_, grid))| (format!("xl/{}", path(at)), worksheet(grid))),
    );
    let declaration = "<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"yes\"?>";
    let parts = parts.into_iter().map(|(path, xml)| (path, format!("{declaration}\n{xml}").into()));
    archive::pack(parts.collect(), zip::CompressionMethod::Deflated)
        .expect("writing to memory cannot fail")
}

fn worksheet(grid: &Grid) -> String {
    let mut xml = format!(
        "<worksheet xmlns=\"{SCHEMAS}/spreadsheetml/2006/main\">\
         <cols><col min=\"1\" max=\"40\" width=\"18\" customWidth=\"1\"/></cols><sheetData>"
    );
    for (number, row) in (1..).zip(grid) {
        xml += &format!(r#"<row r="{number}">"#);
        for (at, cell) in row.iter().enumerate() {
            let reference = format!("{}{number}", column_letters(at));
            xml += &match cell {
                Cell::Empty => continue,
                Cell::Number(value) => format!(r#"<c r="{reference}"><v>{value}</v></c>"#),
                Cell::Text(_) | Cell::Quantity(..) => {
                    format!(
                        r#"<c r="{reference}" t="inlineStr"><is><t>{}</t></is></c>"#,
                        escape(&cell.text())
                    )
                }
            };
        }
        xml += "</row>";
    }
    xml + "</sheetData></worksheet>"
}

fn column_letters(at: usize) -> String {
    let before = if at < 26 { String::new() } else { column_letters(at / 26 - 1) };
    format!("{before}{}", char::from(b'A' + (at % 26) as u8))
}

fn escape(text: &str) -> String {
    let letter = |letter: char| match letter {
        '\0'..' ' | '\u{fffe}' | '\u{ffff}' => format!("_x{:04X}_", u32::from(letter)),
        _ => letter.into(),
    };
    quick_xml::escape::escape(text.replace("_x", "_x005F_x")).chars().map(letter).collect()
}
