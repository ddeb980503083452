//! The rows and columns of each table.

use super::figures::Figure;
use super::run::{Case, Run, Task};
use super::subject::Subject;
use crate::solve::{Cuts, Method};

/// The paper's second and third tables use the scenarios up to this one.
const LAST_SMALL_SCENARIO: usize = 7;
const PAPER_ALPHAS: [f64; 9] = [1.0, 1.25, 1.5, 1.75, 2.0, 2.25, 2.5, 2.75, 3.0];

const SOLVE_NOTE: &str = "Gaps are means over all files, and a run with no design counts as 100. \
    Times are mean seconds over the runs that proved their optimum. A dash marks a mean that \
    lacks a value, as when a method refused a file.";
const ROOT_NOTE: &str = "Root gaps are measured against the best design of any run.";
const PATHS_NOTE: &str =
    "Counting stops at the time limit, and enumeration at all-path's limit on paths.";

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum Kind {
    /// The formulations, by scenario
    #[value(name = "1")]
    Formulations,
    /// Looser limits, by alpha
    #[value(name = "2")]
    Alphas,
    /// The effect of cuts, by scenario
    #[value(name = "3")]
    Cuts,
    /// The time to enumerate and to count paths, by file
    Paths,
}

pub struct Layout<'a> {
    pub file_stem: &'static str,
    pub title: &'static str,
    pub notes: &'static [&'static str],
    pub row_heading: &'static str,
    pub rows: Vec<Row<'a>>,
    pub columns: Vec<Column>,
}

pub struct Row<'a> {
    pub label: String,
    pub cases: Vec<Case<'a>>,
}

pub struct Column {
    pub heading: String,
    pub task: Task,
    pub figure: Figure,
}

impl<'a> Layout<'a> {
    /// With repeats.
    pub fn runs(&self) -> impl Iterator<Item = Run<'a>> {
        let cases = self.rows.iter().flat_map(|row| &row.cases);
        cases.flat_map(|&case| {
            self.columns.iter().map(move |column| Run { case, task: column.task })
        })
    }
}

/// What the user chose. An empty list stands for each table's own.
pub struct Choices<'a> {
    pub subjects: &'a [Subject],
    pub methods: &'a [Method],
    pub alphas: &'a [f64],
}

impl<'a> Choices<'a> {
    pub fn layout(&self, kind: Kind) -> Layout<'a> {
        match kind {
            Kind::Formulations => self.formulations(),
            Kind::Alphas => self.looser_limits(),
            Kind::Cuts => self.cuts(),
            Kind::Paths => self.paths(),
        }
    }

    fn formulations(&self) -> Layout<'a> {
        let methods = or(self.methods, &[Method::ArcFlow, Method::ArcFlowCuts, Method::AllPath]);
        let mut columns: Vec<_> = methods.iter().flat_map(|&method| solved_by(method)).collect();
        columns.push(column("feasible paths", Task::Count, Figure::Paths));
        Layout {
            file_stem: "table-1",
            title: "Table 1: the formulations",
            notes: &[SOLVE_NOTE],
            row_heading: "scenario",
            rows: by_scenario(&self.subjects.iter().collect::<Vec<_>>()),
            columns,
        }
    }

    fn looser_limits(&self) -> Layout<'a> {
        let mut columns = vec![column("feasible paths", Task::Count, Figure::Paths)];
        for &method in or(self.methods, &[Method::ArcFlow, Method::AllPath, Method::BranchAndPrice])
        {
            columns.extend(solved_by(method));
            if matches!(method, Method::BranchAndPrice | Method::BranchCutAndPrice) {
                let task = Task::Solve(method, Cuts::default());
                columns.push(column(&format!("{method} paths"), task, Figure::GeneratedPaths));
            }
        }
        let subjects = self.small_subjects();
        let row = |&alpha: &f64| Row { label: alpha.to_string(), cases: cases(&subjects, alpha) };
        Layout {
            file_stem: "table-2",
            title: "Table 2: looser limits",
            notes: &[SOLVE_NOTE],
            row_heading: "alpha",
            rows: or(self.alphas, &PAPER_ALPHAS).iter().map(row).collect(),
            columns,
        }
    }

    fn cuts(&self) -> Layout<'a> {
        let mut columns = Vec::new();
        for (name, task) in [
            ("no cuts", Task::Root(Method::BranchAndPrice, Cuts::default())),
            ("paper cuts", Task::Root(Method::BranchCutAndPrice, Cuts::Paper)),
            ("odd cycles", Task::Root(Method::BranchCutAndPrice, Cuts::OddCycles)),
        ] {
            columns.push(column(&format!("root, {name} % gap"), task, Figure::RootGap));
            columns.push(column(&format!("root, {name} time"), task, Figure::RootSeconds));
            if matches!(task, Task::Root(Method::BranchCutAndPrice, _)) {
                let heading = format!("root, {name} separation time");
                columns.push(column(&heading, task, Figure::SeparationSeconds));
            }
        }
        for &method in or(self.methods, &[Method::BranchAndPrice, Method::BranchCutAndPrice]) {
            if method == Method::BranchCutAndPrice {
                let cuts = Cuts::PaperOnePerRound;
                columns.extend(solved(&format!("{method}, {cuts}"), Task::Solve(method, cuts)));
            }
            columns.extend(solved_by(method));
        }
        Layout {
            file_stem: "table-3",
            title: "Table 3: valid inequalities",
            notes: &[SOLVE_NOTE, ROOT_NOTE],
            row_heading: "scenario",
            rows: by_scenario(&self.small_subjects()),
            columns,
        }
    }

    fn paths(&self) -> Layout<'a> {
        let mut rows = Vec::new();
        for &alpha in or(self.alphas, &[1.0, 2.0]) {
            rows.extend(self.subjects.iter().map(|subject| Row {
                label: format!("{}, {alpha}", subject.file),
                cases: vec![Case { subject, alpha }],
            }));
        }
        Layout {
            file_stem: "paths",
            title: "Enumerating and counting paths",
            notes: &[PATHS_NOTE],
            row_heading: "file, alpha",
            rows,
            columns: vec![
                column("feasible paths", Task::Count, Figure::Paths),
                column("counting ms", Task::Count, Figure::PathMilliseconds),
                column("enumerating ms", Task::Enumerate, Figure::PathMilliseconds),
            ],
        }
    }

    /// Leaves out the paper's later scenarios, unless there is nothing else.
    fn small_subjects(&self) -> Vec<&'a Subject> {
        let small = |it: &&Subject| it.scenario_number.is_none_or(|n| n <= LAST_SMALL_SCENARIO);
        let subjects: Vec<_> = self.subjects.iter().filter(small).collect();
        if subjects.is_empty() { self.subjects.iter().collect() } else { subjects }
    }
}

fn or<'a, T>(chosen: &'a [T], usual: &'a [T]) -> &'a [T] {
    if chosen.is_empty() { usual } else { chosen }
}

fn cases<'a>(subjects: &[&'a Subject], alpha: f64) -> Vec<Case<'a>> {
    subjects.iter().map(|&subject| Case { subject, alpha }).collect()
}

fn by_scenario<'a>(subjects: &[&'a Subject]) -> Vec<Row<'a>> {
    let row = |group: &[&'a Subject]| {
        let number = group[0].scenario_number.map(|number| format!("{number}: "));
        Row { label: number.unwrap_or_default() + &group[0].scenario, cases: cases(group, 1.0) }
    };
    let mut rows: Vec<_> = subjects.chunk_by(|a, b| a.scenario == b.scenario).map(row).collect();
    rows.push(Row { label: "summary".into(), cases: cases(subjects, 1.0) });
    rows
}

fn column(heading: &str, task: Task, figure: Figure) -> Column {
    Column { heading: heading.into(), task, figure }
}

fn solved_by(method: Method) -> [Column; 3] {
    let name = match method {
        Method::ArcFlowCuts => "arc-flow-cuts (our approximation of BLM)",
        _ => method.name(),
    };
    solved(name, Task::Solve(method, Cuts::default()))
}

fn solved(name: &str, task: Task) -> [Column; 3] {
    [("# opt", Figure::Proved), ("% gap", Figure::Gap), ("time", Figure::Seconds)]
        .map(|(what, figure)| column(&format!("{name} {what}"), task, figure))
}
