//! The JSON of networkx's `node_link_data` and `adjacency_data`, which D3 also uses.

use std::collections::HashSet;

use itertools::Itertools;

use super::tree::Value;
use crate::files::{Direction, Import, Result, refuse, roles};
use crate::text::{did_you_mean, quoted};

const GRAPH_KEYS: [&str; 4] = ["directed", "multigraph", "graph", "nodes"];
/// The keys under which the links may stand.
const LIST_KEYS: [&str; 3] = ["links", "edges", "adjacency"];

/// Whether the document has networkx's keys in place of ours. Links with no `source` are ours.
pub fn matches(root: Value) -> bool {
    let first_link = root.get("links").and_then(|it| it.list().ok()?.next());
    root.get("nodes").is_some() && first_link.is_none_or(|link| link.get("source").is_some())
}

pub fn read<'a>(root: Value, mut import: Import<'a>) -> Result<Import<'a>> {
    note_unused(root, &[&GRAPH_KEYS[..], &LIST_KEYS].concat(), &mut import);
    let is_directed = root.get("directed").map(Value::flag).transpose()?;
    import.is_direction_assumed = is_directed.is_none();
    let direction = match is_directed {
        Some(false) => Direction::BothWays,
        _ => Direction::OneWay,
    };
    let ids = robots(root.require("nodes")?, &mut import)?;
    let known: HashSet<&str> = ids.iter().map(String::as_str).collect();
    let end = |field: Value| {
        let id = id(field)?;
        if !known.contains(id.as_str()) {
            let hint = did_you_mean(&id, ids.iter().map(String::as_str));
            refuse!(field.line, "no node has the id {}{hint}", quoted(&id));
        }
        Ok(id)
    };
    let mut link = |from: &str, to: &str, entry: Value| {
        let used = ["source", "target", "id", "key", "weight"];
        note_unused(entry, &used, &mut import);
        let weight = entry.get("weight").filter(Value::is_set).map(Value::number);
        import.scalar_link([from, to], weight.transpose()?, direction, entry.line)
    };

    match LIST_KEYS.map(|key| root.get(key)) {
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
            root.line,
            "node-link data needs just one of `links`, `edges`, or an `adjacency` with a list \
             for each node"
        ),
    }
    Ok(import)
}

/// Adds the robots, and returns their ids in the file's order.
fn robots(nodes: Value, import: &mut Import) -> Result<Vec<String>> {
    let roles = nodes.list()?.filter_map(|node| node.get("role")?.scalar());
    let has_roles = roles::are_ours(roles, &mut import.notes);
    let mut ids = Vec::new();
    for (place, node) in nodes.list()?.enumerate() {
        note_unused(node, &["id", "role", "preference"], import);
        let id = match node.get("id") {
            // D3 refers to a node without an id by its place in the list.
            None if node.is_map() => place.to_string(),
            field => id(field.unwrap_or(node))?,
        };
        let role = node.get("role").filter(|_| has_roles);
        import.robot(super::robot(&id, role, node.get("preference"))?, node.line)?;
        ids.push(id);
    }
    Ok(ids)
}

/// The nodes of a grid are tuples, which JSON has as lists. They get Python's spelling, `(0, 1)`.
fn id(field: Value) -> Result<String> {
    if !field.is_list() {
        return field.text().map(str::to_owned);
    }
    let parts: Vec<_> = field.list()?.map(Value::text).try_collect()?;
    Ok(format!("({})", parts.join(", ")))
}

fn note_unused(entry: Value, used: &[&str], import: &mut Import) {
    let keys = entry.entries().filter_map(|(key, _)| key.scalar());
    for key in keys.filter(|key| !used.contains(key)) {
        import.notes.unused("the attribute", key);
    }
}
