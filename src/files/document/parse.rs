//! Parses YAML and JSON into a [`Tree`]. This is the only file that names the YAML parser.

use granit_parser::{ErrorKind, Event, Parser, ScalarStyle, ScanError};
use serde::de::IgnoredAny;

use super::tree::Tree;
use crate::files::limits::{COMMAS_OR_LINES, NESTING};
use crate::files::{Fault, Result, Syntax, refuse};
use crate::text::quoted;

/// Past this size, the YAML parser would take seconds to confirm that a JSON file is cut off.
const MAX_LENIENT_BYTES: usize = 8 << 20;

pub fn parse(text: &str, syntax: Syntax) -> Result<Tree> {
    // Counting commas or lines takes milliseconds, where parsing would take seconds.
    let count = |mark: u8| text.bytes().filter(|&byte| byte == mark).count();
    COMMAS_OR_LINES.check(count(b',').max(count(b'\n')), None)?;
    if syntax != Syntax::Json {
        return yaml(text, false);
    }
    match serde_json::from_str::<IgnoredAny>(text) {
        Ok(_) => json(text),
        Err(error) if error.is_eof() && text.len() > MAX_LENIENT_BYTES => {
            // What came before the cut may already break a limit.
            json(text)?.root()?;
            refuse!(error.line(), "bad syntax: {error}")
        }
        // Comments, bare keys and trailing commas are not JSON, but they are YAML.
        Err(_) => yaml(text, true),
    }
}

/// `null` is a word like any other, which can be an id, unless the text `is_json`.
fn yaml(text: &str, is_json: bool) -> Result<Tree> {
    let mut tree = Tree::default();
    for event in Parser::new_from_str(text) {
        let (event, span) = event.map_err(|error| yaml_fault(&error, text))?;
        let (anchor, line) = (event.anchor_id(), span.start.line());
        if let Some(tag) = event.tag().filter(|tag| tag.is_custom()) {
            refuse!(line, "the tag {} is not supported", quoted(&tag.original()));
        }
        match event {
            Event::Scalar { value, style, .. } => {
                let is_null = is_json && value == "null";
                let is_empty =
                    matches!(style, ScalarStyle::Plain { implicit, .. } if implicit || is_null);
                tree.scalar((!is_empty).then_some(&value), anchor, line)?;
            }
            Event::SequenceStart { .. } => tree.begin(false, anchor, line)?,
            Event::MappingStart { .. } => tree.begin(true, anchor, line)?,
            Event::SequenceEnd { .. } | Event::MappingEnd { .. } => tree.end(),
            Event::Alias { anchor_id, .. } => tree.alias(anchor_id, line)?,
            _ => {}
        }
    }
    Ok(tree.without_anchors())
}

fn yaml_fault(error: &ScanError, text: &str) -> Fault {
    let (line, column) = (error.marker().line(), error.marker().col());
    // The scanner reads ahead, so on one long line it meets its own limit before we meet ours.
    if matches!(error.kind(), ErrorKind::RecursionLimitExceeded) {
        return NESTING.exceeded(Some(line));
    }
    let source = text.lines().nth(line.saturating_sub(1)).unwrap_or_default();
    let nearby = source.chars().skip(column.saturating_sub(30)).take(61);
    let place = match nearby.collect::<String>().trim() {
        "" => String::new(),
        nearby => format!(", at column {} of {}", column + 1, quoted(nearby)),
    };
    let fault = Fault::new(line, format!("bad syntax: {}{place}", error.info()));
    match text.lines().take(line).position(|it| it.contains('\u{a0}')) {
        Some(index) => fault.with_remark(&format!("line {} has a no-break space", index + 1)),
        None => fault,
    }
}

/// Reads valid JSON, or the start of it, many times faster than the YAML parser would.
///
/// serde_json only checks the syntax: it keeps neither lines nor the spelling of numbers, which
/// can be ids.
fn json(text: &str) -> Result<Tree> {
    let mut tree = Tree::default();
    let (mut rest, mut line) = (text, 1);
    while let Some(first) = rest.bytes().next() {
        let (token, after) = rest.split_at(json_token_length(rest.as_bytes()));
        rest = after;
        match first {
            b'\n' => line += 1,
            b' ' | b'\t' | b'\r' | b',' | b':' => {}
            b'[' | b'{' => tree.begin(first == b'{', None, line)?,
            b']' | b'}' => tree.end(),
            b'"' if token.contains('\\') => match serde_json::from_str::<String>(token) {
                Ok(text) => tree.scalar(Some(&text), None, line)?,
                Err(_) => refuse!(line, "bad syntax: a broken string"),
            },
            b'"' => tree.scalar(Some(token.trim_matches('"')), None, line)?,
            _ => tree.scalar((token != "null").then_some(token), None, line)?,
        }
    }
    Ok(tree)
}

fn json_token_length(json: &[u8]) -> usize {
    if json[0] != b'"' {
        let is_word =
            |it: &&u8| it.is_ascii_alphanumeric() || matches!(it, b'+' | b'-' | b'.' | 0x80..);
        return json.iter().take_while(is_word).count().max(1);
    }
    let mut end = 1;
    while end < json.len() && json[end] != b'"' {
        end += if json[end] == b'\\' { 2 } else { 1 };
    }
    json.len().min(end + 1)
}
