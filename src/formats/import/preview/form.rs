//! Questions and their answers so far. Asking a question also applies its answer.

use super::view::{Answers, Question, Remark, Section};
use crate::formats::notes::without_flag;
use crate::formats::options::Options;
use crate::model::Error;

pub struct Form<'a> {
    answers: &'a Answers,
    pub options: Options,
    pub extras: Extras,
    pub sections: Vec<Section>,
    /// What an empty answer means, for the questions that follow.
    pub placeholder: &'static str,
}

/// What the page offers beyond the flags.
#[derive(Clone, Default)]
pub struct Extras {
    pub currency: String,
    /// Of each added link.
    pub capacity: Option<f64>,
    pub replaces_links: bool,
    pub replaces_demands: bool,
    pub removes_limits: bool,
    pub removes_backups: bool,
}

/// Each answer, and how people read it.
pub type Choices = Vec<(String, String)>;

pub fn choices(pairs: &[(&str, &str)]) -> Choices {
    pairs.iter().map(|&(answer, label)| (answer.into(), label.into())).collect()
}

pub fn optional<T>(
    text: &str,
    parse: impl Fn(&str) -> Result<T, Error>,
) -> Result<Option<T>, Error> {
    (!text.is_empty()).then(|| parse(text)).transpose()
}

impl<'a> Form<'a> {
    pub fn new(answers: &'a Answers) -> Self {
        let roles = answers.iter().filter(|(key, _)| key.starts_with('#'));
        let columns = roles.map(|(address, role)| format!("{address}={role}")).collect();
        let options = Options { columns, infers_currency: true, ..Options::default() };
        Self {
            answers,
            options,
            extras: Extras::default(),
            sections: Vec::new(),
            placeholder: "none",
        }
    }

    pub fn answer(&self, key: &str) -> Option<&'a str> {
        self.answers.iter().find(|(other, _)| other == key).map(|(_, answer)| answer.as_str())
    }

    /// Starts a group of questions.
    pub fn section(&mut self, title: &str, text: &str) {
        self.sections.push(Section {
            title: title.into(),
            text: text.into(),
            questions: Vec::new(),
        });
    }

    /// `usual` holds until the user answers. Returns the answer, which is empty if it was refused.
    pub fn ask(
        &mut self,
        (key, label, usual): (&str, &str, &str),
        choices: Choices,
        apply: impl FnOnce(&mut Options, &str) -> Result<(), Error>,
    ) -> String {
        let is_offered =
            |answer: &&str| choices.is_empty() || choices.iter().any(|it| it.0 == *answer);
        let (answer, mut options) =
            (self.answer(key).filter(is_offered).unwrap_or(usual), self.options.clone());
        let text = if choices.is_empty() { answer.trim() } else { answer };
        let refusal = apply(&mut options, text).and_then(|()| options.validate()).err();
        let taken = if refusal.is_some() { "" } else { text };
        if refusal.is_none() {
            self.options = options;
        }
        let question = Question {
            key: key.into(),
            label: label.into(),
            answer: answer.into(),
            choices,
            placeholder: self.placeholder.into(),
            remark: refusal.map(|error| Remark::Refusal(without_flag(&error.to_string()))),
        };
        if let Some(section) = self.sections.last_mut() {
            section.questions.push(question);
        }
        taken.into()
    }

    /// Returns whether the second of two answers is chosen. The first is the usual one.
    pub fn either(&mut self, key: &str, label: &str, [no, yes]: [&str; 2]) -> bool {
        self.ask((key, label, ""), choices(&[("", no), ("yes", yes)]), |_, _| Ok(())) == "yes"
    }

    /// Puts `remark` under the last question, unless that was refused.
    pub fn remark(&mut self, remark: Option<Remark>) {
        if let Some(question) = self.sections.last_mut().and_then(|it| it.questions.last_mut()) {
            question.remark = question.remark.take().or(remark);
        }
    }
}
