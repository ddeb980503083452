//! The page's handle on a running solve, and on the worker's other jobs.

use super::messages::{Reply, Request, Task};
use super::packed::Packed;
use crate::editor::trace::{Sample, Trace};
use crate::formats::model_file::{Format, Model};
use crate::generate::Parameters;
use crate::model::{Instance, Solution};
use crate::solve::{Method, Settings};
use crate::web::worker::{self, Worker};
use gloo::timers::callback::Interval;
use std::{cell::RefCell, rc::Rc};

const SOLVER: &str = "worker";
const EXTRAS: &str = "extras";
/// How often the page hears of progress: lively, yet leaving it time to follow the pointer.
const WAKE_MILLISECONDS: u32 = 100;

pub fn preload() {
    worker::preload(SOLVER);
}

/// A solve in progress. Dropping it stops the solve at once.
pub struct Run {
    news: Rc<RefCell<News>>,
    _worker: Worker,
    _clock: Interval,
}

struct News {
    trace: Trace,
    /// When the latest sample arrived, in milliseconds.
    heard: f64,
    best: Solution,
    improved: bool,
    outcome: Option<Result<Solution, String>>,
}

impl Run {
    /// `wake` is called several times a second, and as soon as there is an outcome.
    pub fn start(instance: &Instance, settings: &Settings, wake: fn()) -> Self {
        let news = Rc::new(RefCell::new(News {
            trace: Trace::default(),
            heard: js_sys::Date::now(),
            best: Solution::unknown(settings.method.name(), settings.alpha),
            improved: false,
            outcome: None,
        }));
        let inbox = news.clone();
        let extra = settings.method == Method::ArcFlow;
        let worker = Worker::spawn(if extra { EXTRAS } else { SOLVER }, move |reply| {
            let finished = inbox.borrow_mut().hear(reply);
            if finished {
                wake();
            }
        });
        let task = Task {
            instance: Packed::new(instance),
            method: settings.method.name().into(),
            cuts: settings.cuts.name().into(),
            alpha: settings.alpha,
            time_limit: settings.time_limit,
            gap: settings.gap,
            root_only: settings.root_only,
            start: settings.start.clone(),
        };
        if extra {
            worker.send(&Request::Solve(task))
        } else {
            worker.send(&task)
        }
        Self { news, _worker: worker, _clock: Interval::new(WAKE_MILLISECONDS, wake) }
    }

    /// The course so far. Its clock runs on while the solver is silent.
    pub fn trace(&self) -> Trace {
        let news = self.news.borrow();
        let mut trace = news.trace.clone();
        if news.outcome.is_none() {
            trace.latest.seconds += (js_sys::Date::now() - news.heard) / 1000.0;
        }
        trace
    }

    /// The best design and the best bound so far, which is what stopping now would give.
    pub fn best(&self) -> Solution {
        let Sample { seconds, bound, tree_nodes, .. } = self.trace().latest;
        let mut best = Solution { seconds, tree_nodes, ..self.news.borrow().best.clone() };
        best.set_bound(bound);
        best
    }

    /// Whether a better design has arrived since this was last asked.
    pub fn take_improved(&self) -> bool {
        std::mem::take(&mut self.news.borrow_mut().improved)
    }

    pub fn take_outcome(&self) -> Option<Result<Solution, String>> {
        self.news.borrow_mut().outcome.take()
    }
}

impl News {
    /// Returns whether the run is over.
    fn hear(&mut self, reply: Result<Reply, String>) -> bool {
        match reply {
            Ok(Reply::Progress { seconds, objective, bound, tree_nodes }) => {
                self.trace.push(Sample { seconds, objective, bound, tree_nodes });
                self.heard = js_sys::Date::now();
            }
            Ok(Reply::Design(design)) => (self.best, self.improved) = (design, true),
            Ok(Reply::Solved(solution)) => {
                let Solution { seconds, objective, bound, tree_nodes, .. } = solution;
                self.trace.push(Sample {
                    seconds,
                    objective,
                    bound: bound.unwrap_or(0.0),
                    tree_nodes,
                });
                self.outcome = Some(Ok(solution));
            }
            other => self.outcome = Some(Err(failure(other))),
        }
        self.outcome.is_some()
    }
}

fn failure(reply: Result<Reply, String>) -> String {
    match reply {
        Ok(Reply::Refused(cause)) => cause,
        Ok(_) => "the solver gave an answer to another question".into(),
        Err(cause) => format!("the solver stopped working: {cause}. Your network is unchanged"),
    }
}

/// Makes a random instance, as our JSON.
pub fn generate(
    parameters: &Parameters,
    done: impl Fn(Result<String, String>) + 'static,
) -> Worker {
    let &Parameters { nodes, arcs, commodities, seed, beta, gamma, q_mean, q_spread } = parameters;
    let levels = [beta, gamma, q_mean, q_spread].map(|level| level as usize);
    ask_for_text(&Request::Generate { size: [nodes, arcs, commodities], levels, seed }, done)
}

pub fn model_file(
    instance: &Instance,
    alpha: f64,
    (model, format): (Model, Format),
    done: impl Fn(Result<String, String>) + 'static,
) -> Worker {
    let (all_path, mps) = (matches!(model, Model::AllPath), matches!(format, Format::Mps));
    ask_for_text(
        &Request::ModelFile { instance: Packed::new(instance), alpha, all_path, mps },
        done,
    )
}

fn ask_for_text(request: &Request, done: impl Fn(Result<String, String>) + 'static) -> Worker {
    let worker = Worker::spawn(EXTRAS, move |reply| match reply {
        Ok(Reply::Text(text)) => done(Ok(text)),
        other => done(Err(failure(other))),
    });
    worker.send(request);
    worker
}
