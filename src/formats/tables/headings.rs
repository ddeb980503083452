//! The words that planners put above their columns and tables.

use super::role::{Kind, Role};
use crate::formats::units::{Heading, Stated, among, words};

const FROM: &str = "from source src origin orig start tail u von quelle de depart départ origine \
                    origen desde origem da van aend enda aside sidea";
const TO: &str = "to target sink destination dest dst end head v nach ziel à vers arrivee arrivée \
                  destino hasta destinazione naar bend endb zend endz bside sideb zside sidez";
/// Words that say nothing beside one of the above, as in "source node ID".
const PLACE: &str = "node id name code site city location hub station vertex point pop town";
const FIRST_END: &str = "node1 nodea anode site1 sitea asite end1 city1 citya locationa alocation \
                         loca aloc popa apop inputid inputfid infid";
const SECOND_END: &str = "node2 nodeb nodez bnode znode site2 siteb sitez bsite zsite end2 city2 \
                          cityb cityz locationb locationz blocation zlocation locb locz zloc popb \
                          popz zpop nearfid";
const OPENING_COST: &str = "openingcost opencost fixedcost fixcost fixedcharge setupcost setup \
                            buildcost constructioncost installationcost installcost investment \
                            capex capexcost oneoffcost designcost fixkosten coûtfixe costefijo";
const FLOW_COST: &str = "flowcost variablecost varcost unitcost perunitcost routingcost \
                         transportcost shippingcost usagecost variablekosten coûtvariable \
                         costevariable carryingcost";
pub const DEMAND: &str = "demand volume quantity qty amount traffic units flow demandvalue menge \
                          bedarf demande demanda";
const TWO_WAY: &str = "twoway bidirectional bidir bidirected undirected bothways bothdirections \
                       symmetric duplex direction";
const ID: &str = "id code key no nr number index nodeid siteid arcid linkid edgeid commodityid \
                  demandid";
const NAME: &str = "name label node nodename site sitename city location hub station arc arcname \
                    link linkname edge lane commodity commodityname shipment knoten ort nom nombre";
/// In brackets after "capacity", it has the column enforced without being asked to.
pub const ENFORCED: &str = "enforced";
/// Numbers that are no metric and no limit.
pub const UNUSED: &str = "capacity cap bandwidth speed kapazität";
const TITLES: [(Kind, &str); 4] = [
    (Kind::Overrides, "overrides"),
    (
        Kind::Commodities,
        "commodities commodity demands demand shipments orders requests traffic od",
    ),
    (Kind::Arcs, "arcs arc links link edges edge lanes legs connections kanten"),
    (Kind::Nodes, "nodes node sites locations cities vertices stations knoten"),
];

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

/// The role that the heading has in any table that takes it.
pub fn role_of(heading: &Heading) -> Option<Role> {
    let Heading { words, stem, remark, .. } = heading;
    let end: String = words.iter().filter(|word| !among(PLACE, word)).cloned().collect();
    // The capital at the end of "PoP" splits it in two.
    let end = end.strip_suffix("pop").unwrap_or(&end);
    let is = |list: &str| among(list, stem);
    // "Store lat" places a node, unlike "from lat", "max lat" and what a map's point only states.
    let is_axis = |list: &str| {
        let is_of_an_end = |word: &String| among(FROM, word) || among(TO, word);
        heading.has_word(list)
            && !heading.is_limit()
            && !heading.has_word("stated")
            && !words.iter().any(is_of_an_end)
    };
    Some(match heading.stated {
        Some(Stated::Metric(kind)) => Role::Metric(kind),
        Some(Stated::Limit) => Role::Limit(heading.name.clone()),
        Some(Stated::BackupLimit) => Role::BackupLimit(heading.name.clone()),
        _ if is("capacity") && remark == ENFORCED => Role::Capacity,
        _ if among(FROM, end) || is(FIRST_END) => Role::From,
        _ if among(TO, end) || is(SECOND_END) => Role::To,
        _ if names_cost(words, remark, OPENING_COST) => Role::OpeningCost,
        _ if names_cost(words, remark, FLOW_COST) => Role::FlowCost,
        _ if is(DEMAND) => Role::Demand,
        _ if is(TWO_WAY) => Role::TwoWay,
        _ if is("oneway directed") => Role::OneWay,
        _ if is("fixed forced") => Role::Fixed,
        _ if is(ID) => Role::Id,
        _ if is(NAME) => Role::Name,
        _ if is("x posx xpos xcoord xcoordinate easting") => Role::X,
        _ if is("y posy ypos ycoord ycoordinate northing") => Role::Y,
        _ if is("longitude lon long lng längengrad longitud") => Role::Longitude,
        _ if is("latitude lat breitengrad latitud") => Role::Latitude,
        _ if is_axis("longitude lon lng") => Role::Longitude,
        _ if is_axis("latitude lat") => Role::Latitude,
        _ => return None,
    })
}

/// "Fixed costs", "cost, fixed" and "cost (fixed)" are all one.
fn names_cost(words: &[String], remark: &str, list: &str) -> bool {
    let Some((first, rest)) = words.split_first() else { return false };
    let stem = words.concat();
    [format!("{remark}{stem}"), format!("{stem}{remark}"), rest.concat() + first, stem]
        .iter()
        .any(|name| among(list, name.strip_suffix('s').unwrap_or(name)))
}

/// Whether the heading is of numbers that name or mark a row, and measure nothing.
pub fn is_label(heading: &Heading) -> bool {
    let last = heading.words.last().map_or("", String::as_str);
    among("id fid osmid objectid flag code no nr number index key type class year", last)
        || heading.has_word("lat latitude lon lng longitude")
}

/// Whether the cell starts a row that sums up those above it.
pub fn is_summary(text: &str) -> bool {
    let words = words(text);
    let list = "total totals subtotal grandtotal sum summe gesamt average avg mean median count \
                minimum maximum min max";
    words.len() <= 4 && words.iter().take(2).any(|word| among(list, word))
}
