//! The problem, the steps from a list of sites to a report, and the keys.

use crate::web::widgets::hint;
use yew::prelude::*;

const KEYS: [(&str, &str); 17] = [
    ("V B", "Select, box select"),
    ("N L A C", "Site, link, one-way link, demand"),
    (". ,", "Select the next or previous item"),
    ("Enter", "Add a site, or pick it as an end"),
    ("← ↑ → ↓", "Move the selected sites, or pan"),
    ("Shift", "Add to the selection; drag a box"),
    ("Ctrl+A", "Select all"),
    ("Ctrl+D", "Duplicate"),
    ("Delete", "Delete"),
    ("Ctrl+Z Ctrl+Y", "Undo, redo"),
    ("+ − F", "Zoom in, zoom out, fit"),
    ("F2", "Rename the selected site"),
    ("Shift+F10", "Actions, as on a right click"),
    ("Ctrl+Enter", "Solve"),
    ("Ctrl+O Ctrl+S", "Open, save"),
    ("Escape", "Cancel, deselect"),
    ("?", "This help"),
];

const STEPS: [(&str, &str); 4] = [
    (
        "Drop or paste a list of sites. ",
        "Choose links, demands and limits on one screen. Or \
         draw, or open tables, GeoJSON, KML, GraphML, GML, SNDlib, STP or JSON.",
    ),
    (
        "Watch it solve. ",
        "Most networks start by themselves. Any design shown meets every limit, so you can \
         stop as soon as it is close enough.",
    ),
    (
        "Ask what if. ",
        "Always or never build a link, give links a capacity or demands a backup, or see what \
         a failure cuts off.",
    ),
    (
        "Hand it over. ",
        "Results has the tables and the report. Share puts network and design in a link.",
    ),
];

pub fn view() -> Html {
    let line = |&(keys, meaning): &(&'static str, &'static str)| {
        let keys = keys.split(' ').map(|key| html!(<kbd>{key}</kbd>));
        html!(<div><dt>{ for keys }</dt><dd>{meaning}</dd></div>)
    };
    let step = |&(name, text): &(&'static str, &'static str)| html!(<li><b>{name}</b>{text}</li>);
    html! {
        <>
            <p>{"Each link has a build cost, shown on it, and a value per metric, such as time. \
                 Each demand needs one route from one site to another within its limits, and \
                 pays each link’s carrying cost per unit of volume. ndsr finds the links to build \
                 for the lowest total cost, and proves that no design is cheaper."}</p>
            <ol class="steps">{ for STEPS.iter().map(step) }</ol>
            <dl class="keys">{ for KEYS.iter().map(line) }</dl>
            {hint("It all happens in this browser, offline too. A browser may clear the networks \
                   that it keeps, as Safari does after seven days without a visit, so save a file \
                   of what matters.")}
            <details>
                <summary>{"For researchers"}</summary>
                {hint("The method is from Gudapati, Malaguti and Monaci, “Network Design with \
                       Service Requirements: Scaling-up the Size of Solvable Problems”, arXiv \
                       2107.01101. There, a site is a node, a link an arc, a demand a commodity \
                       and its volume the demand. Build cost is activation cost, carrying cost is \
                       flow cost, and the limit multiplier is alpha. Methods, bounds and root \
                       relaxations are in the fold under the total cost, and in Compare.")}
            </details>
        </>
    }
}
