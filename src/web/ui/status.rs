//! The answer at a glance: cost, proof, Solve and Stop.

use super::chart::{self, progress_lines};
use super::{results, settings};
use crate::editor::chart::Chart;
use crate::editor::numbers::{count, money};
use crate::editor::progress::assurance;
use crate::model::{Obstacle, Solution, Status as Outcome};
use crate::solve::Method;
use crate::web::state::store::{self, Change, act, use_store};
use crate::web::state::{Batch, Job, State};
use crate::web::text::sentence;
use crate::web::widgets::{button, figure_text, hint};
use yew::prelude::*;

/// A download of the solver that takes longer than this many seconds may have stalled.
const STALLED_SECONDS: f64 = 3.0;
/// Most solves after an edit are over in this time. Until then the panel adds nothing, as that
/// would shake the fields under it.
const BRIEF_SECONDS: f64 = 0.7;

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
    let action = if running {
        button("Stop", "large", act(|state| state.solving.main.stop(&mut state.current.document)))
    } else {
        let done = document.answer().is_some_and(|answer| answer.is_final());
        let solve = act(|state| state.solving.solve(&mut state.current.document));
        button("Solve", if done { "large" } else { "large primary" }, solve)
    };
    let cost_text = cost.map_or("–".into(), |cost| money(cost, &state.draft().currency));
    let size = format!("--letters:{}", cost_text.chars().count());
    html! {
        <section class="status" aria-label="Answer">
            <div class="heading">
                <p class="cost">
                    <span>{"Total cost"}</span>
                    <strong id="cost" style={size}>{cost_text}</strong>
                </p>
                {action}
            </div>
            <p id="verdict" class={classes!("verdict", tone)} role="status">{verdict}</p>
            if let Some(meaning) = meaning(state) {
                <p id="meaning">{meaning}</p>
            }
            {job.and_then(remedy)}
            if running || cost.is_some() {
                <div class="onward">{results::shortcuts(state)}</div>
            }
            {job.filter(|_| cost.is_some()).and_then(plot)}
            {relaxation(&state.solving.relaxation)}
            {settings::view(state)}
        </section>
    }
}

fn plot(job: &Job) -> Option<Html> {
    let [first, _] = *job.progress.costs().first()?;
    let is_proved = job.answer().is_some_and(|answer| answer.is_final());
    (!is_proved && job.progress.latest.seconds - first > BRIEF_SECONDS).then(|| {
        let lines = progress_lines(&job.progress, "series-0");
        let chart = Chart::over_time([&job.progress].into_iter());
        html! {
            <div class="course">
                {chart::view(&chart, "Cost and bound over time", " s", &lines, html!())}
                {chart::key("series-0", ["Best design", "Lowest possible"])}
            </div>
        }
    })
}

fn verdict(state: &State) -> (&'static str, String) {
    let (answer, job) = (state.document().answer(), state.solving.main.first());
    let (tone, text) = match answer.map(|answer| (answer.solution.status, answer)) {
        _ if job.and_then(Job::loading).is_some() => ("busy", "Loading the solver…"),
        _ if state.solving.main.is_running() => ("busy", "Solving…"),
        Some((Outcome::Optimal, it)) if it.claimed => ("open", "Optimal according to the sender"),
        Some((Outcome::Optimal, _)) => ("good", "Proven optimal"),
        Some((Outcome::Feasible, _)) => ("open", "Feasible, not proven optimal"),
        Some((Outcome::Unknown, _)) => ("open", "Stopped before a design was found"),
        Some((Outcome::Infeasible, it)) => {
            return ("bad", format!("Infeasible: {}", obstacle(&it.solution)));
        }
        None if state.draft().commodities.is_empty() => ("idle", "Nothing to route yet"),
        None => ("idle", "Not solved yet"),
    };
    (tone, text.into())
}

fn obstacle(Solution { unroutable, shortfall, .. }: &Solution) -> String {
    let backups = unroutable.iter().filter(|it| it.obstacle == Obstacle::NoBackup).count();
    let lacking = match (unroutable.len() - backups, backups) {
        (0, 0) if shortfall.is_some() => return "too little capacity".into(),
        (0, 0) => return "the demands do not all fit".into(),
        (_, 0) => "route",
        (0, _) => "backup",
        _ => "route or backup",
    };
    format!("no {lacking} for {}", count(unroutable.len(), "demand"))
}

/// What the verdict means for someone who wants to use the design.
fn meaning(state: &State) -> Option<String> {
    let (answer, job) = (state.document().answer(), state.solving.main.first());
    let live = job.filter(|job| job.is_running());
    if live.is_some_and(|job| job.progress.latest.seconds < BRIEF_SECONDS && job.patience.is_some())
    {
        return None;
    }
    let Some(cost) = answer.and_then(|answer| answer.solution.objective) else {
        let text = match live {
            Some(job) => job.loading().is_none().then_some("Looking for a first design.")?,
            None if answer?.solution.status == Outcome::Unknown => {
                "One may still exist. Solve again, and give it more time."
            }
            None => return None,
        };
        return Some(text.into());
    };
    let answer = answer?;
    if answer.is_final() {
        let sent = job?.claim.filter(|&sent| sent > cost)?;
        let sent = money(sent, &state.draft().currency);
        return Some(format!("This is cheaper than the design that you were sent, at {sent}."));
    }
    let bound = answer.own_bound().max(job.map_or(0.0, |job| job.progress.latest.bound));
    Some(sentence(match (assurance(cost, bound), live) {
        (Some(assurance), Some(_)) => format!("{assurance}; you can use this now"),
        (Some(assurance), None) => format!("{assurance}. Solve goes on from here"),
        (None, Some(_)) => "this design meets every limit; you can use it now".into(),
        (None, None) => {
            "routes and cost were checked here. Solve to prove that none is cheaper".into()
        }
    }))
}

/// What holds the solve up or will end it, with a button against that.
fn remedy(job: &Job) -> Option<Html> {
    let offer = |text: Html, label, onclick| {
        Some(html!(<div class="remedy">{text}{button(label, "link", onclick)}</div>))
    };
    if let Some(cause) = job.failure() {
        let error = html!(<p class="error" role="alert">{sentence(cause)}</p>);
        return match job.settings.method {
            Method::Auto => Some(error),
            _ => offer(error, "Use auto", Callback::from(|_| settings::use_method(Method::Auto))),
        };
    }
    if let Some(seconds) = job.loading() {
        let again = act(|state| state.solving.main.jobs.iter().for_each(Job::load_again));
        return offer(hint("The download is slow."), "Try again", again)
            .filter(|_| seconds > STALLED_SECONDS);
    }
    let seconds =
        job.patience.filter(|_| job.is_running() && job.progress.latest.seconds > BRIEF_SECONDS)?;
    let solve = act(|state| state.solving.solve(&mut state.current.document));
    offer(hint(format!("Stops by itself after {seconds} s.")), "Keep going", solve)
}

fn relaxation(batch: &Batch) -> Html {
    let Some(job) = batch.first() else { return html!() };
    let text = match (job.solution().map(|root| root.root_bound), job.failure()) {
        (Some(Some(bound)), _) => format!("Bound {}", figure_text(Some(bound))),
        (Some(None), _) => "It has no solution.".into(),
        (None, Some(cause)) => sentence(cause),
        (None, None) if job.loading().is_some() => "Loading the solver…".into(),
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
