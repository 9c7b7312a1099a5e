//! The values of a YAML or JSON file, with their spelling and line numbers.

use std::iter::successors;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::files::limits::{NESTING, VALUES};
use crate::files::{Result, refuse};

/// Follows each spelling, which saves a node from holding its length.
const END_OF_SCALAR: char = '\0';
/// A long scalar counts as several values, since each alias of it is read again.
const BYTES_PER_VALUE: usize = 32;

/// All values in file order, built from a parser's events within the limits on size and nesting.
/// The limit on a file's size keeps every offset within `u32`.
#[derive(Default)]
pub struct Tree {
    /// Each with its line.
    nodes: Vec<(Node, u32)>,
    spellings: String,
    has_aliases: bool,
    /// The lists and maps that have begun and not ended.
    open: Vec<Extent>,
    anchors: FxHashMap<usize, Extent>,
    /// Values so far, with aliases expanded.
    values: usize,
}

/// The items of a list or map are the nodes up to `end`. A map's keys and values alternate.
#[derive(Clone, Copy)]
enum Node {
    Empty,
    Scalar { start: u32 },
    Collection { is_map: bool, end: u32 },
    Alias { target: u32 },
}

/// How much a node would hold if its aliases were expanded. They never are: this only counts.
#[derive(Clone, Copy, Default)]
struct Extent {
    index: usize,
    /// The number of the YAML anchor on the node.
    anchor: Option<usize>,
    values: usize,
    depth: usize,
}

/// A value in a tree. An alias reads as what it stands for.
#[derive(Clone, Copy)]
pub struct Value<'a> {
    tree: &'a Tree,
    /// The same for a value and for every alias of it.
    pub index: usize,
    pub line: usize,
    /// The key that errors name. The items of a list have the list's key.
    pub key: &'static str,
}

impl Tree {
    /// Adds a scalar. One that was left out has no spelling.
    pub fn scalar(&mut self, text: Option<&str>, anchor: Option<usize>, line: usize) -> Result<()> {
        let start = self.spellings.len() as u32;
        let node = match text {
            // A closing `---` starts a second document that holds nothing.
            None if self.is_complete() => return Ok(()),
            None => Node::Empty,
            Some(text) if text.contains(END_OF_SCALAR) => {
                refuse!(line, "this value has a NUL character")
            }
            Some(text) => {
                self.spellings.push_str(text);
                self.spellings.push(END_OF_SCALAR);
                Node::Scalar { start }
            }
        };
        let values = 1 + text.map_or(0, str::len) / BYTES_PER_VALUE;
        let extent = self.push(node, values, line)?;
        self.close(Extent { anchor, ..extent });
        Ok(())
    }

    pub fn alias(&mut self, anchor: usize, line: usize) -> Result<()> {
        let Some(&original) = self.anchors.get(&anchor) else {
            refuse!(line, "this alias is inside the value that it stands for");
        };
        NESTING.check(self.open.len() + original.depth, line)?;
        self.has_aliases = true;
        let target = original.index as u32;
        self.push(Node::Alias { target }, original.values, line)?;
        self.close(original);
        Ok(())
    }

    /// Begins a list or a map.
    pub fn begin(&mut self, is_map: bool, anchor: Option<usize>, line: usize) -> Result<()> {
        NESTING.check(self.open.len() + 1, line)?;
        let mut extent = self.push(Node::Collection { is_map, end: 0 }, 1, line)?;
        (extent.anchor, extent.depth) = (anchor, 1);
        self.open.push(extent);
        Ok(())
    }

    pub fn end(&mut self) {
        let length = self.nodes.len() as u32;
        if let Some(extent) = self.open.pop()
            && let (Node::Collection { end, .. }, _) = &mut self.nodes[extent.index]
        {
            *end = length;
            self.close(extent);
        }
    }

    /// Frees the table of anchors, which only parsing needs.
    pub fn without_anchors(self) -> Self {
        let anchors = FxHashMap::default();
        Self { anchors, ..self }
    }

    fn push(&mut self, node: Node, values: usize, line: usize) -> Result<Extent> {
        if self.is_complete() {
            refuse!(
                line,
                "a second document starts here; a file holds one network"
            );
        }
        self.values += values;
        VALUES.check(self.values, line)?;
        self.nodes.push((node, line as u32));
        Ok(Extent {
            index: self.nodes.len() - 1,
            values,
            ..Extent::default()
        })
    }

    fn close(&mut self, extent: Extent) {
        if let Some(anchor) = extent.anchor {
            self.anchors.insert(anchor, extent);
        }
        if let Some(parent) = self.open.last_mut() {
            parent.values += extent.values;
            parent.depth = parent.depth.max(extent.depth + 1);
        }
    }

    fn is_complete(&self) -> bool {
        self.open.is_empty() && !self.nodes.is_empty()
    }

    pub fn has_aliases(&self) -> bool {
        self.has_aliases
    }

    pub fn root(&self) -> Result<Value<'_>> {
        if self.nodes.is_empty() {
            refuse!(None, "the file holds nothing but comments");
        }
        Ok(self.value(0, ""))
    }

    fn value(&self, index: usize, key: &'static str) -> Value<'_> {
        let (index, line) = match self.nodes[index] {
            (Node::Alias { target }, line) => (target as usize, line as usize),
            (_, line) => (index, line as usize),
        };
        Value {
            tree: self,
            index,
            line,
            key,
        }
    }

    /// The index of the first node after this one and its items.
    fn after(&self, index: usize) -> usize {
        match self.nodes[index].0 {
            Node::Collection { end, .. } => end as usize,
            _ => index + 1,
        }
    }
}

impl<'a> Value<'a> {
    /// Whether the value was left out, or is JSON's `null`.
    pub fn is_empty(self) -> bool {
        matches!(self.node(), Node::Empty)
    }

    pub fn is_list(self) -> bool {
        matches!(self.node(), Node::Collection { is_map: false, .. })
    }

    pub fn is_map(self) -> bool {
        matches!(self.node(), Node::Collection { is_map: true, .. })
    }

    pub fn scalar(self) -> Option<&'a str> {
        let Node::Scalar { start } = self.node() else {
            return None;
        };
        let rest = &self.tree.spellings[start as usize..];
        rest.split(END_OF_SCALAR).next()
    }

    pub fn list(self) -> Result<impl Iterator<Item = Self>> {
        let items = self.is_list().then(|| self.items());
        items.ok_or_else(|| self.expected("a list"))
    }

    /// The keys and values of a map. Anything else has none.
    pub fn entries(self) -> impl Iterator<Item = (Self, Self)> {
        let is_map = self.is_map();
        self.items().take_while(move |_| is_map).tuples()
    }

    fn node(self) -> Node {
        self.tree.nodes[self.index].0
    }

    fn items(self) -> impl Iterator<Item = Self> {
        let (tree, end) = (self.tree, self.tree.after(self.index));
        let inside = move |index: usize| (index < end).then_some(index);
        let items = successors(inside(self.index + 1), move |&it| inside(tree.after(it)));
        items.map(move |item| tree.value(item, self.key))
    }
}
