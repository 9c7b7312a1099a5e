//! Formats that are not read. The error names each, with a command that converts it.

use super::{Result, refuse};

/// How each binary format begins, and what to do with it.
const BINARY: [(&[u8], &str); 8] = [
    (b"PK\x03\x04", "a workbook or a ZIP archive; save it as CSV"),
    (b"\xD0\xCF\x11\xE0", "an Excel workbook; save it as CSV"),
    (b"\x1F\x8B", "compressed with gzip; unpack it first"),
    (b"\xFF\xFE\0\0", "UTF-32 text; save it as UTF-8"),
    (b"\0\0\xFE\xFF", "UTF-32 text; save it as UTF-8"),
    (b"MATLAB 5.0 MAT-file", MAT_FILE),
    (b"MATLAB 7.3 MAT-file", MAT_FILE),
    (b"\x93NUMPY", NUMPY_FILE),
];
const MAT_FILE: &str = "a MATLAB .mat file; load it, and save its matrix A with: \
                        writematrix(full(A), 'network.csv')";
const NUMPY_FILE: &str =
    "a NumPy array; convert it with: numpy.savetxt('network.txt', numpy.load('FILE'))";
/// A text format is looked for in this many characters at the start of the file.
const START: usize = 4096;

pub fn refuse_binary(bytes: &[u8]) -> Result<()> {
    match BINARY.iter().find(|(magic, _)| bytes.starts_with(magic)) {
        Some((_, kind)) => refuse!(None, "the file is {kind}"),
        None => Ok(()),
    }
}

/// `first` is the first line that is not a comment.
pub fn refuse_by_content(first: &str, text: &str) -> Result<()> {
    let lower = |text: &str| text.chars().take(START).collect::<String>().to_lowercase();
    let (first, text) = (lower(first), lower(text));
    let begins = |starts: &[&str]| starts.iter().any(|start| first.starts_with(start));
    let is_dimacs = |line: &str| line.starts_with("p edge ") || line.starts_with("p col ");
    refuse_by_extension(match first.as_str() {
        "graph" => "gml",
        _ if begins(&["graph [", "graph[", "creator \""]) => "gml",
        _ if begins(&["*vertices", "*network"]) => "paj",
        _ if begins(&["<"]) && text.contains("<gexf") => "gexf",
        _ if begins(&["digraph ", "digraph{", "graph {"]) => "dot",
        _ if begins(&["graph ", "strict "]) && first.ends_with('{') => "dot",
        _ if begins(&[">>graph6<<"]) => "g6",
        _ if text.lines().any(is_dimacs) => {
            return use_awk("DIMACS", r#"$1 == "e" {print $2, $3}"#);
        }
        _ => return Ok(()),
    })
}

pub fn refuse_by_extension(extension: &str) -> Result<()> {
    match extension {
        "gml" => use_networkx("GML", "read_gml"),
        "paj" => use_networkx("Pajek", "read_pajek"),
        "gexf" => use_networkx("GEXF", "read_gexf"),
        "dot" | "gv" => use_networkx("DOT", "nx_pydot.read_dot"),
        "g6" => use_networkx("graph6", "read_graph6"),
        "lgl" => use_awk("LGL", r##"$1 == "#" {from = $2; next} {print from, $0}"##),
        _ => Ok(()),
    }
}

fn use_networkx(format: &str, reader: &str) -> Result<()> {
    let command = format!(
        "python3 -c \"import json, networkx as nx; \
         print(json.dumps(nx.node_link_data(nx.{reader}('FILE'))))\" > network.json"
    );
    use_command(format, &command)
}

fn use_awk(format: &str, program: &str) -> Result<()> {
    let command = format!("awk 'BEGIN {{print \"# undirected\"}} {program}' FILE > network.txt");
    use_command(format, &command)
}

fn use_command(format: &str, command: &str) -> Result<()> {
    refuse!(
        None,
        "the file seems to be {format}, which is not read. If it is an edge list, pass --format \
         edges; otherwise convert it with: {command}"
    )
}
