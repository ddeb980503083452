//! The answer at a glance: cost, proof, Solve and Stop.

use super::chart::{self, progress_lines};
use super::settings;
use crate::editor::chart::Chart;
use crate::editor::numbers::{count, duration, exact, percent};
use crate::model::{Status as Outcome, gap_percent};
use crate::web::state::store::{self, Change, act, use_store};
use crate::web::state::{Batch, Job, State};
use crate::web::text::sentence;
use crate::web::widgets::{button, figure, figure_text, hint};
use yew::prelude::*;

/// A solve that is over sooner than this has no course worth plotting.
const PLOTTED_SECONDS: f64 = 0.15;

#[function_component]
pub fn Status() -> Html {
    use_store(Change::Progress);
    store::read(view)
}

fn view(state: &State) -> Html {
    let (document, job) = (state.document(), state.solving.main.first());
    let running = state.solving.main.is_running();
    let (tone, verdict) = verdict(state);
    let cost = document.design().and_then(|design| design.objective);
    let claimed = document.answer().is_some_and(|answer| answer.claimed);
    let action = if running {
        button("Stop", "large", act(|state| state.solving.main.stop(&mut state.current.document)))
    } else {
        let done = document.answer().is_some_and(|answer| answer.is_final());
        let solve = act(|state| state.solving.solve(&mut state.current.document));
        button("Solve", if done { "large" } else { "large primary" }, solve)
    };
    html! {
        <section class="status" aria-label="Answer">
            <div class="heading">
                <p class="cost">
                    <span>{"Total cost"}</span>
                    <strong id="cost">{cost.map_or("–".into(), exact)}</strong>
                </p>
                {action}
            </div>
            <p id="verdict" class={classes!("verdict", tone)} role="status">{verdict}</p>
            if claimed && !running {
                {hint("Routes and cost were checked here. Solve to prove that none is cheaper.")}
            }
            if let Some(cause) = job.and_then(Job::failure) {
                <p class="error" role="alert">{sentence(cause)}</p>
            }
            {figures(state)}
            {job.filter(|_| cost.is_some()).and_then(plot).unwrap_or_default()}
            {relaxation(&state.solving.relaxation)}
            {settings::view(state)}
        </section>
    }
}

fn plot(job: &Job) -> Option<Html> {
    let [first, _] = *job.progress.costs().first()?;
    (job.progress.latest.seconds - first > PLOTTED_SECONDS).then(|| {
        let lines = progress_lines(&job.progress, "series-0");
        chart::view(
            &Chart::over_time([&job.progress].into_iter()),
            "Cost and bound over time",
            " s",
            &lines,
            html!(),
        )
    })
}

fn verdict(state: &State) -> (&'static str, String) {
    let answer = state.document().answer();
    let (tone, text) = match answer.map(|answer| (answer.solution.status, answer.claimed)) {
        _ if state.solving.main.is_running() => ("busy", "Solving…"),
        Some((Outcome::Optimal, false)) => ("good", "Proven optimal"),
        Some((Outcome::Optimal, true)) => ("open", "Optimal according to the sender"),
        Some((Outcome::Feasible, _)) => ("open", "Feasible, not proven optimal"),
        Some((Outcome::Unknown, _)) => ("open", "Stopped before a design was found"),
        Some((Outcome::Infeasible, _)) => {
            let stuck = count(state.document().unroutable().len(), "demand");
            return ("bad", format!("Infeasible: no route for {stuck}"));
        }
        None if state.draft().commodities.is_empty() => ("idle", "Nothing to route yet"),
        None => ("idle", "Not solved yet"),
    };
    (tone, text.into())
}

fn figures(state: &State) -> Html {
    let design = state.document().design();
    let live =
        state.solving.main.first().filter(|job| job.is_running()).map(|job| job.progress.latest);
    let own = design.filter(|_| state.document().answer().is_some_and(|answer| !answer.claimed));
    let cost = design.and_then(|design| design.objective);
    let bound = live.map(|live| live.bound).or(own.and_then(|design| design.bound));
    // Where costs share no unit, a proof leaves its tolerance as a gap.
    let is_proved = live.is_none() && own.is_some_and(|design| design.status == Outcome::Optimal);
    let bound = if is_proved { cost } else { bound };
    let gap = cost.zip(bound).map(|(cost, bound)| gap_percent(cost, bound.min(cost)));
    let seconds = live.map(|live| live.seconds).or(own.map(|design| design.seconds));
    html! {
        <dl class="figures">
            {figure("Lower bound", figure_text(bound))}
            {figure("Gap", gap.map_or("–".into(), percent))}
            {figure("Time", seconds.map_or("–".into(), duration))}
        </dl>
    }
}

fn relaxation(batch: &Batch) -> Html {
    let Some(job) = batch.first() else { return html!() };
    let text = match (job.solution().map(|root| root.root_bound), job.failure()) {
        (Some(Some(bound)), _) => format!("Bound {}", figure_text(Some(bound))),
        (Some(None), _) => "It has no solution.".into(),
        (None, Some(cause)) => sentence(cause),
        (None, None) => "Solving…".into(),
    };
    html! {
        <div class="card heading" id="relaxation">
            <p role="status">
                <span class="hint">{"Root relaxation of "}{job.settings.method.name()}</span>
                <br /><b>{text}</b>
            </p>
            {button("Hide", "", act(|state| state.solving.relaxation = Batch::default()))}
        </div>
    }
}
