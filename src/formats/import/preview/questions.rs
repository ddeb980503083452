//! The controls for how to read a file, and for the links to add.

use super::form::{Form, choices, optional};
use super::view::Remark;
use crate::formats::number;
use crate::formats::options::Speed;
use crate::formats::sites::time_name;
use crate::model::Error;

const USUAL_LINKS: &str = "nearest:6";

/// The key of the question for a limit on `metric`.
pub fn limit_key(metric: &str) -> String {
    format!("limit {metric}")
}

impl Form<'_> {
    /// Returns whether links are added.
    pub fn links(&mut self, are_needed: bool) -> bool {
        let text = if are_needed { "Which links may be built?" } else { "" };
        self.section("Candidate links", text);
        let nearest = [2, 3, 4, 5, 6, 8, 12]
            .map(|it| (format!("nearest:{it}"), format!("to the {it} nearest sites")));
        let mut offered =
            choices(&[("", "none"), ("delaunay", "triangulated"), ("all", "between all pairs")]);
        offered.splice(1..1, nearest);
        let usual = if are_needed { USUAL_LINKS } else { "" };
        self.ask(("links", "Add candidate links", usual), offered, |options, text| {
            optional(text, str::parse).map(|links| options.links = links)
        });
        self.options.links.is_some()
    }

    pub fn cost_per_length(&mut self, unit: &str, usual: &str) {
        let label = format!("Build cost per {unit}");
        self.ask(("cost-per-km", &label, usual), Vec::new(), |options, text| {
            optional(text, number::parse).map(|cost| options.cost_per_km = cost)
        });
    }

    pub fn currency(&mut self, usual: &str) {
        self.extras.currency = self.ask(("currency", "Currency", usual), Vec::new(), |_, _| Ok(()));
    }

    pub fn capacity_of_new_links(&mut self) {
        let parse = |text: &str| match number::parse(text)? {
            capacity @ 0.0..=1e15 => Ok(capacity),
            other => Err(Error::new(format!("the capacity must be from 0 to 1e15, not {other}"))),
        };
        let question = ("capacity", "Capacity of each link", "");
        let text = self.ask(question, Vec::new(), |_, text| optional(text, parse).map(drop));
        self.extras.capacity = parse(&text).ok();
    }

    /// Where there is no time yet, a limit on latency is taken to ask for that of fibre.
    pub fn speed(&mut self, has_times: bool) {
        let latency = self.answer(&limit_key(&time_name(Speed::FIBRE))).unwrap_or_default();
        let offered = [
            ("", "none"),
            ("fibre", "light in fibre"),
            ("lorry", "a lorry at 70 km/h"),
            ("other", "another speed"),
        ];
        let offered = &offered[usize::from(!has_times && !latency.trim().is_empty())..];
        let question = ("speed", "Travel time", offered[0].0);
        let answer = self.ask(question, choices(offered), |options, text| {
            options.speed = text.parse().ok();
            Ok(())
        });
        if answer == "other" {
            self.ask(("km/h", "Speed in km/h", "50"), Vec::new(), |options, text| {
                optional(text, str::parse).map(|speed| options.speed = speed)
            });
        }
    }

    /// `usual` is what the rows are if the user does not say, where that is known.
    pub fn direction(&mut self, label: &str, usual: &str) {
        let mut offered = choices(&[("one-way", "a one-way link"), ("two-way", "a two-way link")]);
        offered.splice(..0, usual.is_empty().then(|| (String::new(), "as the values show".into())));
        self.ask(("direction", label, usual), offered, |options, text| {
            (options.one_way, options.two_way) =
                (text != usual && text == "one-way", text != usual && text == "two-way");
            Ok(())
        });
    }

    pub fn capacities(&mut self) {
        let answers = ["not used", "enforced"];
        self.options.capacities = self.either("capacities", "The capacity column is", answers);
        self.remark(Some(match self.options.capacities {
            true => Remark::Hint("No link carries more volume than its capacity".into()),
            false => Remark::Warning("A design may overload links unless it is enforced".into()),
        }));
    }

    pub fn decimal(&mut self) {
        let offered = [
            ("", "as the other values show"),
            ("point", "a point: 1,234.5"),
            ("comma", "a comma: 1.234,5"),
        ];
        self.ask(("decimal", "The decimal mark is", ""), choices(&offered), |options, text| {
            optional(text, str::parse).map(|mark| options.decimal = mark)
        });
    }

    pub fn same_node(&mut self, [one, other]: &[String; 2]) {
        let (pair, label) =
            (format!("{one}={other}"), format!("“{one:.40}” and “{other:.40}” are"));
        if self.either(&format!("same {pair}"), &label, ["two sites", "one site"]) {
            self.options.same_nodes.push(pair);
        }
    }

    pub fn zero_demands(&mut self) {
        let answers = ["need a route", "are left out"];
        self.options.skip_zero_demands =
            self.either("zero-demands", "Demands with a volume of 0", answers);
    }
}
