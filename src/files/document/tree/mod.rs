//! The values of a YAML or JSON file, with their spelling and line numbers.

mod builder;
mod json;
mod yaml;

use crate::files::error::{Fault, Result};
use crate::files::format::Syntax;
use crate::files::limits::MAX_VALUES;

/// Follows each spelling, which saves a node from holding its length.
const END_OF_SCALAR: char = '\0';

/// All values in file order. The file's size limit keeps every offset within `u32`.
#[derive(Default)]
pub struct Tree {
    nodes: Vec<Node>,
    spellings: String,
    has_aliases: bool,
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
    Scalar { start: u32 },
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
    pub fn parse(text: &str, syntax: Syntax) -> Result<Self> {
        // Counting commas or lines takes milliseconds, where parsing would take seconds.
        let count = |mark: u8| text.bytes().filter(|&byte| byte == mark).count();
        if count(b',').max(count(b'\n')) > MAX_VALUES {
            return Err(Fault::new(format!(
                "the file goes past the limit of {MAX_VALUES} values or lines"
            )));
        }
        match syntax {
            Syntax::Json => json::parse(text),
            _ => yaml::parse(text, false),
        }
    }

    pub fn has_aliases(&self) -> bool {
        self.has_aliases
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
            Content::Scalar { start } => self.tree.spellings[start as usize..]
                .split(END_OF_SCALAR)
                .next(),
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
