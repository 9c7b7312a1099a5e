//! Computes cells, rank, margin and fragility, after the assignment has gone out.

use std::sync::Arc;
use std::time::Duration;

use petgraph::unionfind::UnionFind;

use super::job::{JobResult, Task};
use super::roster::Roster;
use super::solution::Solution;
use super::time::{Clock, RateLimit};
use super::topology::{Topology, Version};
use crate::analysis::{self, Check, Fragility, Guarantee, Verdict};
use crate::network::Network;

const STRUCTURE_RATE: RateLimit = RateLimit::new(Duration::from_millis(200), 19);
const FULL_RATE: RateLimit = RateLimit::new(Duration::from_millis(100), 5);
/// How often rank and margin are refreshed while only the gains change.
const GAINS_INTERVAL: Duration = Duration::from_secs(1);
/// Past either of these a full inspection is slow, so one of the structure is published first.
const SLOW_STATES: usize = 64;
const SLOW_INSPECTION: Duration = Duration::from_millis(200);
/// Under `strong`, a larger fleet gets no margin: it would take seconds, and prove nothing more.
const STRONG_MARGIN_STATES: usize = 300;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Depth {
    /// Cells and forcing, which take near-linear time.
    Structure,
    /// Rank, margin and fragility as well.
    Full,
}

/// What was found out about one solution. It covers only the robots that are reporting.
#[derive(Debug)]
pub(crate) struct Inspection {
    pub solution: Arc<Solution>,
    pub check: Check,
    pub fragility: Option<Fragility>,
    pub is_connected: bool,
    depth: Depth,
}

/// The state of the inspections of one depth.
#[derive(Debug, Default)]
struct Progress {
    /// Of the last solution that a job was started for.
    serial: u64,
    ready_at: Duration,
}

#[derive(Debug, Default)]
pub(crate) struct Inspector {
    latest: Option<Arc<Inspection>>,
    latest_full: Option<Arc<Inspection>>,
    has_news: bool,
    structure: Progress,
    full: Progress,
    /// The gains of the last full inspection, and the time from which newer ones call for another.
    inspected_version: Version,
    gains_due_at: Duration,
    was_slow: bool,
}

impl Inspector {
    /// Has the present solution inspected again, because the running job was cancelled.
    pub fn inspect_again(&mut self) {
        self.full.serial = 0;
    }

    pub fn latest(&self) -> Option<&Inspection> {
        self.latest.as_deref()
    }

    /// The latest inspection, if it has come in since this was last called.
    pub fn take_new(&mut self) -> Option<&Inspection> {
        std::mem::take(&mut self.has_news).then(|| self.latest())?
    }

    pub fn latest_full(&self) -> Option<&Inspection> {
        self.latest_full.as_deref()
    }

    /// The next inspection of `present`, if one is due.
    pub fn next_task(
        &mut self,
        present: &Arc<Solution>,
        roster: &mut Roster,
        clock: &Clock,
    ) -> Option<Task> {
        let (now, version) = (clock.steady(), roster.members().version());
        let mut topology = Arc::clone(&present.topology);
        let is_slow = self.was_slow || topology.network.state_count() > SLOW_STATES;
        let lacks_structure = is_slow && self.structure.serial < present.serial;
        let has_same_links = !version.differs_from(topology.version, present.requested);
        let has_new_gains =
            has_same_links && version != self.inspected_version && now >= self.gains_due_at;
        let lacks_full = lacks_structure || self.full.serial < present.serial || has_new_gains;

        let depth = if lacks_structure && now >= self.structure.ready_at {
            Depth::Structure
        } else if lacks_full && now >= self.full.ready_at {
            if has_same_links && version != topology.version {
                topology = Arc::new(roster.build(topology.revision));
            }
            (self.full.serial, self.inspected_version) = (present.serial, topology.version);
            self.gains_due_at = now + GAINS_INTERVAL;
            Depth::Full
        } else {
            return None;
        };
        self.structure.serial = present.serial;
        let solution = Arc::clone(present);
        Some(Box::new(move |_| {
            JobResult::Inspected(Inspection::new(&solution, &topology, depth))
        }))
    }

    pub fn finish(&mut self, inspection: Inspection, took: Duration, clock: &Clock) {
        let inspection = Arc::new(inspection);
        if inspection.depth == Depth::Full {
            self.full.ready_at = FULL_RATE.next_start(took, clock);
            self.was_slow = took > SLOW_INSPECTION;
            self.latest_full = Some(Arc::clone(&inspection));
        } else {
            self.structure.ready_at = STRUCTURE_RATE.next_start(took, clock);
        }
        (self.latest, self.has_news) = (Some(inspection), true);
    }

    /// Inspects the structure at once, because the guarantee has just been lost. A job could take
    /// seconds, and until then the latched `controllability` topic would still claim it.
    pub fn retract(&mut self, solution: &Arc<Solution>) {
        let inspection = Inspection::new(solution, &solution.topology, Depth::Structure);
        (self.latest, self.latest_full) = (Some(Arc::new(inspection)), None);
        self.has_news = true;
    }
}

impl Inspection {
    /// `topology` is that of `solution`, or one with the same links and newer gains.
    fn new(solution: &Arc<Solution>, topology: &Topology, depth: Depth) -> Self {
        let (network, leaders) = (&topology.network, &solution.leaders);
        let is_full = depth == Depth::Full && topology.is_known();
        let check = match solution.requested {
            _ if !is_full => analysis::check_structure(network, leaders),
            Guarantee::Strong => analysis::check_within(network, leaders, STRONG_MARGIN_STATES),
            _ => analysis::check(network, leaders),
        };
        let fragility = (is_full && solution.is_satisfied())
            .then(|| analysis::fragility(network, solution.requested, leaders));
        Self {
            solution: Arc::clone(solution),
            check,
            fragility: fragility.flatten(),
            is_connected: is_connected(network),
            depth,
        }
    }

    pub fn verdict(&self) -> Verdict {
        match self.check.verdict() {
            _ if !self.solution.topology.is_known() => Verdict::NotProven,
            Verdict::NotProven if self.solution.proves_nominal() => Verdict::Nominal,
            verdict => verdict,
        }
    }

    /// Why the rank or the margin is missing.
    pub fn not_computed(&self) -> Option<String> {
        let topology = &self.solution.topology;
        let cause = match self.depth {
            _ if topology.network.robot_count() == 0 => "no robot is reporting",
            _ if !topology.unheard.is_empty() => "a neighbour is not reporting",
            _ if !topology.is_known() => "a robot's links are unknown",
            Depth::Structure => "still being computed",
            Depth::Full => return self.check.not_computed.as_ref().map(ToString::to_string),
        };
        Some(cause.to_owned())
    }
}

/// Whether the network is in one piece, ignoring the direction of links.
fn is_connected(network: &Network) -> bool {
    let mut parts = UnionFind::new(network.robot_count());
    let joins = network
        .links()
        .filter(|link| parts.union(link.from.get(), link.to.get()));
    joins.count() + 1 == network.robot_count()
}
