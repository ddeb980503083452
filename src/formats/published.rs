//! The text format in which the paper's authors published their instances.

use super::limits::{Budget, check_count};
use super::names::keyword;
use super::number::Evidence;
use super::place::{Line, Places, content_lines, quote};
use crate::model::{
    Arc, Commodity, Draft, Error, Instance, MAX_ARCS, MAX_COMMODITIES, MAX_METRICS, MAX_NODES,
    Metric, MetricKind, Node, NodeId,
};

type Rows<'a> = Vec<(Line, &'a str)>;

const SECTIONS: [&str; 3] = ["Parameters", "Commodities", "Arcs"];

/// Which of `SECTIONS` the line opens.
fn section(line: &str) -> Option<usize> {
    let word = line.strip_prefix('*')?.trim_start().split(|c: char| !c.is_alphabetic()).next()?;
    SECTIONS.iter().position(|name| name.eq_ignore_ascii_case(word))
}

pub fn recognises(text: &str) -> bool {
    content_lines(text).any(|(_, line)| section(line) == Some(0))
}

/// A file that was cut off inside its last number is whole but for its line end.
pub fn may_be_cut_off(text: &str) -> bool {
    !text.ends_with(char::is_whitespace)
}

pub fn read(text: &str) -> Result<Instance, Error> {
    let [parameters, commodities, arcs] = split(text)?;
    let parameters = Parameters(parameters);
    let reader = Reader {
        metrics: parameters.count("num_weights", MAX_METRICS, "metrics")?.1,
        nodes: parameters.count("num_nodes", MAX_NODES, "nodes")?.1,
        evidence: Evidence::of(
            // A title or the name could hold anything, and the other parameters are numbers.
            (parameters.0.iter().filter(|(_, row)| keyword(key_of(row)) != "problemname"))
                .chain(commodities.iter().chain(&arcs))
                .flat_map(|(_, row)| row.split_whitespace()),
        ),
    };
    parameters.check_rows("num_commodities", MAX_COMMODITIES, "commodities", &commodities)?;
    parameters.check_rows("num_arcs", MAX_ARCS, "arcs", &arcs)?;
    let metric = |at| Metric { name: format!("weight {at}"), kind: MetricKind::Sum };
    let node = |at: usize| Node::new(at.to_string(), None);
    // The q that set a commodity's limits is optional, but on all lines or none: otherwise a
    // line that lost a limit would have its q read in that place.
    let has_q = commodities.iter().any(|(_, row)| width(row) == reader.metrics + 5);
    let draft = Draft {
        currency: String::new(),
        name: parameters.find("ProblemName")?.map_or("", |(_, name)| name).to_owned(),
        metrics: (1..=reader.metrics).map(metric).collect(),
        nodes: (1..=reader.nodes).map(node).collect(),
        arcs: reader.rows(&arcs, "tail, head, opening cost, flow cost", 2, |ends, values| Arc {
            flow_cost: values[1],
            ..Arc::new(ends[0], ends[1], values[0], values[2..].to_vec())
        })?,
        commodities: reader.rows(
            &commodities,
            if has_q { "source, sink, demand, q" } else { "source, sink, demand" },
            1 + usize::from(has_q),
            |ends, values| {
                let limits = values[1..=reader.metrics].iter().copied().map(Some).collect();
                Commodity { demand: values[0], ..Commodity::new(ends[0], ends[1], limits) }
            },
        )?,
    };
    let lines = |rows: &Rows| rows.iter().map(|&(line, _)| line).collect();
    Places { arcs: lines(&arcs), commodities: lines(&commodities), ..Places::new() }.build(draft)
}

/// The rows of each section. What stands above the first is a title.
fn split(text: &str) -> Result<[Rows<'_>; 3], Error> {
    let mut sections: [Option<Rows>; 3] = Default::default();
    let (mut current, mut budget) = (None, Budget::default());
    for (line, row) in content_lines(text) {
        budget.spend(1)?;
        if let Some(at) = section(row) {
            if sections[at].replace(Vec::new()).is_some() {
                return Err(line.error(format!("there is a second *{} section", SECTIONS[at])));
            }
            current = Some(at);
        } else if let Some(at) = current {
            if row.starts_with('*') {
                return Err(line.error(format!("unknown section {}", quote(row))));
            }
            sections[at].get_or_insert_default().push((line, row));
        }
    }
    match sections.iter().position(Option::is_none) {
        Some(0) => Err(Error::new("there is no *Parameters section")),
        Some(at) => Err(Line(text.lines().count())
            .error(format!("the file ends with no *{} section; it may be cut off", SECTIONS[at]))),
        None => Ok(sections.map(Option::unwrap_or_default)),
    }
}

fn key_of(row: &str) -> &str {
    row.split_whitespace().next().unwrap_or("")
}

fn width(row: &str) -> usize {
    row.split_whitespace().count()
}

struct Parameters<'a>(Rows<'a>);

impl Parameters<'_> {
    fn find(&self, key: &str) -> Result<Option<(Line, &str)>, Error> {
        let wanted = keyword(key);
        let mut rows = self.0.iter().filter(|(_, row)| keyword(key_of(row)) == wanted);
        let first = rows.next().map(|&(line, row)| (line, row[key_of(row).len()..].trim()));
        match rows.next() {
            Some((line, _)) => Err(line.error(format!("{key} is given twice"))),
            None => Ok(first),
        }
    }

    fn count(&self, key: &str, most: usize, plural: &str) -> Result<(Line, usize), Error> {
        let missing = || Error::new(format!("the *Parameters section has no {key}"));
        let (line, text) = self.find(key)?.ok_or_else(missing)?;
        let count = whole_number(text).ok_or_else(|| {
            line.error(format!("{key} must be a whole number, not {}", quote(text)))
        })?;
        check_count(count, most, plural).map_err(|error| error.at(line))?;
        Ok((line, count))
    }

    fn check_rows(&self, key: &str, most: usize, plural: &str, rows: &Rows) -> Result<(), Error> {
        let ((line, stated), found) = (self.count(key, most, plural)?, rows.len());
        if stated == found {
            return Ok(());
        }
        let hint = if found < stated { "; it may be cut off" } else { "" };
        Err(line.error(format!("{key} is {stated}, but the file lists {found} {plural}{hint}")))
    }
}

/// A count or an index, so `1,200` and `1.200` can only mean 1200.
fn whole_number(text: &str) -> Option<usize> {
    let whole = |value: &f64| value.fract() == 0.0 && *value >= 0.0;
    let readings = [(true, false), (false, true)].map(|(point, comma)| Evidence { point, comma });
    let value = readings.iter().filter_map(|evidence| evidence.parse(text).ok()).find(whole)?;
    Some(value as usize)
}

struct Reader {
    metrics: usize,
    nodes: usize,
    evidence: Evidence,
}

impl Reader {
    /// Reads rows of an index, two nodes, `others` values and a value per metric.
    fn rows<T>(
        &self,
        rows: &Rows,
        layout: &str,
        others: usize,
        build: impl Fn([NodeId; 2], &[f64]) -> T,
    ) -> Result<Vec<T>, Error> {
        let (wanted, metrics) = (3 + others + self.metrics, self.metrics);
        let mut seen = std::collections::HashSet::new();
        let mut read_row = |row: &str| {
            let found = width(row);
            if found != wanted {
                return Err(Error::new(format!(
                    "expected {wanted} values (index, {layout}, and one for each of the {metrics} \
                     in num_weights), found {found}"
                )));
            }
            let cells: Vec<&str> = row.split_whitespace().collect();
            let index = whole_number(cells[0]).ok_or_else(|| {
                Error::new(format!("the index {} is not a whole number", quote(cells[0])))
            })?;
            if !seen.insert(index) {
                return Err(Error::new(format!("the index {index} is used twice")));
            }
            let ends = [self.node(cells[1])?, self.node(cells[2])?];
            let values = cells[3..].iter().map(|cell| self.evidence.parse(cell));
            Ok(build(ends, &values.collect::<Result<Vec<_>, _>>()?))
        };
        rows.iter().map(|&(line, row)| read_row(row).map_err(|error| error.at(line))).collect()
    }

    fn node(&self, text: &str) -> Result<NodeId, Error> {
        let number = whole_number(text).filter(|number| (1..=self.nodes).contains(number));
        number.map(|number| NodeId::new(number - 1)).ok_or_else(|| {
            let (name, nodes) = (quote(text), self.nodes);
            Error::new(format!("unknown node {name}; by num_nodes, they run from 1 to {nodes}"))
        })
    }
}

/// Names, positions and the currency are left out, and nodes are numbered in order. Refuses an instance that
/// would become another problem.
pub fn write_published(instance: &Instance) -> Result<String, Error> {
    let data = instance.data();
    check_expressible(data)?;
    let name = data.name.split_whitespace().collect::<Vec<_>>().join(" ");
    let mut lines = vec![
        "*Parameters".into(),
        format!("ProblemName {name}"),
        format!("num_weights {}", data.metrics.len()),
        format!("num_nodes {}", data.nodes.len()),
        format!("num_arcs {}", data.arcs.len()),
        format!("num_commodities {}", data.commodities.len()),
        "*Commodities: Index fromNode toNode demand weightLimit(s) qthValue".into(),
    ];
    let spaced = |values: &[f64]| -> String {
        values.iter().flat_map(|value| [" ".into(), value.to_string()]).collect()
    };
    for (index, Commodity { source, sink, demand, limits, .. }) in (1..).zip(&data.commodities) {
        let limits = spaced(&limits.iter().flatten().copied().collect::<Vec<_>>());
        // The model does not keep q.
        lines.push(format!("{index} {source} {sink} {demand}{limits} 0"));
    }
    lines.push("*Arcs: Index fromNode toNode fixedCost variableCost Weight(s)".into());
    for (index, Arc { tail, head, opening_cost, flow_cost, weights, .. }) in (1..).zip(&data.arcs) {
        lines.push(format!("{index} {tail} {head} {opening_cost} {flow_cost}{}", spaced(weights)));
    }
    Ok(lines.join("\n") + "\n")
}

fn check_expressible(data: &Draft) -> Result<(), Error> {
    let (arcs, commodities) = (&data.arcs, &data.commodities);
    let features = [
        (data.has_backups(), "backups"),
        (data.has_capacities(), "capacities"),
        (arcs.iter().any(|arc| !arc.risks.is_empty()), "risks"),
        (data.metrics.iter().any(|metric| metric.kind == MetricKind::Product), "product metrics"),
        (arcs.iter().any(|arc| arc.two_way), "two-way links"),
        (arcs.iter().any(|arc| arc.fixed.is_some()), "arcs fixed open or closed"),
        (commodities.iter().any(|one| one.limits.contains(&None)), "commodities without a limit"),
        (commodities.iter().any(|one| !one.overrides.is_empty()), "per-commodity values"),
    ];
    match features.iter().find(|(used, _)| *used) {
        Some((_, feature)) => {
            Err(Error::new(format!("the published format cannot hold {feature}; use JSON")))
        }
        None => Ok(()),
    }
}

#[cfg(test)]
mod tests {
    use super::super::testing::{PUBLISHED, assert_refusals, every_feature};
    use super::*;

    #[test]
    fn the_sample_reads_and_writes_back() {
        let instance = read(PUBLISHED).unwrap();
        let data = instance.data();
        assert_eq!((data.name.as_str(), data.nodes.len()), ("Triangle", 3));
        let arc = Arc::new(NodeId::new(0), NodeId::new(2), 1250.0, vec![9.0, 1.5]);
        assert_eq!(data.arcs[2], Arc { flow_cost: 3.0, ..arc });
        assert_eq!(data.commodities[1].limits, [Some(12.0), Some(4.5)]);
        assert_eq!(read(&write_published(&instance).unwrap()), Ok(instance));
    }

    #[test]
    fn saving_habits_change_nothing() {
        for text in [
            format!("My network\n\n{}", PUBLISHED.replace('\n', " \n\n")),
            PUBLISHED.replace(' ', "\t"),
            PUBLISHED.replace('.', ",").replace("1250", "1.250"),
            PUBLISHED.replace("1250", "1,250"),
            PUBLISHED.to_uppercase().replace("TRIANGLE", "Triangle"),
        ] {
            assert_eq!(read(&text), read(PUBLISHED), "{text}");
        }
    }

    #[test]
    fn a_fault_is_named_with_its_line() {
        assert_refusals(
            PUBLISHED,
            &[
                (
                    "num_arcs 3",
                    "num_arcs 4",
                    "line 5: num_arcs is 4, but the file lists 3 arcs; it",
                ),
                ("num_arcs 3", "num_arcs 2", "line 5: num_arcs is 2, but the file lists 3 arcs"),
                ("num_arcs 3", "num_arcs 1000000000", "line 5: 1000000000 arcs are more than the"),
                ("num_weights 2", "num_weights 1", "line 12: expected 6 values"),
                ("3 1 3 1250", "3 1 4 1250", "line 14: unknown node \"4\""),
                ("3 1 3 1250", "2 1 3 1250", "line 14: the index 2 is used twice"),
                ("1250", "-1", "line 14, arc 3 (1 → 3): the opening cost is negative (-1)"),
                ("1250", "inf", "line 14: \"inf\" is not a finite number"),
                (" 4.5 20", " 20", "line 10: expected 7 values"),
                (" 1.5\n", "", "line 14: expected 7 values"),
            ],
        );
    }

    #[test]
    fn writing_refuses_to_change_the_problem() {
        let error = write_published(&every_feature()).unwrap_err();
        assert!(error.to_string().contains("cannot hold product metrics"));
        let refusal = |change: fn(&mut Draft)| {
            let mut draft = read(PUBLISHED).unwrap().data().clone();
            change(&mut draft);
            write_published(&Instance::new(draft).unwrap()).unwrap_err().to_string()
        };
        assert!(refusal(|it| it.arcs[0].capacity = Some(1.0)).contains("cannot hold capacities"));
        assert!(refusal(|it| it.arcs[0].risks.push("duct".into())).contains("cannot hold risks"));
    }
}
