//! A picture as an SVG file.

use super::shapes::{BACKING, FONT_FAMILY, Ink, Palette, Pen, Picture, Shape};
use crate::editor::geometry::Point;

pub fn write(picture: &Picture, palette: &Palette, title: &str) -> String {
    let Point { x: width, y: height } = picture.size;
    let shapes: String =
        picture.shapes.iter().map(|shape| element(shape, palette) + "\n").collect();
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
         viewBox=\"0 0 {width} {height}\" font-family=\"{FONT_FAMILY}\" \
         stroke-linecap=\"round\" stroke-linejoin=\"round\">\n<title>{}</title>\n\
         <rect width=\"100%\" height=\"100%\" fill=\"{}\"/>\n{shapes}</svg>\n",
        escape(title),
        palette[Ink::Paper as usize],
    )
}

fn element(shape: &Shape, palette: &Palette) -> String {
    let pair = |p: Point| format!("{:.1},{:.1}", p.x, p.y);
    let colour = |ink: Ink| &palette[ink as usize];
    let stroke = |pen: Pen| {
        let dash = pen.dash.map(|[on, off]| format!(" stroke-dasharray=\"{on:.1} {off:.1}\""));
        let (colour, dash) = (colour(pen.ink), dash.unwrap_or_default());
        format!(" stroke=\"{colour}\" stroke-width=\"{:.1}\"{dash}", pen.width)
    };
    match *shape {
        Shape::Line { curve, pen } => {
            let middle = curve.control.map_or("L".into(), |control| format!("Q{} ", pair(control)));
            let (from, to) = (pair(curve.from), pair(curve.to));
            format!("<path d=\"M{from}{middle}{to}\" fill=\"none\"{}/>", stroke(pen))
        }
        Shape::Triangle { corners, ink } => {
            let corners = corners.map(pair).join(" ");
            format!("<polygon points=\"{corners}\" fill=\"{}\"/>", colour(ink))
        }
        Shape::Disc { centre: Point { x, y }, radius, fill, rim } => {
            let (fill, rim) = (colour(fill), rim.map(stroke).unwrap_or_default());
            format!("<circle cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"{radius:.1}\" fill=\"{fill}\"{rim}/>")
        }
        Shape::Outline { ref lines, fill, pen } => {
            let mut path = String::new();
            for (at, &corner) in lines.iter().flat_map(|line| line.iter().enumerate()) {
                path.push(if at == 0 { 'M' } else { ' ' });
                path += &pair(corner);
            }
            let (fill, pen) = (fill.map_or("none", |ink| colour(ink)), pen.map(stroke));
            format!("<path d=\"{path}\" fill=\"{fill}\"{}/>", pen.unwrap_or_default())
        }
        Shape::Text { at: Point { x, y }, anchor, ref text, size, ink, backed } => {
            let outline = || stroke(Pen::new(Ink::Paper, BACKING)) + " paint-order=\"stroke\"";
            format!(
                "<text x=\"{x:.1}\" y=\"{:.1}\" text-anchor=\"{}\" font-size=\"{size}\" \
                 fill=\"{}\"{}>{}</text>",
                y + 0.35 * size,
                ["start", "middle", "end"][anchor as usize],
                colour(ink),
                backed.then(outline).unwrap_or_default(),
                escape(text),
            )
        }
    }
}

/// XML has no way at all to hold most control characters.
fn escape(text: &str) -> String {
    let forbidden = |letter: char| letter.is_control() || matches!(letter, '\u{fffe}' | '\u{ffff}');
    quick_xml::escape::escape(text.replace(forbidden, " ")).into_owned()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::editor::picture::Anchor;

    #[test]
    fn markup_in_a_name_stays_text() {
        let text = "<img onerror=x>&\u{1}".to_owned();
        let at = Point::default();
        let mut picture = Picture::default();
        picture.text(at, Anchor::Middle, text, 9.0, Ink::Text);
        let svg = write(&picture, &Palette::default(), "</title>");
        assert!(svg.contains(">&lt;img onerror=x&gt;&amp; </text>"), "{svg}");
        assert!(svg.contains("<title>&lt;/title&gt;</title>"), "{svg}");
    }
}
