//! Why a commodity that has a route has no backup, and which limits would give it one.

use super::PairRouter;
use crate::model::words::{AN_ARC, NODE};
use crate::model::{ArcId, CommodityId, Failure, Instance, Obstacle, Unroutable, route_nodes};
use crate::paths::diagnose::limits_admitting;
use crate::paths::distances::dijkstra;
use crate::paths::enumerate::after_steps;
use crate::paths::network::Edge;
use crate::paths::router::Stop;

/// The most parts of a route that are tested, and the most times that a working limit is tightened.
const MOST_PARTS: usize = 300;
const TIGHTENINGS: usize = 24;
/// A tightened limit is this share below the last that worked.
const TIGHTER: f64 = 1e-9;

impl PairRouter {
    /// The reason for a commodity that is known to have `route`, and no pair.
    pub fn explain(
        &mut self,
        instance: &Instance,
        alpha: f64,
        id: CommodityId,
        route: &[ArcId],
    ) -> Unroutable {
        let data = instance.data();
        let commodity = &data.commodities[id.index()];
        let mut reason = Unroutable {
            commodity: id,
            obstacle: Obstacle::NoBackup,
            message: String::new(),
            working_limits: None,
            needs: self.single_points(instance, id, route),
            working_backup_limits: None,
        };
        let describe = |failure: &Failure| match failure {
            Failure::Arc(arc) => data.describe_arc(*arc),
            Failure::Node(name) => format!("the {NODE} {name}"),
            Failure::Risk(name) => format!("{AN_ARC} with the risk \"{name}\""),
        };
        let cause = if !reason.needs.is_empty() {
            format!(
                "every route needs {}",
                reason.needs.iter().map(describe).collect::<Vec<_>>().join(" and ")
            )
        } else if let Some([main, backup]) = self.loosened_pair(id) {
            let limits = commodity.backup_limits().unwrap_or_default();
            let working = limits_admitting(instance, alpha, id, &main, &commodity.limits);
            let for_backup = limits_admitting(instance, alpha, id, &backup, &limits);
            let changes = |whose: &str, old: &[Option<f64>], new: &[Option<f64>]| -> Vec<String> {
                let changed = (0..old.len()).filter(|&at| old[at] != new[at]);
                changed
                    .map(|at| {
                        format!(
                            "a {whose} of {} on {}",
                            new[at].unwrap_or_default(),
                            data.metrics[at].name
                        )
                    })
                    .collect()
            };
            let all = [
                changes("limit", &commodity.limits, &working),
                changes("backup limit", &limits, &for_backup),
            ];
            reason.working_limits = (!all[0].is_empty()).then_some(working);
            reason.working_backup_limits = Some(for_backup);
            format!(
                "no two separate routes keep to its limits; {} would work",
                all.concat().join(" and ")
            )
        } else {
            "within its limits, any two routes can fail together".into()
        };
        reason.message = format!("{} has no backup: {cause}", data.describe_commodity(id));
        reason
    }

    /// The parts of `route` without which the sink is out of reach, whatever the limits.
    fn single_points(
        &mut self,
        instance: &Instance,
        id: CommodityId,
        route: &[ArcId],
    ) -> Vec<Failure> {
        self.main.aim_at(id);
        let (data, router) = (instance.data(), &mut self.main);
        let mut cuts_off = |fails: &dyn Fn(Edge) -> bool| {
            let length = |edge: Edge| if fails(edge) { f64::INFINITY } else { 0.0 };
            dijkstra(
                &router.network.outgoing,
                router.aim.source,
                &mut router.completion,
                &mut router.queue,
                length,
            );
            router.completion[router.aim.sink].is_infinite()
        };
        let route_parts = route.iter().take(MOST_PARTS);
        let bridges = route_parts.clone().filter(|&&arc| cuts_off(&|edge| edge.arc == arc));
        let bridges: Vec<ArcId> = bridges.copied().collect();
        let mut needs: Vec<Failure> = bridges.iter().copied().map(Failure::Arc).collect();
        // A bridge's own ends and risks say nothing new.
        let is_new = |at: usize| !bridges.contains(&route[at]);
        if instance.data().commodities[id.index()].is_node_disjoint() {
            let nodes = route_nodes(instance, id, route).unwrap_or_default();
            for at in (1..route_parts.len()).filter(|&at| is_new(at - 1) && is_new(at)) {
                if cuts_off(&|edge| edge.other as usize == nodes[at].index()) {
                    needs.push(Failure::Node(data.nodes[nodes[at].index()].name.clone()));
                }
            }
        }
        let risks_of = |arc: ArcId| &data.arcs[arc.index()].risks;
        for risk in route_parts.flat_map(|&arc| risks_of(arc)).take(MOST_PARTS) {
            let failure = Failure::Risk(risk.clone());
            let is_known =
                needs.contains(&failure) || bridges.iter().any(|&arc| risks_of(arc).contains(risk));
            if !is_known && cuts_off(&|edge| risks_of(edge.arc).contains(risk)) {
                needs.push(failure);
            }
        }
        needs
    }

    /// A pair that passes few limits, and by little: one of the backup's, all of those, or any.
    fn loosened_pair(&mut self, id: CommodityId) -> Option<[Vec<ArcId>; 2]> {
        self.backup.aim_at(id);
        let (main, backup) = (self.main.aim.limited.clone(), self.backup.aim.limited.clone());
        (self.main.aim.demand, self.backup.aim.demand) = (0.0, 0.0);
        let mut stop = after_steps(1 << 21);
        let mut attempt = |main: &[(usize, f64)], dropped: Option<usize>| {
            let kept =
                backup.iter().filter(|limit| dropped.is_some_and(|metric| limit.0 != metric));
            (self.main.aim.limited, self.backup.aim.limited) =
                (main.to_vec(), kept.copied().collect());
            self.lightest_pair(id, dropped.or(backup.first().map(|limit| limit.0))?, &mut stop)
        };
        let pair = (backup.iter().find_map(|limit| attempt(&main, Some(limit.0))))
            .or_else(|| attempt(&main, None))
            .or_else(|| attempt(&[], None));
        self.main.reset_aim();
        self.backup.reset_aim();
        pair
    }

    /// A pair within the aims' limits whose backup is as light in `metric` as a short search finds.
    fn lightest_pair(
        &mut self,
        id: CommodityId,
        metric: usize,
        stop: Stop<'_>,
    ) -> Option<[Vec<ArcId>; 2]> {
        let aim = &self.backup.aim;
        let weights: Vec<f64> =
            aim.weights.iter().skip(metric).step_by(aim.metrics).copied().collect();
        let (kept, mut best) = (aim.limited.len(), None);
        for _ in 0..TIGHTENINGS {
            let Ok(Some(pair)) = self.cheapest(id, &weights, f64::INFINITY, stop) else { break };
            let network = &self.main.network;
            let ends = |arc: &ArcId| {
                network.incoming.of(self.main.aim.sink).iter().any(|edge| edge.arc == *arc)
            };
            let (main, backup) = pair.arcs.split_at(pair.arcs.iter().position(ends)? + 1);
            let weight: f64 = backup.iter().map(|arc| weights[arc.index()]).sum();
            best = Some([main.to_vec(), backup.to_vec()]);
            if weight == 0.0 {
                break;
            }
            self.backup.aim.limited.truncate(kept);
            self.backup.aim.limited.push((metric, weight * (1.0 - TIGHTER)));
        }
        best
    }
}
