//! Keeps text from being taken for markup.

use crate::text::printable;

/// rqt's Runtime Monitor renders text as HTML and Robot Monitor does not, so escaping would
/// suit only one. Look-alikes of the characters that open markup suit both.
pub(super) fn without_markup(text: &str) -> String {
    let text = printable(text);
    text.char_indices()
        .map(|(position, character)| match character {
            '<' => '‹',
            '&' if starts_with_entity(&text[position + 1..]) => '＆',
            other => other,
        })
        .collect()
}

fn starts_with_entity(text: &str) -> bool {
    text.trim_start_matches(|it: char| it.is_ascii_alphanumeric() || it == '#')
        .starts_with(';')
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn control_characters_are_spelt_out() {
        assert_eq!(printable("é\0\n\x1b[2J"), r"é\u{0}\n\u{1b}[2J");
    }

    #[test]
    fn markup_stays_text_and_other_text_is_untouched() {
        assert_eq!(without_markup("<b>&lt;&#60;"), "‹b>＆lt;＆#60;");
        assert_eq!(without_markup("R&D -> r2; 'x'"), "R&D -> r2; 'x'");
    }
}
