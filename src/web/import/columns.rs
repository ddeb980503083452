//! The first rows of each table, under a choice of role for each column.

use super::questions::{Answer, entry, shown};
use crate::formats::import::preview::{Column, Table};
use yew::prelude::*;

pub fn view(tables: &[Table], answer: &Answer) -> Html {
    let table = |table: &Table| {
        let doubts = table.columns.iter().filter_map(|column| {
            let (text, choices) = column.doubt.as_ref()?;
            let button = |role: &String| {
                let verb = if *role == column.role { "Keep" } else { "Take as" };
                let chosen = (column.address.clone(), role.clone());
                html! {
                    <button type="button" onclick={answer.reform(move |_| chosen.clone())}>
                        {format!("{verb} “{}”", shown(&table.roles, role))}
                    </button>
                }
            };
            Some(html!(<li class="card doubt"><p>{text}</p>{ for choices.iter().map(button) }</li>))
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
                        <thead><tr>{ for table.columns.iter().map(|it| head(table, it, answer)) }</tr></thead>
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

fn head(table: &Table, column: &Column, answer: &Answer) -> Html {
    let label = format!("Role of {}", column.heading);
    html! {
        <th scope="col" class={class_of(column)}>
            <span class="title">{&column.heading}</span>
            {entry(label, &column.address, [&column.role, ""], &table.roles, answer)}
        </th>
    }
}
