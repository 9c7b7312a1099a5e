//! What it costs to change the plan in force.
//!
//! The prices were chosen on the moving swarms of the handover benchmark. Lower ones keep more links
//! in use, and switch more links and roles.

use super::{Costs, Draft, LINK, Problem, costs::preference_prices};
use crate::network::RobotIndex;

/// What a change costs, beside [`LINK`] for each link that ends up ignored.
#[derive(Clone, Copy)]
pub(super) struct Switching {
    /// For a link that comes into use or goes out of it. Less than [`LINK`], or none would come back.
    link: i64,
    /// For a robot that starts or stops leading.
    role: i64,
}

/// Replacing a leader costs twice the price of a role. This much of that falls on the new leader.
const NEW_LEADER: i64 = 4 * LINK;

/// A repair should change as little as it can, so it puts higher prices on changes.
pub(super) const REPAIRING: Switching = Switching {
    link: 75 * LINK / 100,
    role: 12 * LINK,
};
pub(super) const IMPROVING: Switching = Switching {
    link: 55 * LINK / 100,
    role: 6 * LINK,
};

impl Switching {
    /// Replacing a leader costs as much here as in [`Self::total`]. Most of that is charged for
    /// dropping the old one, so that the search can afford to try plans with one leader more.
    pub fn costs(self, problem: &Problem, present: &Draft) -> Costs {
        let preferences = preference_prices(problem, problem.max_leaders);
        let ignoring = |edge: usize| match present.used[edge] {
            true => LINK + self.link,
            false => LINK - self.link,
        };
        let leading = |robot: RobotIndex| match present.leaders.binary_search(&robot) {
            Ok(_) => preferences[robot.get()] + NEW_LEADER - 2 * self.role,
            Err(_) => preferences[robot.get()] + NEW_LEADER,
        };
        Costs::new(problem, ignoring, leading)
    }

    /// The cost of changing from `present` to `next`, and of the links that `next` ignores.
    pub fn total(self, present: &Draft, next: &Draft) -> i64 {
        let links = present.used.iter().zip(&next.used);
        let links = links.filter(|(before, after)| before != after).count();
        let stays = |robot: &&RobotIndex| next.leaders.binary_search(robot).is_ok();
        let staying = present.leaders.iter().filter(stays).count();
        let roles = present.leaders.len() + next.leaders.len() - 2 * staying;
        LINK * next.ignored_count() as i64 + self.link * links as i64 + self.role * roles as i64
    }
}
