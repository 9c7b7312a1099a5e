//! The nodes and edges of a GraphML file, and the network that they make.

use std::collections::{HashMap, HashSet};

use super::xml::Element;
use super::yed::Markup;
use crate::files::assembly::{Assembly, Direction};
use crate::files::error::{Fault, Result, refuse};
use crate::files::number;
use crate::files::roles::{self, parse_role};
use crate::network::{Robot, validate_id};
use crate::text::{did_you_mean, quoted};

#[derive(Default)]
pub struct Graph {
    pub node_defaults: Data,
    pub edge_defaults: Data,
    pub nodes: Vec<Node>,
    pub edges: Vec<Edge>,
}

/// The attributes of a node or an edge.
#[derive(Default)]
pub struct Data {
    name: Option<String>,
    /// As typed, with its line. Only all roles together tell whether they are ours.
    role: Option<(String, usize)>,
    preference: Option<f32>,
    pub weight: Option<f64>,
    pub yed: Markup,
}

pub struct Node {
    pub id: String,
    /// Boxed only if there is any, since a large file may be all bare nodes.
    pub data: Option<Box<Data>>,
    pub line: usize,
}

pub struct Edge {
    pub ends: [Box<str>; 2],
    pub weight: Option<f64>,
    pub direction: Direction,
    pub line: usize,
}

impl Graph {
    pub fn assemble(self, assembly: &mut Assembly) -> Result<()> {
        let defaults = &self.node_defaults;
        let all_data = self.nodes.iter().filter_map(|node| node.data.as_deref());
        let values = all_data
            .chain([defaults])
            .filter_map(|data| data.role.as_ref());
        let has_roles = roles::are_ours(values.map(|(role, _)| role.as_str()), assembly);

        let mut ids = HashMap::new();
        for (node, id) in self.nodes.iter().zip(self.robot_ids(assembly)) {
            let data = node.data.as_deref().unwrap_or(defaults);
            let mut robot = Robot::new(id);
            if let Some((role, line)) = data.role.as_ref().or(defaults.role.as_ref())
                && has_roles
            {
                robot.role = parse_role(role, *line)?;
            }
            robot.preference = data.preference.or(defaults.preference).unwrap_or_default();
            assembly.robot(robot, node.line)?;
            ids.insert(node.id.as_str(), id);
        }
        for edge in self.edges.iter() {
            let [from, to] = edge.ends.each_ref().map(|end| {
                ids.get(&**end).ok_or_else(|| {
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

    /// The id of each node's robot. igraph and yEd only number their nodes, and keep the user's
    /// ids in `name` and in labels.
    fn robot_ids(&self, assembly: &mut Assembly) -> Vec<&str> {
        let notes = &mut assembly.notes;
        let names = self.texts(|data| &data.name);
        let mut numbered = self.nodes.iter().enumerate();
        if self.are_ids(&names) && numbered.all(|(index, node)| node.id == format!("n{index}")) {
            notes.add("the robots take their ids from `name`, since igraph only numbers them");
            return names;
        }
        if !names.is_empty() {
            notes.unused("the attribute", "name");
        }
        let labels = self.texts(|data| &data.yed.label);
        if self.are_ids(&labels) {
            notes.add("the robots take their ids from yEd's labels");
            return labels;
        }
        if !labels.is_empty() {
            notes.add("yEd's labels were not used as ids: some are missing, repeated or not valid");
        }
        self.nodes.iter().map(|node| node.id.as_str()).collect()
    }

    fn texts(&self, attribute: fn(&Data) -> &Option<String>) -> Vec<&str> {
        let all_data = self.nodes.iter().filter_map(|node| node.data.as_deref());
        all_data
            .filter_map(|data| attribute(data).as_deref())
            .collect()
    }

    /// Whether there is a valid id for every node, and no two are the same.
    fn are_ids(&self, texts: &[&str]) -> bool {
        let valid: HashSet<_> = texts.iter().filter(|id| validate_id(id).is_ok()).collect();
        !valid.is_empty() && valid.len() == self.nodes.len()
    }
}

impl Data {
    /// Takes the element's text as the attribute `name`. False if we have no use for it.
    pub fn set(&mut self, owner: &str, name: &str, element: &Element) -> Result<bool> {
        let (text, line) = (element.text.trim(), element.line);
        let is = |known: &str| name.eq_ignore_ascii_case(known);
        let is_repeat = match owner {
            "edge" if is("weight") => {
                let weight = number::parse(text, "a weight", line)?;
                self.weight.replace(weight).is_some()
            }
            "node" if is("name") => self.name.replace(text.to_owned()).is_some(),
            // igraph writes an empty string and NaN where a vertex has no value.
            "node" if is("role") && text.is_empty() || is("preference") && text == "NaN" => false,
            "node" if is("role") => self.role.replace((text.to_owned(), line)).is_some(),
            "node" if is("preference") => {
                let preference = number::parse(text, "preference", line)? as f32;
                self.preference.replace(preference).is_some()
            }
            _ => return Ok(false),
        };
        if is_repeat && element.name == "data" {
            refuse!(line, "this {owner} has `{name}` twice");
        }
        Ok(true)
    }
}
