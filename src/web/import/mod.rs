//! What the page's own reader does not accept.

use super::ui::Dialog;
use crate::formats::read_saved;
use crate::model::Instance;
use std::rc::Rc;
use yew::prelude::*;

#[derive(PartialEq)]
pub struct Source {
    pub name: String,
    pub bytes: Vec<u8>,
}

#[derive(PartialEq, Properties)]
pub struct Props {
    pub files: Rc<Vec<Source>>,
    pub on_open: Callback<(Instance, Vec<String>)>,
    pub on_close: Callback<()>,
}

#[function_component]
pub fn Importer(props: &Props) -> Html {
    let refusal =
        |file: &Source| Some(format!("{}: {}", file.name, read_saved(&file.bytes).err()?));
    html! {
        <Dialog title="Could not open" on_close={props.on_close.clone()}>
            { for props.files.iter().filter_map(refusal).map(|text| html!(<p class="error">{text}</p>)) }
        </Dialog>
    }
}
