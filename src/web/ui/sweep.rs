//! Cost against service level: one solve per value of alpha.

use super::chart::{self, Line};
use crate::editor::chart::Chart;
use crate::editor::geometry::Point;
use crate::editor::numbers::money;
use crate::model::{Error, Status, check_alpha};
use crate::web::state::store::{self, act};
use crate::web::state::{Job, State};
use crate::web::text::sentence;
use crate::web::widgets::{button, entry, hint};
use yew::prelude::*;

const PURPOSE: &str = "What does service cost? Each point multiplies every limit: below 1 is \
                       stricter, above 1 looser. Pick a point to see its design.";

pub fn view(state: &State) -> Html {
    let end = |label, at: usize| {
        entry::number(label, Some(state.solving.plan.alphas[at]), move |alpha| {
            let alpha = alpha.unwrap_or(1.0);
            check_alpha(alpha).map(|()| store::update(|it| it.solving.plan.alphas[at] = alpha))
        })
    };
    let run = if state.solving.sweep.is_running() {
        button("Stop the chart", "", act(|it| it.solving.sweep.stop(&mut it.current.document)))
    } else {
        button("Draw the chart", "primary", act(|it| it.solving.start_sweep(&it.current.document)))
    };
    html! {
        <div class="pane study">
            <div class="controls">
                {hint(PURPOSE)}
                <div class="fields">
                    {end("From multiplier", 0)}{end("To multiplier", 1)}{seconds_each(state)}
                </div>
                {run}
            </div>
            <div class="results">
                {chart(state)}
                <p class="hint" role="status">{remarks(&state.solving.sweep.jobs)}</p>
            </div>
        </div>
    }
}

pub fn seconds_each(state: &State) -> Html {
    entry::number("Seconds each", Some(state.solving.plan.seconds), |seconds| {
        let seconds = seconds.filter(|&seconds| seconds > 0.0);
        let seconds = seconds.ok_or_else(|| Error::new("a time above 0 is needed"))?;
        store::update(|state| state.solving.plan.seconds = seconds);
        Ok(())
    })
}

fn cost(job: &Job) -> Option<[f64; 2]> {
    Some([job.key.alpha, job.solution()?.objective?])
}

fn chart(state: &State) -> Option<Html> {
    let jobs = &state.solving.sweep.jobs;
    let points: Vec<_> = jobs.iter().filter_map(cost).collect();
    // The axis spans every alpha from the start, so that points stay put as others arrive.
    let [_, level] = *points.first()?;
    let span = jobs.iter().map(|job| cost(job).unwrap_or([job.key.alpha, level]).into());
    let chart = Chart::around(&span.collect::<Vec<Point>>());
    let marks = jobs.iter().filter_map(|job| mark(state, &chart, job)).collect();
    Some(chart::view(
        &chart,
        "Cost against the limit multiplier",
        "",
        &[Line { class: classes!("series-0"), points }],
        marks,
    ))
}

fn mark(state: &State, chart: &Chart, job: &Job) -> Option<Html> {
    let at @ [alpha, cost] = cost(job)?;
    let proven = job.solution()?.status == Status::Optimal;
    let label = format!(
        "Limits × {alpha}: cost {}{}",
        money(cost, &state.draft().currency),
        if proven { "" } else { ", not proven" }
    );
    let onclick = act(move |state| state.on_canvas(|_, document| document.set_alpha(alpha)));
    Some(html! {
        <button type="button" class={classes!("mark", proven.then_some("proven"))} {onclick}
            style={chart::place(chart, at)} title={label.clone()} aria-label={label}
            aria-pressed={(state.document().alpha() == alpha).to_string()} />
    })
}

fn remarks(jobs: &[Job]) -> String {
    let last_with =
        |status| jobs.iter().rfind(|job| job.solution().is_some_and(|it| it.status == status));
    let remarks = [
        jobs.iter().find_map(cost).map(|_| "Cost against the limit multiplier.".into()),
        last_with(Status::Infeasible)
            .map(|job| format!("No design exists at {} or below.", job.key.alpha)),
        last_with(Status::Feasible).map(|_| "Hollow points are not proven optimal.".into()),
        last_with(Status::Unknown)
            .map(|job| format!("No design was found in time at {}.", job.key.alpha)),
        jobs.iter().find_map(Job::failure).map(sentence),
        jobs.iter()
            .find(|job| job.is_running())
            .map(|job| format!("Solving at {}…", job.key.alpha)),
    ];
    remarks.into_iter().flatten().collect::<Vec<String>>().join(" ")
}
