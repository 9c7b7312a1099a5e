//! Short, inert text for logs and diagnostics.

use crate::network::validate_id;

const MAX_ID_CHARACTERS: usize = 64;

/// Escapes whatever a valid id may not hold, and cuts the text to `limit` characters.
pub(super) fn plain(text: &str, limit: usize) -> String {
    let mut result = String::new();
    let mut characters = text.chars();
    for character in characters.by_ref().take(limit) {
        if character == ' ' || validate_id(character.encode_utf8(&mut [0; 4])).is_ok() {
            result.push(character);
        } else {
            result.extend(character.escape_unicode());
        }
    }
    if characters.next().is_some() {
        result.push_str("...");
    }
    result
}

pub(super) fn short_id(id: &str) -> String {
    plain(id, MAX_ID_CHARACTERS)
}

/// The first `limit` items, and how many more there are.
pub fn list<T: AsRef<str>>(items: impl IntoIterator<Item = T>, limit: usize) -> String {
    joined(items, ", ", limit)
}

/// Like [`list`], for items that have commas of their own.
pub(super) fn clauses<T: AsRef<str>>(items: impl IntoIterator<Item = T>, limit: usize) -> String {
    joined(items, "; ", limit)
}

fn joined<T: AsRef<str>>(
    items: impl IntoIterator<Item = T>,
    separator: &str,
    limit: usize,
) -> String {
    let mut items = items.into_iter();
    let shown: Vec<T> = items.by_ref().take(limit).collect();
    let shown: Vec<&str> = shown.iter().map(T::as_ref).collect();
    match items.count() {
        _ if shown.is_empty() => "none".to_owned(),
        0 => shown.join(separator),
        more => format!("{} and {more} more", shown.join(separator)),
    }
}

/// A number with its noun: "1 robot", "2 robots".
pub(super) fn counted(number: usize, noun: &str) -> String {
    let ending = if number == 1 { "" } else { "s" };
    format!("{number} {noun}{ending}")
}
