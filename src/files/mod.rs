//! Reads networks from YAML, JSON, GraphML, edge lists and adjacency matrices, and draws them.
//!
//! Where a file can be read in two ways, the error names the option that settles it. Whatever
//! is left out or assumed is listed in [`NetworkFile::notes`].
//!
//! ```
//! use leader_selection::files::{NetworkFile, ReadOptions};
//!
//! let table = "Source;Target;Weight;Channel\n007;7;0,5;11\n7;no;1,5;26\n";
//! let file = NetworkFile::from_reader(table.as_bytes(), "radios.csv", &ReadOptions::default())?;
//!
//! assert_eq!(file.network.robot_count(), 3);
//! assert!(file.network.index_of("007").is_some());
//! assert_eq!(file.notes, ["not used: the column `Channel`"]);
//! # Ok::<(), leader_selection::files::ReadError>(())
//! ```

mod assembly;
mod document;
mod drawing;
mod error;
mod foreign;
mod graphml;
mod limits;
mod notes;
mod number;
mod options;
mod table;
mod text;
mod writer;

use std::fs::File;
use std::io::Read;
use std::path::Path;

use crate::network::{Model, Network};
pub use drawing::Drawing;
pub use error::ReadError;
use error::{Fault, Result};
pub use options::{Format, ReadOptions};
use text::Text;
pub use writer::to_yaml;

/// A network, with what its reader left out or assumed.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct NetworkFile {
    /// The network. It has no robots if the file lists none.
    pub network: Network,
    /// Sentences to show to the user, such as the columns that were not used.
    pub notes: Vec<String>,
}

impl NetworkFile {
    /// Reads the file at `path`.
    pub fn read(path: &Path, options: &ReadOptions) -> Result<Self, ReadError> {
        Self::from_reader(open(path)?, &path.to_string_lossy(), options)
    }

    /// Reads a stream to its end. Errors carry `name`, and its extension tells the format.
    pub fn from_reader(
        reader: impl Read,
        name: &str,
        options: &ReadOptions,
    ) -> Result<Self, ReadError> {
        Text::read(reader, options)
            .and_then(|text| parse(&text, name, options))
            .map_err(|fault| fault.in_file(name))
    }
}

/// Reads the network at `path`. [`NetworkFile::read`] also returns the reader's notes.
pub fn read_network(path: &Path, options: &ReadOptions) -> Result<Network, ReadError> {
    NetworkFile::read(path, options).map(|file| file.network)
}

/// Reads only the model of a network file, which needs no `links`.
///
/// Tables and GraphML cannot state a model, so theirs is the scalar one.
pub fn read_model(path: &Path) -> Result<Model, ReadError> {
    let name = path.to_string_lossy();
    let options = ReadOptions::default();
    Text::read(open(path)?, &options)
        .and_then(|text| match Format::detect(&name, &text.content) {
            Some(format @ (Format::Yaml | Format::Json)) => {
                document::read_model(&text.content, format)
            }
            _ => Ok(parse(&text, &name, &options)?.network.model().clone()),
        })
        .map_err(|fault| fault.in_file(&name))
}

fn open(path: &Path) -> Result<File, ReadError> {
    let opened = File::open(path).map_err(Fault::from).and_then(|file| {
        limits::check_size(file.metadata()?.len())?;
        Ok(file)
    });
    opened.map_err(|fault| fault.in_file(&path.to_string_lossy()))
}

fn parse(text: &Text, name: &str, options: &ReadOptions) -> Result<NetworkFile> {
    let content = &text.content;
    let outcome = match options.format.or_else(|| Format::detect(name, content)) {
        Some(format @ (Format::Yaml | Format::Json)) => document::read(content, format, options),
        Some(Format::Graphml) => graphml::read(content, options),
        Some(Format::Edges | Format::Matrix) => table::read(content, options),
        None => foreign::refuse(name, content).and_then(|()| table::read(content, options)),
    };
    let Some(note) = &text.note else {
        return outcome;
    };
    let mut file = outcome.map_err(|fault| fault.with_remark(note))?;
    file.notes.insert(0, note.clone());
    Ok(file)
}
