//! What the lines on the canvas mean just now.

use crate::web::state::State;
use yew::prelude::*;

pub fn view(state: &State) -> Html {
    let document = state.document();
    let relaxed = state.solving.relaxation_values().is_some();
    let solved = document.design().is_some() && !relaxed;

    let routed = solved && document.selection.only_commodity().is_some();
    let compared = solved && !routed && document.baseline().is_some();
    let entries = [
        ("open", "Built", (solved && !routed) || relaxed),
        ("faded", "Built", routed),
        ("open dashed", "Partly built", relaxed),
        ("route", "Newly built", compared),
        ("faded dashed", "No longer built", compared),
        ("candidate", "Candidate", !state.draft().arcs.is_empty()),
        ("route", "Route", routed),
        ("change dashed", "Other route", !state.preview.is_empty()),
        ("commodity", "Demand", !state.canvas.commodities(document).is_empty()),
    ];
    let shown = entries.into_iter().filter(|&(.., shown)| shown);
    html! {
        <ul class="legend" aria-label="Legend">
            { for shown.map(|(class, label, _)| html!(<li><i {class} />{label}</li>)) }
        </ul>
    }
}
