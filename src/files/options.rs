//! What the user can say about a file that the file does not say itself.

/// The kinds of network file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum Format {
    /// Robots, links and a model in YAML
    Yaml,
    /// The same keys in JSON, or networkx's node-link data
    Json,
    /// A table with one link in each row
    Edges,
    /// A square table: an adjacency matrix, a Laplacian or a consensus matrix
    Matrix,
    /// GraphML, as networkx, igraph, Gephi and yEd write it
    Graphml,
    /// An adjacency list: each row has a robot, and then those that hear it
    Adjlist,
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
    /// The first row of a table is skipped, unless it names the columns of an edge list.
    pub header: bool,
    /// The table holds positions, and robots within this distance hear each other.
    pub range: Option<f64>,
    /// `1,234` in a table is a little over one.
    pub decimal_comma: bool,
    /// Replaces the model's tolerance, below which a coefficient is absent.
    pub zero_tolerance: Option<f64>,
}
