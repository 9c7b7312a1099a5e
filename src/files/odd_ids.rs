//! Ids that are legal, but likely not what the user meant.

use std::collections::HashMap;

use unicode_normalization::UnicodeNormalization;

use super::notes::Notes;
use crate::network::Network;
use crate::text::quoted;

const MISSING_VALUES: [&str; 6] = ["NaN", "nan", "NA", "N/A", "n/a", "#N/A"];
/// What prose, Markdown, printed tuples and spreadsheets leave at the ends of an id.
const STRAY_MARKS: &str = ".,;:*`\"'()[]";

pub fn note(network: &Network, notes: &mut Notes) {
    if let Some([one, other]) = look_alikes(network).map(|ids| ids.map(quoted)) {
        notes.add(&format!("{one} and {other} look alike, but are two robots"));
    }
    if let Some(id) = MISSING_VALUES
        .iter()
        .find(|id| network.index_of(id).is_some())
    {
        notes.add(&format!(
            "`{id}` was read as a robot, but may stand for a missing value"
        ));
    }
}

/// The first two ids that differ only in case, spacing, stray marks or how accents are encoded.
fn look_alikes(network: &Network) -> Option<[&str; 2]> {
    let is_visible = |letter: &char| {
        !letter.is_whitespace()
            && !matches!(
                letter,
                '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}'
            )
    };
    let mut seen = HashMap::new();
    network.robots().iter().find_map(|robot| {
        let id = robot.id.trim_matches(|mark| STRAY_MARKS.contains(mark));
        // A column of floats turns the robot 2 into 2.0 or 2e+00.
        let float = id
            .parse::<f64>()
            .ok()
            .filter(|_| id.contains(['.', 'e', 'E']));
        let id = float.map_or_else(|| id.to_owned(), |number| number.to_string());
        let letters = id.nfkc().filter(is_visible);
        let appearance: String = letters.flat_map(char::to_lowercase).collect();
        Some([
            seen.insert(appearance, robot.id.as_str())?,
            robot.id.as_str(),
        ])
    })
}
