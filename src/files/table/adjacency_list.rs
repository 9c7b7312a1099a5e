//! Adjacency lists: each row has a robot, and then those that hear it.

use super::{best_split, comments, splits};
use crate::files::assembly::Assembly;
use crate::files::error::{Result, refuse};
use crate::network::Robot;

pub fn read(text: &str, assembly: &mut Assembly) -> Result<()> {
    let splits = splits(text, &[]);
    let rows = best_split(&splits);
    let direction = comments::direction(text, rows, assembly)?;
    for row in rows.clone() {
        let row = row?;
        if row.source.trim_end().ends_with('}') {
            refuse!(
                row.line,
                "networkx's multiline adjacency list is not read; save the graph with \
                 nx.write_graphml"
            );
        }
        // People write `1: 2 3`, `1 : 2 3` and `1: 2, 3`.
        let mut ids = row.texts().flat_map(|cell| match cell.split_once(": ") {
            Some((speaker, listener)) => [speaker, listener],
            None => [cell.strip_suffix([':', ',']).unwrap_or(cell), ""],
        });
        let speaker = ids.next().unwrap_or_default();
        assembly.robot(Robot::new(speaker), row.line)?;
        for listener in ids.map(str::trim).filter(|id| !id.is_empty()) {
            assembly.scalar_link(speaker, listener, None, direction, row.line)?;
        }
    }
    Ok(())
}
