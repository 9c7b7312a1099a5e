//! What a reader left out or assumed, kept short however often it happens.

use std::collections::HashMap;

use unicode_normalization::UnicodeNormalization;

use crate::network::{Network, Robot};
use crate::text::quoted;

const MOST_UNUSED_SHOWN: usize = 8;
const MISSING_VALUES: [&str; 6] = ["NaN", "nan", "NA", "N/A", "n/a", "#N/A"];
/// What prose, Markdown, printed tuples and spreadsheets leave at the ends of an id.
const STRAY_MARKS: &str = ".,;:*`\"'()[]";

#[derive(Default)]
pub struct Notes {
    sentences: Vec<String>,
    unused: Vec<String>,
    about_direction: Option<&'static str>,
    /// The number of robots that the file states, and its line.
    stated_robots: Option<(usize, usize)>,
    /// For each [`LinkKind`], how many links there are, and the line of the first.
    links: [Option<(usize, usize)>; 4],
}

pub enum LinkKind {
    ToItself,
    Zero,
    Weighted,
    Unweighted,
}

impl Notes {
    pub fn add(&mut self, sentence: &str) {
        if !self.sentences.iter().any(|earlier| earlier == sentence) {
            self.sentences.push(sentence.to_owned());
        }
    }

    /// Adds a sentence that matters only if some link turns out to differ from its reverse.
    pub fn add_if_directed(&mut self, sentence: &'static str) {
        self.about_direction = Some(sentence);
    }

    /// Records a part of the file that plays no part in the network.
    pub fn unused(&mut self, kind: &str, text: &str) {
        if self.unused.len() > MOST_UNUSED_SHOWN {
            return;
        }
        let entry = match text.trim() {
            "" => format!("{kind} with no name"),
            text => format!("{kind} {}", quoted(text)),
        };
        if !self.unused.contains(&entry) {
            self.unused.push(entry);
        }
    }

    /// Records the file's own count of its robots, which includes those that no link names.
    pub fn expect_robots(&mut self, count: &str, line: usize) {
        self.stated_robots = count.parse().ok().map(|count| (count, line));
    }

    pub fn count(&mut self, kind: LinkKind, line: usize) {
        self.links[kind as usize].get_or_insert((0, line)).0 += 1;
    }

    pub fn into_sentences(mut self, network: &Network) -> Vec<String> {
        let links = |kind: LinkKind, fate: &str| {
            self.links[kind as usize].map(|(count, line)| match count {
                1 => format!("{fate}: the link on line {line}"),
                _ => format!("{fate}: {count} links, the first on line {line}"),
            })
        };
        let (count, tolerance) = (network.robot_count(), network.model().zero_tolerance());
        let skipped = "skipped, since a link from a robot to itself has no effect";
        let absent = format!("absent, with a weight below the zero tolerance of {tolerance:e}");
        let has_weights = self.links[LinkKind::Weighted as usize].is_some();
        let too_many = self.stated_robots.filter(|&(stated, _)| stated > count);
        let is_robot = |id: &&str| network.index_of(id).is_some();
        let missing = MISSING_VALUES.into_iter().find(is_robot);
        if let Some(overflow) = self.unused.get_mut(MOST_UNUSED_SHOWN) {
            "and more".clone_into(overflow);
        }
        let about_direction = self.about_direction.filter(|_| is_directed(network));
        let last = [
            links(LinkKind::ToItself, skipped),
            too_many.map(|(stated, line)| {
                format!(
                    "line {line} counts {stated} robots, but only {count} are named; a robot with \
                     no links must lead"
                )
            }),
            links(LinkKind::Zero, &absent),
            links(LinkKind::Unweighted, "given the weight 1, for lack of one")
                .filter(|_| has_weights),
            look_alike_ids(network),
            missing
                .map(|id| format!("`{id}` was read as a robot, but may stand for a missing value")),
            (!self.unused.is_empty()).then(|| format!("not used: {}", self.unused.join(", "))),
            about_direction.map(str::to_owned),
        ];
        self.sentences.extend(last.into_iter().flatten());
        self.sentences
    }
}

fn is_directed(network: &Network) -> bool {
    network.indices().any(|robot| {
        let heard = network.links_into(robot).map(|it| (it.from, &it.gain));
        !heard.eq(network.links_from(robot).map(|it| (it.to, &it.gain)))
    })
}

/// Names two ids that differ only in case, spacing, stray marks or the encoding of accents.
fn look_alike_ids(network: &Network) -> Option<String> {
    let mut seen = HashMap::new();
    network.robots().iter().find_map(|Robot { id, .. }| {
        let [one, other] = [seen.insert(appearance(id), id.as_str())?, id].map(quoted);
        Some(format!("{one} and {other} look alike, but are two robots"))
    })
}

fn appearance(id: &str) -> String {
    let id = id.trim_matches(|mark| STRAY_MARKS.contains(mark));
    // A column of floats turns the robot 2 into 2.0 or 2e+00.
    let id = match id.parse::<f64>() {
        Ok(number) if id.contains(['.', 'e', 'E']) => number.to_string(),
        _ => id.to_owned(),
    };
    let is_invisible = |letter: char| match letter {
        '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}' => true,
        _ => letter.is_whitespace(),
    };
    let letters = id.nfkc().filter(|&letter| !is_invisible(letter));
    letters.flat_map(char::to_lowercase).collect()
}
