//! The columns that ask for backups, and those that name risks.
//!
//! "Backup" and "risk" also head metrics, limits and remarks, so the values must agree.

use crate::formats::cells::Cell;
use crate::formats::options::Options;
use crate::formats::tables::layout::{Guess, Layout, in_use};
use crate::formats::tables::protection::{backup_in, named_backup};
use crate::formats::tables::role::{Kind, Role};
use crate::formats::units::{Heading, among, least_reading};
use crate::model::{MetricKind, words::ARCS};

const BACKUP: &str = "backup backups backuproute backuptype protection protected disjoint";
const SHARED_RISKS: &str = "sharedrisks srlg srlgs srlgid srlgids riskgroup riskgroups \
                            sharedriskgroup sharedriskgroups sharedrisklinkgroup \
                            sharedrisklinkgroups";
/// These may as well be a rating, a count or a kind.
const MAYBE_RISKS: &str = "risk risks sharedrisk duct ducts ductid conduit conduits trench";

pub fn is_about_backups(heading: &Heading) -> bool {
    heading.stated.is_none() && among(BACKUP, &heading.stem)
}

pub fn lists_risks(heading: &Heading) -> bool {
    among(SHARED_RISKS, &heading.stem) || heading.is("risks")
}

pub fn assign(layouts: &mut [Layout], options: &Options) {
    for layout in layouts.iter_mut().filter(|layout| layout.kind == Kind::Commodities) {
        layout.guess_each(guess_backup);
    }
    let commodities = in_use(layouts, Kind::Commodities);
    let has_backups =
        options.backup.is_some() || commodities.clone().any(|it| it.has(&Role::Backup));
    let limited: Vec<String> =
        commodities.flat_map(|it| &it.columns).map(|column| column.heading.subject()).collect();
    for layout in layouts.iter_mut().filter(|it| it.kind == Kind::Arcs && !it.is_matrix()) {
        layout.guess_each(|layout, at| guess_risks(layout, at, &limited, has_backups));
    }
}

fn guess_backup(layout: &Layout, at: usize) -> Guess {
    let cells = || layout.table.filled(at);
    let is_backup = is_about_backups(&layout.columns[at].heading)
        && cells().any(|cell| named_backup(cell).is_some())
        && layout.is_mostly(at, |cell| backup_in(cell).is_some());
    if is_backup { Guess::Sure(Role::Backup) } else { Guess::UNUSED }
}

/// `limited` are the subjects of the commodities' columns. Risks matter only to backups, so
/// without those a doubtful column stays what it would otherwise be.
fn guess_risks(layout: &Layout, at: usize, limited: &[String], has_backups: bool) -> Guess {
    let heading = &layout.columns[at].heading;
    if !lists_risks(heading) && !among(MAYBE_RISKS, &heading.stem) {
        return Guess::UNUSED;
    }
    let is_numeric = layout.is_numeric(at);
    let is_whole = |cell: &Cell| least_reading(cell).is_none_or(|value| value.fract() == 0.0);
    let cause = format!("could name risks that {ARCS} share");
    match is_numeric {
        true if limited.contains(&heading.subject()) => Guess::UNUSED,
        _ if among(SHARED_RISKS, &heading.stem) => Guess::Sure(Role::Risks),
        true if has_backups && layout.table.filled(at).all(is_whole) => {
            Guess::ask(cause, [Role::Risks, Role::Metric(MetricKind::Sum), Role::Ignore])
        }
        false if lists_risks(heading) => Guess::Sure(Role::Risks),
        // A "risk" is otherwise a metric, and its text would be refused.
        false if has_backups || heading.is("risk") && !layout.is_topology() => {
            Guess::ask(cause, [Role::Risks, Role::Ignore])
        }
        _ => Guess::UNUSED,
    }
}
