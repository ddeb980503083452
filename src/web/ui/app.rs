//! The whole page.

use super::{dialogs, drawer, header, inspector, stage, status};
use crate::web::state::store::{self, Change, use_store};
use gloo::utils::document;
use yew::prelude::*;

#[function_component]
pub fn App() -> Html {
    use_store(Change::Everything);
    use_effect_with(store::read(|state| state.draft().name.clone()), |name| {
        document().set_title(&if name.is_empty() {
            "ndsr".into()
        } else {
            format!("{name} · ndsr")
        });
    });
    store::read(|state| {
        html! {
            <>
                {header::view(state)}
                <main>
                    {stage::view(state)}
                    <aside aria-label="Answer and details">
                        <status::Status />
                        <div class="details">{inspector::view(state)}</div>
                    </aside>
                    {drawer::view(state)}
                </main>

                {dialogs::view(state)}
            </>
        }
    })
}
