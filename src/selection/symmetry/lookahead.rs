//! The loop that SBM and PEM share: try every robot as the next leader, and take the best.

use super::{Search, Stage};
use crate::analysis::{CellIndex, Partition};
use crate::network::RobotIndex;
use crate::selection::structure::twin_classes;

/// How good a partition is. It is an integer so that ties are exact.
pub(super) type Score = i128;

/// A trial that splits more cells than this is not remembered: the next leader would outdate it,
/// and keeping such trials takes quadratic memory.
const MAX_REMEMBERED_CELLS: usize = 32;

/// While a cell is shared, adds the robot that most raises the sum of `cell_score` over the sizes
/// of the cells. Splitting a cell must raise that sum. Returns the additions.
///
/// The result is that of refining from scratch for every robot in every round. Three things make
/// it faster: a trial refines the present partition and is undone; of twins only one is tried; and
/// a gain is reused while the cells that it split are unchanged.
pub(super) fn greedy_lookahead(
    search: &mut Search,
    leaders: &[RobotIndex],
    cell_score: impl Fn(usize) -> Score,
) -> Vec<RobotIndex> {
    let mut partition = Partition::new(search.network, leaders);
    let mut added = Vec::new();
    if partition.is_discrete() {
        return added;
    }
    let mut robots = search.candidates.clone();
    robots.retain(|&robot| partition.shares_cell(robot));
    let classes = twin_classes(search.network, &robots).into_iter();
    let mut candidates = Vec::from_iter(classes.map(|twins| Candidate {
        robot: twins[0],
        waiting: twins[1..].iter().rev().copied().collect(),
        gain: 0,
        split_cells: Vec::new(),
    }));
    while let Some(leader) = best(search, &mut candidates, &mut partition, &cell_score) {
        partition.isolate(leader);
        added.push(leader);
        search.report(Stage::Symmetry, leaders.len() + added.len());
        candidates.retain_mut(|candidate| candidate.advance(&partition));
    }
    added
}

fn best(
    search: &mut Search,
    candidates: &mut [Candidate],
    partition: &mut Partition,
    cell_score: &impl Fn(usize) -> Score,
) -> Option<RobotIndex> {
    // This is cheap: since the last round, only the twin of the last leader is out of place.
    candidates.sort_by_key(|candidate| search.rank(candidate.robot));
    let mut best: Option<(Score, RobotIndex)> = None;
    for candidate in candidates {
        let is_outdated = !candidate.is_current(partition);
        if is_outdated && search.should_stop() {
            return None;
        }
        let is_unbeatable = is_outdated && candidate.try_leading(partition, cell_score);
        if best.is_none_or(|(gain, _)| candidate.gain > gain) {
            best = Some((candidate.gain, candidate.robot));
        }
        if is_unbeatable {
            break;
        }
    }
    best.map(|(_, robot)| robot)
}

/// A robot that could be the next leader, and represents its twins too.
struct Candidate {
    robot: RobotIndex,
    /// Its twins, the next in line last.
    waiting: Vec<RobotIndex>,
    gain: Score,
    /// The cells that its last trial split, with their sizes then. Empty if that is not known.
    split_cells: Vec<(CellIndex, usize)>,
}

impl Candidate {
    /// Once the robot is alone in its cell, lets its next twin stand in. False if none is left.
    fn advance(&mut self, partition: &Partition) -> bool {
        while !partition.shares_cell(self.robot) {
            let Some(twin) = self.waiting.pop() else {
                return false;
            };
            self.robot = twin;
        }
        true
    }

    /// Whether the gain is still right. It is while the cells that the trial split keep their
    /// sizes, since refinements of other cells do not affect it.
    fn is_current(&self, partition: &Partition) -> bool {
        let is_unchanged = |&(cell, size): &(CellIndex, usize)| partition.size(cell) == size;
        !self.split_cells.is_empty() && self.split_cells.iter().all(is_unchanged)
    }

    /// Measures the gain of this robot as a leader. True if it leaves no cell shared.
    fn try_leading(
        &mut self,
        partition: &mut Partition,
        cell_score: &impl Fn(usize) -> Score,
    ) -> bool {
        let cell_count = partition.cell_count();
        partition.isolate(self.robot);
        let is_discrete = partition.is_discrete();

        self.gain = 0;
        self.split_cells.clear();
        for (parent, part) in partition.splits_since(cell_count) {
            self.gain += cell_score(partition.size(part));
            if parent.get() < cell_count {
                self.split_cells.push((parent, partition.size(parent)));
            }
        }
        self.split_cells.sort_unstable();
        self.split_cells.dedup();

        partition.merge_back_to(cell_count);
        for (cell, size) in &mut self.split_cells {
            let remainder = std::mem::replace(size, partition.size(*cell));
            self.gain += cell_score(remainder) - cell_score(*size);
        }
        if self.split_cells.len() > MAX_REMEMBERED_CELLS {
            self.split_cells = Vec::new();
        }
        is_discrete
    }
}
