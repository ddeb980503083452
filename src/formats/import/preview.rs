//! An import as the page shows it: the tables with their roles, and the outcome so far.

use super::files::{Files, Imported, Source};
use super::recipe;
use crate::formats::hops::HOPS;
use crate::formats::notes::FLAG_HINT;
use crate::formats::options::Options;
use crate::formats::tables::{self, Format, Kind, Layout, Role};
use crate::model::{Error, MetricKind};
use serde::{Deserialize, Serialize};

const SHOWN_ROWS: usize = 4;
const SHOWN_LETTERS: usize = 40;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Preview {
    pub tables: Vec<Table>,
    /// Whether the choice of a decimal mark would change a value.
    pub asks_decimal: bool,
    /// Whether the table of arcs leaves their direction open.
    pub asks_direction: bool,
    /// Whether there is nothing to ask, so that the network can open at once.
    pub is_plain: bool,
    /// What the files lack, once they can be read.
    pub gaps: Option<Gaps>,
    pub network: Option<Network>,
    /// Why there is no network, unless a column's doubt says so.
    pub error: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Table {
    pub title: String,
    pub columns: Vec<Column>,
    /// The roles to choose from: as `Options::columns` takes them, and as people read them.
    pub roles: Vec<(String, String)>,
    pub first_rows: Vec<Vec<String>>,
    /// A sentence, if no column has a role that the table needs.
    pub missing: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Column {
    pub heading: String,
    /// Stands for the heading in `Options::columns`.
    pub address: String,
    pub role: String,
    /// A sentence, if the role is only a guess.
    pub doubt: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Gaps {
    pub commodities: bool,
    pub limits: bool,
    /// The nodes' names, the best connected first, if there are no commodities.
    pub hubs: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Network {
    /// The instance, in our JSON.
    pub json: String,
    pub summary: String,
    pub notes: Vec<String>,
}

/// Files that are read once and previewed under changing options.
pub struct Session(Result<Files, Error>);

impl Session {
    pub fn new(sources: &[Source]) -> Self {
        Self(Files::read(sources))
    }

    pub fn preview(&self, options: &Options) -> Preview {
        let mut preview = Preview::default();
        if let Err(error) = self.fill(&mut preview, options) {
            preview.error = Some(without_flag(&error.to_string()));
        }
        preview
    }

    fn fill(&self, preview: &mut Preview, options: &Options) -> Result<(), Error> {
        let files = self.0.as_ref().map_err(Clone::clone)?;
        let layouts = tables::assign(&files.book.tables, &options.columns)?;
        let arcs = layouts.iter().find(|layout| layout.kind == Kind::Arcs && !layout.is_left_out());
        let mut metrics: Vec<_> = tables::metrics_of(&layouts).map(|(name, _)| name).collect();
        if !metrics.iter().any(|name| name.eq_ignore_ascii_case(HOPS)) {
            metrics.push(HOPS);
        }
        // Of a graph file, only the edges' attributes leave anything to choose.
        let shown = (1..).zip(&layouts).filter(|(_, layout)| {
            layout.table.origin.format != Format::Topology || layout.kind == Kind::Arcs
        });
        preview.tables = shown.map(|(number, layout)| table(number, layout, &metrics)).collect();
        preview.asks_decimal = tables::has_ambiguous_numbers(&layouts);
        preview.asks_direction = arcs
            .is_some_and(|arcs| arcs.find(&Role::TwoWay).or(arcs.find(&Role::OneWay)).is_none());
        if tables::first_doubt(&layouts).is_ok() {
            let imported = files.build(&layouts, options)?;
            let gaps = gaps(&imported);
            // A format that is not made of tables says for itself where there is no limit.
            let lacks_limits = gaps.limits && files.whole.is_none();
            let may_be_links =
                preview.asks_direction && !recipe::connects_all(imported.instance.data());
            preview.is_plain = !(gaps.commodities || lacks_limits || may_be_links);
            preview.gaps = Some(gaps);
            preview.network = Some(network(&imported.complete(options)?));
        }
        Ok(())
    }
}

fn without_flag(message: &str) -> String {
    message.rsplit_once(FLAG_HINT).map_or(message, |(start, _)| start).into()
}

fn counted(count: usize, singular: &str, plural: &str) -> String {
    format!("{count} {}", if count == 1 { singular } else { plural })
}

fn table(number: usize, layout: &Layout, metrics: &[&str]) -> Table {
    let source = layout.table;
    let shorten = |text: &str| text.chars().take(SHOWN_LETTERS).collect::<String>();
    let columns = layout.columns.iter().enumerate().map(|(at, column)| Column {
        heading: match source.headings[at].as_str() {
            "" => format!("column {}", at + 1),
            heading => shorten(heading),
        },
        address: tables::address(number, at),
        role: column.role.to_string(),
        doubt: (column.doubt.as_ref().filter(|_| !layout.is_left_out()))
            .map(|doubt| format!("The column {} {doubt}.", layout.label(at))),
    });
    // A table that was taken for the wrong kind is put right by giving a column a telling role.
    let telling = match layout.kind {
        _ if source.origin.format == Format::Topology => None,
        Kind::Arcs => Some(Role::Demand),
        Kind::Commodities => Some(Role::OpeningCost),
        Kind::Nodes | Kind::Overrides => None,
    };
    let mut roles: Vec<_> = metrics.iter().map(|&name| Role::Limit(name.into())).collect();
    roles.splice(..0, Role::NAMED.map(|(role, _)| role));
    roles.retain(|role| layout.kind.takes(role) || telling.as_ref() == Some(role));
    for column in &layout.columns {
        if !roles.contains(&column.role) {
            roles.push(column.role.clone());
        }
    }
    roles.sort_by_key(|role| *role == Role::Ignore);
    let cells = |row: &tables::Row| {
        (0..layout.columns.len()).map(|at| shorten(&row.cell(at).text())).collect()
    };
    let (label, plural) = (&source.origin.label, layout.kind.plural());
    Table {
        title: format!(
            "{}{} ({}{}{label})",
            plural[..1].to_uppercase(),
            &plural[1..],
            counted(source.rows.len(), "row", "rows"),
            if label.is_empty() { "" } else { " in " },
        ),
        columns: columns.collect(),
        roles: roles.iter().map(|role| (role.to_string(), role_label(role))).collect(),
        first_rows: source.rows.iter().take(SHOWN_ROWS).map(cells).collect(),
        missing: (layout.missing().filter(|_| !layout.is_left_out()))
            .map(|role| format!("Choose the column that is \"{}\".", role_label(&role))),
    }
}

fn role_label(role: &Role) -> String {
    match role {
        Role::Ignore => "Not used".into(),
        Role::Metric(MetricKind::Sum) => "Metric: adds up".into(),
        Role::Metric(MetricKind::Product) => "Metric: multiplies".into(),
        Role::Limit(metric) => format!("Limit on {metric}"),
        Role::Fixed => "Fixed open or closed".into(),
        _ => {
            let name = role.to_string().replace("-cost", " cost");
            name[..1].to_uppercase() + &name[1..]
        }
    }
}

fn gaps(imported: &Imported) -> Gaps {
    let data = imported.instance.data();
    let mut hubs: Vec<_> = data.nodes.iter().map(|node| (0, &node.name)).collect();
    for end in data.arcs.iter().flat_map(|arc| [arc.tail, arc.head]) {
        hubs[end.index()].0 -= 1;
    }
    hubs.sort_by_key(|&(fewer_arcs, _): &(i32, _)| fewer_arcs);
    let commodities = data.commodities.is_empty();
    Gaps {
        commodities,
        limits: data.commodities.iter().flat_map(|one| &one.limits).all(Option::is_none),
        hubs: hubs.into_iter().filter(|_| commodities).map(|(_, name)| name.clone()).collect(),
    }
}

fn network(Imported { instance, notes }: &Imported) -> Network {
    let data = instance.data();
    let links = data.arcs.iter().filter(|arc| arc.two_way).count();
    let arcs = data.arcs.len() - links;
    let parts = [
        Some(counted(data.nodes.len(), "node", "nodes")),
        (arcs > 0 || links == 0).then(|| counted(arcs, "one-way arc", "one-way arcs")),
        (links > 0).then(|| counted(links, "two-way link", "two-way links")),
        Some(counted(data.commodities.len(), "commodity", "commodities")),
        Some(counted(data.metrics.len(), "metric", "metrics")),
    ];
    Network {
        json: instance.to_json(),
        summary: parts.into_iter().flatten().collect::<Vec<_>>().join(", "),
        notes: notes.iter().map(|note| without_flag(note) + ".").collect(),
    }
}
