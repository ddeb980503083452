//! Buttons, hints and figures.

use crate::editor::numbers::short;
use yew::prelude::*;

pub fn button(
    label: impl Into<AttrValue>,
    class: &'static str,
    onclick: Callback<MouseEvent>,
) -> Html {
    html!(<button type="button" {class} {onclick}>{label.into()}</button>)
}

pub fn hint(text: impl Into<AttrValue>) -> Html {
    html!(<p class="hint">{text.into()}</p>)
}

/// A named figure in a `dl`.
pub fn figure(name: &'static str, value: String) -> Html {
    html!(<div><dt>{name}</dt><dd>{value}</dd></div>)
}

/// A number for a table or a figure, or a dash for one that is not known.
pub fn figure_text(value: Option<f64>) -> String {
    value.map_or("–".into(), short)
}
