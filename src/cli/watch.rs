//! A solve as seen from a terminal: a progress line, and Ctrl-C to stop.

use crate::model::gap_percent;
use crate::solve::{Monitor, Progress, Stopwatch};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use std::sync::atomic::{AtomicBool, Ordering};

/// What a shell reports for a program that Ctrl-C ended.
const KILLED_BY_INTERRUPT: i32 = 130;

static INTERRUPTED: AtomicBool = AtomicBool::new(false);

pub fn interrupted() -> bool {
    INTERRUPTED.load(Ordering::Relaxed)
}

/// Draws on standard error when that is a terminal, and clears the line when dropped.
pub struct Watch {
    clock: Stopwatch,
    pub line: ProgressBar,
}

impl Watch {
    /// From here on the first Ctrl-C asks a solve to stop, and the second ends the program.
    pub fn start(template: &str) -> Self {
        // Where no handler can be set, Ctrl-C keeps its usual effect.
        let _ = ctrlc::set_handler(|| {
            if INTERRUPTED.swap(true, Ordering::Relaxed) {
                std::process::exit(KILLED_BY_INTERRUPT);
            }
        });
        let style = ProgressStyle::with_template(template).expect("the template is our own");
        let line = ProgressBar::no_length().with_style(style).with_finish(ProgressFinish::AndClear);
        Self { clock: Stopwatch::default(), line }
    }
}

impl Monitor for Watch {
    fn now(&mut self) -> f64 {
        self.clock.now()
    }

    fn should_stop(&mut self) -> bool {
        interrupted()
    }

    fn progress(&mut self, progress: Progress<'_>) {
        let Progress { seconds, bound, tree_nodes, .. } = progress;
        let design = match progress.objective {
            Some(cost) => format!("cost {cost}  gap {:.2}%", gap_percent(cost, bound)),
            None => "no design yet".into(),
        };
        let text = format!("{seconds:.1} s  {design}  bound {bound:.2}  nodes {tree_nodes}");
        self.line.set_message(text);
    }
}
