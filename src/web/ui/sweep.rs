//! Cost against service level: one solve per value of alpha.

use super::chart::{Chart, Line};
use super::{button, entry, hint};
use crate::editor::geometry::Point;
use crate::editor::numbers::exact;
use crate::model::{Error, Status, check_alpha};
use crate::web::state::store::{self, Change, act, use_store};
use crate::web::state::{Job, State, sentence};
use yew::prelude::*;

#[function_component]
pub fn Sweep() -> Html {
    use_store(Change::Everything);
    store::read(|state| {
        let (plan, sweep) = (&state.solving.plan, &state.solving.sweep);
        let end = |label, at: usize| {
            entry::number(label, Some(plan.alphas[at]), move |alpha| {
                let alpha = alpha.unwrap_or(1.0);
                check_alpha(alpha)
                    .map(|()| store::update(|state| state.solving.plan.alphas[at] = alpha))
            })
        };
        html! {
            <div class="pane study">
                <div class="controls">
                    {hint("What does service cost? Alpha multiplies every limit: below 1 is stricter, above 1 looser. Pick a point to see its design.")}
                    <div class="fields">{end("From alpha", 0)}{end("To alpha", 1)}{seconds_each(state)}</div>
                    if sweep.is_running() {
                        {button("Stop the chart", "", act(|state| state.solving.sweep.stop(&mut state.document.session)))}
                    } else {
                        {button("Draw the chart", "primary", act(|state| state.solving.start_sweep(&state.document.session)))}
                    }
                </div>
                <div class="results">{chart(state)}</div>
            </div>
        }
    })
}

pub fn seconds_each(state: &State) -> Html {
    entry::number("Seconds each", Some(state.solving.plan.seconds), |seconds| {
        let seconds = seconds.filter(|&seconds| seconds > 0.0);
        let seconds = seconds.ok_or_else(|| Error::new("a time above 0 is needed"))?;
        store::update(|state| state.solving.plan.seconds = seconds);
        Ok(())
    })
}

fn chart(state: &State) -> Html {
    let jobs = &state.solving.sweep.jobs;
    let cost = |job: &Job| Some([job.key.alpha, job.solution()?.objective?]);
    let costs: Vec<_> = jobs.iter().filter_map(cost).collect();
    let infeasible = |job: &&Job| job.solution().is_some_and(|it| it.status == Status::Infeasible);
    let too_strict = jobs.iter().rfind(infeasible).map(|job| job.key.alpha);
    let span = jobs.iter().filter_map(|job| Some([job.key.alpha, costs.first()?[1]]));
    let chart =
        Chart::around(&span.chain(costs.iter().copied()).map(Point::from).collect::<Vec<_>>());
    let mark = |job: &Job| {
        let at @ [alpha, cost] = cost(job)?;
        let proven = job.solution()?.status == Status::Optimal;
        let label = format!(
            "Alpha {alpha}: cost {}{}",
            exact(cost),
            if proven { "" } else { ", not proven" }
        );
        let onclick = act(move |state| state.on_board(|_, session| session.set_alpha(alpha)));
        Some(html! {
            <button type="button" class={classes!("mark", proven.then_some("proven"))} style={chart.place(at)}
                title={label.clone()} aria-label={label} {onclick}
                aria-pressed={(state.session().alpha() == alpha).to_string()} />
        })
    };
    let solving = jobs.iter().find(|job| job.is_running()).map(|job| job.key.alpha);
    let unproven = jobs.iter().filter_map(Job::solution).any(|it| it.status == Status::Feasible);
    let remarks = [
        Some("Cost against alpha.".into()).filter(|_| !costs.is_empty()),
        too_strict.map(|alpha| format!("No design exists at {} or below.", exact(alpha))),
        unproven.then(|| "Hollow points are not proven optimal.".into()),
        jobs.iter().find_map(Job::failure).map(sentence),
        solving.map(|alpha| format!("Solving at {alpha}…")),
    ];
    html! {
        <>
            if !costs.is_empty() {
                {chart.view("Cost against alpha", "", &[Line { class: classes!("series-0"), points: costs.clone() }],
                    jobs.iter().filter_map(mark).collect())}
            }
            <p class="hint" role="status">{remarks.into_iter().flatten().collect::<Vec<String>>().join(" ")}</p>
        </>
    }
}
