//! GraphML, as networkx, igraph, Gephi and yEd write it.

mod graph;
mod xml;
mod yed;

use std::collections::HashMap;

use super::ReadOptions;
use super::assembly::{Assembly, Direction};
use super::error::{Fault, Result, refuse};
use crate::text::{choices_hint, quoted};
use graph::{Data, Edge, Graph, Node};
use xml::Element;

const ELEMENTS: [&str; 7] = ["graph", "node", "edge", "key", "data", "default", "desc"];

pub fn read(text: &str, assembly: &mut Assembly) -> Result<()> {
    let mut reader = Reader::default();
    xml::visit_elements(text, |element, parents| {
        reader.visit(element, parents, assembly)
    })?;
    if !reader.is_closed {
        return Err(Fault::new("the file has no <graph>"));
    }
    reader.graph.assemble(assembly)
}

#[derive(Default)]
struct Reader {
    graph: Graph,
    /// The attribute that each key id stands for.
    keys: HashMap<String, String>,
    /// The data of the node or edge that is still open.
    data: Option<Box<Data>>,
    is_closed: bool,
}

impl Reader {
    fn visit(
        &mut self,
        element: &Element,
        parents: &[Element],
        assembly: &mut Assembly,
    ) -> Result<()> {
        let (name, line) = (element.name.as_str(), element.line);
        let root = parents.first().unwrap_or(element);
        if root.name != "graphml" {
            refuse!(
                root.line,
                "expected <graphml>, but the file starts with {}",
                quoted(&root.name)
            );
        }
        // Editors keep their own markup inside data.
        let is_opaque = |parent: &Element| ["data", "default", "desc"].contains(&&*parent.name);
        let Some(parent) = parents.last().filter(|_| !parents.iter().any(is_opaque)) else {
            if parents
                .iter()
                .any(|it| it.name == "node" || it.name == "edge")
            {
                self.data.get_or_insert_default().yed.visit(element);
            }
            return Ok(());
        };
        match (parent.name.as_str(), name) {
            ("graphml" | "graph", "key") => self.key(element)?,
            ("key", "default") => self.default_value(element, parent)?,
            ("node" | "edge", "data") => self.datum(element, &parent.name, assembly)?,
            ("graph", "node") => self.graph.nodes.push(Node {
                id: element.required("id")?.to_owned(),
                data: self.data.take(),
                line,
            }),
            ("graph", "edge") => self.edge(element, parent, assembly)?,
            ("graphml", "graph") if !self.is_closed => self.is_closed = true,
            (_, "graph") => refuse!(line, "a second or nested <graph>; a file holds one network"),
            (_, "hyperedge" | "endpoint") => {
                refuse!(line, "a hyperedge is not a link between two robots")
            }
            (_, "data" | "desc" | "port") => {}
            (_, known) if ELEMENTS.contains(&known) => {
                refuse!(
                    line,
                    "<{known}> does not belong in {}",
                    quoted(&parent.name)
                )
            }
            _ => refuse!(
                line,
                "unknown element {}{}",
                quoted(name),
                choices_hint(name, &ELEMENTS)
            ),
        }
        Ok(())
    }

    fn default_value(&mut self, element: &Element, key: &Element) -> Result<()> {
        let owners = [
            ("node", &mut self.graph.node_defaults),
            ("edge", &mut self.graph.edge_defaults),
        ];
        for (owner, defaults) in owners {
            if key
                .attribute("for")
                .is_none_or(|kind| kind == owner || kind == "all")
            {
                defaults.set(owner, key_name(key)?, element)?;
            }
        }
        Ok(())
    }

    fn datum(&mut self, element: &Element, owner: &str, assembly: &mut Assembly) -> Result<()> {
        let key = element.required("key")?;
        // Gephi has written `weight` without declaring it.
        let name = self
            .keys
            .entry(key.to_owned())
            .or_insert_with(|| key.to_owned());
        let data = self.data.get_or_insert_default();
        // yEd's keys have no name, and their data holds markup in place of text.
        let is_markup = name == key && element.text.trim().is_empty();
        if !data.set(owner, name, element)? && !is_markup {
            assembly.notes.unused("the attribute", name);
        }
        Ok(())
    }

    fn key(&mut self, element: &Element) -> Result<()> {
        let (id, name) = (element.required("id")?, key_name(element)?.trim());
        match self.keys.insert(id.to_owned(), name.to_owned()) {
            Some(earlier) if earlier == id && name != id => refuse!(
                element.line,
                "the key {} is declared after its first use; move it to the top",
                quoted(id)
            ),
            _ => Ok(()),
        }
    }

    fn edge(&mut self, element: &Element, graph: &Element, assembly: &mut Assembly) -> Result<()> {
        let Data { weight, yed, .. } = self.data.take().map(|data| *data).unwrap_or_default();
        let (source, target) = (element.required("source")?, element.required("target")?);
        let (ends, direction) = match yed.heads {
            None => (
                [source, target],
                direction(element, graph, assembly.options)?,
            ),
            Some([false, true]) => ([source, target], Direction::OneWay),
            Some([true, false]) => ([target, source], Direction::OneWay),
            Some(_) => ([source, target], Direction::BothWays),
        };
        if yed.heads == Some([false, false]) {
            assembly
                .notes
                .add("a line with no arrowhead was read as a link both ways");
        }
        if let Some(label) = &yed.label {
            assembly.notes.unused("the label", label);
        }
        self.graph.edges.push(Edge {
            ends: ends.map(Box::from),
            weight,
            direction,
            line: element.line,
        });
        Ok(())
    }
}

fn key_name(key: &Element) -> Result<&str> {
    key.attribute("attr.name")
        .map_or_else(|| key.required("id"), Ok)
}

fn direction(edge: &Element, graph: &Element, options: &ReadOptions) -> Result<Direction> {
    let stated = edge
        .attribute("directed")
        .or(graph.attribute("edgedefault"));
    match stated.map(str::to_ascii_lowercase).as_deref() {
        Some("true" | "1" | "directed") => Ok(Direction::OneWay),
        Some("false" | "0" | "undirected") => Ok(Direction::BothWays),
        None if options.undirected => Ok(Direction::BothWays),
        _ => refuse!(
            edge.line,
            "this edge needs directed=\"true\" or \"false\", or its graph edgedefault=\"directed\" \
             or \"undirected\""
        ),
    }
}
