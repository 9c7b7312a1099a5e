//! Parses YAML into a [`Tree`]. This is the only file that names the YAML parser.

use granit_parser::{ErrorKind, Event, Parser, ScalarStyle, ScanError};

use super::builder::Builder;
use super::{Content, Tree};
use crate::files::error::{Fault, Result, refuse};
use crate::files::limits::{MAX_NESTING, check_nesting};
use crate::text::quoted;

/// `null` is a word like any other, which can be an id, unless the text `is_json`.
pub fn parse(text: &str, is_json: bool) -> Result<Tree> {
    let mut builder = Builder::default();
    for event in Parser::new_from_str(text) {
        let (event, span) = event.map_err(|error| syntax_fault(&error, text))?;
        let line = span.start.line();
        if let Some(tag) = event.tag().filter(|tag| tag.is_custom()) {
            refuse!(line, "the tag {} is not supported", quoted(&tag.original()));
        }
        let anchor = event.anchor_id().unwrap_or_default();
        match event {
            Event::Scalar { value, style, .. } => {
                let is_empty = match style {
                    ScalarStyle::Plain { implicit, .. } => implicit || is_json && value == "null",
                    _ => false,
                };
                builder.scalar((!is_empty).then_some(&value), anchor, line)?;
            }
            Event::SequenceStart { .. } => builder.begin(Content::List { end: 0 }, anchor, line)?,
            Event::MappingStart { .. } => builder.begin(Content::Map { end: 0 }, anchor, line)?,
            Event::SequenceEnd { .. } | Event::MappingEnd { .. } => builder.end(),
            Event::Alias { anchor_id, .. } => builder.alias(anchor_id, line)?,
            _ => {}
        }
    }
    builder.finish()
}

fn syntax_fault(error: &ScanError, text: &str) -> Fault {
    let (line, column) = (error.marker().line(), error.marker().col());
    // The scanner reads ahead, so on one long line it meets its own limit before we meet ours.
    if let (ErrorKind::RecursionLimitExceeded, Err(fault)) =
        (error.kind(), check_nesting(MAX_NESTING + 1, line))
    {
        return fault;
    }
    let source = text.lines().nth(line.saturating_sub(1)).unwrap_or_default();
    let nearby: String = source
        .chars()
        .skip(column.saturating_sub(30))
        .take(61)
        .collect();
    let place = match nearby.trim() {
        "" => String::new(),
        nearby => format!(", at column {} of {}", column + 1, quoted(nearby)),
    };
    let fault = Fault::at(line, format!("bad syntax: {}{place}", error.info()));
    match text.lines().take(line).position(|it| it.contains('\u{a0}')) {
        Some(index) => fault.with_remark(&format!("line {} has a no-break space", index + 1)),
        None => fault,
    }
}
