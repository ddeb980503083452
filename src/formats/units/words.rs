//! Splitting a heading or a unit into words.

use std::borrow::Cow;

/// No word that we know is longer, so the rest of a long text need not be looked at.
const MOST_LETTERS: usize = 120;
pub const CURRENCY_SIGNS: [char; 5] = ['$', '€', '£', '¥', '₹'];

/// Whether the word is in the list, which is separated by spaces.
pub fn among(list: &str, word: &str) -> bool {
    // Every cell of a table without numbers comes here, and the search turns most away quickly.
    list.contains(word) && list.split(' ').any(|known| known == word)
}

/// Lower-case words, split at punctuation and where `camelCase` turns.
pub fn words(text: &str) -> Vec<String> {
    let mut words = words_and_signs(text);
    words.retain(|word| !is_sign(word));
    words
}

pub fn is_sign(word: &str) -> bool {
    !word.starts_with(char::is_alphanumeric)
}

/// The same, with `%`, `/` and each currency sign as words of their own.
pub fn words_and_signs(text: &str) -> Vec<String> {
    let (mut spaced, mut after_lower) = (String::new(), false);
    let end = text.char_indices().nth(MOST_LETTERS).map_or(text.len(), |(at, _)| at);
    for letter in spell_out_bytes(&text[..end]).chars() {
        if ['%', '/'].contains(&letter) || CURRENCY_SIGNS.contains(&letter) {
            spaced.extend([' ', letter]);
        }
        if !letter.is_alphanumeric() || after_lower && letter.is_uppercase() {
            spaced.push(' ');
        }
        spaced.extend(letter.to_lowercase().filter(|c| c.is_alphanumeric()));
        after_lower = letter.is_lowercase();
    }
    spaced.split_whitespace().map(Into::into).collect()
}

/// Only its capital B tells `MB/s` from a rate in bits, and lower case would lose that.
fn spell_out_bytes(text: &str) -> Cow<'_, str> {
    let is_rate = |&at: &usize| {
        text[..at].ends_with(['k', 'K', 'M', 'G', 'T'])
            && ["B/s", "Bps"].iter().any(|rate| text[at..].starts_with(rate))
    };
    match text.match_indices('B').map(|(at, _)| at).find(is_rate) {
        Some(at) => format!("{}byteps{}", &text[..at], &text[at + "B/s".len()..]).into(),
        None => text.into(),
    }
}
