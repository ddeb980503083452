//! The Results tab.

use crate::web::state::State;
use yew::prelude::*;

pub fn view(_state: &State) -> Html {
    html!()
}
