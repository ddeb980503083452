//! Messages that float over the page.

use crate::web::state::store::{self, act};
use crate::web::state::{Export, Modal, Notice, State};
use crate::web::widgets::{button, icon};
use gloo::timers::callback::Timeout;
use yew::prelude::*;

const FADE_MILLISECONDS: u32 = 8000;

pub fn view(state: &State) -> Html {
    html! {
        <div class="notices" aria-live="polite">
            if let Some(refusal) = state.shelf.refusal {
                <div class="notice failure" role="alert">
                    <p>{"This browser’s storage is "}{refusal}{", so a reload loses your work."}</p>
                    {button("Save a file", "", act(|state| state.export(Export::Json)))}
                    if refusal == "full" {
                        {button("Make room", "", act(|state| state.modal = Some(Modal::Gallery)))}
                    }
                </div>
            }
            if state.shelf.expires {
                <div class="notice">
                    <p>{"Safari may clear your networks after seven days without a visit."}</p>
                    {button("Save a file", "", act(|state| state.export(Export::Json)))}
                    {button("Got it", "quiet", act(State::dismiss_expiry))}
                </div>
            }
            if let Some(notice) = state.notice.clone() {
                <Toast {notice} />
            }
        </div>
    }
}

#[derive(PartialEq, Properties)]
struct Props {
    notice: Notice,
}

#[function_component]
fn Toast(Props { notice }: &Props) -> Html {
    use_effect_with(notice.clone(), |notice| {
        let fade = || store::update(|state| state.notice = None);
        let timer = (!notice.failure).then(|| Timeout::new(FADE_MILLISECONDS, fade));
        || drop(timer)
    });
    html! {
        <div class={classes!("notice", notice.failure.then_some("failure"))}
            role={notice.failure.then_some("alert")}>
            <p>{&notice.text}</p>
            if let Some(id) = notice.back.clone() {
                {button("Go back", "", act(move |state| _ = state.reopen(&id)))}
            }
            {icon::CLOSE.button("Dismiss", Some(act(|state| state.notice = None)))}
        </div>
    }
}
