//! What the user can say about a file that the file does not say itself.

use std::path::Path;

use super::document::NETWORK_KEYS;
use crate::text::closest;

/// The kinds of network file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum Format {
    /// Robots, links and a model in YAML
    Yaml,
    /// The same keys in JSON
    Json,
    /// A table with one link in each row
    Edges,
    /// A square table: the robot of each column hears the robot of each row
    Matrix,
    /// GraphML, as networkx, igraph and Gephi write it
    Graphml,
}

/// How to read a file. The default works out all that the file allows.
///
/// Each field is also the flag of `leader-select` that error messages name.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct ReadOptions {
    /// Reads every link both ways.
    pub undirected: bool,
    /// Turns every link around.
    pub reverse: bool,
    /// Overrides the file's extension and appearance.
    pub format: Option<Format>,
    /// The encoding of a file with no byte-order mark, such as `windows-1251`.
    pub encoding: Option<String>,
    /// An edge list's `from`, `to` and optional `weight` columns, by name or by number from 1.
    pub columns: Vec<String>,
    /// The first row of an edge list is a link, whatever it looks like.
    pub no_header: bool,
    /// `1,234` in a table is a little over one.
    pub decimal_comma: bool,
    /// Replaces the model's tolerance, below which a coefficient is absent.
    pub zero_tolerance: Option<f64>,
}

impl Format {
    /// The format by extension, or else by appearance. `None` is a table of either kind.
    pub(super) fn detect(name: &str, text: &str) -> Option<Self> {
        let extension = Path::new(name).extension().unwrap_or_default();
        match extension.to_ascii_lowercase().to_str() {
            Some("yaml" | "yml") => Some(Self::Yaml),
            Some("json") => Some(Self::Json),
            Some("graphml" | "xml") => Some(Self::Graphml),
            _ => Self::from_appearance(text),
        }
    }

    fn from_appearance(text: &str) -> Option<Self> {
        let mut lines = text.lines().map(str::trim);
        let first = lines.find(|line| !line.is_empty() && !line.starts_with('#'))?;
        if first.starts_with('<') {
            Some(Self::Graphml)
        } else if first.starts_with(['{', '[']) && !first.contains(['\t', ';']) {
            Some(Self::Json)
        } else if first == "---" || first.starts_with("%YAML") || text.lines().any(is_network_key) {
            Some(Self::Yaml)
        } else {
            None
        }
    }
}

/// Whether the line opens a YAML list or model. A title such as `Links: March` does not.
fn is_network_key(line: &str) -> bool {
    line.split_once(':').is_some_and(|(key, value)| {
        let value = value.trim();
        let opens = value.is_empty() || value.starts_with(['[', '#', '&', '*']);
        let key = key.trim().trim_matches(['"', '\'']);
        key == "state_dimension"
            || opens && key.starts_with(char::is_lowercase) && closest(key, NETWORK_KEYS).is_some()
    })
}
