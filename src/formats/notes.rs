//! What a reader tells the user about its assumptions, and how the user can change them.

use super::place::quote;
use crate::model::Arc;
use crate::model::words::either;

/// Starts the part of a note or an error that names a flag. The page has controls instead.
pub const FLAG_HINT: &str = "; settle it with ";

/// The same, after an assumption that is probably right.
pub const CHANGE_HINT: &str = "; change that with ";

/// `"a", "b", "c" and 4 more`.
pub fn some_of<S: AsRef<str>>(names: &[S]) -> String {
    const SHOWN: usize = 6;
    let shown: Vec<_> = names.iter().take(SHOWN).map(|name| quote(name.as_ref())).collect();
    match names.len() - shown.len() {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}

/// `1 link`, `2 links`.
pub fn counted(count: usize, singular: &str, plural: &str) -> String {
    format!("{count} {}", if count == 1 { singular } else { plural })
}

/// `3 one-way arcs and 1 two-way link`, as one or two parts.
pub fn arcs_by_direction(arcs: &[Arc]) -> Vec<String> {
    let links = arcs.iter().filter(|arc| arc.two_way).count();
    let one_way = arcs.len() - links;
    let parts = [
        (one_way > 0 || links == 0).then(|| {
            counted(
                one_way,
                either("one-way arc", "one-way link"),
                either("one-way arcs", "one-way links"),
            )
        }),
        (links > 0).then(|| counted(links, "two-way link", "two-way links")),
    ];
    parts.into_iter().flatten().collect()
}

/// A note or an error as the page shows it.
#[cfg(any(feature = "web", test))]
pub fn without_flag(message: &str) -> String {
    let start = [FLAG_HINT, CHANGE_HINT].iter().filter_map(|hint| message.rfind(hint)).max();
    message[..start.unwrap_or(message.len())].into()
}
