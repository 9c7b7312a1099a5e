//! GraphML, as networkx, igraph, Gephi and yEd write it.

mod attributes;
mod xml;

use std::collections::HashMap;

use super::{Direction, Import, Result, refuse, roles};
use crate::network::Robot;
use crate::text::{choices_hint, did_you_mean, quoted};
use attributes::{Attributes, robot_ids};
use xml::Element;

const ELEMENTS: [&str; 7] = ["graph", "node", "edge", "key", "data", "default", "desc"];

/// What has been read so far. The network is built at the end, since edges may come before their
/// nodes, and only all nodes together tell which attribute holds the ids.
#[derive(Default)]
struct Graph {
    nodes: Vec<Node>,
    edges: Vec<Edge>,
    node_defaults: Attributes,
    edge_defaults: Attributes,
    /// The name of the attribute that each key id stands for.
    keys: HashMap<String, String>,
    /// The attributes of the node or edge that is still open.
    open: Option<Box<Attributes>>,
    is_closed: bool,
}

struct Node {
    id: String,
    /// Boxed only if there are any, since a large file may be all bare nodes.
    attributes: Option<Box<Attributes>>,
    line: usize,
}

struct Edge {
    ends: [Box<str>; 2],
    weight: Option<f64>,
    direction: Direction,
    line: usize,
}

pub fn read(text: &str, import: &mut Import) -> Result<()> {
    let mut graph = Graph::default();
    xml::visit_elements(text, |it, parents| graph.visit(it, parents, import))?;
    if !graph.is_closed {
        refuse!(None, "the file has no <graph>");
    }
    let (nodes, defaults) = (&graph.nodes, &graph.node_defaults);
    let described = nodes.iter().filter_map(|node| node.attributes.as_deref());
    let roles = described.chain([defaults]).flat_map(|it| &it.role);
    let has_roles = roles::are_ours(roles.map(|(role, _)| role.as_str()), &mut import.notes);

    let mut ids = HashMap::new();
    for (node, id) in nodes.iter().zip(robot_ids(nodes, &mut import.notes)) {
        let own = node.attributes.as_deref().unwrap_or(defaults);
        let mut robot = Robot::new(id);
        if has_roles && let Some((role, line)) = own.role.as_ref().or(defaults.role.as_ref()) {
            robot.role = roles::parse(role, *line)?;
        }
        robot.preference = own.preference.or(defaults.preference).unwrap_or_default();
        import.robot(robot, node.line)?;
        ids.insert(node.id.as_str(), id);
    }
    for edge in &graph.edges {
        let [from, to] = edge.ends.each_ref().map(|end| match ids.get(&**end) {
            Some(&id) => Ok(id),
            None => {
                let hint = did_you_mean(end, nodes.iter().map(|node| node.id.as_str()));
                refuse!(edge.line, "no <node> has the id {}{hint}", quoted(end))
            }
        });
        let weight = edge.weight.or(graph.edge_defaults.weight);
        import.scalar_link([from?, to?], weight, edge.direction, edge.line)?;
    }
    Ok(())
}

impl Graph {
    fn visit(&mut self, element: &Element, parents: &[Element], import: &mut Import) -> Result<()> {
        let (name, line) = (element.name.as_str(), element.line);
        let root = parents.first().unwrap_or(element);
        if root.name != "graphml" {
            let name = quoted(&root.name);
            refuse!(
                root.line,
                "expected <graphml>, but the file starts with {name}"
            );
        }
        let is_in = |names: &[&str]| parents.iter().any(|it| names.contains(&it.name.as_str()));
        // Editors keep their own markup inside these elements.
        let is_markup = is_in(&["data", "default", "desc"]);
        if is_markup && is_in(&["node", "edge"]) {
            self.open.get_or_insert_default().read_yed_markup(element);
        }
        let Some(parent) = parents.last().filter(|_| !is_markup) else {
            return Ok(());
        };
        match (parent.name.as_str(), name) {
            ("graphml" | "graph", "key") => self.key(element)?,
            ("key", "default") => self.default_value(element, parent)?,
            (owner @ ("node" | "edge"), "data") => self.data(element, owner, import)?,
            ("graph", "node") => self.nodes.push(Node {
                id: element.required("id")?.to_owned(),
                attributes: self.open.take(),
                line,
            }),
            ("graph", "edge") => self.edge(element, parent, import)?,
            ("graphml", "graph") if !self.is_closed => self.is_closed = true,
            (_, "graph") => refuse!(line, "a second or nested <graph>; a file holds one network"),
            (_, "hyperedge" | "endpoint") => {
                refuse!(line, "a hyperedge is not a link between two robots")
            }
            (_, "data" | "desc" | "port") => {}
            (owner, _) if ELEMENTS.contains(&name) => {
                refuse!(line, "<{name}> does not belong in {}", quoted(owner))
            }
            _ => {
                let hint = choices_hint(name, &ELEMENTS);
                refuse!(line, "unknown element {}{hint}", quoted(name))
            }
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

    fn default_value(&mut self, element: &Element, key: &Element) -> Result<()> {
        let owner = key.attribute("for").unwrap_or("all");
        if matches!(owner, "node" | "all") {
            self.node_defaults.set("node", key_name(key)?, element)?;
        }
        if matches!(owner, "edge" | "all") {
            self.edge_defaults.set("edge", key_name(key)?, element)?;
        }
        Ok(())
    }

    fn data(&mut self, element: &Element, owner: &str, import: &mut Import) -> Result<()> {
        let key = element.required("key")?;
        // Gephi has written `weight` without declaring it.
        let name = self.keys.entry(key.into()).or_insert_with(|| key.into());
        // yEd's keys have no name, and their data holds markup in place of text.
        let is_markup = name == key && element.text.trim().is_empty();
        let attributes = self.open.get_or_insert_default();
        if !attributes.set(owner, name, element)? && !is_markup {
            import.notes.unused("the attribute", name);
        }
        Ok(())
    }

    fn edge(&mut self, element: &Element, graph: &Element, import: &mut Import) -> Result<()> {
        let attributes = self.open.take().map(|it| *it).unwrap_or_default();
        let (source, target) = (element.required("source")?, element.required("target")?);
        let (ends, direction) = match attributes.arrowheads {
            None => ([source, target], direction(element, graph, import)?),
            Some([false, true]) => ([source, target], Direction::OneWay),
            Some([true, false]) => ([target, source], Direction::OneWay),
            Some(_) => ([source, target], Direction::BothWays),
        };
        let notes = &mut import.notes;
        if attributes.arrowheads == Some([false, false]) {
            notes.add("a line with no arrowhead was read as a link both ways");
        }
        if let Some(label) = &attributes.label {
            notes.unused("the label", label);
        }
        self.edges.push(Edge {
            ends: ends.map(Box::from),
            weight: attributes.weight,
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

fn direction(edge: &Element, graph: &Element, import: &Import) -> Result<Direction> {
    let default = graph.attribute("edgedefault");
    let stated = edge.attribute("directed").or(default);
    match stated.map(str::to_ascii_lowercase).as_deref() {
        Some("true" | "1" | "directed") => Ok(Direction::OneWay),
        Some("false" | "0" | "undirected") => Ok(Direction::BothWays),
        None if import.options.undirected => Ok(Direction::BothWays),
        _ => refuse!(
            edge.line,
            "this edge needs directed=\"true\" or \"false\", or its graph edgedefault=\"directed\" \
             or \"undirected\""
        ),
    }
}
