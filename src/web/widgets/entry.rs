//! Inputs. A wrong value stays where it was typed, marked with its cause, and changes nothing.

use crate::model::Error;
use crate::web::text::{capitalised, sentence};
use gloo::timers::callback::Timeout;
use web_sys::{HtmlInputElement, HtmlSelectElement};
use yew::prelude::*;

/// A pause in typing of this length ends a value.
const PAUSE_MILLISECONDS: u32 = 400;

pub type Commit = Callback<String, Result<(), Error>>;

#[derive(PartialEq, Properties)]
pub struct EntryProps {
    pub label: AttrValue,
    pub value: AttrValue,
    pub commit: Commit,
    #[prop_or_default]
    pub placeholder: AttrValue,
    #[prop_or_default]
    pub numeric: bool,
    /// Takes what is typed at each pause, and not only when the field is left.
    #[prop_or_default]
    pub eager: bool,
    /// If there are any, these are offered in place of free text. Until one is chosen, the
    /// placeholder shows.
    #[prop_or_default]
    pub choices: Vec<AttrValue>,
}

#[function_component]
pub fn Entry(props: &EntryProps) -> Html {
    // What is typed but not yet taken, and why it was refused.
    let typed = use_state_eq(|| None::<String>);
    let refusal = use_state_eq(|| None::<String>);
    let reset = {
        let (typed, refusal) = (typed.clone(), refusal.clone());
        move || {
            typed.set(None);
            refusal.set(None);
        }
    };
    // An effect may run late, and would then wipe what was typed since.
    use_memo(props.value.clone(), |_| reset());
    // Once a user has picked an option, the `selected` attribute no longer moves the choice.
    let select = use_node_ref();
    let (node, value) = (select.clone(), props.value.clone());
    use_effect(move || {
        node.cast::<HtmlSelectElement>().into_iter().for_each(|it| it.set_value(&value))
    });

    let (commit, refuse, done) = (props.commit.clone(), refusal.setter(), reset.clone());
    let take = Callback::from(move |text| match commit.emit(text) {
        Ok(()) => done(),
        Err(error) => refuse.set(Some(sentence(error.cause()))),
    });
    let pause = use_mut_ref(|| None::<Timeout>);
    let invalid = refusal.is_some().then_some("true");
    let control = if props.choices.is_empty() {
        let text_of = |event: &Event| event.target_unchecked_into::<HtmlInputElement>().value();
        let (note, eager, ended) =
            (typed.setter(), props.eager.then(|| take.clone()), pause.clone());
        let oninput = move |event: InputEvent| {
            let text = text_of(&event);
            note.set(Some(text.clone()));
            let later =
                |take: Callback<_>| Timeout::new(PAUSE_MILLISECONDS, move || take.emit(text));
            pause.replace(eager.clone().map(later));
        };
        let onchange = take.reform(move |event| {
            ended.take();
            text_of(&event)
        });
        html! {
            <input value={typed.as_deref().unwrap_or(&props.value).to_owned()}
                aria-label={&props.label}
                class={classes!(props.numeric.then_some("number"))} placeholder={&props.placeholder}
                inputmode={props.numeric.then_some("decimal")} autocomplete="off" spellcheck="false"
                aria-invalid={invalid} data-typing={typed.is_some().then_some("")}
                {oninput} {onchange}
                onkeydown={move |event: KeyboardEvent| if event.key() == "Escape" { reset() }} />
        }
    } else {
        let chosen = |event: Event| event.target_unchecked_into::<HtmlSelectElement>().value();
        html! {
            <select ref={select} aria-label={&props.label} aria-invalid={invalid}
                onchange={take.reform(chosen)}>
                if props.value.is_empty() {
                    <option value="" disabled=true>{&props.placeholder}</option>
                }
                { for props.choices.iter().map(|it| html!(<option value={it}>{it}</option>)) }
            </select>
        }
    };
    html! {
        <span class="entry">
            {control}
            if let Some(cause) = &*refusal {
                <span class="error" role="alert">{cause}</span>
            }
        </span>
    }
}

/// An entry for a number that `take` may refuse. Empty text gives `None`.
pub fn number(
    label: &'static str,
    value: Option<f64>,
    take: impl Fn(Option<f64>) -> Result<(), Error> + 'static,
) -> Html {
    let parse =
        |text: &str| (!text.is_empty()).then(|| crate::formats::number::parse(text)).transpose();
    let commit = Commit::from(move |text: String| take(parse(text.trim())?));
    let value = value.map(|value| value.to_string()).unwrap_or_default();
    labelled(label, html!(<Entry {label} {value} {commit} numeric=true placeholder="none" />))
}

/// An entry for one of `choices`. `take` gets its place in the list.
pub fn choice(
    label: &'static str,
    choices: Vec<AttrValue>,
    chosen: usize,
    take: impl Fn(usize) + 'static,
) -> Html {
    let (value, names) = (choices.get(chosen).cloned().unwrap_or_default(), choices.clone());
    let commit = Commit::from(move |text: String| {
        names.iter().position(|name| *name == text).into_iter().for_each(&take);
        Ok(())
    });
    labelled(label, html!(<Entry {label} {value} {commit} {choices} />))
}

pub fn labelled(label: &str, entry: Html) -> Html {
    html!(<label class="field"><span>{capitalised(label)}</span>{entry}</label>)
}
