//! The questions on what a network must do: its demands, their limits and their backups.

use super::form::{Form, choices, optional};
use super::hints;
use super::questions::limit_key;
use super::scope::Scope;
use super::view::Remark;
use crate::formats::import::recipe;
use crate::formats::notes::counted;
use crate::formats::number;
use crate::formats::options::{Demands, Options, Speed};
use crate::formats::sites::{self, Coordinates, HOPS, time_name};
use crate::formats::units::{Heading, Topic};
use crate::model::{Commodity, CommodityId, Draft, Error, Instance, Metric, Node, NodeId};

/// Loose enough to leave a choice of routes, and tight enough to matter.
const USUAL_STRETCH: &str = "1.5";
/// With more sites, all pairs are slow to prove, and one hub is the usual choice.
const FEW_SITES: usize = 25;
/// A longer list of hubs is of no use to choose from.
const MOST_HUBS: usize = 500;

pub struct Service<'a> {
    /// With its candidate links.
    pub draft: &'a Draft,
    pub coordinates: &'a Coordinates,
    pub scope: &'a Scope,
    /// An open network has its limits overwritten, and a file has only those filled in that it lacks.
    pub is_open: bool,
    /// Gives the demands in scope as the answers so far make them.
    pub apply: &'a dyn Fn(Draft, &Form) -> Result<Instance, Error>,
}

impl Service<'_> {
    pub fn ask(&self, form: &mut Form) {
        let lacks_demands = !self.scope.demands.contains(&true);
        if self.scope.nodes().len() > 1 {
            self.demands(form, lacks_demands);
        }
        self.limits(form, lacks_demands);
        self.backups(form);
    }

    fn in_scope(&self) -> impl Iterator<Item = &Commodity> {
        self.draft.commodities.iter().zip(&self.scope.demands).filter(|it| *it.1).map(|it| it.0)
    }

    /// Whether hints, which take this many searches for routes, are worth the wait.
    fn has_time_for(&self, searches: usize) -> bool {
        hints::are_quick(self.draft, searches)
    }

    fn demands(&self, form: &mut Form, are_needed: bool) {
        form.section("Demands", if are_needed { "What must be connected?" } else { "" });
        let none = match () {
            () if are_needed => "none for now",
            () if self.is_open => "add none",
            () => "those of the file",
        };
        let offered = [("", none), ("pairs", "between all pairs"), ("hubs", "to chosen hubs")];
        let usual = match () {
            () if !are_needed => "",
            () if self.scope.nodes().len() <= FEW_SITES => "pairs",
            () => "hubs",
        };
        let answer = form.ask(("demands", "Demands", usual), choices(&offered), |_, _| Ok(()));
        form.options.demands = match answer.as_str() {
            "hubs" => Some(Demands::Hubs(self.hubs(form))),
            "pairs" => Some(Demands::AllPairs),
            _ => None,
        };
        if self.is_open && !are_needed && !answer.is_empty() {
            let answers = ["stay", "are replaced"];
            form.extras.replaces_demands =
                form.either("old demands", "The present demands", answers);
        }
    }

    /// Each hub that is chosen brings the question for one more.
    fn hubs(&self, form: &mut Form) -> Vec<String> {
        let mut links = vec![0_usize; self.draft.nodes.len()];
        self.draft
            .arcs
            .iter()
            .flat_map(|arc| [arc.tail, arc.head])
            .for_each(|end| links[end.index()] += 1);
        let mut order: Vec<_> = (0..links.len()).collect();
        let is_picked = |at| self.scope.hub == Some(NodeId::new(at));
        order
            .sort_by_key(|&at| std::cmp::Reverse((is_picked(at), self.scope.sites[at], links[at])));
        let mut names: Vec<&str> =
            order.iter().map(|&at| self.draft.nodes[at].name.as_str()).collect();
        // A site that is taken to be another will be gone.
        let is_merged = |name: &str| {
            form.options.same_nodes.iter().any(|pair| pair.starts_with(&format!("{name}=")))
        };
        names.retain(|name| !is_merged(name));
        names.truncate(MOST_HUBS);
        let mut usual = names.first().copied().unwrap_or_default();
        names.sort_unstable();
        let mut hubs = Vec::new();
        while !names.is_empty() {
            let number = hubs.len() + 1;
            let label = if number == 1 { "Hub".into() } else { format!("Hub {number}") };
            let none = (number > 1).then_some(("", "no further hub"));
            let offered: Vec<_> =
                none.into_iter().chain(names.iter().map(|&name| (name, name))).collect();
            let hub = form.ask(
                (&label, &label, std::mem::take(&mut usual)),
                choices(&offered),
                |_, _| Ok(()),
            );
            if hub.is_empty() {
                break;
            }
            names.retain(|name| *name != hub);
            hubs.push(hub);
        }
        hubs
    }

    fn limits(&self, form: &mut Form, lacks_demands: bool) {
        let has_limits = self.in_scope().flat_map(|it| &it.limits).any(Option::is_some);
        let text = match () {
            () if !has_limits => "One value for every route, or a factor on each shortest route.",
            () if self.is_open => "A value or a factor takes the place of the present limit.",
            () => "These hold wherever the file has no limit.",
        };
        form.section("Limits", text);
        form.placeholder = if has_limits { "unchanged" } else { "none" };
        let widened = self.with_every_metric(form);
        let metrics = widened.metrics.clone();
        let quick = self.has_time_for(self.draft.nodes.len().saturating_mul(metrics.len()));
        let probe = quick.then(|| (self.apply)(widened, form).ok()).flatten().and_then(|probe| {
            let mut draft = probe.data().clone();
            let overwritten = draft.commodities.iter_mut().filter(|_| self.is_open);
            overwritten.for_each(|commodity| commodity.limits.fill(None));
            Instance::new(draft).ok()
        });
        for (at, Metric { name, .. }) in metrics.iter().enumerate() {
            let label = match *name == time_name(Speed::FIBRE) {
                true => "Limit on latency (ms)".into(),
                false => format!("Limit on {name:.40}"),
            };
            let mut value = None;
            form.ask((&limit_key(name), &label, ""), Vec::new(), |options, text| {
                if !text.is_empty() {
                    let limit = format!("{name}={text}");
                    value = self.read_limit(&metrics, &limit)?[at];
                    options.limits.push(limit);
                }
                Ok(())
            });
            form.remark(probe.as_ref().and_then(|probe| hints::tightest(probe, at, value)));
        }
        let usual =
            if lacks_demands && form.options.limits.is_empty() { USUAL_STRETCH } else { "" };
        form.ask(("stretch", "Detour factor", usual), Vec::new(), |options, text| {
            optional(text, number::parse).map(|stretch| options.stretch = stretch)
        });
        form.remark(Some(Remark::Hint("1.5 allows 50% longer".into())));
        if self.is_open && has_limits {
            let answers = ["stay", "are removed"];
            form.extras.removes_limits = form.either("old limits", "The other limits", answers);
        }
    }

    /// With the metrics that a limit would add: distance, latency and hops.
    fn with_every_metric(&self, form: &Form) -> Draft {
        let mut draft = self.draft.clone();
        let has = |draft: &Draft, topic| {
            draft.metrics.iter().any(|it| Heading::new(&it.name).topic() == Some(topic))
        };
        // The positions in an open drawing are in no unit.
        if !has(&draft, Topic::Length) && (self.coordinates.on_map || !self.is_open) {
            sites::add_distances(&mut draft, self.coordinates, &mut Vec::new());
        }
        let is_in_km = self.coordinates.on_map || has(self.draft, Topic::Length);
        if is_in_km && !has(&draft, Topic::Time) && form.options.speed.is_none() {
            let options = Options { speed: Some(Speed::FIBRE), ..Options::default() };
            // Without lengths there is no latency to offer.
            _ = sites::extend(&mut draft, self.coordinates, &options, &mut Vec::new());
        }
        if !draft.metrics.iter().any(|metric| metric.name.eq_ignore_ascii_case(HOPS)) {
            sites::add_hops(&mut draft);
        }
        draft
    }

    /// The limits that `METRIC=VALUE` gives a commodity.
    fn read_limit(&self, metrics: &[Metric], limit: &str) -> Result<Vec<Option<f64>>, Error> {
        let site = NodeId::new(0);
        let sample = Draft {
            metrics: metrics.to_vec(),
            nodes: vec![Node::new("site".into(), None)],
            commodities: vec![Commodity::new(site, site, vec![None; metrics.len()])],
            ..Draft::default()
        };
        let place = sample.describe_commodity(CommodityId::new(0)) + ": ";
        match recipe::add_limit(sample, self.coordinates, limit, &mut Vec::new()) {
            Ok(read) => Ok(read.data().commodities[0].limits.clone()),
            Err(error) => Err(Error::new(error.to_string().trim_start_matches(&place))),
        }
    }

    fn backups(&self, form: &mut Form) {
        form.section("Backups", "");
        let has_backups = self.in_scope().any(|it| it.backup.is_some());
        let mut offered = vec![
            ("", if has_backups { "unchanged" } else { "none" }),
            ("link", "no shared link"),
            ("node", "no shared site"),
        ];
        offered.extend((has_backups && self.is_open).then_some(("remove", "none")));
        let answer = form.ask(
            ("backup", "Backup for every demand", ""),
            choices(&offered),
            |options, text| {
                options.backup = text.parse().ok();
                Ok(())
            },
        );
        form.extras.removes_backups = answer == "remove";
        if form.extras.removes_backups || answer.is_empty() && !has_backups {
            return;
        }
        let served = (self.apply)(self.draft.clone(), form).ok();
        let served = served.filter(|it| self.has_time_for(it.data().commodities.len()));
        let room = served.map(|instance| hints::backup_room(&instance, form.options.backup));
        let usual = room.as_ref().filter(|room| !has_backups && room.factor > 1.0);
        let usual = usual.map(|room| room.factor.to_string()).unwrap_or_default();
        form.placeholder = if has_backups { "unchanged" } else { "1" };
        form.ask(
            ("backup-stretch", "Backup detour factor", &usual),
            Vec::new(),
            |options, text| {
                optional(text, number::parse).map(|stretch| options.backup_stretch = stretch)
            },
        );
        form.remark(room.map(|room| match room.lacking {
            0 => Remark::Hint(format!("Times the limits; {} is enough", room.factor)),
            lacking => Remark::Warning(format!(
                "{} may have no backup without more links",
                counted(lacking, "demand", "demands")
            )),
        }));
    }
}
