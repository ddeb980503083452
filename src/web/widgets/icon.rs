//! Line icons on a grid of 20 by 20.

use yew::prelude::*;

#[derive(Clone, Copy, PartialEq)]
pub struct Icon(&'static str);

pub const MENU: Icon = Icon("M3.5 5.5h13M3.5 10h13M3.5 14.5h13");
pub const POINTER: Icon = Icon("M5 3.5v12l3.4-3.1 2.1 4.6 2-.9-2.1-4.5H15z");
pub const MARQUEE: Icon =
    Icon("M4 7V4h3M13 4h3v3M16 13v3h-3M7 16H4v-3M10 4h0M10 16h0M4 10h0M16 10h0");
pub const NODE: Icon = Icon("M4 10a6 6 0 1 0 12 0 6 6 0 1 0-12 0M10 7.5v5M7.5 10h5");
pub const ARC: Icon = Icon("M4 16 16 4M10 4h6v6");
pub const LINK: Icon = Icon("M4 16 16 4M11 4h5v5M9 16H4v-5");
pub const COMMODITY: Icon =
    Icon("M3.5 16h0M4.4 12.6h0M6.3 9.7h0M9 7.6h0M12.5 6.5h4M14 3.5l3 3-3 3");
pub const UNDO: Icon = Icon("M7 4.5 3.5 8 7 11.5M4 8h8a4 4 0 0 1 0 8H9");
pub const REDO: Icon = Icon("M13 4.5 16.5 8 13 11.5M16 8H8a4 4 0 0 0 0 8h3");
pub const MINUS: Icon = Icon("M5 10h10");
pub const PLUS: Icon = Icon("M5 10h10M10 5v10");
pub const FIT: Icon = Icon("M3.5 7.5v-4h4M12.5 3.5h4v4M16.5 12.5v4h-4M7.5 16.5h-4v-4M8 8h4v4H8z");
pub const TIDY: Icon =
    Icon("M3.5 16.5l8-8M14 2.5v2M14 7.5v2M10.5 6h2M15.5 6h2M6 3.5v3M4.5 5h3M15 13v3M13.5 14.5h3");
pub const CLOSE: Icon = Icon("M5.5 5.5l9 9M14.5 5.5l-9 9");
pub const TRASH: Icon = Icon("M4 6h12M8 6V3.5h4V6M5.5 6l.7 10.5h7.6L14.5 6");
pub const COPY: Icon = Icon("M7.5 7.5h9v9h-9zM4.5 12.5h-1v-9h9v1");
pub const HELP: Icon = Icon(
    "M2.5 10a7.5 7.5 0 1 0 15 0 7.5 7.5 0 1 0-15 0M8 8a2 2 0 1 1 3 1.7c-.7.4-1 .8-1 1.5M10 13.8h0",
);
pub const LEFT: Icon = Icon("M12 5l-5 5 5 5");
pub const RIGHT: Icon = Icon("M8 5l5 5-5 5");

impl Icon {
    pub fn view(self) -> Html {
        html!(<svg class="icon" viewBox="0 0 20 20" aria-hidden="true"><path d={self.0} /></svg>)
    }

    /// A button that shows only the icon. It is disabled when there is nothing for it to do.
    pub fn button(
        self,
        label: impl Into<AttrValue>,
        onclick: Option<Callback<MouseEvent>>,
    ) -> Html {
        let (label, disabled) = (label.into(), onclick.is_none());
        html! {
            <button type="button" class="quiet square" aria-label={&label} title={label}
                {disabled} {onclick}>
                {self.view()}
            </button>
        }
    }
}
