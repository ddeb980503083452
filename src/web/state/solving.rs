//! When to solve, and the studies that run beside the main solve.

use super::batch::{Batch, Job};
use crate::editor::{answers::Answer, answers::Key, document::Document, edits, numbers::ticks};
use crate::model::{Draft, Instance};
use crate::solve::{Method, Settings};
use std::rc::Rc;

/// Up to this many arcs times commodities, any method is quick, and so is a sweep of alpha.
const SMALL: usize = 5000;
/// Up to this many, `auto` has a design in a moment, and starts without being asked.
const MEDIUM: usize = 2_000_000;
/// So does any solve after an edit, if the last one took less than this many seconds.
const QUICK: f64 = 2.0;
/// A solve that nobody asked for ends after this many seconds.
const PATIENCE: f64 = 10.0;
/// Each worker holds its own copy of the problem, so more would cost memory for little gain.
const MOST_WORKERS: usize = 8;
const SWEEP_STEPS: u32 = 16;

/// What a sweep of alpha and a comparison of methods are to cover.
#[derive(Clone)]
pub struct Plan {
    pub alphas: [f64; 2],
    pub methods: Vec<Method>,
    pub seconds: f64,
}

impl Default for Plan {
    fn default() -> Self {
        let methods = vec![Method::BranchAndPrice, Method::BranchCutAndPrice, Method::ArcFlow];
        Self { alphas: [0.7, 2.0], methods, seconds: 10.0 }
    }
}

pub struct Solving {
    pub plan: Plan,
    /// What the user chose. Alpha belongs to the document.
    pub settings: Settings,
    pub main: Batch,
    pub relaxation: Batch,
    pub sweep: Batch,
    pub comparison: Batch,
    /// The same network with nothing forced.
    pub unforced: Batch,
    followed: Option<Key>,
    quick: bool,
    wake: fn(),
}

impl Solving {
    /// `wake` is called whenever a running job has news.
    pub fn new(wake: fn()) -> Self {
        Self {
            plan: Plan::default(),
            settings: Settings::default(),
            main: Batch::default(),
            relaxation: Batch::default(),
            sweep: Batch::default(),
            comparison: Batch::default(),
            unforced: Batch::default(),
            followed: None,
            quick: false,
            wake,
        }
    }

    /// Files what is running and starts afresh, with the same settings.
    pub fn reset(&mut self, document: &mut Document) {
        self.batches().into_iter().for_each(|batch| batch.stop(document));
        *self = Self {
            plan: self.plan.clone(),
            settings: self.settings.clone(),
            ..Self::new(self.wake)
        };
    }

    /// Solves until there is a proof, or a limit of the user's own is reached.
    pub fn solve(&mut self, document: &mut Document) {
        let unasked =
            self.main.jobs.iter_mut().find(|job| job.is_running() && job.patience.is_some());
        let unchanged = |job: &&mut Job| {
            let Settings { method, cuts, time_limit, gap, .. } = job.settings;
            Settings { method, cuts, time_limit, gap, ..self.settings.clone() } == self.settings
        };
        match unasked.filter(unchanged) {
            Some(job) => job.patience = None,
            None => self.main = Batch::start(vec![self.main_job(document)]),
        }
    }

    fn solve_unasked(&mut self, document: &mut Document) {
        if self.settings.time_limit == Some(0.0) {
            return;
        }
        let mut job = self.main_job(document);
        job.patience = Some(PATIENCE);
        job.claim = document.answer().and_then(Answer::claimed_optimum);
        self.main = Batch::start(vec![job]);
    }

    /// Ends the main solve, and makes the job that goes on from its design and bound.
    fn main_job(&mut self, document: &mut Document) -> Job {
        self.main.stop(document);
        self.relaxation = Batch::default();
        let threads = if size(document.draft()) <= SMALL { 1 } else { cores() };
        let mut settings = Settings { threads, ..self.settings_for(document) };
        let mut bound = 0.0;
        // Solving a solved instance again is a way to time a method, so it gets no head start.
        if !document.answer().is_some_and(Answer::is_final) {
            settings.start = document.start();
            let last = self.main.first().filter(|job| job.key.same_problem(document.key()));
            let answers = document.answer().into_iter().chain(last.and_then(Job::answer));
            bound = answers.map(Answer::own_bound).fold(0.0, f64::max);
        }
        Job::new(document.instance(), settings, self.wake).replacing().above(bound)
    }

    /// Shows what the newly chosen method makes of the network, where that is quick.
    pub fn method_changed(&mut self, document: &mut Document) {
        let was_refused = self.main.first().is_some_and(|job| job.failure().is_some());
        if self.relaxation.first().is_some() {
            self.relax(document, self.settings.method);
        } else if self.answers_at_once(document) || was_refused {
            self.solve_unasked(document);
        }
    }

    /// Whether a design, or the method's refusal, can be had in a moment.
    fn answers_at_once(&self, document: &Document) -> bool {
        let most = if self.settings.method == Method::Auto { MEDIUM } else { SMALL };
        size(document.draft()) <= most || self.settings.suit(document.instance()).is_err()
    }

    pub fn relax(&mut self, document: &Document, method: Method) {
        let settings =
            Settings { method, root_only: true, time_limit: None, ..self.settings_for(document) };
        self.relaxation = Batch::start(vec![Job::new(document.instance(), settings, self.wake)]);
    }

    pub fn relaxation_values(&self) -> Option<&[f64]> {
        let values = &self.relaxation.first()?.solution()?.relaxation;
        (!values.is_empty()).then_some(values)
    }

    pub fn start_sweep(&mut self, document: &Document) {
        let [from, to] = self.plan.alphas;
        let (least, most) = (from.min(to), from.max(to));
        let mut alphas = [vec![least], ticks(least, most, SWEEP_STEPS), vec![most]].concat();
        alphas.dedup();
        let job = |&alpha| {
            let (start, time_limit) = (document.start(), Some(self.plan.seconds));
            let settings = Settings { alpha, start, time_limit, ..self.settings.clone() };
            Job::new(document.instance(), settings, self.wake)
        };
        self.sweep = Batch::start(alphas.iter().map(job).collect());
    }

    pub(super) fn sweep_if_small(&mut self, document: &Document) {
        let draft = document.draft();
        if self.sweep.jobs.is_empty() && size(draft) <= SMALL && !draft.commodities.is_empty() {
            self.start_sweep(document);
        }
    }

    /// Each method gets two jobs: its root relaxation, which a full solve may cut short, and then
    /// the solve.
    pub fn start_comparison(&mut self, document: &Document) {
        let methods = Method::ALL.iter().filter(|method| self.plan.methods.contains(method));
        let common =
            Settings { time_limit: Some(self.plan.seconds), ..self.settings_for(document) };
        let job = |method, root_only| {
            Job::new(
                document.instance(),
                Settings { method, root_only, ..common.clone() },
                self.wake,
            )
        };
        let jobs = methods.flat_map(|&method| [job(method, true), job(method, false)]);
        self.comparison = Batch::start(jobs.collect());
    }

    pub fn solve_unforced(&mut self, document: &Document) {
        let mut draft = document.draft().clone();
        edits::release_all(&mut draft);
        let job = |instance| Job::new(&Rc::new(instance), self.settings_for(document), self.wake);
        self.unforced = Batch::start(Instance::new(draft).into_iter().map(job).collect());
    }

    /// Returns whether there is more news than figures.
    pub(super) fn poll(&mut self, document: &mut Document) -> bool {
        let eventful = self.batches().map(|batch| batch.poll(document)).contains(&true);
        if let Some(job) = self.main.first().filter(|job| job.answer().is_some()) {
            self.quick = job.progress.latest.seconds < QUICK;
        }
        if let Some((key, answer)) =
            self.unforced.first().and_then(|job| Some((job.key, job.answer()?)))
        {
            document.set_baseline(key, answer);
        }
        eventful
    }

    /// Drops what was about an earlier problem, and solves the new one if that is cheap or wanted.
    pub(super) fn follow(&mut self, document: &mut Document) {
        let key = document.key();
        let before = self.followed.replace(key);
        if before == Some(key) {
            return;
        }
        let renamed = before.is_some_and(|before| before.same_problem(key));
        let interrupted = self.main.is_running();
        for batch in [&mut self.main, &mut self.relaxation, &mut self.comparison] {
            batch.keep_if(document, |other| other.same_problem(key));
        }
        self.sweep.keep_if(document, |other| other.with_alpha(key.alpha).same_problem(key));
        self.unforced.keep_if(document, |_| renamed);

        let what_if = !renamed && document.baseline().is_some();
        let wanted = self.answers_at_once(document) || self.quick || interrupted || what_if;
        let open = document.answer().is_none_or(|answer| {
            // A received design that claims no proof is shown as it was sent.
            let is_open = if answer.claimed {
                answer.claimed_optimum().is_some()
            } else {
                !answer.is_final()
            };
            is_open && !renamed && !self.was_swept(key)
        });
        if wanted && open && !self.main.is_running() && !document.draft().commodities.is_empty() {
            self.solve_unasked(document);
        }
    }

    fn was_swept(&self, key: Key) -> bool {
        self.sweep.jobs.iter().any(|job| job.key.same_problem(key))
    }

    fn settings_for(&self, document: &Document) -> Settings {
        Settings { alpha: document.alpha(), ..self.settings.clone() }
    }

    fn batches(&mut self) -> [&mut Batch; 5] {
        let Self { main, relaxation, sweep, comparison, unforced, .. } = self;
        [main, relaxation, sweep, comparison, unforced]
    }
}

fn cores() -> usize {
    (gloo::utils::window().navigator().hardware_concurrency() as usize).clamp(1, MOST_WORKERS)
}

fn size(draft: &Draft) -> usize {
    draft.arcs.len().saturating_mul(draft.commodities.len())
}
