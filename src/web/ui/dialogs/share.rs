//! The link, or a file when the link would be too long.

use crate::editor::numbers::count;
use crate::formats::link;
use crate::web::state::{Export, State, store::act};
use crate::web::widgets::{button, hint};
use web_sys::HtmlInputElement;
use yew::prelude::*;

/// Some mail and chat programs cut a link that is longer than this.
const SAFE_LENGTH: usize = 8000;

pub fn view(link: &str, copied: bool) -> Html {
    let save = act(|state| state.export(Export::Json));
    if link.len() > link::MAX_LENGTH {
        return html! {
            <>
                <p>{"This network is too large for a link that browsers carry. A file holds the \
                     same, design included: the receiver drops it on this page."}</p>
                <div class="actions">{button("Save a file", "primary", save)}</div>
            </>
        };
    }
    let onfocus = |event: FocusEvent| event.target_unchecked_into::<HtmlInputElement>().select();
    html! {
        <>
            <p>{"The network and its design are inside this link. Nothing is sent to a server."}</p>
            <input id="link" aria-label="Link" readonly=true autofocus=true
                value={link.to_owned()} {onfocus} />
            if link.len() > SAFE_LENGTH {
                {hint("Some mail and chat programs cut a link this long. A file is safer.")}
            }
            <div class="actions">
                <p class="hint" role="status">
                    {if copied { "Copied · " } else { "" }}{count(link.len(), "character")}
                </p>
                {button("Save a file", "", save)}
                {button("Copy link", "primary", act(State::share))}
            </div>
        </>
    }
}
