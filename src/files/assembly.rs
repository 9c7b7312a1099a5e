//! Where every reader hands in its robots and links, so that all obey the same options and limits.

use std::collections::HashMap;
use std::hash::{BuildHasher, RandomState};

use super::error::{Fault, Result, refuse};
use super::limits::{MAX_COEFFICIENTS, MAX_LINKS};
use super::notes::Notes;
use super::{NetworkFile, ReadOptions, odd_ids};
use crate::network::{Coupling, Gain, Model, NetworkBuilder, NetworkError, Robot, Weight};
use crate::text::quoted;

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
    /// The number of robots that the file states, and its line.
    stated_robots: Option<(usize, usize)>,
    positions: HashMap<String, [f64; 3]>,
    is_direction_assumed: bool,
    self_links: Tally,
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
            stated_robots: None,
            positions: HashMap::new(),
            is_direction_assumed: false,
            self_links: Tally::default(),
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

    pub fn position(&mut self, id: &str, position: [f64; 3], line: usize) -> Result<()> {
        if self.positions.insert(id.to_owned(), position).is_some() {
            refuse!(
                line,
                "{} has a second position; give one row to each robot, and its name in a column `id`",
                quoted(id)
            );
        }
        Ok(())
    }

    /// Records the file's own count of its robots, which includes those that no link names.
    pub fn expect_robots(&mut self, count: &str, line: usize) {
        self.stated_robots = count.parse().ok().map(|count| (count, line));
    }

    /// Records that the links are read one way only because the file does not say.
    pub fn assume_directed(&mut self) {
        self.is_direction_assumed = true;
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
        if from == to {
            self.self_links.add(line);
            // The robot stays, with any role that it already has.
            return match self.builder.robot(Robot::new(from)) {
                Ok(()) | Err(NetworkError::ConflictingRobot(_)) => Ok(()),
                Err(error) => Err(Fault::at(line, error)),
            };
        }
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
        drop(self.history);
        let network = self.builder.build();
        if let Some(links) = self.self_links.describe() {
            notes.add(&format!(
                "skipped, since a link from a robot to itself has no effect: {links}"
            ));
        }
        let count = network.robot_count();
        if let Some((stated, line)) = self.stated_robots.filter(|&(stated, _)| stated > count) {
            notes.add(&format!(
                "line {line} counts {stated} robots, but only {count} are named; a robot with no \
                 links must lead"
            ));
        }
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
        odd_ids::note(&network, &mut notes);
        let positions = network
            .robots()
            .iter()
            .filter_map(|it| self.positions.get(&it.id));
        NetworkFile {
            notes: notes.into_sentences(&network),
            positions: positions.copied().collect(),
            is_direction_assumed: self.is_direction_assumed,
            network,
        }
    }
}

fn too_many_links(line: usize) -> Fault {
    Fault::at(
        line,
        format!("the network goes past the limit of {MAX_LINKS} links"),
    )
}
