//! Entries that show and edit the values of the open network.

use crate::editor::bulk;
use crate::editor::fields::{self, Field};
use crate::model::{Draft, Item};
use crate::web::state::store;
use crate::web::widgets::entry::{Commit, Entry, labelled};
use std::rc::Rc;
use yew::prelude::*;

/// What an entry shows for items whose values differ.
const MIXED: &str = "mixed";

/// The entry for one value of the network.
pub fn one(draft: &Draft, item: Item, field: Field, label: String) -> Html {
    entry(draft, Rc::new([item]), field, label)
}

/// The entries for some values of one item, each under its title.
pub fn titled(draft: &Draft, item: Item, fields: impl IntoIterator<Item = Field>) -> Html {
    shared(draft, &(Rc::new([item]) as _), &Vec::from_iter(fields))
}

/// The entries that set some values of all of `items`, each under its title.
pub fn shared(draft: &Draft, items: &Rc<[Item]>, fields: &[Field]) -> Html {
    let titled = |&field: &Field| {
        labelled(&field.title(draft), entry(draft, items.clone(), field, field.title(draft)))
    };
    html!(<div class="fields">{ for fields.iter().map(titled) }</div>)
}

fn entry(draft: &Draft, items: Rc<[Item]>, field: Field, label: String) -> Html {
    let value = bulk::read(draft, &items, field);
    let placeholder = match field {
        _ if value.is_none() => MIXED.into(),
        Field::Limit(_) | Field::Capacity => "no limit".into(),
        Field::BackupLimit(_) => "as main".into(),
        Field::Currency => "€, $, kr…".into(),
        Field::OwnFlowCost(arc) => fields::read(draft, Item::Arc(arc), Field::FlowCost),
        Field::OwnWeight(arc, at) => fields::read(draft, Item::Arc(arc), Field::Weight(at)),
        _ => String::new(),
    };
    html!(<FieldEntry {items} {field} {label} {placeholder} {value} />)
}

#[derive(PartialEq, Properties)]
struct FieldProps {
    items: Rc<[Item]>,
    field: Field,
    label: AttrValue,
    value: Option<String>,
    placeholder: AttrValue,
}

/// Its properties hold no callback, so a table draws again only the cells that changed.
#[function_component]
fn FieldEntry(props: &FieldProps) -> Html {
    let (items, field) = (props.items.clone(), props.field);
    let commit = Commit::from(move |text: String| {
        let write = |draft: &mut Draft, _: &mut _| bulk::write(draft, &items, field, &text);
        store::update(|state| state.current.document.edit(write))
    });
    let choices: Vec<_> = field.choices().iter().copied().map(AttrValue::from).collect();
    let value = props.value.clone().unwrap_or_default();
    html! {
        <Entry label={&props.label} {value} placeholder={&props.placeholder} {commit}
            {choices} numeric={field.is_number()} />
    }
}
