//! Parses YAML, and JSON as a subset of it, into a [`Tree`] within the limits.
//!
//! This is the only file that names the YAML crate.

use granit_parser::{ErrorKind, Event, Parser, ScalarStyle, ScanError, Span};
use rustc_hash::FxHashMap;

use super::{Content, Node, Tree};
use crate::files::Format;
use crate::files::error::{Fault, Result, refuse};
use crate::files::limits::{MAX_NESTING, MAX_VALUES, check_nesting};
use crate::text::quoted;

/// A long scalar counts as several values, since each alias of it is read again.
const BYTES_PER_VALUE: usize = 32;

impl Tree {
    pub fn parse(text: &str, format: Format) -> Result<Self> {
        let mut builder = Builder {
            is_json: format == Format::Json,
            ..Builder::default()
        };
        for event in Parser::new_from_str(text) {
            let (event, span) = event.map_err(|error| syntax_fault(&error, text))?;
            builder.accept(event, span)?;
        }
        if builder.tree.nodes.is_empty() {
            return Err(Fault::new("the file holds nothing but comments"));
        }
        Ok(builder.tree)
    }
}

#[derive(Default)]
struct Builder {
    tree: Tree,
    is_json: bool,
    open: Vec<Extent>,
    anchors: FxHashMap<usize, Extent>,
    /// Values so far, with aliases expanded.
    values: usize,
}

/// How much a node holds once its aliases are expanded. They never are: this only counts.
#[derive(Clone, Copy)]
struct Extent {
    index: usize,
    anchor: usize,
    values: usize,
    depth: usize,
}

impl Builder {
    fn accept(&mut self, event: Event<'_>, span: Span) -> Result<()> {
        let line = span.start.line();
        if let Some(tag) = event.tag().filter(|tag| tag.is_custom()) {
            refuse!(line, "the tag {} is not supported", quoted(&tag.original()));
        }
        let anchor = event.anchor_id().unwrap_or_default();
        match event {
            Event::Scalar { value, style, .. } => {
                let is_empty = match style {
                    ScalarStyle::Plain { implicit, .. } => {
                        implicit || self.is_json && value == "null"
                    }
                    _ => false,
                };
                self.scalar((!is_empty).then_some(&value), anchor, line)
            }
            Event::SequenceStart { .. } => self.begin(Content::List { end: 0 }, anchor, line),
            Event::MappingStart { .. } => self.begin(Content::Map { end: 0 }, anchor, line),
            Event::SequenceEnd { .. } | Event::MappingEnd { .. } => {
                self.end();
                Ok(())
            }
            Event::Alias { anchor_id, .. } => self.alias(anchor_id, line),
            _ => Ok(()),
        }
    }

    fn scalar(&mut self, spelling: Option<&str>, anchor: usize, line: usize) -> Result<()> {
        let start = self.tree.spellings.len() as u32;
        let content = match spelling {
            // A closing `---` starts a second document that holds nothing.
            None if self.is_complete() => return Ok(()),
            None => Content::Empty,
            Some(spelling) => {
                self.tree.spellings.push_str(spelling);
                let end = self.tree.spellings.len() as u32;
                Content::Scalar { start, end }
            }
        };
        let values = 1 + spelling.map_or(0, str::len) / BYTES_PER_VALUE;
        let extent = self.push(content, values, line)?;
        self.close(Extent { anchor, ..extent });
        Ok(())
    }

    fn alias(&mut self, anchor: usize, line: usize) -> Result<()> {
        let Some(&original) = self.anchors.get(&anchor) else {
            refuse!(line, "this alias is inside the value that it stands for");
        };
        check_nesting(self.open.len() + original.depth, line)?;
        let target = original.index as u32;
        self.push(Content::Alias { target }, original.values, line)?;
        self.close(original);
        Ok(())
    }

    fn begin(&mut self, content: Content, anchor: usize, line: usize) -> Result<()> {
        check_nesting(self.open.len() + 1, line)?;
        let extent = self.push(content, 1, line)?;
        self.open.push(Extent {
            anchor,
            depth: 1,
            ..extent
        });
        Ok(())
    }

    fn end(&mut self) {
        let Some(extent) = self.open.pop() else {
            return;
        };
        let length = self.tree.nodes.len() as u32;
        if let Content::List { end } | Content::Map { end } =
            &mut self.tree.nodes[extent.index].content
        {
            *end = length;
        }
        self.close(extent);
    }

    fn push(&mut self, content: Content, values: usize, line: usize) -> Result<Extent> {
        if self.is_complete() {
            refuse!(
                line,
                "a second document starts here; a file holds one network"
            );
        }
        self.values += values;
        if self.values > MAX_VALUES {
            refuse!(
                line,
                "with its aliases expanded, the file goes past the limit of {MAX_VALUES} values"
            );
        }
        let index = self.tree.nodes.len();
        let line = line as u32;
        self.tree.nodes.push(Node { line, content });
        Ok(Extent {
            index,
            anchor: 0,
            values,
            depth: 0,
        })
    }

    fn close(&mut self, extent: Extent) {
        if extent.anchor != 0 {
            self.anchors.insert(extent.anchor, extent);
        }
        if let Some(parent) = self.open.last_mut() {
            parent.values += extent.values;
            parent.depth = parent.depth.max(extent.depth + 1);
        }
    }

    fn is_complete(&self) -> bool {
        self.open.is_empty() && !self.tree.nodes.is_empty()
    }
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
