//! What a reader tells the user about its assumptions, and how the user can change them.

use super::place::quote;

/// Starts the part of a note or an error that names a flag. The page has controls instead.
pub const FLAG_HINT: &str = "; settle it with ";

/// `"a", "b", "c" and 4 more`.
pub fn some_of<S: AsRef<str>>(names: &[S]) -> String {
    const SHOWN: usize = 6;
    let shown: Vec<_> = names.iter().take(SHOWN).map(|name| quote(name.as_ref())).collect();
    match names.len() - shown.len() {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}
