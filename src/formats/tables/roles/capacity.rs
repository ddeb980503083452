//! Which column of the arcs holds their capacities.

use crate::formats::tables::headings::role_of;
use crate::formats::tables::layout::{Guess, Layout, in_use};
use crate::formats::tables::role::{Kind, Role};
use crate::formats::units::{Heading, among, is_numeric, words};

const CAPACITY: &str =
    "capacity capacities cap bandwidth kapazität bandbreite capacité capacidad capacità";
/// Words that say nothing beside one of the above, unlike "used" or "spare".
const PLAIN: &str = "link arc edge lane max maximum limit total";
const ONE_WAY: &str = "direction way duplex";

/// Whether `Options::capacities` decides if a column is enforced.
pub fn has_capacity_column(layouts: &[Layout]) -> bool {
    in_use(layouts, Kind::Arcs).any(|layout| capacity_column(layout).is_some())
}

/// The likeliest column, unless the user or the heading has already made one the capacity.
pub fn capacity_column(layout: &Layout) -> Option<usize> {
    candidates(layout).first().copied()
}

pub fn assign(layout: &mut Layout) {
    let candidates = candidates(layout);
    let Some(&first) = candidates.first() else { return };
    let plain = candidates.iter().filter(|&&at| is_plain(&layout.columns[at].heading)).count();
    let is_per_direction = words(&layout.table.headings[first]).iter().any(|it| among(ONE_WAY, it));
    layout.columns[first].take(match plain {
        _ if is_per_direction => Guess::ask(
            "is for one direction, but a two-way link's capacity is for both together",
            [Role::Ignore, Role::Capacity],
        ),
        1 => Guess::Sure(Role::Capacity),
        _ => {
            Guess::ask("may or may not be the capacity to enforce", [Role::Capacity, Role::Ignore])
        }
    });
}

/// The columns that could be it, the plainly named ones first.
fn candidates(layout: &Layout) -> Vec<usize> {
    let is_settled = layout.columns.iter().any(|column| {
        column.role == Role::Capacity && (column.chosen || role_of(&column.heading).is_some())
    });
    let could_be = |&at: &usize| {
        let (column, heading) = (&layout.columns[at], &layout.columns[at].heading);
        (heading.has_word(CAPACITY) || heading.is("maxload"))
            && !column.chosen
            && role_of(heading).is_none()
            && !heading.mentions_money()
            && layout.table.filled(at).any(is_numeric)
    };
    let all = (0..layout.columns.len()).filter(|_| !is_settled).filter(could_be);
    let (mut plain, others): (Vec<_>, Vec<_>) =
        all.partition(|&at| is_plain(&layout.columns[at].heading));
    plain.extend(others);
    plain
}

fn is_plain(heading: &Heading) -> bool {
    heading.words.iter().all(|word| among(CAPACITY, word) || among(PLAIN, word))
}
