//! The loop that SBM and PEM share: try every robot as the next leader, and take the best.

use super::Stage;
use super::search::Search;
use super::twins::twin_classes;
use crate::analysis::{CellIndex, Partition};
use crate::network::RobotIndex;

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
    let mut candidates = candidates(search, &partition);
    loop {
        candidates.retain_mut(|candidate| candidate.advance(&partition));
        let Some(leader) = best(search, &mut candidates, &mut partition, &cell_score) else {
            return added;
        };
        partition.isolate(leader);
        added.push(leader);
        search.report(Stage::Symmetry, leaders.len() + added.len());
    }
}

fn candidates(search: &Search, partition: &Partition) -> Vec<Candidate> {
    let mut robots = search.priority.candidates().to_vec();
    robots.retain(|&robot| partition.shares_cell(robot));
    let classes = twin_classes(search.network, &robots).into_iter();
    let candidates = classes.map(|twins| Candidate {
        robot: twins[0],
        waiting: twins[1..].iter().rev().copied().collect(),
        gain: 0,
        split_cells: Vec::new(),
    });
    candidates.collect()
}

fn best(
    search: &mut Search,
    candidates: &mut [Candidate],
    partition: &mut Partition,
    cell_score: &impl Fn(usize) -> Score,
) -> Option<RobotIndex> {
    // Nearly in order already: only the last leader's twin has moved.
    candidates.sort_by_key(|candidate| std::cmp::Reverse(search.priority.in_tie(candidate.robot)));
    let mut best: Option<(Score, RobotIndex)> = None;
    for candidate in candidates {
        let mut is_unbeatable = false;
        if !candidate.is_current(partition) {
            if search.should_stop() {
                return None;
            }
            is_unbeatable = candidate.try_leading(partition, cell_score);
        }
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
    /// Moves on to a twin that still shares its cell. Returns whether there is one.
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
        !self.split_cells.is_empty()
            && self
                .split_cells
                .iter()
                .all(|&(cell, size)| partition.size(cell) == size)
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
