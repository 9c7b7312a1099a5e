//! Colour refinement: which robots look alike to the leaders.

use std::ops::Range;

use crate::network::{Csr, Network, PatternIndex, RobotIndex};

/// A cell's number. Cells are numbered in the order in which they are split off.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct CellIndex(u32);

impl CellIndex {
    pub fn get(self) -> usize {
        self.0 as usize
    }
}

#[derive(Debug, Clone, Copy)]
struct Cell {
    start: u32,
    size: u32,
    /// The cell from whose end this one was cut.
    parent: CellIndex,
    is_pending: bool,
}

impl Cell {
    /// Its places in [`Partition::members`].
    fn places(self) -> Range<usize> {
        self.start as usize..(self.start + self.size) as usize
    }
}

/// The coarsest partition in which each leader is alone, and robots of one cell hear the same
/// multiset of (pattern, cell). Counts are compared exactly: nothing is hashed.
///
/// A new leader only refines the partition, so [`Self::isolate`] starts from the present cells and
/// [`Self::merge_back_to`] takes it back. When a cell splits, its largest part need not be used to
/// split others, so a link is visited O(log n) times over any run of additions (Berkholz, Bonsma
/// and Grohe, arXiv:1509.08251).
pub(crate) struct Partition {
    /// `(pattern, listener)` by speaker. This compact copy of the links stays in the cache.
    links: Csr<(PatternIndex, RobotIndex)>,
    /// All robots, with those of each cell side by side.
    members: Vec<RobotIndex>,
    /// By robot: its place in `members`, and its cell.
    places: Vec<u32>,
    cell_of: Vec<CellIndex>,
    cells: Vec<Cell>,
    /// Cells that have yet to be used to split the cells of their listeners.
    pending: Vec<CellIndex>,
    /// See [`Criterion::work`](super::Criterion::work).
    work: u64,

    // Scratch space, kept so that a trial leader allocates nothing.
    heard: Vec<(PatternIndex, RobotIndex)>,
    times_heard: Vec<u32>,
    listeners: Vec<(CellIndex, u32, RobotIndex)>,
}

impl Partition {
    pub fn new(network: &Network, leaders: &[RobotIndex]) -> Self {
        let count = network.robot_count();
        let everyone = CellIndex(0);
        let mut partition = Self {
            links: Csr::from_fn(count, network.link_count(), |robot, list| {
                list.extend(network.patterns_from(RobotIndex::new(robot)));
            }),
            members: network.indices().collect(),
            places: (0..count as u32).collect(),
            cell_of: vec![everyone; count],
            cells: Vec::with_capacity(count),
            pending: Vec::new(),
            work: 0,
            heard: Vec::new(),
            times_heard: vec![0; count],
            listeners: Vec::new(),
        };
        if count > 0 {
            partition.cells.push(Cell {
                start: 0,
                size: count as u32,
                parent: everyone,
                is_pending: false,
            });
            partition.make_pending(everyone);
        }
        for &leader in leaders {
            partition.single_out(leader);
        }
        partition.refine();
        partition
    }

    /// Gives `robot` a colour of its own, and refines until stable.
    pub fn isolate(&mut self, robot: RobotIndex) {
        self.single_out(robot);
        self.refine();
    }

    /// Undoes the latest splits, until there are `cell_count` cells.
    pub fn merge_back_to(&mut self, cell_count: usize) {
        while self.cells.len() > cell_count
            && let Some(cell) = self.cells.pop()
        {
            for robot in &self.members[cell.places()] {
                self.cell_of[robot.get()] = cell.parent;
            }
            self.cells[cell.parent.get()].size += cell.size;
        }
    }

    pub fn cell_count(&self) -> usize {
        self.cells.len()
    }

    pub fn is_discrete(&self) -> bool {
        self.cells.len() == self.members.len()
    }

    pub fn cell_of(&self, robot: RobotIndex) -> CellIndex {
        self.cell_of[robot.get()]
    }

    /// The robots of `cell`, in no particular order.
    pub fn members(&self, cell: CellIndex) -> &[RobotIndex] {
        &self.members[self.cells[cell.get()].places()]
    }

    pub fn size(&self, cell: CellIndex) -> usize {
        self.cells[cell.get()].size as usize
    }

    pub fn shares_cell(&self, robot: RobotIndex) -> bool {
        self.size(self.cell_of(robot)) > 1
    }

    /// `(parent, part)` for each split since there were `cell_count` cells.
    pub fn splits_since(&self, cell_count: usize) -> impl Iterator<Item = (CellIndex, CellIndex)> {
        (cell_count..self.cells.len()).map(|cell| (self.cells[cell].parent, CellIndex(cell as u32)))
    }

    /// The cells in order of their first robot, each in order.
    pub fn sorted_cells(&self) -> Vec<Vec<RobotIndex>> {
        let robots = |cell: &Cell| self.members[cell.places()].to_vec();
        let mut cells = Vec::from_iter(self.cells.iter().map(robots));
        cells.iter_mut().for_each(|cell| cell.sort_unstable());
        cells.sort_unstable();
        cells
    }

    pub fn work(&self) -> u64 {
        self.work
    }

    fn single_out(&mut self, robot: RobotIndex) {
        self.work += 1;
        if self.shares_cell(robot) {
            let alone = self.split_off(self.cell_of(robot), [robot].into_iter());
            self.make_pending(alone);
        }
    }

    fn refine(&mut self) {
        let mut heard = std::mem::take(&mut self.heard);
        while let Some(speakers) = self.pending.pop() {
            self.cells[speakers.get()].is_pending = false;
            if self.is_discrete() {
                continue;
            }
            heard.clear();
            let mut visited = 0;
            for &speaker in self.members(speakers) {
                let links = self.links.of(speaker.get());
                visited += 1 + links.len();
                heard.extend(links.iter().filter(|&&(_, to)| self.shares_cell(to)));
            }
            self.work += (visited + 4 * heard.len()) as u64;
            heard.sort_unstable_by_key(|&(pattern, _)| pattern);
            for same_pattern in heard.chunk_by(|a, b| a.0 == b.0) {
                self.split_by_times_heard(same_pattern);
            }
        }
        self.heard = heard;
    }

    fn split_by_times_heard(&mut self, heard: &[(PatternIndex, RobotIndex)]) {
        let mut listeners = std::mem::take(&mut self.listeners);
        listeners.clear();
        for &(_, robot) in heard {
            self.times_heard[robot.get()] += 1;
        }
        for &(_, robot) in heard {
            let times = std::mem::take(&mut self.times_heard[robot.get()]);
            if times > 0 {
                listeners.push((self.cell_of(robot), times, robot));
            }
        }
        listeners.sort_unstable_by_key(|&(cell, times, _)| (cell, times));
        for same_cell in listeners.chunk_by(|a, b| a.0 == b.0) {
            self.split_cell(same_cell);
        }
        self.listeners = listeners;
    }

    /// Splits one cell by how many times its robots hear the pending cell.
    fn split_cell(&mut self, listeners: &[(CellIndex, u32, RobotIndex)]) {
        let cell = listeners[0].0;
        let first_new = self.cells.len();
        let mut largest = None;
        for alike in listeners.chunk_by(|a, b| a.1 == b.1) {
            if alike.len() < self.size(cell) {
                let part = self.split_off(cell, alike.iter().map(|&(_, _, robot)| robot));
                largest = largest.max(Some((alike.len(), part)));
            }
        }
        // The largest part need not become pending. A robot's count of links from it is its count
        // from the whole cell less those from the other parts, so it would split nothing further.
        let was_pending = self.cells[cell.get()].is_pending;
        let left_out = match largest {
            Some((size, part)) if !was_pending && size > self.size(cell) => part,
            _ => cell,
        };
        let new_parts = (first_new..self.cells.len()).map(|part| CellIndex(part as u32));
        for part in new_parts.chain([cell]).filter(|&part| part != left_out) {
            self.make_pending(part);
        }
    }

    /// Moves `robots` to the end of their cell, and makes them a new one.
    fn split_off(
        &mut self,
        parent: CellIndex,
        robots: impl Iterator<Item = RobotIndex>,
    ) -> CellIndex {
        let part = CellIndex(self.cells.len() as u32);
        let Cell { start, size, .. } = self.cells[parent.get()];
        let mut boundary = start + size;
        for robot in robots {
            boundary -= 1;
            let (place, displaced) = (self.places[robot.get()], self.members[boundary as usize]);
            self.members.swap(place as usize, boundary as usize);
            self.places.swap(robot.get(), displaced.get());
            self.cell_of[robot.get()] = part;
        }
        self.cells[parent.get()].size = boundary - start;
        self.cells.push(Cell {
            start: boundary,
            size: start + size - boundary,
            parent,
            is_pending: false,
        });
        part
    }

    fn make_pending(&mut self, cell: CellIndex) {
        self.cells[cell.get()].is_pending = true;
        self.pending.push(cell);
    }
}
