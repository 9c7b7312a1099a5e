//! Where every reader hands in its robots and links, so that all obey the same options and limits.

use std::collections::HashMap;
use std::hash::{BuildHasher, RandomState};

use unicode_normalization::UnicodeNormalization;

use super::error::{Fault, Result, refuse};
use super::limits::{MAX_COEFFICIENTS, MAX_LINKS};
use super::notes::Notes;
use super::{NetworkFile, ReadOptions, number};
use crate::network::{
    Coupling, Gain, Model, Network, NetworkBuilder, NetworkError, Robot, Role, Weight,
};
use crate::text::{choices_hint, quoted};

/// What prose, Markdown, printed tuples and spreadsheets leave at the ends of an id.
const STRAY_MARKS: &str = ".,;:*`\"'()[]";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    OneWay,
    BothWays,
}

pub struct Assembly<'a> {
    pub options: &'a ReadOptions,
    pub notes: Notes,
    builder: NetworkBuilder,
    /// A hash of each link's ends, with its line: enough to say what a repeat disagrees with.
    history: Vec<(u64, usize)>,
    hasher: RandomState,
    coefficients: usize,
    zero: Tally,
    weighted: Tally,
    unweighted: Tally,
}

#[derive(Default)]
struct Tally {
    count: usize,
    first_line: Option<usize>,
}

impl Tally {
    fn add(&mut self, line: usize) {
        self.count += 1;
        self.first_line.get_or_insert(line);
    }

    fn describe(&self) -> Option<String> {
        self.first_line.map(|line| match self.count {
            1 => format!("the link on line {line}"),
            count => format!("{count} links, the first on line {line}"),
        })
    }
}

impl<'a> Assembly<'a> {
    pub fn new(model: Model, options: &'a ReadOptions) -> Result<Self> {
        let model = match options.zero_tolerance {
            Some(tolerance) => model.with_zero_tolerance(tolerance).map_err(Fault::new)?,
            None => model,
        };
        Ok(Self {
            options,
            notes: Notes::default(),
            builder: NetworkBuilder::new(model),
            history: Vec::new(),
            hasher: RandomState::new(),
            coefficients: 0,
            zero: Tally::default(),
            weighted: Tally::default(),
            unweighted: Tally::default(),
        })
    }

    pub fn model(&self) -> &Model {
        self.builder.model()
    }

    pub fn resolve(&self, coupling: &Coupling, line: usize) -> Result<Gain> {
        self.model()
            .resolve(coupling)
            .map_err(|error| Fault::at(line, error))
    }

    /// Refuses too many links before any takes memory. `lines` has the line of each, and is
    /// not read if `at_most` of them would fit.
    pub fn require_room(
        &self,
        at_most: usize,
        mut lines: impl Iterator<Item = usize>,
    ) -> Result<()> {
        let room = MAX_LINKS / (1 + usize::from(self.options.undirected));
        match (at_most > room).then(|| lines.nth(room)).flatten() {
            Some(line) => Err(too_many_links(line)),
            None => Ok(()),
        }
    }

    pub fn robot(&mut self, robot: Robot, line: usize) -> Result<()> {
        self.builder
            .robot(robot)
            .map_err(|error| Fault::at(line, error))
    }

    pub fn scalar_link(
        &mut self,
        from: &str,
        to: &str,
        weight: Option<f64>,
        direction: Direction,
        line: usize,
    ) -> Result<()> {
        match weight {
            Some(_) => self.weighted.add(line),
            None => self.unweighted.add(line),
        }
        let coupling = Coupling::new(weight.map_or(Weight::Identity, Weight::Scalar));
        self.link(from, to, self.resolve(&coupling, line)?, direction, line)
    }

    pub fn link(
        &mut self,
        from: &str,
        to: &str,
        gain: Gain,
        direction: Direction,
        line: usize,
    ) -> Result<()> {
        if gain.is_zero() {
            self.zero.add(line);
        }
        let (from, to) = if self.options.reverse {
            (to, from)
        } else {
            (from, to)
        };
        if direction == Direction::BothWays || self.options.undirected {
            self.one_way(from, to, gain.clone(), line)?;
            return self.one_way(to, from, gain, line);
        }
        self.one_way(from, to, gain, line)
    }

    fn one_way(&mut self, from: &str, to: &str, gain: Gain, line: usize) -> Result<()> {
        self.coefficients += gain.layers().len();
        if self.history.len() == MAX_LINKS {
            return Err(too_many_links(line));
        }
        if self.coefficients > MAX_COEFFICIENTS {
            refuse!(
                line,
                "the weights go past the limit of {MAX_COEFFICIENTS} non-zero coefficients"
            );
        }
        let ends = self.hasher.hash_one((from, to));
        self.history.push((ends, line));
        self.builder
            .resolved_link(from, to, gain)
            .map_err(|error| Fault::at(line, format!("{error}{}", self.advice(&error, ends))))
    }

    fn advice(&self, error: &NetworkError, ends: u64) -> String {
        match (error, self.history.iter().find(|(other, _)| *other == ends)) {
            (NetworkError::SelfLink(_), _) => {
                "; such a link has no effect, so remove it".to_owned()
            }
            (NetworkError::ConflictingLink { .. }, Some((_, line))) if self.options.undirected => {
                format!("; line {line} gave it first, and --undirected reads each link both ways")
            }
            (NetworkError::ConflictingLink { .. }, Some((_, line))) => {
                format!("; line {line} gave it first")
            }
            _ => String::new(),
        }
    }

    pub fn finish(self) -> NetworkFile {
        let mut notes = self.notes;
        let network = self.builder.build();
        if let Some(links) = self.zero.describe() {
            let tolerance = network.model().zero_tolerance();
            notes.add(&format!(
                "absent, with a weight below the zero tolerance of {tolerance:e}: {links}"
            ));
        }
        if let Some(links) = self
            .unweighted
            .describe()
            .filter(|_| self.weighted.count > 0)
        {
            notes.add(&format!("given the weight 1, for lack of one: {links}"));
        }
        if let Some([one, other]) = look_alikes(&network) {
            notes.add(&format!(
                "{} and {} look alike, but are two robots",
                quoted(one),
                quoted(other)
            ));
        }
        let notes = notes.into_sentences(&network);
        NetworkFile { network, notes }
    }
}

fn too_many_links(line: usize) -> Fault {
    Fault::at(
        line,
        format!("the network goes past the limit of {MAX_LINKS} links"),
    )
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
        // A column of floats turns the robot 2 into 2.0.
        let id = id.strip_suffix(".0").unwrap_or(id);
        let letters = id.nfkc().filter(is_visible);
        let appearance: String = letters.flat_map(char::to_lowercase).collect();
        Some([
            seen.insert(appearance, robot.id.as_str())?,
            robot.id.as_str(),
        ])
    })
}

pub fn parse_role(text: &str, line: usize) -> Result<Role> {
    text.trim().to_lowercase().parse().map_err(|_| {
        let hint = choices_hint(
            text,
            &Role::ALL.iter().map(|role| role.name()).collect::<Vec<_>>(),
        );
        Fault::at(line, format!("unknown role {}{hint}", quoted(text)))
    })
}

pub fn parse_preference(text: &str, line: usize) -> Result<f32> {
    number::parse(text, "preference", line).map(|preference| preference as f32)
}
