//! The questions that the reader asks besides the roles of columns.

use crate::formats::import::preview::{Preview, Question, Remark, Section};
use crate::web::text::sentence;
use crate::web::widgets::entry::{Commit, Entry, labelled};
use yew::prelude::*;

/// Takes the key of a question or the address of a column, and the answer.
pub type Answer = Callback<(String, String)>;

pub fn view(preview: &Preview, answer: &Answer) -> Html {
    let question =
        |Question { key, label, answer: given, choices, placeholder, remark }: &Question| {
            let (class, role, text) = match remark {
                Some(Remark::Refusal(cause)) => ("error", Some("alert"), sentence(cause)),
                Some(Remark::Warning(text)) => ("warning", Some("status"), sentence(text)),
                Some(Remark::Hint(text)) => ("hint", None, text.clone()),
                None => ("", None, String::new()),
            };
            let entry = html! {
                <>
                    {entry(label.clone(), key, [given, placeholder], choices, answer)}
                    <span {class} {role} hidden={text.is_empty()}>{&text}</span>
                </>
            };
            html!(<key={key.as_str()}>{labelled(label, entry)}</>)
        };
    // An answer may add or remove questions, and the keys keep the focus on the one it was on.
    let sections = preview.sections.iter().map(|Section { title, text, questions }| {
        html! {
            <section key={title.as_str()}>
                <h3 hidden={title.is_empty()}>{title}<span class="hint">{text}</span></h3>
                <div class="fields">{ for questions.iter().map(question) }</div>
            </section>
        }
    });
    sections.collect()
}

/// `choices` hold each answer and how people read it. With none, the answer is typed.
pub fn entry(
    label: String,
    key: &str,
    [given, placeholder]: [&str; 2],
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
    let placeholder = placeholder.to_owned();
    html!(<Entry {label} {value} {commit} {choices} {placeholder} eager=true />)
}

pub fn shown<'a>(choices: &'a [(String, String)], given: &'a str) -> &'a str {
    choices.iter().find(|(it, _)| it == given).map_or(given, |(_, shown)| shown)
}
