//! What the model allows, but in a table is often a slip.

use crate::formats::notes::{FLAG_HINT, counted, some_of};
use crate::formats::place::quote;
use crate::model::words::{NODES, either};
use crate::model::{Draft, NodeId};
use std::collections::{BTreeSet, HashMap, HashSet};
use unicode_normalization::{UnicodeNormalization, char::is_combining_mark};

const MOST_LOOK_ALIKES: usize = 8;
/// Shorter names that differ by a letter are seldom one, and longer ones take long to compare.
const TYPO_LETTERS: std::ops::RangeInclusive<usize> = 6..=24;

/// Rows that may have been pasted twice.
pub fn repeats(data: &Draft) -> impl Iterator<Item = String> {
    fn twice(all: impl Iterator<Item = String>) -> Vec<String> {
        let mut seen = HashSet::new();
        let repeated = all.filter(|text| !text.is_empty() && !seen.insert(text.clone()));
        repeated.collect::<BTreeSet<_>>().into_iter().collect()
    }
    let ends = |ends: [NodeId; 2]| {
        ends.map(|end| format!("{:.30}", data.nodes[end.index()].name)).join(" – ")
    };
    let arc_ends = data.arcs.iter().map(|arc| {
        let swap = arc.two_way && arc.head < arc.tail;
        ends(if swap { [arc.head, arc.tail] } else { [arc.tail, arc.head] })
    });
    let commodities = || data.commodities.iter();
    [
        (either("Several arcs join", "Several links join"), twice(arc_ends)),
        (
            either("Several commodities join", "Several demands join"),
            twice(commodities().map(|one| ends([one.source, one.sink]))),
        ),
        (
            either("Several arcs are named", "Several links are named"),
            twice(data.arcs.iter().map(|arc| arc.name.clone())),
        ),
        (
            either("Several commodities are named", "Several demands are named"),
            twice(commodities().map(|one| one.name.clone())),
        ),
    ]
    .into_iter()
    .filter(|(_, found)| !found.is_empty())
    .map(|(start, found)| format!("{start} {}; all were kept", some_of(&found)))
}

/// The name without case, accents, punctuation and leading zeros. Numbers in it stay apart.
fn skeleton(name: &str) -> String {
    let letters = name.nfd().filter(|&c| !is_combining_mark(c)).flat_map(char::to_lowercase);
    let (mut skeleton, mut last) = (String::new(), ' ');
    for letter in letters {
        if letter.is_ascii_digit() && !last.is_ascii_digit() {
            skeleton.extend([if last == '-' && skeleton.is_empty() { '-' } else { '#' }]);
        }
        let is_leading_zero = letter == '0' && skeleton.ends_with('#');
        skeleton.extend(
            Some(letter).filter(|c| (c.is_alphanumeric() || *c == '\'') && !is_leading_zero),
        );
        last = letter;
    }
    skeleton.replace('ß', "ss")
}

/// Pairs of names that differ only in their skeleton's trimmings or by one letter more. The one
/// with fewer arcs is first.
pub fn look_alikes(data: &Draft) -> Vec<[String; 2]> {
    let skeletons: Vec<String> = data.nodes.iter().map(|node| skeleton(&node.name)).collect();
    let mut firsts: HashMap<&str, usize> = HashMap::new();
    for (at, skeleton) in skeletons.iter().enumerate() {
        firsts.entry(skeleton).or_insert(at);
    }
    let mut degrees = vec![0; data.nodes.len()];
    data.arcs.iter().flat_map(|arc| [arc.tail, arc.head]).for_each(|end| degrees[end.index()] += 1);
    let twin = |(at, skeleton): (usize, &String)| {
        let is_word = TYPO_LETTERS.contains(&skeleton.len())
            && data.nodes[at].name.chars().all(char::is_alphabetic);
        let cuts = skeleton.char_indices().filter(|_| is_word);
        let shorter = cuts
            .map(|(cut, letter)| [&skeleton[..cut], &skeleton[cut + letter.len_utf8()..]].concat());
        let other = Some(firsts[skeleton.as_str()])
            .filter(|&other| other != at && !skeleton.is_empty())
            .or_else(|| shorter.into_iter().find_map(|it| firsts.get(it.as_str()).copied()))?;
        let pair = if degrees[other] < degrees[at] { [other, at] } else { [at, other] };
        Some(pair.map(|at| data.nodes[at].name.clone()))
    };
    skeletons.iter().enumerate().filter_map(twin).take(MOST_LOOK_ALIKES).collect()
}

/// A note for each pair that is still two nodes.
pub fn of_names<'a>(
    pairs: &'a [[String; 2]],
    data: &'a Draft,
) -> impl Iterator<Item = String> + 'a {
    let are_two =
        |pair: &&[String; 2]| pair.iter().all(|name| data.nodes.iter().any(|it| it.name == *name));
    pairs.iter().filter(are_two).map(|[one, other]| {
        format!(
            "{} and {} look like one site, but are two {NODES}{FLAG_HINT}--same-node '{}'",
            quote(one),
            quote(other),
            format!("{one:.200}={other:.200}").replace('\'', "'\\''")
        )
    })
}

pub fn zero_demands(data: &Draft) -> Option<String> {
    let count = data.commodities.iter().filter(|one| one.demand == 0.0).count();
    (count > 0).then(|| {
        let count = counted(
            count,
            either(
                "commodity with a demand of 0 still needs",
                "demand with a volume of 0 still needs",
            ),
            either(
                "commodities with a demand of 0 still need",
                "demands with a volume of 0 still need",
            ),
        );
        format!("{count} a route{FLAG_HINT}--skip-zero-demands")
    })
}
