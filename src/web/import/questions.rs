//! The questions that the reader asks besides the roles of columns.

use crate::formats::import::preview::{Preview, Question};
use crate::web::text::sentence;
use crate::web::widgets::entry::{Commit, Entry, labelled};
use yew::prelude::*;

/// Takes the key of a question or the address of a column, and the answer.
pub type Answer = Callback<(String, String)>;

pub fn view(preview: &Preview, answer: &Answer) -> Html {
    let question = |Question { key, label, answer: given, choices, refusal }: &Question| {
        let entry = html! {
            <>
                {entry(label.clone(), key, given, choices, answer)}
                if let Some(cause) = refusal {
                    <span class="error" role="alert">{sentence(cause)}</span>
                }
            </>
        };
        html!(<key={key.as_str()}>{labelled(label, entry)}</>)
    };
    // An answer may add or remove questions, and the keys keep the focus on the one it was on.
    let sections = preview.sections.iter().map(|section| {
        let key = section.questions.first().map_or("", |first| &first.key);
        html! {
            <section {key}>
                if !section.text.is_empty() {
                    <p>{&section.text}</p>
                }
                <div class="fields">{ for section.questions.iter().map(question) }</div>
            </section>
        }
    });
    sections.collect()
}

/// `choices` hold each answer and how people read it. With none, the answer is typed.
pub fn entry(
    label: String,
    key: &str,
    given: &str,
    choices: &[(String, String)],
    answer: &Answer,
) -> Html {
    let value = shown(choices, given).to_owned();
    let (key, offered, answer) = (key.to_owned(), choices.to_vec(), answer.clone());
    let commit = Commit::from(move |text: String| {
        let chosen = offered.iter().find(|(_, shown)| *shown == text).map(|(it, _)| it.clone());
        answer.emit((key.clone(), chosen.unwrap_or(text)));
        Ok(())
    });
    let choices: Vec<AttrValue> = choices.iter().map(|(_, shown)| shown.clone().into()).collect();
    html!(<Entry {label} {value} {commit} numeric={choices.is_empty()} {choices} placeholder="none" />)
}

pub fn shown<'a>(choices: &'a [(String, String)], given: &'a str) -> &'a str {
    choices.iter().find(|(it, _)| it == given).map_or(given, |(_, shown)| shown)
}
