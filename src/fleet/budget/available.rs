//! What a plan may choose among, given which robots obey.

use crate::fleet::roster::Receipts;
use crate::network::{Network, RobotIndex};
use crate::selection::budget::{Plan, Request};

/// The links that a plan may choose among.
#[derive(Debug)]
pub(crate) struct AvailableLinks {
    /// Every reported link, except those that a `fixed` robot ignores.
    pub network: Network,
    /// By robot: it sends no receipts or does not obey, so it is not asked to change anything.
    pub fixed: Vec<bool>,
    /// By robot: the list that a `fixed` robot uses now, if any. The plan repeats it.
    pub pinned: Vec<Option<Vec<String>>>,
    /// The `(speaker, listener)` links that are on no list of the plan in force. That includes the
    /// links that have appeared since it was made.
    pub ignored: Vec<(RobotIndex, RobotIndex)>,
}

impl AvailableLinks {
    pub fn new(network: Network, receipts: &Receipts) -> Self {
        let (mut fixed, mut pinned, mut ignored) = (Vec::new(), Vec::new(), Vec::new());
        for robot in network.indices() {
            let id = network.id(robot);
            fixed.push(!receipts.can_be_asked(id));
            pinned.push(receipts.pinned_list_of(id).map(<[String]>::to_vec));
            let intended = receipts.intended_list_of(id);
            if let Some(list) = intended.filter(|_| !fixed[robot.get()]) {
                let find = |robot| list.binary_search_by_key(&network.id(robot), String::as_str);
                let links = network.links_into(robot);
                let unlisted = links.filter(|link| find(link.from).is_err());
                ignored.extend(unlisted.map(|link| (link.from, link.to)));
            }
        }
        ignored.sort_unstable();
        Self {
            network,
            fixed,
            pinned,
            ignored,
        }
    }

    pub fn request<'a>(&'a self, max_leaders: usize, leaders: &'a [RobotIndex]) -> Request<'a> {
        Request {
            network: &self.network,
            max_leaders,
            fixed: &self.fixed,
            leaders,
            ignored: &self.ignored,
        }
    }

    /// Each robot that `plan` names, with the neighbours that it is to use.
    pub fn lists(&self, plan: &Plan) -> Vec<(String, Vec<String>)> {
        let id = |robot| self.network.id(robot).to_owned();
        let list = |robot: RobotIndex| {
            if self.fixed[robot.get()] {
                return self.pinned[robot.get()].clone();
            }
            let speakers = self.network.links_into(robot).map(|link| link.from);
            let is_used =
                |&speaker: &RobotIndex| plan.ignored.binary_search(&(speaker, robot)).is_err();
            Some(speakers.filter(is_used).map(id).collect())
        };
        let robots = self.network.indices();
        robots
            .filter_map(|robot| Some((id(robot), list(robot)?)))
            .collect()
    }
}
