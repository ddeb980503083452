//! When to solve, and the studies that run beside the main solve.

use super::batch::{Batch, Job};
use crate::editor::{answers::Answer, answers::Key, document::Document, edits, numbers::ticks};
use crate::model::{Draft, Instance};
use crate::solve::{Method, Settings};
use std::rc::Rc;

/// Up to this many arcs times commodities, an instance is solved without being asked.
const SMALL: usize = 5000;
/// So is one of any size after an edit, if its last solve took less than this many seconds.
const QUICK: f64 = 2.0;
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

    pub fn solve(&mut self, document: &mut Document) {
        self.main.stop(document);
        self.relaxation = Batch::default();
        // Solving a solved instance again is a way to time a method, so it gets no head start.
        let solved = document.answer().is_some_and(Answer::is_final);
        let start = if solved { Vec::new() } else { document.start() };
        let threads = if is_small(document.draft()) { 1 } else { cores() };
        let settings = Settings { start, threads, ..self.settings_for(document) };
        self.main =
            Batch::start(vec![Job::new(document.instance(), settings, self.wake).replacing()]);
    }

    /// Shows what the newly chosen method makes of the network, where that is quick.
    pub fn method_changed(&mut self, document: &mut Document) {
        if self.relaxation.first().is_some() {
            self.relax(document, self.settings.method);
        } else if is_small(document.draft()) {
            self.solve(document);
        }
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
        if self.sweep.jobs.is_empty() && is_small(draft) && !draft.commodities.is_empty() {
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
        let wanted = is_small(document.draft()) || self.quick || interrupted || what_if;
        let open = document.answer().is_none_or(|answer| {
            !answer.is_final() && !answer.claimed && !renamed && !self.was_swept(key)
        });
        if wanted && open && !self.main.is_running() && !document.draft().commodities.is_empty() {
            self.solve(document);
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

fn is_small(draft: &Draft) -> bool {
    draft.arcs.len().saturating_mul(draft.commodities.len()) <= SMALL
}
