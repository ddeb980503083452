//! What the files leave open besides their columns: direction, decimals, commodities and limits.

use crate::formats::import::preview::{Gaps, Preview};
use crate::formats::import::{DecimalMark, Demands, Options, check_stretch};
use crate::web::widgets::entry;
use yew::prelude::*;

/// Loose enough to leave a choice of routes, and tight enough to matter.
pub const USUAL_STRETCH: f64 = 1.5;
/// A longer list of hubs is of no use to choose from.
const MOST_HUBS: usize = 500;

pub fn view(preview: &Preview, options: &Options, change: &Callback<Options>) -> Html {
    let form = Form { options: options.clone(), change: change.clone() };
    let gaps = preview.gaps.as_ref().filter(|gaps| gaps.commodities || gaps.limits);
    html! {
        <>
            if let Some(gaps) = gaps {
                {form.recipe(gaps)}
            }
            if preview.asks_direction || preview.asks_decimal {
                <div class="fields">
                    if preview.asks_direction {
                        {form.direction()}
                    }
                    if preview.asks_decimal {
                        {form.decimal()}
                    }
                </div>
            }
        </>
    }
}

#[derive(Clone)]
struct Form {
    options: Options,
    change: Callback<Options>,
}

impl Form {
    fn edit(&self, edit: impl FnOnce(&mut Options)) {
        let mut options = self.options.clone();
        edit(&mut options);
        self.change.emit(options);
    }

    /// A list of the values that one of the options can take.
    fn choice<T: Clone + PartialEq + 'static>(
        &self,
        label: &'static str,
        choices: Vec<(String, T)>,
        field: fn(&mut Options) -> &mut T,
    ) -> Html {
        let (names, values): (Vec<AttrValue>, Vec<T>) =
            choices.into_iter().map(|(name, value)| (name.into(), value)).unzip();
        let mut form = self.clone();
        let chosen = values.iter().position(|value| value == field(&mut form.options)).unwrap_or(0);
        entry::choice(label, names, chosen, move |at| {
            form.edit(|it| *field(it) = values[at].clone())
        })
    }

    fn direction(&self) -> Html {
        let choices = vec![("a one-way arc".into(), false), ("a two-way link".into(), true)];
        self.choice("Each row of arcs is", choices, |options| &mut options.two_way)
    }

    fn decimal(&self) -> Html {
        let choices = vec![
            ("as the other values show".into(), None),
            ("a point: 1,234.5".into(), Some(DecimalMark::Point)),
            ("a comma: 1.234,5".into(), Some(DecimalMark::Comma)),
        ];
        self.choice("The decimal mark is", choices, |options| &mut options.decimal)
    }

    fn recipe(&self, gaps: &Gaps) -> Html {
        let to_hub =
            |hub: &String| (format!("from every node to {hub}"), Some(Demands::Hub(hub.clone())));
        let mut choices = vec![
            ("none for now".into(), None),
            ("between all pairs of nodes".into(), Some(Demands::AllPairs)),
        ];
        choices.extend(gaps.hubs.iter().take(MOST_HUBS).map(to_hub));
        let form = self.clone();
        let stretch = entry::number(
            "Limits, as times the shortest route",
            self.options.stretch,
            move |stretch| {
                stretch.map_or(Ok(()), check_stretch)?;
                form.edit(|options| options.stretch = stretch);
                Ok(())
            },
        );
        html! {
            <section>
                <p>{if gaps.commodities {
                    "There are no commodities yet. Choose what must be connected, and how long a detour it may take."
                } else {
                    "There are no limits yet. At 1.5, a route may be half as long again as the shortest."
                }}</p>
                <div class="fields">
                    if gaps.commodities {
                        {self.choice("Commodities", choices, |options| &mut options.demands)}
                    }
                    {stretch}
                </div>
            </section>
        }
    }
}
