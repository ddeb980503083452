//! What the lines on the canvas mean just now.

use crate::editor::picture::{INK_VARIABLES, Pen};
use crate::web::state::{State, scene};
use yew::prelude::*;

pub fn view(state: &State) -> Html {
    let entry = |(pen, label): (Pen, &'static str)| {
        let line =
            pen.dash.map_or("solid", |[dash, _]| if dash < 1.0 { "dotted" } else { "dashed" });
        let style =
            format!("border-top:{}px {line} var({})", pen.width, INK_VARIABLES[pen.ink as usize]);
        html!(<li><i {style} />{label}</li>)
    };
    html!(<ul class="legend" aria-label="Legend">{ for scene(state).legend().into_iter().map(entry) }</ul>)
}
