//! Solves that run one after another: a single one, a sweep of alpha or a comparison of methods.

use crate::editor::answers::{Answer, Key};
use crate::editor::{document::Document, progress::ProgressHistory};
use crate::model::{Instance, Solution};
use crate::solve::Settings;
use crate::web::solver::Run;
use std::rc::Rc;

pub struct Job {
    pub key: Key,
    pub settings: Settings,
    pub progress: ProgressHistory,
    pub outcome: Option<Result<Answer, String>>,
    /// A run that nobody asked for ends after this many seconds, unless that is lifted meanwhile.
    pub patience: Option<f64>,
    /// The cost that a sender says is optimal, if the job is to prove that again.
    pub claim: Option<f64>,
    /// A bound that this page has proved for the same problem.
    known_bound: f64,
    instance: Rc<Instance>,
    run: Option<Run>,
    replaces: bool,
    wake: fn(),
}

impl Job {
    /// `wake` is called whenever the running job has news.
    pub fn new(instance: &Rc<Instance>, settings: Settings, wake: fn()) -> Self {
        let (key, instance) = (Key::new(instance.data(), settings.alpha), instance.clone());
        Self {
            key,
            settings,
            progress: ProgressHistory::default(),
            outcome: None,
            patience: None,
            claim: None,
            known_bound: 0.0,
            instance,
            run: None,
            replaces: false,
            wake,
        }
    }

    /// Lets the job's proof take the place of one that the page already shows.
    pub fn replacing(self) -> Self {
        Self { replaces: true, ..self }
    }

    pub fn above(self, known_bound: f64) -> Self {
        Self { known_bound, progress: ProgressHistory::default().above(known_bound), ..self }
    }

    pub fn is_running(&self) -> bool {
        self.run.is_some()
    }

    /// For how many seconds the job has waited for the solver's download, if it still does.
    pub fn loading(&self) -> Option<f64> {
        self.run.as_ref()?.loading()
    }

    pub fn load_again(&self) {
        self.run.iter().for_each(Run::load_again);
    }

    pub fn answer(&self) -> Option<&Answer> {
        self.outcome.as_ref()?.as_ref().ok()
    }

    pub fn solution(&self) -> Option<&Solution> {
        self.answer().map(|answer| &*answer.solution)
    }

    pub fn failure(&self) -> Option<&String> {
        self.outcome.as_ref()?.as_ref().err()
    }

    fn file(&self, document: &mut Document, answer: Answer) {
        let settled = self.key.same_problem(document.key())
            && document.answer().is_some_and(Answer::is_final);
        // A sender's word stands until it is proved or refuted.
        let beats = |claim| answer.solution.objective.is_some_and(|cost| cost < claim);
        let is_news = answer.is_final() || self.claim.is_none_or(beats);
        if !self.settings.root_only && (self.replaces || !settled) && is_news {
            document.record(self.key, answer);
        }
    }

    fn answer_from(&self, mut solution: Solution) -> Answer {
        if solution.bound.is_some_and(|bound| bound < self.known_bound) {
            solution.set_bound(self.known_bound);
        }
        Answer::own(solution)
    }

    fn finish(&mut self, document: &mut Document, outcome: Result<Solution, String>) {
        let Some(run) = self.run.take() else { return };
        let outcome = outcome.map(|solution| self.answer_from(solution));
        match &outcome {
            Ok(answer) => self.file(document, answer.clone()),
            // What a worker had found before it died is still good.
            Err(_) if run.best().objective.is_some() => {
                self.file(document, self.answer_from(run.best()))
            }
            Err(_) => {}
        }
        self.outcome = Some(outcome);
    }
}

#[derive(Default)]
pub struct Batch {
    pub jobs: Vec<Job>,
}

impl Batch {
    pub fn start(jobs: Vec<Job>) -> Self {
        let mut batch = Self { jobs };
        batch.advance();
        batch
    }

    pub fn first(&self) -> Option<&Job> {
        self.jobs.first()
    }

    pub fn is_running(&self) -> bool {
        self.jobs.iter().any(Job::is_running)
    }

    pub fn make_room(&self, dragging: bool) {
        self.jobs.iter().flat_map(|job| &job.run).for_each(|run| run.make_room(dragging));
    }

    /// Takes in the running job's news, and returns whether there is more to it than figures.
    pub fn poll(&mut self, document: &mut Document) -> bool {
        let Some(job) = self.jobs.iter_mut().find(|job| job.is_running()) else { return false };
        let Some(run) = &job.run else { return false };
        job.progress = run.progress().above(job.known_bound);
        let is_late = job.patience.is_some_and(|seconds| job.progress.latest.seconds >= seconds);
        if let Some(outcome) = run.take_outcome().or_else(|| is_late.then(|| Ok(run.best()))) {
            job.finish(document, outcome);
            self.advance();
        } else if run.take_improved() {
            job.file(document, job.answer_from(run.best()));
        } else {
            return false;
        }
        true
    }

    /// Ends the running job with the best that it has, and drops those that wait.
    pub fn stop(&mut self, document: &mut Document) {
        for job in &mut self.jobs {
            if let Some(run) = &job.run {
                job.progress = run.progress().above(job.known_bound);
                job.finish(document, Ok(run.best()));
            }
        }
        self.jobs.retain(|job| job.outcome.is_some());
    }

    /// Stops and forgets the batch unless `fits` holds for the problem that it is about.
    pub fn keep_if(&mut self, document: &mut Document, fits: impl Fn(Key) -> bool) {
        if self.first().is_some_and(|job| !fits(job.key)) {
            self.stop(document);
            self.jobs.clear();
        }
    }

    fn advance(&mut self) {
        if let Some(job) = self.jobs.iter_mut().find(|job| job.outcome.is_none()) {
            job.run = Some(Run::start(&job.instance, &job.settings, job.wake));
        }
    }
}
