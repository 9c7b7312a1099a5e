//! Reads networks from YAML, JSON, GraphML, edge lists, matrices and positions, writes them as
//! YAML, and draws them.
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

mod convention;
mod document;
mod drawing;
mod encoding;
mod error;
mod foreign;
mod format;
mod graphml;
mod import;
mod limits;
mod matrix_market;
mod notes;
mod number;
mod options;
mod roles;
mod table;
mod writer;

use std::fs::File;
use std::io::Read;
use std::path::Path;

use crate::network::{Model, Network, NetworkBuilder};
pub use drawing::Drawing;
use encoding::Text;
pub use error::ReadError;
use error::{Fault, Result, refuse};
use format::Syntax;
use import::{Direction, Import};
use notes::Notes;
use number::is_number;
pub use options::{Format, ReadOptions};
pub use writer::to_yaml;

/// A network, with what its reader left out or assumed.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct NetworkFile {
    /// The network. It has no robots if the file lists none.
    pub network: Network,
    /// Sentences to show to the user, such as the columns that were not used.
    pub notes: Vec<String>,
    /// The x, y and z of each robot in order, if the file is a table of positions. Else empty.
    pub positions: Vec<[f64; 3]>,
    /// The format has no direction of its own, and the file did not state one.
    is_direction_assumed: bool,
}

impl NetworkFile {
    /// Reads the file at `path`.
    pub fn read(path: &Path, options: &ReadOptions) -> Result<Self, ReadError> {
        let name = path.to_string_lossy();
        let file = open(path).map_err(|fault| fault.in_file(&name))?;
        Self::from_reader(file, &name, options)
    }

    /// Reads a stream to its end. Errors carry `name`, and its extension tells the format.
    pub fn from_reader(
        reader: impl Read,
        name: &str,
        options: &ReadOptions,
    ) -> Result<Self, ReadError> {
        Text::read(reader, options)
            .and_then(|text| parse(text, name, options))
            .map_err(|fault| fault.in_file(name))
    }

    /// Whether the file may have meant every link to go both ways: it does not say that it is
    /// directed, and it lists no link in both directions.
    pub fn may_be_undirected(&self) -> bool {
        let network = &self.network;
        let has_mutual_link = |robot| {
            let listeners: Vec<_> = network.listeners(robot).collect();
            let mut heard = network.links_into(robot);
            heard.any(|link| listeners.binary_search(&link.from).is_ok())
        };
        self.is_direction_assumed
            && network.link_count() > 0
            && !network.indices().any(has_mutual_link)
    }

    /// What [`ReadOptions::undirected`] would have given, if [`Self::may_be_undirected`].
    pub fn as_undirected(&self) -> Option<Network> {
        let network = Some(&self.network).filter(|_| self.may_be_undirected())?;
        let mut builder = NetworkBuilder::new(network.model().clone());
        for robot in network.robots() {
            builder.robot(robot.clone()).ok()?;
        }
        for link in network.links() {
            let (from, to) = (network.id(link.from), network.id(link.to));
            builder.resolved_link(from, to, link.gain.clone()).ok()?;
            builder.resolved_link(to, from, link.gain.clone()).ok()?;
        }
        Some(builder.build())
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
    let (name, options) = (path.to_string_lossy(), ReadOptions::default());
    let read = || {
        let text = Text::read(open(path)?, &options)?;
        match Syntax::detect(&name, &text.content, None)? {
            syntax @ (Syntax::Yaml | Syntax::Json) => document::read_model(&text.content, syntax),
            _ => Ok(parse(text, &name, &options)?.network.model().clone()),
        }
    };
    read().map_err(|fault| fault.in_file(&name))
}

fn open(path: &Path) -> Result<File> {
    let file = File::open(path)?;
    limits::check_file_size(file.metadata()?.len())?;
    Ok(file)
}

fn parse(Text { content, note }: Text, name: &str, options: &ReadOptions) -> Result<NetworkFile> {
    let import = format::read(&content, name, options).map_err(|fault| match &note {
        Some(note) => fault.with_remark(note),
        None => fault,
    })?;
    // Building the network takes the most memory, and no longer needs the text.
    drop(content);
    let mut file = import.finish();
    file.notes.splice(..0, note);
    Ok(file)
}
