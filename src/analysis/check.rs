//! Everything that is known about one leader set.

use std::collections::HashSet;
use std::fmt;

use itertools::Itertools;
use strum::VariantNames;

use super::nominal::{margin, margin_threshold, nominal_rank};
use super::{Guarantee, NotComputed, Partition, Proof, SourceComponent, source_components};
use crate::network::{Network, RobotIndex};

/// Tests `leaders` against all three guarantees. Roles play no part.
///
/// The rank and the margin are cubic or worse in the number of states, and take seconds near their
/// limits. [`check_structure`] leaves them out.
pub fn check(network: &Network, leaders: &[RobotIndex]) -> Check {
    check_within(network, leaders, usize::MAX)
}

/// Like [`check`], but leaves out the margin above `limit` states.
pub(crate) fn check_within(network: &Network, leaders: &[RobotIndex], limit: usize) -> Check {
    let rank = nominal_rank(network, leaders);
    let margin = rank.and_then(|_| match network.state_count() {
        states if states > limit => Err(NotComputed::TooLarge { states, limit }),
        _ => margin(network, leaders),
    });
    let mut check = check_structure(network, leaders);
    check.nominal = rank == Ok(check.states) && margin.is_ok_and(|it| it > check.margin_threshold);
    (check.nominal_rank, check.margin, check.not_computed) = (rank.ok(), margin.ok(), margin.err());
    check
}

/// The part of [`check`] that depends on patterns alone, in nearly linear time.
pub fn check_structure(network: &Network, leaders: &[RobotIndex]) -> Check {
    let cells = Partition::new(network, leaders).sorted_cells();
    let leaderless_sources = leaderless_sources(network, leaders);
    let proof = Proof::new(network, leaders);
    Check {
        states: network.state_count(),
        symmetry: leaderless_sources.is_empty() && cells.len() == network.robot_count(),
        nominal: false,
        strong: proof.unforced.is_empty(),
        entropy: entropy(&cells, network.robot_count()),
        cells,
        leaderless_sources,
        forced_states: proof.forced_states,
        stalls: stalls(network, &proof.unforced),
        unforced: proof.unforced,
        rests_on_promises: proof.rests_on_promises,
        nominal_rank: None,
        margin: None,
        margin_threshold: margin_threshold(network),
        not_computed: Some(NotComputed::Skipped),
    }
}

/// What [`check`] found.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Check {
    /// The number of states, n d.
    pub states: usize,
    /// [`Guarantee::Symmetry`] holds.
    pub symmetry: bool,
    /// [`Guarantee::Nominal`] was computed, and holds.
    pub nominal: bool,
    /// [`Guarantee::Strong`] holds.
    pub strong: bool,
    /// Robots that look alike to the leaders, in order of their first robot.
    pub cells: Vec<Vec<RobotIndex>>,
    /// The entropy of the cells' sizes, in nats.
    pub entropy: f64,
    /// The source components with no leader, each once, those of the whole graph first.
    pub leaderless_sources: Vec<SourceComponent>,
    /// A lower bound on the controllable dimension, for every admissible weight.
    pub forced_states: usize,
    /// The robots with a state that forcing does not reach.
    pub unforced: Vec<RobotIndex>,
    /// Where forcing stops.
    pub stalls: Vec<Stall>,
    /// Without the robots' promises of invertibility, fewer states would be forced.
    pub rests_on_promises: bool,
    /// The controllable dimension at the nominal weights.
    pub nominal_rank: Option<usize>,
    /// How far the nominal system is from losing a mode, from zero to one.
    pub margin: Option<f64>,
    /// `nominal` needs a margin above this. It is [`MARGIN_THRESHOLD`](super::MARGIN_THRESHOLD),
    /// raised by whatever was dropped from the weights.
    pub margin_threshold: f64,
    /// Why the rank or the margin is missing.
    pub not_computed: Option<NotComputed>,
}

impl Check {
    /// The field for that guarantee.
    pub fn holds(&self, guarantee: Guarantee) -> bool {
        match guarantee {
            Guarantee::Symmetry => self.symmetry,
            Guarantee::Nominal => self.nominal,
            Guarantee::Strong => self.strong,
        }
    }

    /// The most that can be said about controllability, whichever guarantee was asked for.
    pub fn verdict(&self) -> Verdict {
        let is_cut_off = self.leaderless_sources.iter().any(|it| it.layer.is_none());
        if self.strong {
            Verdict::Proven
        } else if self.nominal {
            Verdict::Nominal
        } else if is_cut_off || self.nominal_rank.is_some_and(|rank| rank < self.states) {
            Verdict::Uncontrollable
        } else if self.margin.is_some() {
            Verdict::NearlyUncontrollable
        } else {
            Verdict::NotProven
        }
    }
}

/// A forced robot that cannot force its listeners: there are several, or the weight may be singular.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stall {
    /// The robot at which forcing stops.
    pub robot: RobotIndex,
    /// The robots that hear it and are not forced.
    pub unforced_listeners: Vec<RobotIndex>,
}

/// Whether the leaders can steer everyone. `Display` gives it in words.
#[derive(Debug, Clone, Copy, PartialEq, Eq, VariantNames)]
#[strum(serialize_all = "snake_case")]
#[non_exhaustive]
pub enum Verdict {
    /// Controllable with every admissible weight.
    Proven,
    /// Controllable with the nominal weights.
    Nominal,
    /// The rank is full, but by so little that rounding could be the cause.
    NearlyUncontrollable,
    /// The nominal rank falls short, or some robots hear no leader even indirectly.
    Uncontrollable,
    /// Forcing stalls, and the nominal test was not made.
    NotProven,
}

impl Verdict {
    /// The spelling in JSON and messages.
    pub const fn name(self) -> &'static str {
        Self::VARIANTS[self as usize]
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::Proven => "controllable with every admissible weight",
            Self::Nominal => "controllable with these weights, not proven for others",
            Self::NearlyUncontrollable => "within rounding of uncontrollable",
            Self::Uncontrollable => "uncontrollable",
            Self::NotProven => "not proven controllable",
        })
    }
}

fn entropy(cells: &[Vec<RobotIndex>], robot_count: usize) -> f64 {
    let shares = cells.iter().map(|it| it.len() as f64 / robot_count as f64);
    shares.fold(0.0, |sum, share| sum + share * share.recip().ln())
}

fn leaderless_sources(network: &Network, leaders: &[RobotIndex]) -> Vec<SourceComponent> {
    let leaders: HashSet<&RobotIndex> = leaders.iter().collect();
    let mut sources = source_components(network);
    sources.sort_by_key(|source| source.layer);
    sources.retain(|source| !source.robots.iter().any(|robot| leaders.contains(robot)));
    let distinct = sources.into_iter().unique_by(|it| it.robots.clone());
    distinct.collect()
}

fn stalls(network: &Network, unforced: &[RobotIndex]) -> Vec<Stall> {
    let is_unforced = |robot: &RobotIndex| unforced.binary_search(robot).is_ok();
    let forced = network.indices().filter(|robot| !is_unforced(robot));
    let stalls = forced.map(|robot| Stall {
        robot,
        unforced_listeners: network.listeners(robot).filter(is_unforced).collect(),
    });
    let has_listeners = |stall: &Stall| !stall.unforced_listeners.is_empty();
    stalls.filter(has_listeners).collect()
}
