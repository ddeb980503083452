//! A modal dialog. The browser keeps the focus inside it and closes it on Escape.

use super::icon;
use web_sys::HtmlDialogElement;
use yew::prelude::*;

#[derive(PartialEq, Properties)]
pub struct Props {
    pub title: AttrValue,
    pub on_close: Callback<()>,
    #[prop_or_default]
    pub wide: bool,
    #[prop_or_default]
    pub children: Html,
}

#[function_component]
pub fn Dialog(props: &Props) -> Html {
    let node = use_node_ref();
    use_effect_with(node.clone(), |node| {
        let _ = node.cast::<HtmlDialogElement>().map(|dialog| dialog.show_modal());
    });
    // Closing through the browser returns the focus to where it was.
    let dialog = node.clone();
    let close = Callback::from(move |_| dialog.cast().iter().for_each(HtmlDialogElement::close));
    html! {
        <dialog ref={node} class={classes!(props.wide.then_some("wide"))}
            aria-labelledby="dialog-title" onclose={props.on_close.reform(|_| ())}>
            <div class="heading">
                <h2 id="dialog-title">{&props.title}</h2>
                {icon::CLOSE.button("Close", Some(close))}
            </div>
            {props.children.clone()}
        </dialog>
    }
}
