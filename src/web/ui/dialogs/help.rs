//! The problem in three sentences, and the keys.

use yew::prelude::*;

const KEYS: [(&str, &str); 16] = [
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
    ("T", "Tidy the layout"),
    ("Ctrl+Enter", "Solve"),
    ("Ctrl+O Ctrl+S", "Open, save"),
    ("Escape", "Cancel, deselect"),
    ("?", "This help"),
];

pub fn view() -> Html {
    let line = |&(keys, meaning): &(&'static str, &'static str)| {
        let keys = keys.split(' ').map(|key| html!(<kbd>{key}</kbd>));
        html!(<div><dt>{ for keys }</dt><dd>{meaning}</dd></div>)
    };
    html! {
        <>
            <p>{"Each link has a build cost, shown on it, and a value per metric, such as time. \
                 Each demand needs one route from one site to another within its limits, and \
                 pays each link’s carrying cost per unit of volume. ndsr finds the links to build \
                 for the lowest total cost, and proves that no design is cheaper."}</p>
            <p>{"Draw a network, or drop a file on the page: a list of sites, tables or matrices \
                in CSV or xlsx, GeoJSON, KML, JSON, SNDlib, STP, GraphML, GML \
                 or the published text format. It all happens in this browser, offline too."}</p>
            <dl class="keys">{ for KEYS.iter().map(line) }</dl>
            <p class="hint">
                {"The method is from Gudapati, Malaguti and Monaci, “Network Design with Service \
                  Requirements: Scaling-up the Size of Solvable Problems”, arXiv 2107.01101."}
            </p>
        </>
    }
}
