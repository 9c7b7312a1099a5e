//! Formats that are not read. Each is named, with a line that converts it.

use super::error::{Fault, Result};

/// How each binary format begins, and what to do with it.
const BINARY: [(&[u8], &str); 8] = [
    (b"PK\x03\x04", "a workbook or a ZIP archive; save it as CSV"),
    (b"\xD0\xCF\x11\xE0", "an Excel workbook; save it as CSV"),
    (b"\x1F\x8B", "compressed with gzip; unpack it first"),
    (b"\xFF\xFE\0\0", "UTF-32 text; save it as UTF-8"),
    (b"\0\0\xFE\xFF", "UTF-32 text; save it as UTF-8"),
    (b"MATLAB 5.0 MAT-file", MAT_FILE),
    (b"MATLAB 7.3 MAT-file", MAT_FILE),
    (
        b"\x93NUMPY",
        "a NumPy array; convert it with: numpy.savetxt('network.txt', numpy.load('FILE'))",
    ),
];
const MAT_FILE: &str = "a MATLAB .mat file; load it, and save its matrix A with: \
                        writematrix(full(A), 'network.csv')";

struct TextFormat {
    name: &'static str,
    extensions: &'static [&'static str],
    /// Takes the first line that is not a comment, and the start of the file, in lower case.
    matches: fn(&str, &str) -> bool,
    converter: Converter,
}

enum Converter {
    /// The function of networkx that reads the format.
    Networkx(&'static str),
    Command(&'static str),
}

const TEXT: [TextFormat; 7] = [
    TextFormat {
        name: "GML",
        extensions: &["gml"],
        matches: |first, _| first == "graph" || begins(first, &["graph [", "graph[", "creator \""]),
        converter: Converter::Networkx("read_gml"),
    },
    TextFormat {
        name: "Pajek",
        extensions: &["paj"],
        matches: |first, _| begins(first, &["*vertices", "*network"]),
        converter: Converter::Networkx("read_pajek"),
    },
    TextFormat {
        name: "GEXF",
        extensions: &["gexf"],
        matches: |first, start| first.starts_with('<') && start.contains("<gexf"),
        converter: Converter::Networkx("read_gexf"),
    },
    TextFormat {
        name: "DOT",
        extensions: &["dot", "gv"],
        matches: |first, _| {
            begins(first, &["digraph ", "digraph{", "graph {"])
                || begins(first, &["graph ", "strict "]) && first.ends_with('{')
        },
        converter: Converter::Networkx("nx_pydot.read_dot"),
    },
    TextFormat {
        name: "graph6",
        extensions: &["g6"],
        matches: |first, _| first.starts_with(">>graph6<<"),
        converter: Converter::Networkx("read_graph6"),
    },
    TextFormat {
        name: "LGL",
        extensions: &["lgl"],
        matches: |_, _| false,
        converter: Converter::Command(
            "awk 'BEGIN {print \"# undirected\"} $1 == \"#\" {from = $2; next} {print from, $0}' \
             FILE > network.txt",
        ),
    },
    TextFormat {
        name: "DIMACS",
        extensions: &[],
        matches: |_, start| {
            start
                .lines()
                .any(|line| begins(line, &["p edge ", "p col "]))
        },
        converter: Converter::Command(
            "awk 'BEGIN {print \"# undirected\"} $1 == \"e\" {print $2, $3}' FILE > network.txt",
        ),
    },
];
/// The characters in which a format is looked for.
const START: usize = 4096;

pub fn refuse_binary(bytes: &[u8]) -> Result<()> {
    match BINARY.iter().find(|(magic, _)| bytes.starts_with(magic)) {
        Some((_, kind)) => Err(Fault::new(format!("the file is {kind}"))),
        None => Ok(()),
    }
}

/// `first` is the first line that is not a comment.
pub fn refuse_by_content(first: &str, text: &str) -> Result<()> {
    let start = |text: &str| text.chars().take(START).collect::<String>().to_lowercase();
    let (first, text) = (start(first), start(text));
    refuse(|format| (format.matches)(&first, &text))
}

pub fn refuse_by_extension(extension: &str) -> Result<()> {
    refuse(|format| format.extensions.contains(&extension))
}

fn refuse(is_found: impl Fn(&TextFormat) -> bool) -> Result<()> {
    let Some(format) = TEXT.iter().find(|format| is_found(format)) else {
        return Ok(());
    };
    let command = match format.converter {
        Converter::Command(command) => command.to_owned(),
        Converter::Networkx(reader) => format!(
            "python3 -c \"import json, networkx as nx; \
             print(json.dumps(nx.node_link_data(nx.{reader}('FILE'))))\" > network.json"
        ),
    };
    Err(Fault::new(format!(
        "the file seems to be {}, which is not read. If it is an edge list, pass --format edges; \
         otherwise convert it with: {command}",
        format.name
    )))
}

fn begins(line: &str, beginnings: &[&str]) -> bool {
    beginnings.iter().any(|start| line.starts_with(start))
}
