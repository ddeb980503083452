//! The totals, the choice of a table, and the report.

use super::{failure, table::Rows};
use crate::editor::numbers::grouped;
use crate::editor::results::{Study, report::totals};
use crate::web::state::{Export, State, Tab, findings::Section, store::act};
use crate::web::widgets::{button, figure, hint};
use yew::prelude::*;

const SECTIONS: [(Section, &str); 3] = [
    (Section::Links, "Built links"),
    (Section::Routes, "Routes"),
    (Section::WeakPoints, "Single points of failure"),
];

/// The ways from an answer to its details.
pub fn shortcuts(state: &State) -> Html {
    if state.document().design().is_none() {
        return html!();
    }
    html! {
        <div class="shortcuts">
            {button("See results", "", act(|state| state.tab = Some(Tab::Results)))}
            {button("Download report", "", act(|state| state.export(Export::Report)))}
        </div>
    }
}

pub fn view(state: &State) -> Html {
    let Some(study) = state.findings.study() else {
        let missing = hint("Costs, routes and weak points appear here once there is a design.");
        return html!(<div class="pane findings" id="results">{missing}</div>);
    };
    let section = state.findings.section;
    let figures = totals(state.draft(), study).into_iter().map(|(name, value)| figure(name, value));
    let price = match &study.price_of_protection {
        Some(price) => Some(price.as_str()),
        None if !state.draft().has_backups() => None,
        None if state.solving.main.is_running() => Some("The price of backups follows the solve."),
        None => Some("Solving without backups, to find their price…"),
    };
    let note = match &study.weak_points {
        _ if section != Section::WeakPoints => None,
        None => Some("Trying the failure of each link, site and risk…"),
        Some(found) => Some(found.note),
    };
    let workbook = act(|state| state.export(Export::Workbook));
    let rows = html!(<Rows {section} key={format!("{} {}", state.current.id, section as u8)} />);
    html! {
        <div class="pane findings" id="results">
            <div class="overview">
                <div class="segments">{ for SECTIONS.map(|it| choice(study, section, it)) }</div>
                <dl class="figures">{ for figures }</dl>
                {button("To Excel", "link roomy", workbook)}
            </div>
            if let Some(note) = note {
                <div class="overview">{hint(note.to_owned())}{failure::picker(state, study)}</div>
            } else if let Some(price) = price {
                <p class="hint" id="protection">{price}</p>
            }
            <div class="rows">{ for [rows] }</div>
        </div>
    }
}

fn choice(study: &Study, shown: Section, (section, label): (Section, &'static str)) -> Html {
    let rows = section.table(study).map(|it| it.rows.len());
    html! {
        <button type="button" aria-pressed={(section == shown).to_string()}
            onclick={act(move |state| state.findings.section = section)}>
            {label}{rows.map(|rows| html!(<b>{grouped(rows as f64)}</b>))}
        </button>
    }
}
