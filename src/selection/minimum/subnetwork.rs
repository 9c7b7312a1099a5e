//! A piece of a network, as a network of its own.

use super::problem::Problem;
use crate::analysis::{Guarantee, NotComputed};
use crate::network::{Network, RobotIndex, Role};
use crate::selection::Observer;

/// Some robots, and as leaders those outside that they hear.
///
/// Under `symmetry` and `strong`, the members of any set that meets the guarantee in the whole
/// network meet it here. For a connected part the converse holds too, as far as that part goes.
pub(super) struct Subnetwork {
    network: Network,
    /// By robot: its index in the whole network. Ascending.
    originals: Vec<RobotIndex>,
}

impl Subnetwork {
    /// Takes `robots` in ascending order. Those that pass `is_fixed` must lead.
    pub fn new(
        whole: &Network,
        robots: &[RobotIndex],
        is_fixed: impl Fn(RobotIndex) -> bool,
    ) -> Self {
        let links = robots.iter().flat_map(|&robot| whole.links_into(robot));
        let mut originals = robots.to_vec();
        let is_outside = |robot: &RobotIndex| robots.binary_search(robot).is_err();
        originals.extend(links.clone().map(|link| link.from).filter(is_outside));
        originals.sort_unstable();
        originals.dedup();

        let members = originals.iter().map(|&original| {
            let robot = whole.robot(original).clone();
            if is_fixed(original) || is_outside(&original) {
                robot.with_role(Role::Leader)
            } else {
                robot
            }
        });
        let local = |robot| place_of(&originals, robot);
        let links = links.map(|link| (local(link.from), local(link.to), link.gain.clone()));
        Self {
            network: Network::assemble(whole.model().clone(), members.collect(), links),
            originals,
        }
    }

    /// The search for fewer leaders here than `leaders`, which are members, named as in the whole
    /// network, and meet the guarantee.
    pub fn problem<'a>(
        &'a self,
        guarantee: Guarantee,
        leaders: &[RobotIndex],
        limit: &'a dyn Observer,
    ) -> Result<Problem<'a>, NotComputed> {
        let local = |&robot| place_of(&self.originals, robot);
        let leaders = leaders.iter().map(local).collect();
        Problem::new(&self.network, guarantee, leaders, limit)
    }

    pub fn robot_count(&self) -> usize {
        self.originals.len()
    }

    pub fn original(&self, robot: RobotIndex) -> RobotIndex {
        self.originals[robot.get()]
    }
}

fn place_of(originals: &[RobotIndex], robot: RobotIndex) -> RobotIndex {
    RobotIndex::new(originals.partition_point(|&other| other < robot))
}
