//! Graph formats that are not read, though some of their files would pass for edge lists.

use std::path::Path;

use super::error::{Fault, Result};

/// Each format's name, its extensions, and how its files begin.
const FORMATS: [(&str, &[&str], &[&str]); 5] = [
    ("an adjacency list", &["adjlist"], &[]),
    ("LGL", &["lgl"], &[]),
    ("GML", &["gml"], &["graph [\n", "Creator \""]),
    ("Pajek", &[], &["*Vertices ", "*vertices "]),
    ("DOT", &["dot", "gv"], &["digraph {", "graph {"]),
];

pub fn refuse(name: &str, text: &str) -> Result<()> {
    let extension = Path::new(name).extension().unwrap_or_default();
    let found = FORMATS.iter().find(|(_, extensions, beginnings)| {
        extensions
            .iter()
            .any(|it| extension.eq_ignore_ascii_case(it))
            || beginnings.iter().any(|it| text.starts_with(it))
    });
    found.map_or(Ok(()), |(format, ..)| {
        Err(Fault::new(format!(
            "the file seems to be {format}, which is not read; save it as GraphML or an edge \
             list, or pass --format edges if it is one"
        )))
    })
}
