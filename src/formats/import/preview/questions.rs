//! The page's controls for the options. Asking a question also applies its answer.

use super::view::{Answers, Question, Section};
use crate::formats::notes::without_flag;
use crate::formats::number;
use crate::formats::options::Options;
use crate::model::Error;

/// Loose enough to leave a choice of routes, and tight enough to matter.
const USUAL_STRETCH: &str = "1.5";
const USUAL_LINKS: &str = "nearest:6";
/// A longer list of hubs is of no use to choose from.
const MOST_HUBS: usize = 500;

pub struct Form<'a> {
    answers: &'a Answers,
    pub options: Options,
    pub sections: Vec<Section>,
}

fn optional<T>(text: &str, parse: impl Fn(&str) -> Result<T, Error>) -> Result<Option<T>, Error> {
    (!text.is_empty()).then(|| parse(text)).transpose()
}

fn owned(choices: &[(&str, &str)]) -> Vec<(String, String)> {
    choices.iter().map(|&(answer, label)| (answer.into(), label.into())).collect()
}

impl<'a> Form<'a> {
    pub fn new(answers: &'a Answers) -> Self {
        let roles = answers.iter().filter(|(key, _)| key.starts_with('#'));
        let columns = roles.map(|(address, role)| format!("{address}={role}")).collect();
        Self { answers, options: Options { columns, ..Options::default() }, sections: Vec::new() }
    }

    pub fn answer(&self, key: &str) -> Option<&'a str> {
        self.answers.iter().find(|(other, _)| other == key).map(|(_, answer)| answer.trim())
    }

    /// Starts a group of questions.
    pub fn section(&mut self, text: &str) {
        self.sections.push(Section { text: text.into(), questions: Vec::new() });
    }

    /// `usual` holds until the user answers.
    fn ask(
        &mut self,
        (key, label, usual): (&str, &str, &str),
        choices: Vec<(String, String)>,
        apply: impl FnOnce(&mut Options, &str) -> Result<(), Error>,
    ) {
        let is_offered =
            |answer: &&str| choices.is_empty() || choices.iter().any(|it| it.0.trim() == *answer);
        let (answer, mut options) =
            (self.answer(key).filter(is_offered).unwrap_or(usual), self.options.clone());
        let refusal = apply(&mut options, answer).and_then(|()| options.validate()).err();
        if refusal.is_none() {
            self.options = options;
        }
        let refusal = refusal.map(|error| without_flag(&error.to_string()));
        let question = Question {
            key: key.into(),
            label: label.into(),
            answer: answer.into(),
            choices,
            refusal,
        };
        self.sections
            .last_mut()
            .into_iter()
            .zip([question])
            .for_each(|(it, one)| it.questions.push(one));
    }

    pub fn links(&mut self, are_needed: bool) {
        let nearest = [2, 3, 4, 5, 6, 8, 12]
            .map(|it| (format!("nearest:{it}"), format!("to the {it} nearest sites")));
        let mut choices = owned(&[
            ("", "none"),
            ("delaunay", "between neighbours (Delaunay)"),
            ("all", "between all pairs of sites"),
        ]);
        choices.splice(1..1, nearest);
        let usual = if are_needed { USUAL_LINKS } else { "" };
        self.ask(("links", "Add candidate links", usual), choices, |options, text| {
            optional(text, str::parse).map(|links| options.links = links)
        });
    }

    pub fn cost_per_km(&mut self) {
        let usual = if self.options.links.is_some() { "1" } else { "" };
        self.ask(("cost-per-km", "Build cost per km", usual), Vec::new(), |options, text| {
            optional(text, number::parse).map(|cost| options.cost_per_km = cost)
        });
    }

    pub fn speed(&mut self) {
        let choices = [
            ("", "none"),
            ("fibre", "light in fibre"),
            ("lorry", "a lorry at 70 km/h"),
            ("other", "another speed"),
        ];
        self.ask(("speed", "Travel time", ""), owned(&choices), |options, text| {
            options.speed = text.parse().ok();
            Ok(())
        });
        if self.answer("speed") == Some("other") {
            self.ask(("km/h", "Speed in km/h", "50"), Vec::new(), |options, text| {
                optional(text, str::parse).map(|speed| options.speed = speed)
            });
        }
    }

    /// `usual` is what the rows are if the user does not say, where that is known.
    pub fn direction(&mut self, label: &str, usual: &str) {
        let mut choices = owned(&[("one-way", "a one-way link"), ("two-way", "a two-way link")]);
        choices.splice(..0, usual.is_empty().then(|| (String::new(), "as the values show".into())));
        self.ask(("direction", label, usual), choices, |options, text| {
            (options.one_way, options.two_way) =
                (text != usual && text == "one-way", text != usual && text == "two-way");
            Ok(())
        });
    }

    pub fn decimal(&mut self) {
        let choices = [
            ("", "as the other values show"),
            ("point", "a point: 1,234.5"),
            ("comma", "a comma: 1.234,5"),
        ];
        self.ask(("decimal", "The decimal mark is", ""), owned(&choices), |options, text| {
            optional(text, str::parse).map(|mark| options.decimal = mark)
        });
    }

    pub fn same_node(&mut self, [one, other]: &[String; 2]) {
        let (pair, label) =
            (format!("{one}={other}"), format!("“{one:.40}” and “{other:.40}” are"));
        let choices = owned(&[("", "two sites"), ("one", "one site")]);
        self.ask((&format!("same {pair}"), &label, ""), choices, |options, text| {
            options.same_nodes.extend((text == "one").then(|| pair.clone()));
            Ok(())
        });
    }

    pub fn zero_demands(&mut self) {
        let choices = owned(&[("", "need a route"), ("skip", "are left out")]);
        self.ask(("zero-demands", "Demands with a volume of 0", ""), choices, |options, text| {
            options.skip_zero_demands = text == "skip";
            Ok(())
        });
    }

    /// With no commodities in the file, the first hub gives something to solve.
    pub fn demands(&mut self, hubs: &[&String], are_needed: bool) {
        let none = if are_needed { "none for now" } else { "those of the file" };
        let mut choices = owned(&[("", none), ("all-pairs", "between all pairs of sites")]);
        choices.extend(
            hubs.iter()
                .take(MOST_HUBS)
                .map(|hub| (format!("hub:{hub}"), format!("from every site to {hub}"))),
        );
        let usual =
            choices.get(2).filter(|_| are_needed).map(|it| it.0.clone()).unwrap_or_default();
        self.ask(("demands", "Demands", &usual), choices, |options, text| {
            optional(text, str::parse).map(|demands| options.demands = demands)
        });
    }

    pub fn stretch(&mut self, is_usual: bool) {
        let question = (
            "stretch",
            "Limits, as times the shortest route",
            if is_usual { USUAL_STRETCH } else { "" },
        );
        self.ask(question, Vec::new(), |options, text| {
            optional(text, number::parse).map(|stretch| options.stretch = stretch)
        });
    }

    /// `check` tries a limit on the network.
    pub fn limit(&mut self, metric: &str, check: impl Fn(&str) -> Result<(), Error>) {
        let (key, label) = (format!("limit {metric}"), format!("Limit on {metric:.40}"));
        self.ask((&key, &label, ""), Vec::new(), |options, text| {
            let limit = (!text.is_empty()).then(|| format!("{metric}={text}"));
            limit.as_deref().map_or(Ok(()), check).map(|()| options.limits.extend(limit))
        });
    }
}
