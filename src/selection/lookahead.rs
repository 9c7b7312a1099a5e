//! The loop that SBM and PEM share: try every robot as the next leader, and take the best.

use super::Stage;
use super::search::Search;
use super::twins::twin_classes;
use crate::analysis::{CellIndex, Partition};
use crate::network::RobotIndex;

/// A partition's worth. It is an integer so that ties are exact.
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
    let mut contenders = contenders(search, &partition);
    loop {
        contenders.retain_mut(|contender| contender.advance(&partition));
        let Some(leader) = best(search, &mut contenders, &mut partition, &cell_score) else {
            return added;
        };
        partition.isolate(leader);
        added.push(leader);
        search.report(Stage::Symmetry, leaders.len() + added.len());
    }
}

fn contenders(search: &Search, partition: &Partition) -> Vec<Contender> {
    let mut candidates = search.priority.candidates().to_vec();
    candidates.retain(|&robot| partition.shares_cell(robot));
    let classes = twin_classes(search.network, &candidates).into_iter();
    let contenders = classes.map(|twins| Contender {
        robot: twins[0],
        waiting: twins[1..].iter().rev().copied().collect(),
        gain: 0,
        split_cells: Vec::new(),
    });
    contenders.collect()
}

fn best(
    search: &mut Search,
    contenders: &mut [Contender],
    partition: &mut Partition,
    cell_score: &impl Fn(usize) -> Score,
) -> Option<RobotIndex> {
    // Nearly in order already: only the last leader's twin has moved.
    contenders.sort_by_key(|contender| std::cmp::Reverse(search.priority.in_tie(contender.robot)));
    let mut best: Option<(Score, RobotIndex)> = None;
    for contender in contenders {
        let mut is_unbeatable = false;
        if !contender.is_current(partition) {
            if search.should_stop() {
                return None;
            }
            is_unbeatable = contender.try_leading(partition, cell_score) == Trial::EndsAllSharing;
        }
        if best.is_none_or(|(gain, _)| contender.gain > gain) {
            best = Some((contender.gain, contender.robot));
        }
        if is_unbeatable {
            break;
        }
    }
    best.map(|(_, robot)| robot)
}

#[derive(PartialEq)]
enum Trial {
    EndsAllSharing,
    LeavesSharing,
}

/// A robot that could be the next leader, standing for its twins too.
struct Contender {
    robot: RobotIndex,
    /// Its twins, the next in line last.
    waiting: Vec<RobotIndex>,
    gain: Score,
    /// The cells that its last trial split, with their sizes then. Empty if that is not known.
    split_cells: Vec<(CellIndex, usize)>,
}

impl Contender {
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

    /// Two refinements that split different cells do not affect each other, and a cell that has
    /// kept its size has kept its robots.
    fn is_current(&self, partition: &Partition) -> bool {
        !self.split_cells.is_empty()
            && self
                .split_cells
                .iter()
                .all(|&(cell, size)| partition.size(cell) == size)
    }

    fn try_leading(
        &mut self,
        partition: &mut Partition,
        cell_score: &impl Fn(usize) -> Score,
    ) -> Trial {
        let cell_count = partition.cell_count();
        partition.isolate(self.robot);
        let trial = if partition.is_discrete() {
            Trial::EndsAllSharing
        } else {
            Trial::LeavesSharing
        };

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
        trial
    }
}
