//! GraphML, as networkx, igraph and Gephi write it.

mod xml;

use std::collections::{HashMap, HashSet};
use std::mem::take;

use super::assembly::{Assembly, Direction, parse_preference, parse_role};
use super::error::{Fault, Result, refuse};
use super::{NetworkFile, ReadOptions, number};
use crate::network::{Model, Robot, Role};
use crate::text::{choices_hint, did_you_mean, quoted};
use xml::Element;

const ELEMENTS: [&str; 7] = ["graph", "node", "edge", "key", "data", "default", "desc"];

pub fn read(text: &str, options: &ReadOptions) -> Result<NetworkFile> {
    let mut graph = Graph::default();
    let mut assembly = Assembly::new(Model::default(), options)?;
    xml::visit_elements(text, |element, parents| {
        graph.visit(element, parents, &mut assembly)
    })?;
    if !graph.is_closed {
        return Err(Fault::new("the file has no <graph>"));
    }
    graph.assemble(&mut assembly)?;
    Ok(assembly.finish())
}

#[derive(Default)]
struct Graph {
    /// The attribute that each key id stands for.
    keys: HashMap<String, String>,
    node_defaults: Data,
    edge_defaults: Data,
    /// The data of the node or edge that is still open.
    data: Data,
    nodes: Vec<Node>,
    edges: Vec<Edge>,
    is_closed: bool,
}

#[derive(Default)]
struct Data {
    name: Option<String>,
    role: Option<Role>,
    preference: Option<f32>,
    weight: Option<f64>,
}

struct Node {
    id: String,
    data: Data,
    line: usize,
}

struct Edge {
    ends: [String; 2],
    weight: Option<f64>,
    direction: Direction,
    line: usize,
}

impl Graph {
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
            return Ok(());
        };
        match (parent.name.as_str(), name) {
            ("graphml", "key") => {
                self.keys.insert(
                    element.required("id")?.to_owned(),
                    key_name(element)?.trim().to_owned(),
                );
            }
            ("key", "default") => self.default_value(element, parent)?,
            ("node" | "edge", "data") => self.datum(element, &parent.name, assembly)?,
            ("graph", "node") => self.nodes.push(Node {
                id: element.required("id")?.to_owned(),
                data: take(&mut self.data),
                line,
            }),
            ("graph", "edge") => self.edges.push(Edge {
                ends: [
                    element.required("source")?.to_owned(),
                    element.required("target")?.to_owned(),
                ],
                weight: take(&mut self.data).weight,
                direction: direction(element, parent, assembly.options)?,
                line,
            }),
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
            ("node", &mut self.node_defaults),
            ("edge", &mut self.edge_defaults),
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
        let name = self.keys.get(key).map_or(key, String::as_str);
        if !self.data.set(owner, name, element)? {
            assembly.notes.unused("the attribute", name);
        }
        Ok(())
    }

    fn assemble(&self, assembly: &mut Assembly) -> Result<()> {
        let by_name = self.has_igraph_names();
        if by_name {
            assembly
                .notes
                .add("the robots take their ids from `name`, since igraph only numbers them");
        }
        let mut ids = HashMap::new();
        for Node { id, data, line } in &self.nodes {
            let name = data.name.as_ref();
            if name.is_some() && !by_name {
                assembly.notes.unused("the attribute", "name");
            }
            let robot_id = name.filter(|_| by_name).unwrap_or(id);
            let mut robot = Robot::new(robot_id);
            robot.role = data.role.or(self.node_defaults.role).unwrap_or(robot.role);
            robot.preference = data
                .preference
                .or(self.node_defaults.preference)
                .unwrap_or_default();
            assembly.robot(robot, *line)?;
            ids.insert(id, robot_id);
        }
        for edge in &self.edges {
            let [from, to] = edge.ends.each_ref().map(|end| {
                ids.get(end).ok_or_else(|| {
                    let hint = did_you_mean(end, self.nodes.iter().map(|node| node.id.as_str()));
                    Fault::at(
                        edge.line,
                        format!("no <node> has the id {}{hint}", quoted(end)),
                    )
                })
            });
            let weight = edge.weight.or(self.edge_defaults.weight);
            assembly.scalar_link(from?, to?, weight, edge.direction, edge.line)?;
        }
        Ok(())
    }

    /// igraph calls its vertices n0, n1 and so on, and keeps the user's ids in `name`.
    fn has_igraph_names(&self) -> bool {
        let mut names = HashSet::new();
        !self.nodes.is_empty()
            && self.nodes.iter().enumerate().all(|(index, node)| {
                node.id == format!("n{index}")
                    && node
                        .data
                        .name
                        .as_ref()
                        .is_some_and(|name| names.insert(name))
            })
    }
}

impl Data {
    /// Takes the element's text as the attribute `name`. False if we have no use for it.
    fn set(&mut self, owner: &str, name: &str, element: &Element) -> Result<bool> {
        let (text, line) = (element.text.trim(), element.line);
        let is = |known: &str| name.eq_ignore_ascii_case(known);
        let is_repeat = match owner {
            "edge" if is("weight") => self
                .weight
                .replace(number::parse(text, "a weight", line)?)
                .is_some(),
            "node" if is("name") => self.name.replace(text.to_owned()).is_some(),
            // igraph writes an empty string and NaN where a vertex has no value.
            "node" if is("role") && text.is_empty() || is("preference") && text == "NaN" => false,
            "node" if is("role") => self.role.replace(parse_role(text, line)?).is_some(),
            "node" if is("preference") => self
                .preference
                .replace(parse_preference(text, line)?)
                .is_some(),
            _ => return Ok(false),
        };
        if is_repeat && element.name == "data" {
            refuse!(line, "this {owner} has `{name}` twice");
        }
        Ok(true)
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
