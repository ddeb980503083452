//! Entries that show and edit the values of the open network.

use crate::editor::fields::{self, Field};
use crate::model::{Draft, Item};
use crate::web::state::store;
use crate::web::widgets::entry::{Commit, Entry, labelled};
use yew::prelude::*;

/// The entry for one value of the network.
pub fn one(draft: &Draft, item: Item, field: Field, label: String) -> Html {
    let placeholder = match field {
        Field::Limit(_) => "no limit".into(),
        Field::OwnFlowCost(arc) => fields::read(draft, Item::Arc(arc), Field::FlowCost),
        Field::OwnWeight(arc, at) => fields::read(draft, Item::Arc(arc), Field::Weight(at)),
        _ => String::new(),
    };
    let value = fields::read(draft, item, field);
    html!(<FieldEntry {item} {field} {label} {placeholder} {value} />)
}

/// The entries for some values of one item, each under its title.
pub fn titled(draft: &Draft, item: Item, fields: impl IntoIterator<Item = Field>) -> Html {
    let entry =
        |field: Field| labelled(&field.title(draft), one(draft, item, field, field.title(draft)));
    html!(<div class="fields">{ for fields.into_iter().map(entry) }</div>)
}

#[derive(PartialEq, Properties)]
struct FieldProps {
    item: Item,
    field: Field,
    label: AttrValue,
    value: AttrValue,
    placeholder: AttrValue,
}

/// Its properties hold no callback, so a table draws again only the cells that changed.
#[function_component]
fn FieldEntry(props: &FieldProps) -> Html {
    let &FieldProps { item, field, .. } = props;
    let write = move |draft: &mut Draft, text: &str| {
        if fields::exists(draft, item, field) {
            fields::write(draft, item, field, text)
        } else {
            Ok(())
        }
    };
    let commit = Commit::from(move |text: String| {
        store::update(|state| state.current.document.edit(|draft, _| write(draft, &text)))
    });
    let choices: Vec<_> = field.choices().iter().copied().map(AttrValue::from).collect();
    html! {
        <Entry label={&props.label} value={&props.value} placeholder={&props.placeholder} {commit}
            {choices} numeric={field.is_number()} />
    }
}
