//! `ndsr bench`: the paper's experiments. A table's layout says which runs it needs, the journal
//! keeps each finished run, and the figures are computed from the journal.

mod figures;
mod journal;
mod layout;
mod render;
mod run;
mod subject;

use super::output::{cannot, print, tell};
use super::{Ending, watch};
use crate::model::{Error, check_alpha};
use crate::solve::{Method, Settings};
use figures::Results;
use journal::Journal;
use layout::{Choices, Kind, Layout};
use run::{Limits, Run};
use std::{fs, path::PathBuf};

#[derive(clap::Args)]
pub struct Arguments {
    /// Folders of instances, or single files
    #[arg(required = true, value_name = "FOLDER")]
    sources: Vec<PathBuf>,
    /// The tables to make
    #[arg(long, value_name = "LIST", value_delimiter = ',', default_value = "1,2,3")]
    tables: Vec<Kind>,
    /// Take only the files whose names hold one of these texts
    #[arg(long = "match", value_name = "LIST", value_delimiter = ',')]
    patterns: Vec<String>,
    /// Compare these methods instead of each table's own
    #[arg(long, value_name = "LIST", value_delimiter = ',')]
    methods: Vec<Method>,
    /// The multipliers [default: 1 to 3 in steps of 0.25 for table 2; 1,2 for paths]
    #[arg(long, value_name = "LIST", value_delimiter = ',')]
    alphas: Vec<f64>,
    /// The limit on each run; the paper's is 3600
    #[arg(long, value_name = "SECONDS", default_value_t = 60.0)]
    time_limit: f64,
    /// The threads for each run
    #[arg(long, value_name = "N", default_value_t = 1)]
    threads: usize,
    /// Where the tables and the journal go; runs already in that journal are not repeated
    #[arg(long, value_name = "FOLDER", default_value = "ndsr-bench")]
    out: PathBuf,
}

impl Arguments {
    pub fn run(self) -> Result<Ending, Error> {
        let limits = self.limits()?;
        let subjects = subject::load(&self.sources, &self.patterns)?;
        let choices = Choices { subjects: &subjects, methods: &self.methods, alphas: &self.alphas };
        let layouts: Vec<Layout> = self.tables.iter().map(|&kind| choices.layout(kind)).collect();
        fs::create_dir_all(&self.out).map_err(cannot("create", &self.out))?;
        let mut journal = Journal::open(&self.out.join("journal.jsonl"), limits)?;
        let mut runs: Vec<Run> = Vec::new();
        for run in layouts.iter().flat_map(Layout::runs) {
            if !runs.contains(&run) {
                runs.push(run);
            }
        }
        complete(&runs, limits, &mut journal)?;
        let Some(results) = Results::gather(&runs, &journal) else {
            tell("interrupted; run the same command again to resume");
            return Ok(Ending::EmptyHanded);
        };
        for layout in &layouts {
            let table = render::Table::new(layout, &results, limits);
            for (extension, text) in [("csv", table.csv()), ("md", table.markdown())] {
                let path = self.out.join(layout.file_stem).with_extension(extension);
                fs::write(&path, text).map_err(cannot("write", &path))?;
            }
            print(table.markdown() + "\n")?;
        }
        Ok(Ending::Done)
    }

    fn limits(&self) -> Result<Limits, Error> {
        let Self { time_limit, threads, .. } = *self;
        Settings { time_limit: Some(time_limit), threads, ..Settings::default() }.validate()?;
        self.alphas.iter().copied().try_for_each(check_alpha)?;
        // JSON, and so the journal, has no infinity.
        Ok(Limits { time_limit: time_limit.min(f64::MAX), threads })
    }
}

/// Makes the runs that the journal lacks, until Ctrl-C.
fn complete(runs: &[Run<'_>], limits: Limits, journal: &mut Journal) -> Result<(), Error> {
    let missing: Vec<_> = runs.iter().filter(|run| journal.outcome(run).is_none()).collect();
    let done = runs.len() - missing.len();
    tell(format_args!("{} runs, of which the journal has {done}", runs.len()));
    let mut watch = watch::Watch::start("{wide_bar} {pos}/{len} {elapsed}\n{prefix}\n{wide_msg}");
    watch.line.set_length(runs.len() as u64);
    watch.line.set_position(done as u64);
    for run in missing {
        watch.line.set_prefix(run.to_string());
        watch.line.set_message("");
        let outcome = run.perform(limits, &mut watch);
        // A run that was cut short says nothing about its method.
        if watch::interrupted() {
            break;
        }
        journal.record(run, outcome)?;
        watch.line.inc(1);
    }
    Ok(())
}
