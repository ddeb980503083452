//! How to solve: the method, the cuts, alpha and when to stop.

use crate::model::Error;
use crate::solve::{Cuts, Method, Settings};
use crate::web::state::State;
use crate::web::state::store::{self, act};
use crate::web::widgets::{button, entry};
use yew::prelude::*;

pub fn view(state: &State) -> Html {
    let (settings, alpha) = (&state.solving.settings, state.document().alpha());
    let methods = Method::ALL.iter().map(|method| method.name().into()).collect();
    let cuts = Cuts::ALL.iter().map(|cuts| cuts.name().into()).collect();
    let cutting = matches!(settings.method, Method::BranchCutAndPrice | Method::ArcFlowCuts);
    let set_alpha = |alpha: Option<f64>| {
        store::update(|state| state.current.document.set_alpha(alpha.unwrap_or(1.0)))
    };
    let relax =
        act(|state| state.solving.relax(&state.current.document, state.solving.settings.method));
    let set_method = |at: usize| choose(|it| it.method = Method::ALL[at]);
    let set_cuts = |at: usize| choose(|it| it.cuts = Cuts::ALL[at]);
    let set_time_limit = |limit| set(|it| it.time_limit = limit);
    let set_gap = |gap: Option<f64>| set(|it| it.gap = gap.unwrap_or(0.0));
    let summary = format!("{} · limits × {alpha}", settings.method);
    html! {
        <details class="settings">
            <summary>{"Settings"}<span class="hint">{summary}</span></summary>
            <div class="fields single">
                {entry::choice("Method", methods, settings.method as usize, set_method)}
                if cutting {
                    {entry::choice("Cuts", cuts, settings.cuts as usize, set_cuts)}
                }
                {entry::number("Limit multiplier (alpha)", Some(alpha), set_alpha)}
                {entry::number("Time limit (s)", settings.time_limit, set_time_limit)}
                {entry::number("Stop at gap (%)", Some(settings.gap), set_gap)}
            </div>
            {button("Show root relaxation", "", relax)}
        </details>
    }
}

fn set(change: impl FnOnce(&mut Settings)) -> Result<(), Error> {
    store::update(|state| {
        let mut settings = state.solving.settings.clone();
        change(&mut settings);
        settings.validate().map(|()| state.solving.settings = settings)
    })
}

/// Another way to solve is tried at once on a small network.
fn choose(change: impl FnOnce(&mut Settings)) {
    store::update(|state| {
        change(&mut state.solving.settings);
        state.solving.method_changed(&mut state.current.document);
    });
}
