//! Zhao's criterion: a leader in every source component, and every robot alone in its cell.

use super::{Criterion, Partition, source_components};
use crate::network::{Csr, Network, RobotIndex};

/// The `symmetry` guarantee, kept up to date as leaders are added and taken back.
pub(super) struct Symmetry {
    partition: Partition,
    /// By robot: the source components that it belongs to.
    sources_of: Csr<usize>,
    leaders_in_source: Vec<usize>,
    led_sources: usize,
    /// Each leader, with the number of cells before it.
    history: Vec<(RobotIndex, usize)>,
    goal: usize,
}

impl Symmetry {
    pub fn new(network: &Network) -> Self {
        let sources = source_components(network);
        let memberships = (0..sources.len()).flat_map(|source| {
            let robots = sources[source].robots.iter();
            robots.map(move |robot| (robot.get(), source))
        });
        Self {
            partition: Partition::new(network, &[]),
            sources_of: Csr::collect(network.robot_count(), memberships),
            leaders_in_source: vec![0; sources.len()],
            led_sources: 0,
            history: Vec::new(),
            goal: network.robot_count() + sources.len(),
        }
    }
}

impl Criterion for Symmetry {
    fn add(&mut self, robot: RobotIndex) {
        self.history.push((robot, self.partition.cell_count()));
        self.partition.isolate(robot);
        for &source in self.sources_of.of(robot.get()) {
            self.led_sources += usize::from(self.leaders_in_source[source] == 0);
            self.leaders_in_source[source] += 1;
        }
    }

    fn undo(&mut self) {
        let Some((robot, cell_count)) = self.history.pop() else {
            return;
        };
        self.partition.merge_back_to(cell_count);
        for &source in self.sources_of.of(robot.get()) {
            self.leaders_in_source[source] -= 1;
            self.led_sources -= usize::from(self.leaders_in_source[source] == 0);
        }
    }

    fn depth(&self) -> usize {
        self.history.len()
    }

    fn holds(&mut self) -> bool {
        self.progress() >= self.goal
    }

    fn progress(&self) -> usize {
        self.partition.cell_count() + self.led_sources
    }

    fn is_wanted(&mut self, robot: RobotIndex) -> bool {
        let mut sources = self.sources_of.of(robot.get()).iter();
        self.partition.shares_cell(robot)
            || sources.any(|&source| self.leaders_in_source[source] == 0)
    }

    fn settle(&mut self) {
        self.goal = self.progress();
    }

    fn work(&self) -> u64 {
        self.partition.work()
    }
}
