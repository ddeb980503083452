//! A design as one HTML file that needs nothing else, and prints well.

use super::assumptions::assumptions;
use super::study::Study;
use super::{cells, wording};
use crate::editor::answers::Answer;
use crate::editor::numbers::{count, grouped, money};
use crate::formats::cells::Cell;
use crate::formats::results::{Column, Kind, ResultTable};
use crate::model::Draft;
use quick_xml::escape::escape;

/// A table with more columns than this is printed across the page.
const MOST_UPRIGHT_COLUMNS: usize = 11;

/// The name and value of each total, for the report and the page alike.
pub fn totals(data: &Draft, study: &Study) -> Vec<(&'static str, String)> {
    let mut totals = vec![
        ("Building", money(study.split.building, &data.currency)),
        ("Carrying", money(study.split.carrying, &data.currency)),
    ];
    totals.extend(study.full_links.map(|full| ("Full links", grouped(full as f64))));
    totals
}

/// `picture` is an SVG element, in which all text is escaped already.
pub fn write(data: &Draft, answer: &Answer, study: &Study, picture: &str, date: &str) -> String {
    let (design, currency) = (&answer.solution, &data.currency);
    let title = escape(if data.name.is_empty() { "Network design" } else { &data.name });
    let mut figures = vec![("Total cost", money(design.objective.unwrap_or(0.0), currency))];
    figures.extend(totals(data, study));
    let built = [design.open_arcs.len(), data.arcs.len()].map(|number| grouped(number as f64));
    figures.push(("Links built", built.join(" of ")));
    let figure =
        |(name, value): &(_, String)| format!("<div><dt>{name}<dd>{}</div>", escape(value));
    let figures: String = figures.iter().map(figure).collect();
    let (verdict, meaning) = wording::proof(answer, currency);
    let tone = if answer.is_final() { "proven" } else { "open" };
    let price = study.price_of_protection.iter().map(|it| format!("<p>{}</p>", escape(it)));
    let assumed = assumptions(data, design.alpha).into_iter();
    let mut html = format!(
        "<!doctype html>\n<html lang=en>\n<meta charset=utf-8>\n\
         <meta name=viewport content=\"width=device-width, initial-scale=1\">\n\
         <meta http-equiv=Content-Security-Policy \
         content=\"default-src 'none'; style-src 'unsafe-inline'\">\n\
         <title>{title}</title>\n<style>\n{}</style>\n\
         <h1>{title}</h1>\n<p class=note>Designed with ndsr · {}</p>\n<dl>{figures}</dl>\n\
         <p class={tone}><b>{verdict}.</b> {}</p>\n{}<figure>{picture}</figure>\n\
         <h2>Assumptions</h2>\n<ul>\n{}</ul>\n",
        include_str!("report.css"),
        escape(date),
        escape(meaning),
        price.collect::<String>(),
        assumed.map(|it| format!("<li>{}\n", escape(it))).collect::<String>(),
    );
    let mut section = |title, note: &str, table| html += &section(title, note, table, currency);
    let links = count(design.open_arcs.len(), "link") + ". Load is the volume that a link carries.";
    section("Built links", &links, &study.links);
    let demands = count(design.routes.len(), "demand") + ", the nearest to a limit first.";
    section("Routes", &demands, &study.routes);
    if let Some(found) = &study.weak_points {
        section("Single points of failure", found.note, &found.table);
    }
    html + "</html>\n"
}

fn section(title: &str, note: &str, table: &ResultTable, currency: &str) -> String {
    let class = |column: &Column| if column.kind == Kind::Text { "" } else { " class=number" };
    let wide = if table.columns.len() > MOST_UPRIGHT_COLUMNS { " class=wide" } else { "" };
    let shaded = match table.rows.iter().any(|row| row.is_tight) {
        true => " Shaded rows use 95% or more of a limit or a capacity.",
        false => "",
    };
    let mut html = format!("<section{wide}>\n<h2>{title}</h2>\n<p class=note>{note}{shaded}</p>\n");
    if !table.rows.is_empty() {
        html += "<table>\n<thead><tr>";
        for column in &table.columns {
            html += &format!("<th{}>{}", class(column), escape(&column.title));
        }
        html += "\n<tbody>";
        for row in &table.rows {
            html += if row.is_tight { "\n<tr class=tight>" } else { "\n<tr>" };
            for (cell, column) in row.cells.iter().zip(&table.columns) {
                let text = escape(cells::text(cell, column, currency));
                html += &format!("<td{}>{text}", class(column));
                if let (Kind::Percent, Cell::Number(share)) = (column.kind, cell) {
                    html += &format!("<span><i style=\"width:{share:.0}%\"></i></span>");
                }
            }
        }
        html += "\n</table>\n";
    }
    html + "</section>\n"
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formats::results::testing::ring;
    use crate::model::{Fixed, check_routes, testing::build};
    use std::rc::Rc;

    #[test]
    fn no_text_of_the_users_becomes_markup() {
        let (instance, design) = ring();
        let (mut data, markup) = (instance.data().clone(), String::from("<img src=x>"));
        (data.name, data.currency, data.metrics[0].name) =
            (markup.clone(), "<img>".into(), markup.clone());
        (data.nodes[2].name, data.commodities[0].name) = (markup.clone(), markup.clone());
        (data.arcs[3].name, data.arcs[3].risks) = (markup.clone(), vec![markup.clone()]);
        data.arcs[3].fixed = Some(Fixed::Open);
        let instance = Rc::new(build(data.clone()));
        let routes: Vec<_> = design.routes.iter().map(|route| route.all_arcs()).collect();
        let answer = Answer::own(check_routes(&instance, 1.0, &routes).unwrap());
        let mut study = Study::new(&instance, &answer.solution);
        study.price_of_protection = Some(markup);
        assert!(study.survey(&data, &|| false));
        let html = write(&data, &answer, &study, "<svg></svg>", "today");
        assert!(!html.contains("<img"), "{html}");
        assert!(html.contains("<td>A → &lt;img src=x&gt; → B"), "{html}");
        assert!(html.contains("<b>Not proven optimal.</b>") && html.contains("Demands cut off"));
    }
}
