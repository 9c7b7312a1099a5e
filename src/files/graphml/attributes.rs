//! What a GraphML file says about one node or edge.

use std::collections::HashSet;

use itertools::Itertools;

use super::Node;
use super::xml::Element;
use crate::files::{Notes, Result, number, refuse};
use crate::network::validate_id;

#[derive(Default)]
pub struct Attributes {
    name: Option<String>,
    /// As typed, with its line. Only all roles together tell whether they are ours.
    pub role: Option<(String, usize)>,
    pub preference: Option<f32>,
    pub weight: Option<f64>,
    /// The text that yEd shows.
    pub label: Option<String>,
    /// Whether yEd draws an arrowhead at the source, and at the target.
    pub arrowheads: Option<[bool; 2]>,
}

impl Attributes {
    /// Takes the element's text as the attribute `name`. False if we have no use for it.
    pub fn set(&mut self, owner: &str, name: &str, element: &Element) -> Result<bool> {
        let (text, line) = (element.text.trim(), element.line);
        let is = |known: &str| name.eq_ignore_ascii_case(known);
        let number = |what| number::parse(text, what, line);
        let is_repeat = match owner {
            "edge" if is("weight") => self.weight.replace(number("a weight")?).is_some(),
            "node" if is("name") => self.name.replace(text.to_owned()).is_some(),
            // igraph writes an empty string and NaN where a vertex has no value.
            "node" if is("role") && text.is_empty() || is("preference") && text == "NaN" => false,
            "node" if is("role") => self.role.replace((text.to_owned(), line)).is_some(),
            "node" if is("preference") => {
                let preference = number("preference")? as f32;
                self.preference.replace(preference).is_some()
            }
            _ => return Ok(false),
        };
        if is_repeat && element.name == "data" {
            refuse!(line, "this {owner} has `{name}` twice");
        }
        Ok(true)
    }

    /// yEd numbers its nodes and calls every edge directed. What the user drew is in its own
    /// markup: names in labels, and directions in arrowheads.
    pub fn read_yed_markup(&mut self, element: &Element) {
        let has_head = |end| element.attribute(end).is_some_and(|head| head != "none");
        match element.name.as_str() {
            "NodeLabel" | "EdgeLabel" if self.label.is_none() => {
                let label = element.text.split_whitespace().join(" ");
                self.label = Some(label).filter(|label| !label.is_empty());
            }
            "Arrows" => self.arrowheads = Some(["source", "target"].map(has_head)),
            _ => {}
        }
    }
}

/// The id of each node's robot. igraph and yEd only number their nodes, and keep the user's
/// ids in `name` and in labels.
pub fn robot_ids<'a>(nodes: &'a [Node], notes: &mut Notes) -> Vec<&'a str> {
    let described = || nodes.iter().filter_map(|node| node.attributes.as_deref());
    // Every node needs a valid id of its own.
    let are_ids = |texts: &[&str]| {
        let valid: HashSet<_> = texts.iter().filter(|id| validate_id(id).is_ok()).collect();
        !valid.is_empty() && valid.len() == nodes.len()
    };
    let ids = nodes.iter().map(|node| node.id.as_str());
    let mut numbered = ids.clone().enumerate();
    let names: Vec<_> = described().filter_map(|it| it.name.as_deref()).collect();
    if are_ids(&names) && numbered.all(|(index, id)| id == format!("n{index}")) {
        notes.add("the robots take their ids from `name`, since igraph only numbers them");
        return names;
    } else if !names.is_empty() {
        notes.unused("the attribute", "name");
    }
    let labels: Vec<_> = described().filter_map(|it| it.label.as_deref()).collect();
    if are_ids(&labels) {
        notes.add("the robots take their ids from yEd's labels");
        return labels;
    } else if !labels.is_empty() {
        notes.add("yEd's labels were not used as ids: some are missing, repeated or not valid");
    }
    ids.collect()
}
