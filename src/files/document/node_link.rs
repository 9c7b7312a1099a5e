//! The JSON of networkx's `node_link_data` and `adjacency_data`, which D3 also uses.

use std::collections::HashSet;

use super::fields::Field;
use super::tree::Value;
use crate::files::assembly::{Assembly, Direction};
use crate::files::error::{Result, refuse};
use crate::files::roles::{self, parse_role};
use crate::network::Robot;
use crate::text::{did_you_mean, quoted};

/// Whether the document has networkx's keys in place of ours. Links with no `source` are ours.
pub fn matches(root: Value) -> bool {
    let root = Field {
        key: "",
        value: root,
    };
    let first_link = root
        .get("links")
        .and_then(|links| links.list().ok()?.next());
    root.get("nodes").is_some() && first_link.is_none_or(|link| link.get("source").is_some())
}

pub fn read(root: Value, assembly: &mut Assembly) -> Result<()> {
    let root = Field {
        key: "",
        value: root,
    };
    let used = [
        "directed",
        "multigraph",
        "graph",
        "nodes",
        "links",
        "edges",
        "adjacency",
    ];
    note_unused(root, &used, assembly);
    let direction = match root.get("directed").map(Field::flag).transpose()? {
        Some(true) => Direction::OneWay,
        Some(false) => Direction::BothWays,
        None => {
            assembly.assume_directed();
            Direction::OneWay
        }
    };
    let ids = robots(root.require("nodes")?, assembly)?;
    let known: HashSet<&str> = ids.iter().map(String::as_str).collect();
    let end = |field: Field| {
        let id = id(field)?;
        if !known.contains(id.as_str()) {
            let hint = did_you_mean(&id, ids.iter().map(String::as_str));
            refuse!(field.value.line, "no node has the id {}{hint}", quoted(&id));
        }
        Ok(id)
    };
    let mut link = |from: &str, to: &str, entry: Field| {
        note_unused(
            entry,
            &["source", "target", "id", "key", "weight"],
            assembly,
        );
        let weight = entry.get("weight").filter(Field::is_set).map(Field::number);
        assembly.scalar_link(from, to, weight.transpose()?, direction, entry.value.line)
    };

    match ["links", "edges", "adjacency"].map(|key| root.get(key)) {
        [Some(links), None, None] | [None, Some(links), None] => {
            for entry in links.list()? {
                let (from, to) = (entry.require("source")?, entry.require("target")?);
                link(&end(from)?, &end(to)?, entry)?;
            }
        }
        [None, None, Some(lists)] if lists.list()?.count() == ids.len() => {
            for (from, list) in ids.iter().zip(lists.list()?) {
                for entry in list.list()? {
                    link(from, &end(entry.require("id")?)?, entry)?;
                }
            }
        }
        _ => refuse!(
            root.value.line,
            "node-link data needs just one of `links`, `edges`, or an `adjacency` with a list \
             for each node"
        ),
    }
    Ok(())
}

/// Adds the robots, and returns their ids in the file's order.
fn robots(nodes: Field, assembly: &mut Assembly) -> Result<Vec<String>> {
    let values = nodes
        .list()?
        .filter_map(|node| node.get("role")?.value.scalar());
    let has_roles = roles::are_ours(values, assembly);
    let mut ids = Vec::new();
    for (place, node) in nodes.list()?.enumerate() {
        note_unused(node, &["id", "role", "preference"], assembly);
        let mut robot = Robot::new(match node.get("id") {
            Some(field) => id(field)?,
            None if node.value.map().is_none() => id(node)?,
            // D3 refers to a node without an id by its place in the list.
            None => place.to_string(),
        });
        if let Some(role) = node.get("role").filter(|role| has_roles && role.is_set()) {
            robot.role = parse_role(role.text()?, role.value.line)?;
        }
        if let Some(preference) = node.get("preference").filter(Field::is_set) {
            robot.preference = preference.number()? as f32;
        }
        ids.push(robot.id.clone());
        assembly.robot(robot, node.value.line)?;
    }
    Ok(ids)
}

/// The nodes of a grid are tuples, which JSON has as lists. They get Python's spelling, `(0, 1)`.
fn id(field: Field) -> Result<String> {
    let Ok(parts) = field.list() else {
        return field.text().map(str::to_owned);
    };
    let parts: Vec<_> = parts.map(Field::text).collect::<Result<_>>()?;
    Ok(format!("({})", parts.join(", ")))
}

fn note_unused(entry: Field, used: &[&str], assembly: &mut Assembly) {
    let keys = entry.value.map().into_iter().flatten();
    for key in keys.filter_map(|(key, _)| key.scalar()) {
        if !used.contains(&key) {
            assembly.notes.unused("the attribute", key);
        }
    }
}
