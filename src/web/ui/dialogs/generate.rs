//! The paper's generator. It runs in a worker, which ends with the dialog.

use crate::formats::read_instance;
use crate::generate::{Level, PRESETS, Parameters};
use crate::model::Error;
use crate::web::solver;
use crate::web::state::store;
use crate::web::text::sentence;
use crate::web::widgets::{button, entry, hint};
use yew::prelude::*;

const MOST: f64 = u32::MAX as f64;
const LEVELS: [&str; 4] = [
    "Weight of cheap arcs (β)",
    "Flow costs (γ)",
    "Looseness of limits (Q)",
    "Spread of limits (ΔQ)",
];

#[function_component]
pub fn Generate() -> Html {
    let chosen = use_state(|| PRESETS[0]);
    let (worker, failure) = (use_state(|| None), use_state(|| None::<String>));
    let (now, running, report) = (*chosen, worker.setter(), failure.setter());
    let start = Callback::from(move |_| {
        let report = report.clone();
        report.set(None);
        running.set(Some(solver::generate(&now, move |json| {
            match json
                .and_then(|json| read_instance(json.as_bytes()).map_err(|error| error.to_string()))
            {
                Ok(instance) => store::update(|state| state.open_instance(instance, Vec::new())),
                Err(cause) => report.set(Some(sentence(cause))),
            }
        })));
    });
    html! {
        <>
            {hint("A scenario is named by its nodes, arcs and commodities, then its four levels. \
                   The same seed always gives the same network.")}
            <div class="fields">
                {scenario(&chosen)}
                {whole(&chosen, "Seed", now.seed as usize, |it, seed| it.seed = seed as u64)}
            </div>
            <div class="fields thirds">
                {whole(&chosen, "Nodes", now.nodes, |it, n| it.nodes = n)}
                {whole(&chosen, "Arcs", now.arcs, |it, n| it.arcs = n)}
                {whole(&chosen, "Commodities", now.commodities, |it, n| it.commodities = n)}
            </div>
            <div class="fields">{ for (0..LEVELS.len()).map(|place| level(&chosen, place)) }</div>
            <div class="actions">
                if let Some(cause) = &*failure {
                    <p class="error" role="alert">{cause}</p>
                } else if worker.is_some() {
                    <p class="hint" role="status">{"Generating…"}</p>
                }
                {button("Generate", "primary", start)}
            </div>
        </>
    }
}

type Chosen = UseStateHandle<Parameters>;

fn scenario(chosen: &Chosen) -> Html {
    let (now, choose) = (**chosen, chosen.setter());
    let mut names: Vec<AttrValue> = PRESETS.iter().map(|preset| preset.scenario().into()).collect();
    let place = names.iter().position(|name| *name == now.scenario()).unwrap_or(PRESETS.len());
    names.extend((place == PRESETS.len()).then(|| "Your own".into()));
    entry::choice("Scenario", names, place, move |at| {
        choose.set(Parameters { seed: now.seed, ..*PRESETS.get(at).unwrap_or(&now) });
    })
}

fn whole(
    chosen: &Chosen,
    label: &'static str,
    value: usize,
    set: fn(&mut Parameters, usize),
) -> Html {
    let (now, choose) = (**chosen, chosen.setter());
    entry::number(label, Some(value as f64), move |value| {
        let whole = value.filter(|it| it.fract() == 0.0 && (0.0..=MOST).contains(it));
        let whole = whole
            .ok_or_else(|| Error::new(format!("a whole number from 0 to {MOST} is needed")))?;
        let mut next = now;
        set(&mut next, whole as usize);
        choose.set(next);
        Ok(())
    })
}

fn level(chosen: &Chosen, place: usize) -> Html {
    let (now, choose) = (**chosen, chosen.setter());
    let levels = [now.beta, now.gamma, now.q_mean, now.q_spread];
    let names = ["low", "medium", "high"].map(AttrValue::from);
    entry::choice(LEVELS[place], names.into(), levels[place] as usize, move |at| {
        let mut levels = levels;
        levels[place] = Level::ALL[at];
        choose.set(now.with_levels(levels));
    })
}
