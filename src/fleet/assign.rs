//! The urgent job: a leader set for the present topology.

use std::sync::Arc;

use super::topology::Topology;
use crate::analysis::{Guarantee, NotComputed};
use crate::network::{Network, RobotIndex};
use crate::selection::{self, Leader, Observer, Options, Reason, Selection};

/// Up to these sizes, mending a set takes about as long as waking another thread.
const QUICK_STATES: usize = 256;
const QUICK_SIZE: usize = 2500;

/// Handovers whose time has come. They were found on an earlier topology, so each is tested again.
#[derive(Debug, Default)]
pub(super) struct Due {
    pub demotions: Vec<RobotIndex>,
    pub rival: Option<Vec<Leader>>,
}

#[derive(Debug)]
pub(super) struct AssignTask {
    pub topology: Arc<Topology>,
    pub options: Options,
    /// `None` selects afresh.
    pub present: Option<Vec<RobotIndex>>,
    pub due: Due,
    pub switch_margin: usize,
}

#[derive(Debug)]
pub(super) struct Assigned {
    pub topology: Arc<Topology>,
    pub selection: Selection,
    pub refused: Option<NotComputed>,
    pub is_fresh: bool,
}

impl AssignTask {
    pub fn is_quick(&self) -> bool {
        self.present.is_some()
            && self.options.guarantee != Guarantee::Nominal
            && self.network().state_count() <= QUICK_STATES
            && self.topology.size() <= QUICK_SIZE
    }

    /// Falls back on `strong` where `nominal` cannot be tested, so that the robots still get a
    /// set that steers them.
    pub fn run(self, observer: &dyn Observer) -> Assigned {
        let (selection, refused) = match self.solve(&self.options, observer) {
            Ok(selection) => (selection, None),
            Err(refusal) => {
                let strong = self.options.with_guarantee(Guarantee::Strong);
                let selection = self.solve(&strong, observer);
                let selection = selection.expect("only `nominal` can be refused");
                (selection, Some(refusal))
            }
        };
        Assigned {
            is_fresh: self.present.is_none(),
            topology: self.topology,
            selection,
            refused,
        }
    }

    fn network(&self) -> &Network {
        &self.topology.network
    }

    fn solve(&self, options: &Options, observer: &dyn Observer) -> Result<Selection, NotComputed> {
        let Some(present) = &self.present else {
            return selection::select_observed(self.network(), options, observer);
        };
        let mut chosen = selection::extend(self.network(), options, present, observer)?;
        if !self.due.demotions.is_empty() {
            chosen = self.demote(chosen, options, observer)?;
        }
        if let Some(rival) = &self.due.rival {
            let mut rival = self.adopt(rival, options, observer)?;
            if saves(&rival, &chosen, self.switch_margin) {
                self.establish_minimal(&mut rival, observer)?;
                chosen = rival;
            }
        }
        Ok(chosen)
    }

    fn demote(
        &self,
        kept: Selection,
        options: &Options,
        observer: &dyn Observer,
    ) -> Result<Selection, NotComputed> {
        let (network, due) = (self.network(), &self.due.demotions);
        let gone = selection::spare(network, options.guarantee, &kept.robots(), due, observer)?;
        let mut remaining = kept.leaders;
        remaining.retain(|leader| !gone.contains(&leader.robot));
        let mut reduced = self.adopt(&remaining, options, observer)?;
        self.establish_minimal(&mut reduced, observer)?;
        Ok(reduced)
    }

    /// Proves or mends `leaders` on this topology, and keeps the reason for each promotion.
    fn adopt(
        &self,
        leaders: &[Leader],
        options: &Options,
        observer: &dyn Observer,
    ) -> Result<Selection, NotComputed> {
        let robots: Vec<_> = leaders.iter().map(|leader| leader.robot).collect();
        let mut adopted = selection::extend(self.network(), options, &robots, observer)?;
        let present = self.present.as_deref().unwrap_or_default();
        let newcomers = leaders.iter().filter(|new| !present.contains(&new.robot));
        for newcomer in newcomers {
            let mut entries = adopted.leaders.iter_mut();
            if let Some(entry) = entries.find(|entry| entry.robot == newcomer.robot)
                && entry.reason == Reason::Kept
            {
                entry.reason = newcomer.reason;
            }
        }
        Ok(adopted)
    }

    /// Saves subscribers the wait for a review, where that costs next to nothing.
    fn establish_minimal(
        &self,
        chosen: &mut Selection,
        observer: &dyn Observer,
    ) -> Result<(), NotComputed> {
        if self.is_quick() && chosen.satisfied && !chosen.minimal {
            let leaders = chosen.robots();
            let needless =
                selection::needless(self.network(), chosen.guarantee, &leaders, observer)?;
            chosen.minimal = needless.is_empty();
        }
        Ok(())
    }
}

/// Whether `rival` does at least as well as `kept`, with `margin` fewer leaders.
pub(super) fn saves(rival: &Selection, kept: &Selection, margin: usize) -> bool {
    rival.satisfied >= kept.satisfied
        && rival.out_of_reach.len() <= kept.out_of_reach.len()
        && rival.leaders.len().saturating_add(margin) <= kept.leaders.len()
}
