//! The `{'weight': 0.5}` that ends a row of a networkx edge list.

use crate::files::document::tree::Tree;
use crate::files::error::{Fault, Result, refuse};
use crate::files::format::Syntax;
use crate::files::notes::Notes;
use crate::files::number::{self, is_number};
use crate::text::{closest, quoted};

/// A Python dictionary of plain values is also a YAML map.
pub fn weight(attributes: &str, line: usize, notes: &mut Notes) -> Result<Option<f64>> {
    notes.add_if_directed(
        "a networkx edge list does not say whether it is directed, and was read as directed; \
         for an nx.Graph, pass --undirected",
    );
    let unreadable = |_| {
        Fault::at(
            line,
            format!("cannot read the attributes {}", quoted(attributes)),
        )
    };
    let tree = Tree::parse(attributes, Syntax::Yaml).map_err(unreadable)?;
    let mut weight = None;
    let mut in_tuple = false;
    for (key, value) in tree.root().map().into_iter().flatten() {
        // YAML has no tuples, and takes all items of one but the first for keys.
        if in_tuple && value.is_empty() {
            continue;
        }
        in_tuple = value.scalar().is_some_and(|text| text.starts_with('('));
        match key.scalar().unwrap_or_default() {
            key if key.eq_ignore_ascii_case("weight") && weight.is_none() => {
                let text = without_numpy_type(value.scalar().unwrap_or(attributes));
                weight = Some(number::parse(text, "a weight", line)?);
            }
            key if is_number(key) || key != "height" && closest(key, ["weight"]).is_some() => {
                refuse!(
                    line,
                    "expected one `'weight': 0.5` in {}",
                    quoted(attributes)
                )
            }
            key => notes.unused("the attribute", key),
        }
    }
    Ok(weight)
}

/// NumPy 2 prints a number as `np.float64(0.5)`.
fn without_numpy_type(text: &str) -> &str {
    let call = text
        .strip_prefix("np.")
        .and_then(|call| call.split_once('('));
    call.and_then(|(_, argument)| argument.strip_suffix(')'))
        .unwrap_or(text)
}
