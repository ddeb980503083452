//! The gallery.

use crate::formats::read_instance;
use crate::model::{Error, Instance};
use crate::solve::Method;

pub struct Example {
    pub title: &'static str,
    pub summary: &'static str,
    /// What to notice, a paragraph each.
    pub notes: &'static [&'static str],
    /// The methods whose root relaxations the notes speak of.
    pub relaxations: &'static [Method],
    json: &'static str,
}

impl Example {
    pub fn instance(&self) -> Result<Instance, Error> {
        read_instance(self.json.as_bytes())
    }
}

pub static EXAMPLES: [Example; 8] = [
    Example {
        title: "European backbone",
        summary: "Eighteen cities, each within 7 ms of the data centres in Frankfurt and Milan.",
        notes: &[
            "Which fibre links should we lease, at €100 per km? Every city must reach both \
             Frankfurt and Milan within 7 ms. The thick links are the cheapest network that does; \
             without the limit it would cost 10% less.",
            "Drag a city, right-click a link, or drop your own list of sites on the page.",
        ],
        relaxations: &[],
        json: include_str!("../../www/examples/europe.json"),
    },
    Example {
        title: "Rings against cuts",
        summary: "Ten cities reach Chicago twice, so that no single cut isolates one.",
        notes: &[
            "Each demand has a route within 18 ms, and a backup within 30 ms that shares no link \
             with it. Two links from Denver lie in one duct, so neither can back the other up. \
             Without backups the network would cost 36% less.",
            "Pick a demand to see both routes, or right-click a link and ask what if it fails.",
        ],
        relaxations: &[],
        json: include_str!("../../www/examples/rings.json"),
    },
    Example {
        title: "Full lorries",
        summary: "Pallets from the port of Valencia to ten depots, at most 33 to a lorry.",
        notes: &[
            "Each link is one lorry a day at €2 per km, and holds 33 pallets. A depot's pallets \
             travel together and arrive within 24 hours. With no limit on the load, the network \
             would cost 3% less.",
            "Each built link shows its load. Pick a full one and change its capacity.",
        ],
        relaxations: &[],
        json: include_str!("../../www/examples/lorries.json"),
    },
    Example {
        title: "Parcel hubs",
        summary: "Truck links between eleven depots, with a delivery time for every demand.",
        notes: &[
            "Which truck links should run? Each has a build cost, and each demand (a volume of \
             parcels) must arrive within its hours. The thick links are the cheapest network that \
             keeps every promise.",
            "Pick a demand to see its route, or a link to try doing without it.",
        ],
        relaxations: &[],
        json: include_str!("../../www/examples/parcel-hubs.json"),
    },
    Example {
        title: "Fibre backbone",
        summary: "Ten sites, with a ceiling on latency and a floor on reliability.",
        notes: &["Latency adds up along a route, while reliability multiplies. Cheap links are \
                  often slow or fragile, so the two limits pull the design in different ways."],
        relaxations: &[],
        json: include_str!("../../www/examples/backbone.json"),
    },
    Example {
        title: "Access network",
        summary: "Fourteen cabinets, each at most three hops from the exchange.",
        notes: &[
            "Without the hop limit the answer would be a cheapest spanning tree. Open Service \
                  level below to see what each hop is worth.",
        ],
        relaxations: &[],
        json: include_str!("../../www/examples/access.json"),
    },
    Example {
        title: "Why paths beat arcs",
        summary: "Figure 1 of the paper: the arc-flow relaxation gives 0.5, the path model 1.",
        notes: &[
            "The detour through 1 is free but weighs 3, and the limit is 2. Only the direct arc is \
             feasible, at cost 1.",
            "The arc-flow relaxation meets the limit on average: it sends half the flow each way, \
             for 0.5. The path model has no variable for the detour, so its bound is 1 at once.",
        ],
        relaxations: &[Method::ArcFlow, Method::BranchAndPrice],
        json: include_str!("../../www/examples/figure-1.json"),
    },
    Example {
        title: "Why cuts help",
        summary: "Figure 2 of the paper: one inequality lifts the bound from 1.5 to 2.",
        notes: &[
            "Each commodity needs one of two middle arcs, and no arc serves all three, so two must \
             open.",
            "The path relaxation opens each of the three by half, for 1.5. The 3OR inequality \
             forbids that, and lifts the root bound to 2.",
        ],
        relaxations: &[Method::BranchAndPrice, Method::BranchCutAndPrice],
        json: include_str!("../../www/examples/figure-2.json"),
    },
];

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::{Draft, Status};
    use crate::solve::{Settings, Stopwatch, solve};

    #[test]
    fn every_example_has_its_title_and_an_optimum() {
        for example in &EXAMPLES {
            let instance = example.instance().unwrap();
            assert_eq!(instance.data().name, example.title);
            let solution = solve(&instance, &Settings::default(), &mut Stopwatch::default());
            assert_eq!(solution.unwrap().status, Status::Optimal, "{}", example.title);
        }
    }

    fn optimum(example: &Example, change: fn(&mut Draft)) -> f64 {
        let mut draft = example.instance().unwrap().data().clone();
        change(&mut draft);
        let instance = Instance::new(draft).unwrap();
        let solution = solve(&instance, &Settings::default(), &mut Stopwatch::default());
        solution.unwrap().objective.unwrap()
    }

    #[test]
    fn a_requirement_costs_what_its_note_states() {
        let lifts: [fn(&mut Draft); 3] = [
            |draft| draft.commodities.iter_mut().for_each(|it| it.limits.fill(None)),
            |draft| draft.commodities.iter_mut().for_each(|it| it.backup = None),
            |draft| draft.arcs.iter_mut().for_each(|it| it.capacity = None),
        ];
        for (example, lift) in EXAMPLES.iter().zip(lifts) {
            let saving = 100.0 * (1.0 - optimum(example, lift) / optimum(example, |_| ()));
            assert!(example.notes[0].ends_with(&format!("cost {saving:.0}% less.")), "{saving}");
        }
    }

    #[test]
    fn the_figures_have_the_bounds_that_their_notes_state() {
        for (example, bounds) in
            EXAMPLES.iter().filter(|it| !it.relaxations.is_empty()).zip([[0.5, 1.0], [1.5, 2.0]])
        {
            for (&method, bound) in example.relaxations.iter().zip(bounds) {
                let settings = Settings { method, root_only: true, ..Settings::default() };
                let root =
                    solve(&example.instance().unwrap(), &settings, &mut Stopwatch::default());
                assert!((root.unwrap().root_bound.unwrap() - bound).abs() < 1e-6, "{method}");
            }
        }
    }
}
