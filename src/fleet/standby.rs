//! Decides which of several selectors is active, and so assigns the roles.
//!
//! Each one repeats its [`SelectorStatus`]. One takes over when no active selector has been heard
//! for a second, and of two active ones the newer goes on standby. Nothing is negotiated, so the two
//! sides of a split network each get an active selector.

use std::collections::BTreeMap;
use std::time::Duration;

use super::listening_clock::MAX_GAP;
use super::roster::Roster;
use super::time::Clock;
use crate::text::short_id;

/// The silence after which a selector counts as gone.
const SILENCE: Duration = Duration::from_secs(1);
/// Selectors on standby take over in the order of their run ids, this far apart, so that the
/// second hears that the first is active, and stays on standby.
const TURN: Duration = Duration::from_millis(150);
const LAST_TURN: usize = 3;
/// How long two selectors that became active together wait before their run ids decide.
const TIE_BREAK_AFTER: Duration = Duration::from_millis(500);
/// How long DDS may take to find another selector on a lossy network.
const SLOW_DISCOVERY: Duration = Duration::from_secs(10);
const MAX_PEERS: usize = 64;

/// The fields of `SelectorStatus.msg`, which documents them.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[expect(missing_docs, reason = "the message documents each field")]
pub struct SelectorStatus {
    pub run_id: String,
    pub node: String,
    pub active: bool,
    pub duration: Duration,
    pub leaders: Vec<String>,
}

#[derive(Debug)]
struct Peer {
    node: String,
    is_active: bool,
    heard_at: Duration,
}

/// All its times are steady times.
#[derive(Debug, Default)]
pub(super) struct Standby {
    run_id: String,
    node: String,
    active_since: Option<Duration>,
    /// The earliest time to take over, unless an active selector is heard before it.
    vacant_at: Duration,
    /// When this selector last had robots and was past `startup_wait`, and when it last was not.
    ready_at: Duration,
    unready_at: Duration,
    tied_since: Option<Duration>,
    peers: BTreeMap<String, Peer>,
    has_met_peer: bool,
    inherited: Vec<String>,
}

impl Standby {
    /// Stays on standby for the first second, to hear whether another selector is active.
    pub fn new(run_id: String, node: String) -> Self {
        Self {
            run_id,
            node,
            vacant_at: SILENCE,
            ..Self::default()
        }
    }

    pub fn run_id(&self) -> &str {
        &self.run_id
    }

    pub fn is_active(&self) -> bool {
        self.active_since.is_some()
    }

    /// Leaves a stall of this process out of the others' silence, since their statuses may be
    /// waiting unread. After a long stall one of them may have taken over, so this one stands by.
    pub fn advance(&mut self, clock: &Clock) {
        let now = clock.steady();
        if clock.gap() > MAX_GAP && !self.peers.is_empty() {
            self.vacant_at += clock.gap();
            for peer in self.peers.values_mut() {
                peer.heard_at += clock.gap();
            }
            if clock.gap() >= SILENCE {
                (self.active_since, self.vacant_at) = (None, now + SILENCE);
            }
        }
        self.peers.retain(|_, peer| now - peer.heard_at < SILENCE);
    }

    /// Takes over if it is this selector's turn and it has heard its robots.
    pub fn update(&mut self, roster: &Roster, clock: &Clock) {
        let now = clock.steady();
        if roster.is_empty() || roster.is_starting_up() {
            // A selector that hears no robot may be the one that was cut off. So its time
            // as the active one restarts, and after a second it stands by. When it is back, the
            // selector that stayed with the robots then wins, and no role changes.
            self.unready_at = now;
            let gives_up = self.has_met_peer && now - self.ready_at >= SILENCE;
            self.active_since = self.active_since.map(|_| now).filter(|_| !gives_up);
            self.inherited
                .retain(|_| !roster.is_empty() || now < self.vacant_at);
            return;
        }
        self.ready_at = now;
        if self.is_active() || self.may_have_missed_a_selector(roster, now) {
            return;
        }
        let peers = self.peers.iter();
        let ahead = peers.filter(|(run_id, peer)| !peer.is_active && **run_id < self.run_id);
        let turn = TURN * ahead.count().min(LAST_TURN) as u32;
        if now >= self.vacant_at.max(self.unready_at) + turn {
            self.active_since = Some(now);
        }
    }

    /// Takes in another selector's status, and gives way to it if it has been active for longer.
    pub fn hear(&mut self, status: SelectorStatus, clock: &Clock) {
        let now = clock.steady();
        if status.run_id == self.run_id {
            return;
        }
        self.has_met_peer = true;
        if status.active {
            if self.should_yield_to(&status, now) {
                self.active_since = None;
            }
            self.vacant_at = now + SILENCE;
            self.inherited = status.leaders;
        }
        let run_id = short_id(&status.run_id);
        if self.peers.len() < MAX_PEERS || self.peers.contains_key(&run_id) {
            let peer = Peer {
                node: short_id(&status.node),
                is_active: status.active,
                heard_at: now,
            };
            self.peers.insert(run_id, peer);
        }
    }

    pub fn status(&self, leaders: Vec<String>, clock: &Clock) -> SelectorStatus {
        let now = clock.steady();
        SelectorStatus {
            run_id: self.run_id.clone(),
            node: self.node.clone(),
            active: self.is_active(),
            duration: now - self.active_since.unwrap_or(now),
            leaders,
        }
    }

    /// The leaders of the last active selector, which this one starts from if it takes over.
    pub fn inherited(&self) -> &[String] {
        &self.inherited
    }

    /// Keeps this selector's last leaders as it goes on standby, unless it has the active one's.
    pub fn remember_leaders(&mut self, leaders: Vec<String>) {
        if self.active_peer().is_none() {
            self.inherited = leaders;
        }
    }

    /// The node name of another selector that is active.
    pub fn active_peer(&self) -> Option<&str> {
        let peer = self.peers.values().find(|peer| peer.is_active)?;
        Some(&peer.node)
    }

    /// The node names of all other selectors.
    pub fn peers(&self) -> impl Iterator<Item = &str> {
        self.peers.values().map(|peer| peer.node.as_str())
    }

    /// If a robot says that it leads while some neighbours are unheard, there may be a selector
    /// that DDS has not found yet. An assignment now would leave those neighbours out, and a robot
    /// that is left out halts.
    fn may_have_missed_a_selector(&self, roster: &Roster, now: Duration) -> bool {
        !self.has_met_peer
            && now < self.unready_at + SLOW_DISCOVERY
            && roster.members().leading().next().is_some()
            && !roster.members().has_every_neighbor()
    }

    /// Whether `other` has been active for longer. Its status is a little old on arrival, so each
    /// of two selectors may think itself the longer active. The smaller run id then stays active.
    fn should_yield_to(&mut self, other: &SelectorStatus, now: Duration) -> bool {
        let Some(own) = self.active_since.map(|since| now - since) else {
            return false;
        };
        let is_tied = own.abs_diff(other.duration) < SILENCE;
        let was_tied = self.tied_since.filter(|_| now < self.vacant_at);
        self.tied_since = is_tied.then(|| was_tied.unwrap_or(now));
        let tie_is_old = now - self.tied_since.unwrap_or(now) >= TIE_BREAK_AFTER;
        other.duration > own || (tie_is_old && other.run_id < self.run_id)
    }
}
