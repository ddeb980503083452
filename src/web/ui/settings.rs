//! The fold under the answer: alpha, when to stop, and what only researchers ask about.

use crate::editor::numbers::{duration, percent};
use crate::model::{Error, Status, gap_percent};
use crate::solve::{Cuts, Method, Settings};
use crate::web::state::State;
use crate::web::state::store::{self, act};
use crate::web::widgets::{button, entry, figure, figure_text};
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
    let set_method = |at: usize| use_method(Method::ALL[at]);
    let set_cuts = |at: usize| choose(|it| it.cuts = Cuts::ALL[at]);
    let set_time_limit = |limit| set(|it| it.time_limit = limit);
    let set_gap = |gap: Option<f64>| set(|it| it.gap = gap.unwrap_or(0.0));
    let changed = [
        (settings.method != Method::Auto).then(|| settings.method.to_string()),
        (alpha != 1.0).then(|| format!("limits × {alpha}")),
    ];
    let changed = changed.into_iter().flatten().collect::<Vec<_>>().join(" · ");
    html! {
        <details class="settings">
            <summary>{"Settings and bounds"}<span class="hint">{changed}</span></summary>
            {figures(state)}
            <div class="fields single">
                {entry::number("Limit multiplier (alpha)", Some(alpha), set_alpha)}
                {entry::number("Time limit (s)", settings.time_limit, set_time_limit)}
                {entry::number("Stop at gap (%)", Some(settings.gap), set_gap)}
                {entry::choice("Method", methods, settings.method as usize, set_method)}
                if cutting {
                    {entry::choice("Cuts", cuts, settings.cuts as usize, set_cuts)}
                }
            </div>
            {button("Show root relaxation", "", relax)}
        </details>
    }
}

fn figures(state: &State) -> Html {
    let cost = state.document().design().and_then(|design| design.objective);
    let live =
        state.solving.main.first().filter(|job| job.is_running()).map(|job| job.progress.latest);
    let own = state.document().answer().filter(|answer| !answer.claimed).map(|it| &*it.solution);
    let bound = live.map(|live| live.bound).or(own.and_then(|own| own.bound));
    // Where costs share no unit, a proof leaves its tolerance as a gap.
    let is_proved = live.is_none() && own.is_some_and(|own| own.status == Status::Optimal);
    let bound = if is_proved { cost } else { bound };
    let gap = cost.zip(bound).map(|(cost, bound)| gap_percent(cost, bound.min(cost)));
    let seconds = live.map(|live| live.seconds).or(own.map(|own| own.seconds));
    html! {
        <dl class="figures">
            {figure("Lower bound", figure_text(bound))}
            {figure("Gap", gap.map_or("–".into(), percent))}
            {figure("Time", seconds.map_or("–".into(), duration))}
        </dl>
    }
}

pub fn use_method(method: Method) {
    choose(|it| it.method = method);
}

fn set(change: impl FnOnce(&mut Settings)) -> Result<(), Error> {
    store::update(|state| {
        let mut settings = state.solving.settings.clone();
        change(&mut settings);
        settings.validate().map(|()| state.solving.settings = settings)
    })
}

/// Another way to solve is tried at once where that is quick.
fn choose(change: impl FnOnce(&mut Settings)) {
    store::update(|state| {
        change(&mut state.solving.settings);
        state.solving.method_changed(&mut state.current.document);
    });
}
