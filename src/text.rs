//! Puts users' text into messages, logs and diagnostics, and finds what they meant to type.

use itertools::Itertools;

use crate::network::validate_id;

const LONGEST_QUOTE: usize = 60;
const LONGEST_ID: usize = 64;
const LONGEST_LIST: usize = 6;

/// The text with control characters escaped, so that it cannot drive a terminal.
pub fn printable(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for character in text.chars() {
        if character.is_control() {
            shown.extend(character.escape_default());
        } else {
            shown.push(character);
        }
    }
    shown
}

/// The text in backticks, cut if it is long.
pub fn quoted(text: &str) -> String {
    match text.char_indices().nth(LONGEST_QUOTE) {
        Some((end, _)) => format!("`{}...`", printable(&text[..end])),
        None => format!("`{}`", printable(text)),
    }
}

/// Escapes whatever a valid id may not hold, and cuts the text to `limit` characters.
pub fn plain(text: &str, limit: usize) -> String {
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

/// An id that may be invalid, made safe to show and cut if it is long.
pub fn short_id(id: &str) -> String {
    plain(id, LONGEST_ID)
}

/// The first `limit` items, and how many more there are. An item with a comma of its own is put
/// in double quotes, unless it is in backticks already.
pub fn list<T: AsRef<str>>(items: impl IntoIterator<Item = T>, limit: usize) -> String {
    let items = items.into_iter().map(|item| match item.as_ref() {
        text if text.contains(',') && !text.starts_with('`') => format!("\"{text}\""),
        text => text.to_owned(),
    });
    joined(items, ", ", limit)
}

/// Like [`list`], for items that have commas of their own.
pub fn clauses<T: AsRef<str>>(items: impl IntoIterator<Item = T>, limit: usize) -> String {
    joined(items, "; ", limit)
}

fn joined(items: impl IntoIterator<Item: AsRef<str>>, separator: &str, limit: usize) -> String {
    let mut items = items.into_iter();
    let shown = items.by_ref().take(limit).collect_vec();
    let shown = shown.iter().map(AsRef::as_ref).collect_vec();
    match items.count() {
        _ if shown.is_empty() => "none".to_owned(),
        0 => shown.join(separator),
        more => format!("{} and {more} more", shown.join(separator)),
    }
}

/// A number with its noun: "1 robot", "2 robots".
pub fn counted(number: usize, noun: &str) -> String {
    let ending = if number == 1 { "" } else { "s" };
    format!("{number} {noun}{ending}")
}

/// The first few names in backticks, then how many more there are.
pub fn quoted_list(names: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let names = names.into_iter().map(|name| quoted(name.as_ref()));
    list(names, LONGEST_LIST)
}

/// The candidate that `typed` most likely misspells: one slip in three letters at most.
pub fn closest<'a>(typed: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let typed = typed.to_lowercase();
    let length = typed.chars().count();
    let allowed = (length / 3).clamp(usize::from(length > 1), 3);
    let candidates = candidates.into_iter();
    let near = candidates.filter(|it| it.chars().count().abs_diff(length) <= allowed);
    let scored = near.map(|it| (strsim::osa_distance(&typed, &it.to_lowercase()), it));
    let (slips, best) = scored.min_by_key(|&(slips, _)| slips)?;
    (slips <= allowed).then_some(best)
}

/// A suggestion to end a message with, or nothing if no candidate is close.
pub fn did_you_mean<'a>(typed: &str, candidates: impl IntoIterator<Item = &'a str>) -> String {
    closest(typed, candidates)
        .map(|meant| format!("; did you mean {}?", quoted(meant)))
        .unwrap_or_default()
}

/// Like [`did_you_mean`], but lists the choices when none is close.
pub fn choices_hint(typed: &str, choices: &[&str]) -> String {
    match did_you_mean(typed, choices.iter().copied()) {
        hint if hint.is_empty() => format!("; expected one of {}", choices.join(", ")),
        hint => hint,
    }
}
