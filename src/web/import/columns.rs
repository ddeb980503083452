//! The first rows of each table, under a choice of role for each column.

use crate::formats::import::Options;
use crate::formats::import::preview::{Column, Table};
use crate::web::widgets::entry::{Commit, Entry};
use yew::prelude::*;

pub fn view(tables: &[Table], options: &Options, change: &Callback<Options>) -> Html {
    let table = |table: &Table| {
        let doubts = table.columns.iter().filter_map(|column| {
            let confirm = assigned(options, column, &column.role);
            let label = format!("Keep “{}”", label_of(table, &column.role));
            Some(html! {
                <li class="card heading doubt">
                    <p>{column.doubt.as_ref()?}</p>
                    <button type="button" onclick={change.reform(move |_| confirm.clone())}>{label}</button>
                </li>
            })
        });
        let row = |cells: &Vec<String>| {
            let cell = |(text, column): (&String, &Column)| html!(<td class={class_of(column)}>{text}</td>);
            html!(<tr>{ for cells.iter().zip(&table.columns).map(cell) }</tr>)
        };
        html! {
            <section>
                <h3>{&table.title}</h3>
                <div class="rows">
                    <table class="grid" aria-label={table.title.clone()}>
                        <thead><tr>{ for table.columns.iter().map(|it| head(table, it, options, change)) }</tr></thead>
                        <tbody>{ for table.first_rows.iter().map(row) }</tbody>
                    </table>
                </div>
                <ul>
                    { for table.missing.iter().map(|text| html!(<li class="card doubt">{text}</li>)) }
                    { for doubts }
                </ul>
            </section>
        }
    };
    tables.iter().map(table).collect()
}

fn class_of(column: &Column) -> Option<&'static str> {
    column.doubt.as_ref().map(|_| "doubt").or((column.role == "ignore").then_some("unused"))
}

fn label_of<'a>(table: &'a Table, role: &str) -> &'a str {
    table.roles.iter().find(|(value, _)| value == role).map_or("", |(_, label)| label)
}

fn assigned(options: &Options, column: &Column, role: &str) -> Options {
    let (mut options, prefix) = (options.clone(), format!("{}=", column.address));
    options.columns.retain(|choice| !choice.starts_with(&prefix));
    options.columns.push(prefix + role);
    options
}

fn head(table: &Table, column: &Column, options: &Options, change: &Callback<Options>) -> Html {
    let choices: Vec<_> =
        table.roles.iter().map(|(_, label)| AttrValue::from(label.clone())).collect();
    let (roles, this, options, change) =
        (table.roles.clone(), column.clone(), options.clone(), change.clone());
    let commit = Commit::from(move |chosen: String| {
        if let Some((role, _)) = roles.iter().find(|(_, label)| *label == chosen) {
            change.emit(assigned(&options, &this, role));
        }
        Ok(())
    });
    html! {
        <th scope="col" class={class_of(column)}>
            <span class="title">{&column.heading}</span>
            <Entry label={format!("Role of {}", column.heading)} {choices} {commit}
                value={label_of(table, &column.role).to_owned()} />
        </th>
    }
}
