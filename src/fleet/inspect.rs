//! Works out cells, rank, margin and fragility, after the assignment has gone out.

use std::sync::Arc;
use std::time::Duration;

use petgraph::unionfind::UnionFind;

use super::answer::Answer;
use super::published::{History, Serial};
use super::roster::Roster;
use super::time::{Clock, Pace};
use super::topology::{Topology, Version};
use crate::analysis::{self, Check, Fragility, Guarantee, Verdict};
use crate::network::Network;

/// How often rank and margin follow weights that change while the patterns stay.
const WEIGHTS_INTERVAL: Duration = Duration::from_secs(1);
/// Past either of these the full inspection is slow, so an outline goes out ahead of it.
const SLOW_STATES: usize = 64;
const SLOW_INSPECTION: Duration = Duration::from_millis(200);
/// `strong` does not depend on the margin, which takes seconds for a fleet larger than this.
const STRONG_MARGIN_STATES: usize = 300;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Depth {
    /// Cells and forcing, which take near-linear time.
    Outline,
    /// Rank, margin and fragility as well.
    Full,
}

#[derive(Debug)]
pub(crate) struct InspectTask {
    answer: Arc<Answer>,
    /// The answer's topology, or one with the same links and newer gains.
    topology: Arc<Topology>,
    depth: Depth,
}

/// What was found out about one answer, on the network that was heard.
#[derive(Debug)]
pub(crate) struct Inspection {
    pub answer: Arc<Answer>,
    pub depth: Depth,
    pub check: Check,
    pub fragility: Option<Fragility>,
    pub is_connected: bool,
}

#[derive(Debug)]
pub(crate) struct Inspector {
    latest: Option<Arc<Inspection>>,
    latest_full: Option<Arc<Inspection>>,
    has_news: bool,
    outlined: Serial,
    inspected: Serial,
    inspected_version: Version,
    weights_due: Duration,
    was_slow: bool,
    outline_pace: Pace,
    full_pace: Pace,
}

impl Default for Inspector {
    fn default() -> Self {
        Self {
            latest: None,
            latest_full: None,
            has_news: false,
            outlined: Serial::default(),
            inspected: Serial::default(),
            inspected_version: Version::default(),
            weights_due: Duration::ZERO,
            was_slow: false,
            outline_pace: Pace::new(Duration::from_millis(200), 19),
            full_pace: Pace::new(Duration::from_millis(100), 5),
        }
    }
}

impl Inspector {
    /// Has the present answer inspected again, because the running job was cancelled.
    pub fn start_over(&mut self) {
        self.inspected = Serial::default();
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

    /// The next inspection of the present answer. Where a full one is slow, an outline goes first.
    pub fn next_task(
        &mut self,
        history: &History,
        roster: &mut Roster,
        clock: &Clock,
    ) -> Option<InspectTask> {
        let answer = Arc::clone(history.present()?);
        let mut topology = Arc::clone(&answer.topology);
        let is_slow = self.was_slow || topology.network.state_count() > SLOW_STATES;
        let has_same_patterns = !roster
            .version()
            .differs_from(topology.version, answer.asked);
        let has_new_weights = has_same_patterns
            && roster.version() != self.inspected_version
            && clock.steady() >= self.weights_due;

        let depth = if is_slow && self.outlined < history.newest() {
            if self.outline_pace.is_ready(clock) {
                Depth::Outline
            } else {
                Depth::Full
            }
        } else if self.inspected < history.newest() || has_new_weights {
            Depth::Full
        } else {
            return None;
        };
        if !self.pace(depth).is_ready(clock) {
            return None;
        }
        self.pace(depth).start(clock);
        self.outlined = history.newest();
        if depth == Depth::Full {
            if has_same_patterns && roster.version() != topology.version {
                topology = Arc::new(roster.build(topology.revision));
            }
            self.inspected = history.newest();
            self.inspected_version = topology.version;
            self.weights_due = clock.steady() + WEIGHTS_INTERVAL;
        }
        Some(InspectTask {
            answer,
            topology,
            depth,
        })
    }

    pub fn finish(&mut self, inspection: Inspection, clock: &Clock) {
        let took = self.pace(inspection.depth).finish(clock);
        let inspection = Arc::new(inspection);
        if inspection.depth == Depth::Full {
            self.was_slow = took > SLOW_INSPECTION;
            self.latest_full = Some(Arc::clone(&inspection));
        }
        self.latest = Some(inspection);
        self.has_news = true;
    }

    /// Outlines `answer` here and now, because the guarantee has just been lost. The last analysis
    /// stays on its topic until it is replaced, and a job may be seconds from its end.
    pub fn retract(&mut self, answer: &Arc<Answer>) {
        let task = InspectTask {
            answer: Arc::clone(answer),
            topology: Arc::clone(&answer.topology),
            depth: Depth::Outline,
        };
        (self.latest, self.latest_full) = (Some(Arc::new(task.run())), None);
        self.has_news = true;
    }

    fn pace(&mut self, depth: Depth) -> &mut Pace {
        match depth {
            Depth::Outline => &mut self.outline_pace,
            Depth::Full => &mut self.full_pace,
        }
    }
}

impl Inspection {
    pub fn verdict(&self) -> Verdict {
        match self.check.verdict() {
            _ if !self.answer.topology.is_known() => Verdict::NotProven,
            Verdict::NotProven if self.answer.proves_nominal() => Verdict::Nominal,
            verdict => verdict,
        }
    }

    /// Why the rank or the margin is missing.
    pub fn not_computed(&self) -> Option<String> {
        let topology = &self.answer.topology;
        if topology.network.robot_count() == 0 {
            Some("no robot is reporting".to_owned())
        } else if !topology.unheard.is_empty() {
            Some("a neighbour is not reporting".to_owned())
        } else if !topology.is_known() {
            Some("a robot's links are unknown".to_owned())
        } else if self.depth == Depth::Outline {
            Some("still being computed".to_owned())
        } else {
            self.check.not_computed.as_ref().map(ToString::to_string)
        }
    }
}

impl InspectTask {
    pub fn run(self) -> Inspection {
        let (network, leaders) = (&self.topology.network, &self.answer.leaders);
        let goes_deep = self.depth == Depth::Full && self.topology.is_known();
        let check = if goes_deep && self.answer.asked == Guarantee::Strong {
            analysis::check_within(network, leaders, STRONG_MARGIN_STATES)
        } else if goes_deep {
            analysis::check(network, leaders)
        } else {
            analysis::check_structure(network, leaders)
        };
        let fragility = (goes_deep && self.answer.is_satisfied())
            .then(|| analysis::fragility(network, self.answer.asked, leaders));
        Inspection {
            depth: self.depth,
            check,
            fragility: fragility.flatten(),
            is_connected: is_connected(network),
            answer: self.answer,
        }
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
