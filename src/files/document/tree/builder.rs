//! Builds a [`Tree`] from a parser's events, within the limits on size and nesting.

use rustc_hash::FxHashMap;

use super::{Content, END_OF_SCALAR, Node, Tree};
use crate::files::error::{Fault, Result, refuse};
use crate::files::limits::{MAX_VALUES, check_nesting};

/// A long scalar counts as several values, since each alias of it is read again.
const BYTES_PER_VALUE: usize = 32;

#[derive(Default)]
pub struct Builder {
    tree: Tree,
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
    /// `anchor` numbers the YAML anchor on a value, and is 0 if there is none.
    pub fn scalar(&mut self, spelling: Option<&str>, anchor: usize, line: usize) -> Result<()> {
        let start = self.tree.spellings.len() as u32;
        let content = match spelling {
            // A closing `---` starts a second document that holds nothing.
            None if self.is_complete() => return Ok(()),
            None => Content::Empty,
            Some(spelling) if spelling.contains(END_OF_SCALAR) => {
                refuse!(line, "this value has a NUL character")
            }
            Some(spelling) => {
                self.tree.spellings.push_str(spelling);
                self.tree.spellings.push(END_OF_SCALAR);
                Content::Scalar { start }
            }
        };
        let values = 1 + spelling.map_or(0, str::len) / BYTES_PER_VALUE;
        let extent = self.push(content, values, line)?;
        self.close(Extent { anchor, ..extent });
        Ok(())
    }

    pub fn alias(&mut self, anchor: usize, line: usize) -> Result<()> {
        let Some(&original) = self.anchors.get(&anchor) else {
            refuse!(line, "this alias is inside the value that it stands for");
        };
        check_nesting(self.open.len() + original.depth, line)?;
        self.tree.has_aliases = true;
        let target = original.index as u32;
        self.push(Content::Alias { target }, original.values, line)?;
        self.close(original);
        Ok(())
    }

    pub fn begin(&mut self, content: Content, anchor: usize, line: usize) -> Result<()> {
        check_nesting(self.open.len() + 1, line)?;
        let extent = self.push(content, 1, line)?;
        self.open.push(Extent {
            anchor,
            depth: 1,
            ..extent
        });
        Ok(())
    }

    pub fn end(&mut self) {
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

    pub fn finish(self) -> Result<Tree> {
        if self.tree.nodes.is_empty() {
            return Err(Fault::new("the file holds nothing but comments"));
        }
        Ok(self.tree)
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
