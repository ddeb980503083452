//! Methods side by side on the open network, run one after another.

use super::chart::{self, progress_lines};
use super::sweep::seconds_each;
use crate::editor::chart::Chart;
use crate::editor::numbers::{duration, grouped};
use crate::model::Status;
use crate::solve::Method;
use crate::web::state::store::{self, Change, act, use_store};
use crate::web::state::{Job, State};
use crate::web::text::sentence;
use crate::web::widgets::{button, figure_text, hint};
use yew::prelude::*;

const SERIES: [&str; 6] = ["series-0", "series-1", "series-2", "series-3", "series-4", "series-5"];

fn series(method: Method) -> &'static str {
    SERIES[method as usize % SERIES.len()]
}

#[function_component]
pub fn Compare() -> Html {
    use_store(Change::Progress);
    store::read(view)
}

fn view(state: &State) -> Html {
    let run = if state.solving.comparison.is_running() {
        button("Stop all", "", act(|it| it.solving.comparison.stop(&mut it.current.document)))
    } else {
        button("Run", "primary", act(|it| it.solving.start_comparison(&it.current.document)))
    };
    html! {
        <div class="pane study">
            <div class="controls">
                <div class="checks" role="group" aria-label="Methods">
                    { for Method::ALL.iter().map(|&method| check(state, method)) }
                </div>
                <div class="fields">{seconds_each(state)}{run}</div>
            </div>
            <div class="results">{results(&state.solving.comparison.jobs)}</div>
        </div>
    }
}

fn check(state: &State, method: Method) -> Html {
    let checked = state.solving.plan.methods.contains(&method);
    let onchange = act(move |state| {
        let methods = &mut state.solving.plan.methods;
        methods.retain(|&other| other != method);
        methods.extend((!checked).then_some(method));
    });
    html!(<label><input type="checkbox" {checked} {onchange} />{method.name()}</label>)
}

fn results(jobs: &[Job]) -> Html {
    if jobs.is_empty() {
        return hint(
            "Each method gets the same network and the same time. The nearer its root bound is to \
             the optimum, the less it has to search. arc-flow-cuts approximates the paper’s BLM.",
        );
    }
    let solves = || jobs.iter().filter(|job| !job.settings.root_only);
    let lines: Vec<_> = solves()
        .flat_map(|job| progress_lines(&job.progress, series(job.settings.method)))
        .collect();
    let chart = Chart::over_time(solves().map(|job| &job.progress));
    let titles = ["Method", "Root bound", "Bound", "Cost", "Time", "Tree nodes", "Result"];
    let titles = titles.map(|title| html!(<th scope="col">{title}</th>));
    html! {
        <>
            {chart::view(&chart, "Cost and bound of each method over time", " s", &lines, html!())}
            {chart::key("", ["Cost", "Bound"])}
            <div class="scroll">
                <table class="grid" id="comparison">
                    <thead><tr>{ for titles }</tr></thead>
                    <tbody>{ for jobs.chunks_exact(2).map(|pair| row(&pair[0], &pair[1])) }</tbody>
                </table>
            </div>
        </>
    }
}

fn row(relaxation: &Job, job: &Job) -> Html {
    let (method, latest) = (job.settings.method, job.progress.latest);
    let name = html!(<th scope="row"><i class={series(method)} />{method.name()}</th>);
    if let Some(cause) = job.failure() {
        return html!(<tr>{name}<td colspan="6" class="hint">{sentence(cause)}</td></tr>);
    }
    let result = match job.solution().map(|solution| solution.status) {
        Some(Status::Optimal) => "optimal",
        Some(Status::Infeasible) => "infeasible",
        Some(Status::Feasible) => "stopped",
        Some(Status::Unknown) => "no design",
        None if job.loading().or(relaxation.loading()).is_some() => "loading…",
        None if job.is_running() || relaxation.is_running() => "solving…",
        None => "waiting",
    };
    let root = relaxation.solution().and_then(|solution| solution.root_bound);
    let relax = act(move |state| state.solving.relax(&state.current.document, method));
    let cells = [
        figure_text(Some(latest.bound)),
        figure_text(latest.objective),
        duration(latest.seconds),
        grouped(latest.tree_nodes as f64),
        result.into(),
    ];
    html! {
        <tr>
            {name}
            <td>
                <button type="button" class="link" title="Show the root relaxation" onclick={relax}>
                    {if root.is_some() { figure_text(root) } else { "show".into() }}
                </button>
            </td>
            { for cells.into_iter().map(|text| html!(<td>{text}</td>)) }
        </tr>
    }
}
