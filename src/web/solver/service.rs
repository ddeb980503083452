//! The workers' side.

use super::messages::{Reply, Request, Task};
use crate::formats::model_file::{self, Format, Model};
use crate::formats::write_json;
use crate::generate::{Level, Parameters, generate};
use crate::model::Error;
use crate::solve::{Monitor, Progress, Settings};
use crate::web::worker;

/// Solves by any method but `arc-flow`, for as long as the worker lives.
pub fn serve_solver() {
    worker::serve(|task| reply(solve::<false>(task)));
}

/// Answers every request, for as long as the worker lives.
pub fn serve_extras() {
    worker::serve(|request| reply(answer(request)));
}

fn reply(answer: Result<Reply, Error>) {
    worker::reply(&answer.unwrap_or_else(|error| Reply::Refused(error.to_string())));
}

fn solve<const MICROLP: bool>(task: Task) -> Result<Reply, Error> {
    let Task { instance, method, cuts, alpha, time_limit, gap, root_only, start } = task;
    let (method, cuts) = (method.parse()?, cuts.parse()?);
    let settings =
        Settings { method, cuts, alpha, time_limit, gap, root_only, start, ..Settings::default() };
    crate::solve::solve(&instance.unpack()?, &settings, &mut Reporter).map(Reply::Solved)
}

fn answer(request: Request) -> Result<Reply, Error> {
    match request {
        Request::Solve(task) => solve::<true>(task),
        Request::Generate { size: [nodes, arcs, commodities], levels, seed } => {
            let sized = Parameters { seed, ..Parameters::medium(nodes, arcs, commodities) };
            let instance = generate(&sized.with_levels(levels.map(|at| Level::ALL[at])))?;
            Ok(Reply::Text(write_json(&instance)))
        }
        Request::ModelFile { instance, alpha, all_path, mps } => {
            let model = if all_path { Model::AllPath } else { Model::ArcFlow };
            let format = if mps { Format::Mps } else { Format::Lp };
            model_file::write(&instance.unpack()?, alpha, model, format).map(Reply::Text)
        }
    }
}

struct Reporter;

impl Monitor for Reporter {
    fn now(&mut self) -> f64 {
        worker::now()
    }

    fn progress(&mut self, progress: Progress<'_>) {
        let Progress { seconds, objective, bound, tree_nodes, design } = progress;
        if let Some(design) = design {
            worker::reply(&Reply::Design(design.clone()));
        }
        worker::reply(&Reply::Progress { seconds, objective, bound, tree_nodes });
    }
}
