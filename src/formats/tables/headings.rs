//! The words that planners put above their columns and tables.

use super::role::{Kind, Role};
use crate::model::MetricKind;

const FROM: &str = "from source src origin orig start tail u von quelle de depart départ origine \
                    origen desde origem da van";
const TO: &str = "to target sink destination dest dst end head v nach ziel à vers arrivee arrivée \
                  destino hasta destinazione naar";
/// Words that say nothing beside one of the above, as in "source node ID".
const PLACE: &str = "node id name code site city location hub station vertex point";
const FIRST_END: &str = "node1 nodea site1 sitea end1 enda aend city1 citya";
const SECOND_END: &str = "node2 nodeb nodez site2 siteb sitez end2 endb bend zend city2 cityb";
const OPENING_COST: &str = "openingcost opencost fixedcost fixcost fixedcharge setupcost setup \
                            buildcost constructioncost installationcost installcost investment \
                            capex designcost fixkosten coûtfixe costefijo";
const FLOW_COST: &str = "flowcost variablecost varcost unitcost costperunit perunitcost \
                         routingcost transportcost shippingcost usagecost variablekosten \
                         coûtvariable costevariable";
const COST: &str = "cost price kosten preis coût cout coste costo custo";
const MONEY: &str = "fee toll rate tariff charge opex rent eur usd gbp chf";
const DEMAND: &str = "demand volume quantity qty amount traffic units flow demandvalue menge \
                      bedarf demande demanda";
const TWO_WAY: &str = "twoway bidirectional bidirected undirected bothways bothdirections \
                       symmetric duplex direction";
const ID: &str = "id code key no nr number index nodeid siteid arcid linkid edgeid commodityid \
                  demandid";
const NAME: &str = "name label node nodename site sitename city location hub station arc arcname \
                    link linkname edge lane commodity commodityname shipment knoten ort nom nombre";
const LENGTH: &str = "distance dist length km miles weight entfernung distanz länge distancia";
const SUM: &str = "time traveltime transittime leadtime duration delay latency hops jitter hours \
                   minutes days co2 emissions risk zeit dauer temps tiempo";
const PRODUCT: &str = "reliability availability uptime probability zuverlässigkeit verfügbarkeit";
/// Numbers that the model has no use for.
const UNUSED: &str = "capacity cap bandwidth speed kapazität";
const MAXIMUM: &str = "max maximum maximal deadline budget";
const MINIMUM: &str = "min minimum minimal";
const LIMIT: &str = "limit bound allowed required requirement sla";
/// The spellings of one unit to a group.
const UNITS: [&str; 10] = [
    "km",
    "m",
    "mi miles",
    "ms",
    "s sec seconds",
    "min mins minutes",
    "h hr hrs hours",
    "d days",
    "eur",
    "usd",
];
const TITLES: [(Kind, &str); 4] = [
    (Kind::Overrides, "overrides"),
    (
        Kind::Commodities,
        "commodities commodity demands demand shipments orders requests traffic od",
    ),
    (Kind::Arcs, "arcs arc links link edges edge lanes legs connections kanten"),
    (Kind::Nodes, "nodes node sites locations cities vertices stations knoten"),
];
/// Headings that state their role and their metric's exact name, as exported ones do.
pub const SUM_PREFIX: &str = "metric:";
pub const PRODUCT_PREFIX: &str = "product metric:";
pub const LIMIT_PREFIX: &str = "limit:";
/// The metric that is worked out from longitude and latitude.
pub const DISTANCE: &str = "distance (km)";
/// No word above is longer, so the rest of a long text need not be looked at.
const MOST_LETTERS: usize = 120;

fn among(list: &str, word: &str) -> bool {
    // Every cell of a table without numbers comes here, and the search turns most away quickly.
    list.contains(word) && list.split(' ').any(|known| known == word)
}

/// Lower-case words, split at punctuation and where `camelCase` turns.
fn words(text: &str) -> Vec<String> {
    let (mut spaced, mut after_lower) = (String::new(), false);
    for letter in text.chars().take(MOST_LETTERS) {
        if !letter.is_alphanumeric() || after_lower && letter.is_uppercase() {
            spaced.push(' ');
        }
        spaced.extend(letter.to_lowercase().filter(|c| c.is_alphanumeric()));
        after_lower = letter.is_lowercase();
    }
    spaced.split_whitespace().map(Into::into).collect()
}

/// What a title, or the name of a sheet or file, says that a table holds.
pub fn kind_in(title: &str) -> Option<Kind> {
    let words = words(title);
    let mut kinds = TITLES.iter().filter(|(_, list)| words.iter().any(|word| among(list, word)));
    kinds.next().filter(|_| kinds.next().is_none()).map(|&(kind, _)| kind)
}

/// Whether the text is one word for a kind of table, and nothing more.
pub fn is_kind(title: &str) -> bool {
    words(title).len() == 1 && kind_in(title).is_some()
}

/// A "weight" may be any kind of length, so it does not stand in for the one on the map.
pub fn is_distance(metric: &str) -> bool {
    let heading = Heading::new(metric);
    heading.is_length() && !heading.is("weight")
}

pub struct Heading {
    words: Vec<String>,
    /// The words joined, without the unit.
    stem: String,
    pub unit: Option<String>,
    /// The role that a prefix states.
    stated: Option<Role>,
    /// What a metric in this column is called.
    pub name: String,
}

impl Heading {
    pub fn new(text: &str) -> Self {
        let after = |prefix: &str| {
            let (start, rest) = text.split_at_checked(prefix.len())?;
            start.eq_ignore_ascii_case(prefix).then(|| rest.strip_prefix(' ').unwrap_or(rest))
        };
        let stated = (after(SUM_PREFIX).map(|name| (Role::Metric(MetricKind::Sum), name)))
            .or(after(PRODUCT_PREFIX).map(|name| (Role::Metric(MetricKind::Product), name)))
            .or(after(LIMIT_PREFIX).map(|name| (Role::Limit(name.into()), name)));
        let (stated, name) = stated.map_or((None, text), |(role, name)| (Some(role), name));

        let (main, bracketed) = name.split_once(['(', '[']).unwrap_or((name, ""));
        let (mut words, mut unit) = (words(main), words(bracketed).concat());
        let is_unit = |word: &String| UNITS.iter().any(|group| among(group, word));
        // In "max hours" the unit is all there is to name the metric by.
        let named = words.iter().filter(|word| !is_limit_word(word)).count();
        if words.last().is_some_and(|last| is_unit(last) && named > usize::from(last != "min")) {
            unit = words.pop().unwrap_or_default();
        }
        let group = UNITS.iter().find(|group| among(group, &unit));
        let unit = group.map(|&group| group.into()).or(Some(unit).filter(|unit| !unit.is_empty()));
        Self { stem: words.concat(), words, unit, stated, name: name.into() }
    }

    /// The role that the heading has in any table that takes it.
    pub fn role(&self) -> Option<Role> {
        let end: String = self.words.iter().filter(|word| !among(PLACE, word)).cloned().collect();
        let is = |list| among(list, &self.stem);
        let singular = self.stem.strip_suffix('s').unwrap_or(&self.stem);
        Some(match () {
            () if self.stated.is_some() => return self.stated.clone(),
            () if among(FROM, &end) || is(FIRST_END) => Role::From,
            () if among(TO, &end) || is(SECOND_END) => Role::To,
            () if among(OPENING_COST, singular) => Role::OpeningCost,
            () if among(FLOW_COST, singular) => Role::FlowCost,
            () if is(DEMAND) => Role::Demand,
            () if is(TWO_WAY) => Role::TwoWay,
            () if is("oneway directed") => Role::OneWay,
            () if is("fixed forced") => Role::Fixed,
            () if is(ID) => Role::Id,
            () if is(NAME) => Role::Name,
            () if is("x posx xpos xcoord xcoordinate") => Role::X,
            () if is("y posy ypos ycoord ycoordinate") => Role::Y,
            () if is("longitude lon long lng längengrad longitud") => Role::Longitude,
            () if is("latitude lat breitengrad latitud") => Role::Latitude,
            () => return None,
        })
    }

    pub fn is(&self, word: &str) -> bool {
        self.stated.is_none() && self.stem == word
    }

    /// A cost that does not say what it is paid for.
    pub fn is_plain_cost(&self) -> bool {
        among(COST, &self.stem) || among("costs linkcost arccost edgecost", &self.stem)
    }

    pub fn mentions_money(&self) -> bool {
        self.has_word(MONEY)
            || COST.split(' ').any(|word| self.stem.contains(word))
            || self.name.contains(['€', '$', '£'])
    }

    pub fn is_length(&self) -> bool {
        among(LENGTH, &self.stem)
    }

    pub fn is_unused(&self) -> bool {
        self.has_word(UNUSED)
    }

    /// The kind of a metric that is commonly known by this name.
    pub fn metric_kind(&self) -> Option<MetricKind> {
        if self.has_word(PRODUCT) {
            return Some(MetricKind::Product);
        }
        (self.is_length() || among(SUM, &self.stem)).then_some(MetricKind::Sum)
    }

    pub fn is_limit(&self) -> bool {
        matches!(self.stated, Some(Role::Limit(_))) || self.words.iter().any(|w| is_limit_word(w))
    }

    /// The kind of metric that a limit is for, if it says whether it is a maximum or a minimum.
    pub fn limited_kind(&self) -> Option<MetricKind> {
        let maximum = self.has_word(MAXIMUM).then_some(MetricKind::Sum);
        maximum.or(self.has_word(MINIMUM).then_some(MetricKind::Product))
    }

    /// What is measured: the same for "Hops" and "hop limit", and empty for "limit".
    pub fn subject(&self) -> String {
        let words = self.words.iter().filter(|word| !is_limit_word(word));
        words.map(|word| word.strip_suffix('s').unwrap_or(word)).collect()
    }

    fn has_word(&self, list: &str) -> bool {
        self.words.iter().any(|word| among(list, word))
    }
}

fn is_limit_word(word: &str) -> bool {
    [MAXIMUM, MINIMUM, LIMIT].iter().any(|list| among(list, word))
}
