//! The workers' side.

use super::messages::{Duty, Reply, Request, Task};
use crate::formats::model_file::{self, Format, Model};
use crate::formats::write_json;
use crate::generate::{Level, Parameters, generate};
use crate::model::{Error, Instance};
use crate::solve::team::{Member, News};
use crate::solve::{Monitor, Settings, solve};
use crate::web::worker;

/// Serves as a member of a team, for the solves that most visits need.
pub fn serve_solver() {
    let mut member = None;
    worker::serve(move |duty| member = do_duty::<false>(member.take(), duty));
}

/// Answers every request, for as long as the worker lives.
pub fn serve_extras() {
    let mut member = None;
    worker::serve(move |request| match answer(request, &mut member) {
        Ok(None) => {}
        Ok(Some(text)) => worker::reply(&Reply::Text(text)),
        Err(error) => refuse(&error),
    });
}

fn do_duty<const FULL: bool>(member: Option<Member<FULL>>, duty: Duty) -> Option<Member<FULL>> {
    match duty {
        Duty::Turn(order) => member?.turn(*order, &mut Clock, &mut tell),
        Duty::Join(number, task) => {
            let (instance, settings) = open(task).inspect_err(refuse).ok()?;
            Member::start(&instance, &settings, number, &mut Clock, &mut tell)
        }
    }
}

fn tell(news: News) {
    worker::reply(&Reply::News(Box::new(news)));
}

fn refuse(error: &Error) {
    worker::reply(&Reply::Refused(error.to_string()));
}

fn open(task: Task) -> Result<(Instance, Settings), Error> {
    let Task { instance, method, cuts, alpha, root_only, start } = task;
    let (method, cuts) = (method.parse()?, cuts.parse()?);
    Ok((
        instance.unpack()?,
        Settings { method, cuts, alpha, root_only, start, ..Settings::default() },
    ))
}

fn answer(request: Request, member: &mut Option<Member>) -> Result<Option<String>, Error> {
    match request {
        Request::Member(duty) => {
            *member = do_duty(member.take(), duty);
            Ok(None)
        }
        Request::Solve(task) => {
            let (instance, settings) = open(task)?;
            Member::alone(|monitor| solve(&instance, &settings, monitor), &mut Clock, &mut tell);
            Ok(None)
        }
        Request::Generate { size: [nodes, arcs, commodities], levels, seed } => {
            let sized = Parameters { seed, ..Parameters::medium(nodes, arcs, commodities) };
            let instance = generate(&sized.with_levels(levels.map(|at| Level::ALL[at])))?;
            Ok(Some(write_json(&instance)))
        }
        Request::ModelFile { instance, alpha, all_path, mps } => {
            let model = if all_path { Model::AllPath } else { Model::ArcFlow };
            let format = if mps { Format::Mps } else { Format::Lp };
            model_file::write(&instance.unpack()?, alpha, model, format).map(Some)
        }
    }
}

struct Clock;

impl Monitor for Clock {
    fn now(&mut self) -> f64 {
        worker::now()
    }
}
