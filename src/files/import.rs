//! Collects the robots and links of every format, so that all obey the same options and limits.

use std::collections::HashMap;
use std::hash::{BuildHasher, RandomState};

use super::notes::{LinkKind, Notes};
use super::number::Decimals;
use super::{Fault, NetworkFile, ReadOptions, Result, limits, refuse};
use crate::network::{Coupling, Gain, Model, NetworkBuilder, NetworkError, Robot, Weight};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    OneWay,
    BothWays,
}

/// A file that is being read.
pub struct Import<'a> {
    pub options: &'a ReadOptions,
    pub notes: Notes,
    pub decimals: Decimals,
    pub positions: HashMap<String, [f64; 3]>,
    /// The links are read one way only because the file does not say.
    pub is_direction_assumed: bool,
    builder: NetworkBuilder,
    /// A hash of each link's ends, with its line. If a repeated link has another weight, the
    /// error finds the first one's line here.
    history: Vec<(u64, usize)>,
    hasher: RandomState,
    coefficients: usize,
}

impl<'a> Import<'a> {
    pub fn new(model: Model, options: &'a ReadOptions) -> Result<Self> {
        let model = match options.zero_tolerance {
            Some(tolerance) => model.with_zero_tolerance(tolerance),
            None => Ok(model),
        };
        Ok(Self {
            options,
            notes: Notes::default(),
            decimals: Decimals::default(),
            positions: HashMap::new(),
            is_direction_assumed: false,
            builder: NetworkBuilder::new(model.map_err(|error| Fault::new(None, error))?),
            history: Vec::new(),
            hasher: RandomState::new(),
            coefficients: 0,
        })
    }

    pub fn model(&self) -> &Model {
        self.builder.model()
    }

    pub fn resolve(&self, coupling: &Coupling, line: usize) -> Result<Gain> {
        let gain = self.model().resolve(coupling);
        gain.map_err(|error| Fault::new(line, error))
    }

    /// Refuses too many links before any takes memory. `lines` has the line of each link, and is
    /// read only if `most`, an upper bound on their number, is over the limit.
    pub fn require_room(&self, most: usize, mut lines: impl Iterator<Item = usize>) -> Result<()> {
        let room = limits::LINKS.most() / (1 + usize::from(self.options.undirected));
        if most > room
            && let Some(line) = lines.nth(room)
        {
            return Err(limits::LINKS.exceeded(Some(line)));
        }
        Ok(())
    }

    pub fn robot(&mut self, robot: Robot, line: usize) -> Result<()> {
        let added = self.builder.robot(robot);
        added.map_err(|error| Fault::new(line, error))
    }

    pub fn scalar_link(
        &mut self,
        ends: [&str; 2],
        weight: Option<f64>,
        direction: Direction,
        line: usize,
    ) -> Result<()> {
        let (kind, weight) = match weight {
            Some(weight) => (LinkKind::Weighted, Weight::Scalar(weight)),
            None => (LinkKind::Unweighted, Weight::Identity),
        };
        self.notes.count(kind, line);
        let gain = self.resolve(&Coupling::new(weight), line)?;
        self.link(ends, gain, direction, line)
    }

    /// Makes the second of `ends` hear the first.
    pub fn link(
        &mut self,
        ends: [&str; 2],
        gain: Gain,
        direction: Direction,
        line: usize,
    ) -> Result<()> {
        let [from, to] = ends;
        if from == to {
            self.notes.count(LinkKind::ToItself, line);
            // The robot stays, with any role that it already has.
            return match self.builder.robot(Robot::new(from)) {
                Ok(()) | Err(NetworkError::ConflictingRobot(_)) => Ok(()),
                Err(error) => Err(Fault::new(line, error)),
            };
        }
        if gain.is_zero() {
            self.notes.count(LinkKind::Zero, line);
        }
        let [from, to] = if self.options.reverse {
            [to, from]
        } else {
            ends
        };
        if direction == Direction::BothWays || self.options.undirected {
            self.one_way(from, to, gain.clone(), line)?;
            return self.one_way(to, from, gain, line);
        }
        self.one_way(from, to, gain, line)
    }

    fn one_way(&mut self, from: &str, to: &str, gain: Gain, line: usize) -> Result<()> {
        self.coefficients += gain.layers().len();
        limits::LINKS.check(self.history.len() + 1, line)?;
        limits::COEFFICIENTS.check(self.coefficients, line)?;
        let ends = self.hasher.hash_one((from, to));
        self.history.push((ends, line));
        match self.builder.resolved_link(from, to, gain) {
            Err(error @ NetworkError::ConflictingLink { .. }) => {
                let earlier = self.history.iter().find(|(other, _)| *other == ends);
                let first = earlier.map_or(line, |&(_, line)| line);
                let reason = match self.options.undirected {
                    true => ", and --undirected reads each link both ways",
                    false => "",
                };
                refuse!(line, "{error}; line {first} gave it first{reason}")
            }
            added => added.map_err(|error| Fault::new(line, error)),
        }
    }

    pub fn finish(self) -> NetworkFile {
        drop(self.history);
        let network = self.builder.build();
        let robots = network.robots().iter();
        let positions = robots.filter_map(|robot| self.positions.get(&robot.id));
        NetworkFile {
            notes: self.notes.into_sentences(&network),
            positions: positions.copied().collect(),
            is_direction_assumed: self.is_direction_assumed,
            network,
        }
    }
}
