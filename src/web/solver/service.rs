//! The worker's side.

use super::messages::{Reply, Request, Task};
use crate::formats::model_file::{self, Format, Model};
use crate::formats::{read_instance, write_json};
use crate::generate::{Level, Parameters, generate};
use crate::model::Error;
use crate::solve::{Monitor, Progress, Settings, solve};
use crate::web::worker;

/// Answers the page's requests for as long as the worker lives.
pub fn serve_solver() {
    worker::serve(|request| {
        worker::reply(&answer(request).unwrap_or_else(|error| Reply::Refused(error.to_string())));
    });
}

fn answer(request: Request) -> Result<Reply, Error> {
    match request {
        Request::Solve(Task {
            instance,
            method,
            cuts,
            alpha,
            time_limit,
            gap,
            root_only,
            start,
        }) => {
            let (method, cuts) = (method.parse()?, cuts.parse()?);
            let settings = Settings {
                method,
                cuts,
                alpha,
                time_limit,
                gap,
                root_only,
                start,
                ..Settings::default()
            };
            solve(&read_instance(instance.as_bytes())?, &settings, &mut Reporter).map(Reply::Solved)
        }
        Request::Generate { size: [nodes, arcs, commodities], levels, seed } => {
            let sized = Parameters { seed, ..Parameters::medium(nodes, arcs, commodities) };
            let instance = generate(&sized.with_levels(levels.map(|at| Level::ALL[at])))?;
            Ok(Reply::Text(write_json(&instance)))
        }
        Request::ModelFile { instance, alpha, all_path, mps } => {
            let model = if all_path { Model::AllPath } else { Model::ArcFlow };
            let format = if mps { Format::Mps } else { Format::Lp };
            model_file::write(&read_instance(instance.as_bytes())?, alpha, model, format)
                .map(Reply::Text)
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
