//! Parses JSON into a [`Tree`], many times faster than the YAML parser would.
//!
//! serde_json checks the syntax. It keeps neither lines nor the spelling of numbers, which can be
//! ids, so a second pass collects the values.

use serde::de::IgnoredAny;

use super::builder::Builder;
use super::{Content, Tree, yaml};
use crate::files::error::{Fault, Result, refuse};

/// Past this size, the YAML parser would take seconds to confirm that a file is broken.
const MAX_LENIENT_BYTES: usize = 8 << 20;

pub fn parse(text: &str) -> Result<Tree> {
    match serde_json::from_str::<IgnoredAny>(text) {
        Ok(_) => collect(text),
        Err(error) if error.is_eof() && text.len() > MAX_LENIENT_BYTES => {
            // What came before the cut may already break a limit.
            collect(text)?;
            refuse!(error.line(), "bad syntax: {error}")
        }
        // Comments, bare keys and trailing commas are not JSON, but they are YAML.
        Err(_) => yaml::parse(text, true),
    }
}

/// `text` is valid JSON or the start of it, so commas and colons say nothing new.
fn collect(text: &str) -> Result<Tree> {
    let mut builder = Builder::default();
    let (mut rest, mut line) = (text, 1);
    while let Some(first) = rest.bytes().next() {
        let (token, after) = rest.split_at(token_length(rest.as_bytes()));
        rest = after;
        match first {
            b'\n' => line += 1,
            b' ' | b'\t' | b'\r' | b',' | b':' => {}
            b'[' => builder.begin(Content::List { end: 0 }, 0, line)?,
            b'{' => builder.begin(Content::Map { end: 0 }, 0, line)?,
            b']' | b'}' => builder.end(),
            b'"' if token.contains('\\') => {
                let text = serde_json::from_str::<String>(token);
                let text = text.map_err(|_| Fault::at(line, "bad syntax: a broken string"))?;
                builder.scalar(Some(&text), 0, line)?;
            }
            b'"' => builder.scalar(Some(token.trim_matches('"')), 0, line)?,
            _ => builder.scalar((token != "null").then_some(token), 0, line)?,
        }
    }
    builder.finish()
}

fn token_length(json: &[u8]) -> usize {
    if json[0] != b'"' {
        let is_word = |byte: &&u8| {
            byte.is_ascii_alphanumeric() || matches!(byte, b'+' | b'-' | b'.' | 0x80..)
        };
        return json.iter().take_while(is_word).count().max(1);
    }
    let mut end = 1;
    while end < json.len() && json[end] != b'"' {
        end += if json[end] == b'\\' { 2 } else { 1 };
    }
    json.len().min(end + 1)
}
