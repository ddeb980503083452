//! Whichever dialog is open.

mod gallery;
mod generate;
mod help;
mod share;

use crate::model::Draft;
use crate::web::canvas::Preview;
use crate::web::import::Importer;
use crate::web::state::store::{self, act};
use crate::web::state::{Modal, State};
use crate::web::widgets::Dialog;
use std::rc::Rc;
use yew::prelude::*;

pub fn view(state: &State) -> Html {
    let on_close = act(|state| state.modal = None);
    let (title, wide, body) = match &state.modal {
        None => return html!(),
        Some(Modal::Import(reading)) => {
            let on_open = |(instance, notes, reading)| {
                store::update(|state| state.open_import(instance, notes, reading))
            };
            let key = Rc::as_ptr(reading) as usize;
            let (reading, sketch) = (reading.clone(), Callback::from(sketch));
            let importer = html!(<Importer {key} {reading} {sketch} {on_open} {on_close} />);
            return [importer].into_iter().collect();
        }
        Some(Modal::Gallery) => ("Examples and recent", true, gallery::view(state)),
        Some(Modal::Generate) => {
            ("Generate a random network", false, html!(<generate::Generate />))
        }
        Some(Modal::Help) => ("How it works", true, help::view()),
        Some(Modal::Share { link, copied }) => ("Share", false, share::view(link, *copied)),
    };
    [html!(<Dialog key={title} {title} {wide} {on_close}>{body}</Dialog>)].into_iter().collect()
}

fn sketch(draft: Rc<Draft>) -> Html {
    html!(<Preview {draft} />)
}
