//! Puts users' text into messages, and finds what they meant to type.

const LONGEST_QUOTE: usize = 60;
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

/// The first few names in backticks, then how many more there are.
pub fn quoted_list(names: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let mut names = names.into_iter();
    let shown = names.by_ref().take(LONGEST_LIST);
    let shown: Vec<_> = shown.map(|name| quoted(name.as_ref())).collect();
    match names.count() {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}

/// The candidate that `typed` most likely misspells: one slip in three letters at most.
pub fn closest<'a>(typed: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let typed = typed.to_lowercase();
    let length = typed.chars().count();
    let allowed = (length / 3).clamp(usize::from(length > 1), 3);
    candidates
        .into_iter()
        .filter(|candidate| candidate.chars().count().abs_diff(length) <= allowed)
        .map(|candidate| {
            let slips = strsim::osa_distance(&typed, &candidate.to_lowercase());
            (slips, candidate)
        })
        .filter(|&(slips, _)| slips <= allowed)
        .min_by_key(|&(slips, _)| slips)
        .map(|(_, candidate)| candidate)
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
