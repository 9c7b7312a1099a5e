//! What the columns of an edge list are called.

use itertools::iproduct;

use super::Row;
use crate::files::is_number;
use crate::text::{closest, quoted};

/// Names for the columns of the speaker and the listener, in order of precedence.
const END_NAMES: [[&str; 2]; 10] = [
    ["from", "to"],
    ["source", "target"],
    ["source", "destination"],
    ["src", "dst"],
    ["src", "dest"],
    ["speaker", "listener"],
    ["sender", "receiver"],
    ["tx", "rx"],
    ["origin", "destination"],
    ["fbus", "tbus"],
];
const WEIGHT_NAMES: [&str; 2] = ["weight", "gain"];

/// Names that programs and textbooks give to columns, but that could also be robots: a stem and
/// a pair of endings, as in `u,v`, `node_a,node_b`, R's `V1,V2` and MATLAB's `EndNodes_1,EndNodes_2`.
const STEMS: [&str; 14] = [
    "", "v", "x", "n", "id", "var", "col", "column", "node", "vertex", "endnodes", "robot",
    "agent", "bus",
];
/// The endings of the two robots' columns, and that of a weight after them.
const ENDINGS: [[&str; 3]; 8] = [
    ["1", "2", "3"],
    ["0", "1", "2"],
    ["a", "b", "w"],
    ["u", "v", "w"],
    ["i", "j", "w"],
    ["row", "col", "data"],
    ["start", "end", "w"],
    ["tail", "head", "w"],
];

/// The columns of the speaker and the listener, by the names in [`END_NAMES`].
pub fn end_columns(row: &Row) -> Option<[usize; 2]> {
    let mut pairs = END_NAMES.iter();
    pairs.find_map(|[from, to]| Some([position(row, from)?, position(row, to)?]))
}

pub fn weight_column(row: &Row) -> Option<usize> {
    WEIGHT_NAMES.iter().find_map(|name| position(row, name))
}

/// Two column names that could also be robots.
pub struct GenericNames {
    stem: &'static str,
    endings: [&'static str; 3],
}

impl GenericNames {
    pub fn find(one: &str, other: &str) -> Option<Self> {
        let (one, other) = (letters(one), letters(other));
        let mut all = iproduct!(STEMS, ENDINGS).map(|(stem, endings)| Self { stem, endings });
        // No program calls its first columns just 1 and 2.
        all.find(|names| one != "1" && names.is(0, &one) && names.is(1, &other))
    }

    pub fn is_weight(&self, name: &str) -> bool {
        let name = letters(name);
        self.is(2, &name) || ["w", "value"].contains(&name.as_str())
    }

    /// Whether a robot with this id suggests that the names are robots too.
    pub fn resembles(&self, id: &str) -> bool {
        match (self.stem, self.endings[0]) {
            ("", "0") => is_number(id),
            ("", "a") => !is_number(id),
            ("", _) => self.is(0, &letters(id)) || self.is(1, &letters(id)),
            (stem, _) => letters(id).starts_with(stem),
        }
    }

    fn is(&self, place: usize, name: &str) -> bool {
        name.strip_prefix(self.stem) == Some(self.endings[place])
    }
}

/// Why a row that stands where a header would is not one, if it comes close.
pub fn misspelling(row: &Row) -> Option<String> {
    let mut pairs = END_NAMES.iter().flat_map(|&[a, b]| [[a, b], [b, a]]);
    pairs.find_map(|[present, missing]| {
        position(row, present)?;
        let typed = quoted(row.texts().find(|it| closest(it, [missing]).is_some())?);
        Some(format!("unknown column {typed}; did you mean `{missing}`?"))
    })
}

pub fn has_other_words(row: &Row) -> bool {
    let known = || END_NAMES.iter().flatten().chain(&WEIGHT_NAMES);
    let mut names = row.texts().map(plain_name);
    names.any(|name| !known().any(|known| *known == name))
}

/// The column that the user named with `--columns`.
pub fn chosen_column(row: &Row, name: &str) -> Option<usize> {
    let name = name.trim().to_lowercase();
    row.texts().position(|text| text.to_lowercase() == name)
}

pub fn position(row: &Row, name: &str) -> Option<usize> {
    row.texts().position(|text| plain_name(text) == name)
}

/// `Weight (dB)` is `weight`, and `From_Node_Id` is `from`.
pub fn plain_name(text: &str) -> String {
    let mut name = letters(text.split(['(', '[']).next().unwrap_or(text));
    for suffix in ["id", "node", "robot", "agent", "vertex"] {
        name.truncate(name.strip_suffix(suffix).unwrap_or(&name).len());
    }
    match name.as_str() {
        "frombus" | "tobus" => name.replace("bus", ""),
        _ => name,
    }
}

/// The letters and digits of a name, in lower case.
fn letters(text: &str) -> String {
    let letters = text.chars().take(64).filter(|it| it.is_alphanumeric());
    letters.collect::<String>().to_lowercase()
}
