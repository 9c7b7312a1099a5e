//! Parses YAML, and JSON as a subset of it, into a tree that keeps spelling and line numbers.
//!
//! This is the only file that names the YAML crate.

use granit_parser::{ErrorKind, Event, Parser, ScalarStyle, ScanError, Span};
use rustc_hash::FxHashMap;

use crate::files::Format;
use crate::files::error::{Fault, Result, refuse};
use crate::files::limits::{MAX_NESTING, MAX_VALUES, check_nesting};
use crate::files::wording::quoted;

/// A long scalar counts as several values, since each alias of it is read again.
const BYTES_PER_VALUE: usize = 32;

/// All values in file order. The file's size limit keeps every offset within `u32`.
#[derive(Default)]
pub struct Tree {
    nodes: Vec<Node>,
    spellings: String,
}

#[derive(Clone, Copy)]
struct Node {
    line: u32,
    content: Content,
}

/// The items of a list or map are the nodes up to `end`.
#[derive(Clone, Copy)]
enum Content {
    Empty,
    Scalar { start: u32, end: u32 },
    List { end: u32 },
    Map { end: u32 },
    Alias { target: u32 },
}

/// A value in a tree. An alias reads as what it stands for.
#[derive(Clone, Copy)]
pub struct Value<'a> {
    tree: &'a Tree,
    index: usize,
    pub line: usize,
}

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

    pub fn root(&self) -> Value<'_> {
        self.value(0)
    }

    fn value(&self, index: usize) -> Value<'_> {
        let Node { line, content } = self.nodes[index];
        Value {
            tree: self,
            index: match content {
                Content::Alias { target } => target as usize,
                _ => index,
            },
            line: line as usize,
        }
    }

    /// The index of the first node after this one and its items.
    fn after(&self, index: usize) -> usize {
        match self.nodes[index].content {
            Content::List { end } | Content::Map { end } => end as usize,
            _ => index + 1,
        }
    }
}

impl<'a> Value<'a> {
    /// The same for a value and for every alias of it.
    pub fn identity(self) -> usize {
        self.index
    }

    /// Whether the value was left out, or is JSON's `null`.
    pub fn is_empty(self) -> bool {
        matches!(self.content(), Content::Empty)
    }

    pub fn scalar(self) -> Option<&'a str> {
        match self.content() {
            Content::Scalar { start, end } => {
                Some(&self.tree.spellings[start as usize..end as usize])
            }
            _ => None,
        }
    }

    pub fn list(self) -> Option<impl Iterator<Item = Value<'a>>> {
        matches!(self.content(), Content::List { .. }).then(|| self.items())
    }

    pub fn map(self) -> Option<impl Iterator<Item = (Value<'a>, Value<'a>)>> {
        let mut items = self.items();
        matches!(self.content(), Content::Map { .. })
            .then(|| std::iter::from_fn(move || items.next().zip(items.next())))
    }

    fn content(self) -> Content {
        self.tree.nodes[self.index].content
    }

    fn items(self) -> impl Iterator<Item = Value<'a>> {
        let (tree, end) = (self.tree, self.tree.after(self.index));
        let inside = move |index: usize| (index < end).then_some(index);
        std::iter::successors(inside(self.index + 1), move |&item| {
            inside(tree.after(item))
        })
        .map(|item| tree.value(item))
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
