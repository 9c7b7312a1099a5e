//! Tells the formats apart, by `--format`, the extension, or the content.

use std::path::Path;

use super::document::{self, NETWORK_KEYS};
use super::table::{self, content_lines, literal};
use super::{Format, Import, ReadOptions, Result, foreign, graphml, matrix_market, refuse};
use crate::network::Model;
use crate::text::closest;

/// Which reader a file goes to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Syntax {
    Yaml,
    Json,
    Graphml,
    MatrixMarket,
    AdjacencyList,
    /// An edge list, a matrix or positions, in rows of cells.
    Table,
    /// The same tables, in the brackets of MATLAB, Python or R.
    Literal,
}

pub fn read<'a>(text: &str, name: &str, options: &'a ReadOptions) -> Result<Import<'a>> {
    let read = match Syntax::detect(name, text, options.format)? {
        Syntax::Table => table::read,
        Syntax::Literal => literal::read,
        _ if options.range.is_some() => refuse!(
            None,
            "--range is for a table of positions, and this file is none"
        ),
        syntax @ (Syntax::Yaml | Syntax::Json) => return document::read(text, syntax, options),
        Syntax::Graphml => graphml::read,
        Syntax::MatrixMarket => matrix_market::read,
        Syntax::AdjacencyList => table::read_adjacency_list,
    };
    let mut import = Import::new(Model::default(), options)?;
    read(text, &mut import)?;
    Ok(import)
}

impl Syntax {
    pub fn detect(name: &str, text: &str, stated: Option<Format>) -> Result<Self> {
        let extension = Path::new(name).extension().unwrap_or_default();
        let extension = extension.to_string_lossy().to_lowercase();
        let has_banner = text.trim_start_matches('%').starts_with("MatrixMarket ");
        Ok(match (stated, extension.as_str()) {
            (Some(Format::Yaml), _) | (None, "yaml" | "yml") => Self::Yaml,
            (Some(Format::Graphml), _) => Self::Graphml,
            (Some(Format::Adjlist), _) | (None, "adjlist") => Self::AdjacencyList,
            (None | Some(Format::Matrix), _) if has_banner => Self::MatrixMarket,
            _ if literal::matches(text) => Self::Literal,
            (Some(Format::Json), _) | (None, "json") => Self::Json,
            (Some(Format::Edges | Format::Matrix), _) => Self::Table,
            (None, extension) => Self::from_content(extension, text)?,
        })
    }

    fn from_content(extension: &str, text: &str) -> Result<Self> {
        let (first, _) = content_lines(text).next().unwrap_or_default();
        foreign::refuse_by_content(first, text)?;
        if first.starts_with('<') || ["graphml", "xml"].contains(&extension) {
            Ok(Self::Graphml)
        } else if first.starts_with(['{', '[']) && !first.contains(['\t', ';']) {
            Ok(Self::Json)
        } else if first == "---" || text.starts_with("%YAML") || text.lines().any(is_network_key) {
            Ok(Self::Yaml)
        } else if first.is_empty() {
            refuse!(None, "the file holds nothing but comments")
        } else {
            foreign::refuse_by_extension(extension).map(|()| Self::Table)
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
