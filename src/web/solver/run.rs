//! The page's handle on a running solve, and on the worker's other jobs.

use super::messages::{Duty, Reply, Request, Task};
use super::packed::Packed;
use crate::editor::progress::{ProgressHistory, Sample};
use crate::formats::model_file::{Format, Model};
use crate::generate::Parameters;
use crate::model::{Instance, Solution};
use crate::solve::{
    Method, Monitor, Progress, Settings,
    team::{Order, Team},
};
use crate::web::worker::{self, Worker};
use gloo::{timers::callback::Interval, utils::window};
use std::{cell::RefCell, rc::Rc};

const SOLVER: &str = "worker";
const EXTRAS: &str = "extras";
/// How often the page hears of progress: lively, yet leaving it time to follow the pointer.
const WAKE_MILLISECONDS: u32 = 100;
/// Redrawing takes time from the workers, so after every so many ticks the page lets one more pass
/// between two wakes, up to the most.
const TICKS_PER_REST: u32 = 20;
const MOST_RESTS: u32 = 9;

pub fn preload() {
    worker::preload(SOLVER);
}

/// A solve in progress, shared among up to `threads` workers. Dropping it stops the solve at once.
pub struct Run {
    crew: Rc<RefCell<Crew>>,
    _clock: Interval,
}

struct Crew {
    team: Team,
    task: Task,
    program: &'static str,
    workers: Vec<Worker>,
    log: Log,
    /// Seconds for which the solver has been loading, or 0 once it runs.
    waited: f64,
    /// While the page needs a core, the last worker's next order waits here.
    held: Option<Vec<Order>>,
    outcome: Option<Result<Solution, String>>,
    wake: fn(),
}

/// The team's monitor.
#[derive(Default)]
struct Log {
    /// The solve's clock stands at zero until its worker has loaded, and this moves on meanwhile.
    started: f64,
    progress: ProgressHistory,
    improved: bool,
}

impl Monitor for Log {
    fn now(&mut self) -> f64 {
        now() - self.started
    }

    fn progress(
        &mut self,
        Progress { seconds, objective, bound, tree_nodes, design }: Progress<'_>,
    ) {
        self.progress.push(Sample { seconds, objective, bound, tree_nodes });
        self.improved |= design.is_some();
    }
}

fn now() -> f64 {
    window().performance().map_or_else(js_sys::Date::now, |clock| clock.now()) / 1000.0
}

impl Run {
    /// `wake` is called at least once a second, and as soon as there is an outcome.
    pub fn start(instance: &Instance, settings: &Settings, wake: fn()) -> Self {
        let crew = Rc::new(RefCell::new(Crew {
            team: Team::new(instance, settings, 0.0),
            task: Task {
                instance: Packed::new(instance),
                method: settings.method.name().into(),
                cuts: settings.cuts.name().into(),
                alpha: settings.alpha,
                root_only: settings.root_only,
                start: settings.start.clone(),
            },
            program: if settings.needs_full_solver(instance) { EXTRAS } else { SOLVER },
            workers: Vec::new(),
            log: Log { started: now(), ..Log::default() },
            waited: 0.0,
            held: None,
            outcome: settings
                .validate()
                .and(settings.suit(instance))
                .err()
                .map(|error| Err(error.to_string())),
            wake,
        }));
        if crew.borrow().outcome.is_none() {
            Crew::hire(&crew, 0);
        }
        // The clock runs on, and a time limit is kept, while the workers are silent.
        let watched = Rc::clone(&crew);
        let (mut ticks, mut due) = (0, 0);
        let tick = move || {
            watched.borrow_mut().look();
            ticks += 1;
            if ticks >= due || watched.borrow().outcome.is_some() {
                due = ticks + 1 + (ticks / TICKS_PER_REST).min(MOST_RESTS);
                wake();
            }
        };
        Self { crew, _clock: Interval::new(WAKE_MILLISECONDS, tick) }
    }

    /// Rests one of several workers while `wanted`, so that a drag has a core to itself.
    pub fn make_room(&self, wanted: bool) {
        let crew = &mut *self.crew.borrow_mut();
        if wanted {
            crew.held.get_or_insert_default();
        } else if let (Some(held), Some(last)) =
            (crew.held.take(), crew.workers.len().checked_sub(1))
        {
            held.into_iter().for_each(|order| crew.send(last, Duty::Turn(order.into())));
        }
    }

    /// The course so far.
    pub fn progress(&self) -> ProgressHistory {
        self.crew.borrow().log.progress.clone()
    }

    /// The best design and the best bound so far, which is what stopping now would give.
    pub fn best(&self) -> Solution {
        let crew = &mut *self.crew.borrow_mut();
        crew.team.best(crew.log.now())
    }

    /// For how many seconds the solver has been loading, if it still is.
    pub fn loading(&self) -> Option<f64> {
        Some(self.crew.borrow().waited).filter(|&seconds| seconds > 0.0)
    }

    pub fn load_again(&self) {
        let mut crew = self.crew.borrow_mut();
        worker::load_again(crew.program);
        crew.waited = f64::MIN_POSITIVE;
    }

    /// Whether a better design has arrived since this was last asked.
    pub fn take_improved(&self) -> bool {
        std::mem::take(&mut self.crew.borrow_mut().log.improved)
    }

    pub fn take_outcome(&self) -> Option<Result<Solution, String>> {
        self.crew.borrow_mut().outcome.take()
    }
}

impl Drop for Run {
    fn drop(&mut self) {
        self.crew.borrow_mut().workers.clear();
    }
}

impl Crew {
    fn send(&self, number: usize, duty: Duty) {
        let worker = &self.workers[number];
        match duty {
            _ if self.program == SOLVER => worker.send(&duty),
            Duty::Join(_, task) if task.method == Method::ArcFlow.name() => {
                worker.send(&Request::Solve(task))
            }
            _ => worker.send(&Request::Member(duty)),
        }
    }

    fn hire(crew: &Rc<RefCell<Self>>, number: usize) {
        let employer = Rc::downgrade(crew);
        let program = crew.borrow().program;
        let worker = Worker::spawn(program, move |reply| {
            let Some(crew) = employer.upgrade() else { return };
            let recruits = crew.borrow_mut().hear(number, reply);
            recruits.for_each(|number| Self::hire(&crew, number));
            let wake =
                Some(crew.borrow()).filter(|crew| crew.outcome.is_some()).map(|crew| crew.wake);
            wake.inspect(|wake| wake());
        });
        let mut crew = crew.borrow_mut();
        crew.workers.push(worker);
        crew.send(number, Duty::Join(number, crew.task.clone()));
    }

    /// Returns the numbers of the workers to start.
    fn hear(&mut self, number: usize, reply: Result<Reply, String>) -> std::ops::Range<usize> {
        match reply {
            Ok(Reply::News(news)) => {
                for (to, order) in self.team.hear(number, *news) {
                    match &mut self.held {
                        Some(held) if to > 0 && to + 1 == self.workers.len() => held.push(order),
                        _ => self.send(to, Duty::Turn(order.into())),
                    }
                }
                self.look();
            }
            other => self.end(Err(failure(other))),
        }
        if self.workers.is_empty() { 0..0 } else { self.team.recruit(self.log.now()) }
    }

    /// Logs the progress, and ends the solve if it is over.
    fn look(&mut self) {
        if self.workers.first().is_some_and(Worker::is_loading) {
            self.waited += self.log.now();
            self.log.started = now();
            return;
        }
        self.waited = 0.0;
        if !self.workers.is_empty() && self.team.is_over(&mut self.log) {
            let outcome = self.team.outcome(self.log.now()).map_err(|error| error.to_string());
            if let Ok(Solution { seconds, objective, bound, tree_nodes, .. }) = outcome {
                self.log.progress.push(Sample {
                    seconds,
                    objective,
                    bound: bound.unwrap_or(0.0),
                    tree_nodes,
                });
            }
            self.end(outcome);
        }
    }

    fn end(&mut self, outcome: Result<Solution, String>) {
        self.workers.clear();
        self.outcome = Some(outcome);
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
