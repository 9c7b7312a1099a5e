//! The network that the reports add up to, changed in place while the robots stay the same.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::members::Members;
use super::receipts::Receipts;
use super::report::ValidReport;
use crate::fleet::topology::UnheardLink;
use crate::network::{Gain, Network, Robot, RobotIndex, natural_order};

/// When more than one robot in this many has changed, assembling from scratch is quicker.
const REBUILD_ABOVE: usize = 4;

#[derive(Debug, Default)]
pub(super) struct LiveNetwork {
    /// In natural order.
    robots: Arc<[Robot]>,
    index: FxHashMap<String, RobotIndex>,
    in_use: Option<Network>,
    unheard: Vec<UnheardLink>,
    /// The listeners whose links were replaced since [`Self::take_edits`]. `None` after a rebuild.
    edits: Option<Vec<RobotIndex>>,
}

impl LiveNetwork {
    /// Catches up with the changes to `members`. Returns the links in use, and apart from them the
    /// links in use from robots that are not reporting.
    pub fn update(
        &mut self,
        members: &mut Members,
        receipts: &Receipts,
    ) -> (&Network, &[UnheardLink]) {
        let changed = members.take_changed_listeners();
        if changed.is_none() {
            let mut robots = Vec::from_iter(members.reports().map(|report| report.robot.clone()));
            robots.sort_unstable_by(|left, right| natural_order(&left.id, &right.id));
            let ids = robots.iter().map(|robot| robot.id.clone());
            self.index = ids.zip((0..).map(RobotIndex::new)).collect();
            self.robots = robots.into();
        }
        let few = changed.filter(|changed| REBUILD_ABOVE * changed.len() <= members.len());
        let network = if let (Some(mut network), Some(changed)) = (self.in_use.take(), few) {
            let mut unheard = std::mem::take(&mut self.unheard);
            unheard.retain(|link| !changed.contains(network.id(link.listener)));
            for report in changed.iter().filter_map(|id| members.report(id)) {
                let id = &report.robot.id;
                let (listener, list) = (self.index[id], receipts.list_of(id));
                network.replace_links_into(listener, self.links_into(report, list, &mut unheard));
                self.edits.iter_mut().for_each(|edits| edits.push(listener));
            }
            self.edits.take_if(|edits| edits.len() > members.len());
            self.unheard = unheard;
            network
        } else {
            let (network, unheard) = self.assemble(members, |id| receipts.list_of(id));
            (self.unheard, self.edits) = (unheard, None);
            network
        };
        self.unheard.sort_unstable_by(|left, right| {
            natural_order(&left.speaker, &right.speaker).then(left.listener.cmp(&right.listener))
        });
        (self.in_use.insert(network), &self.unheard)
    }

    /// The listeners whose links have changed since this was last called. `None` if the network was
    /// assembled from scratch meanwhile.
    pub fn take_edits(&mut self) -> Option<Vec<RobotIndex>> {
        self.edits.replace(Vec::new())
    }

    /// Builds the network from scratch. A robot for which `list_of` gives a sorted list keeps only
    /// its links from the robots on it. Call [`Self::update`] first.
    pub fn assemble<'a>(
        &self,
        members: &Members,
        list_of: impl Fn(&str) -> Option<&'a [String]>,
    ) -> (Network, Vec<UnheardLink>) {
        let (mut links, mut unheard) = (Vec::new(), Vec::new());
        for report in members.reports() {
            let listener = self.index[&report.robot.id];
            let heard = self.links_into(report, list_of(&report.robot.id), &mut unheard);
            links.extend(heard.into_iter().map(|(from, gain)| (from, listener, gain)));
        }
        let (model, robots) = (members.model().clone(), Arc::clone(&self.robots));
        (Network::assemble(model, robots, links.into_iter()), unheard)
    }

    fn links_into(
        &self,
        report: &ValidReport,
        list: Option<&[String]>,
        unheard: &mut Vec<UnheardLink>,
    ) -> Vec<(RobotIndex, Gain)> {
        let reported = report.heard.iter().chain(&report.faint);
        let mut links = Vec::with_capacity(report.heard.len());
        let is_listed = |id| list.is_none_or(|list| list.binary_search(id).is_ok());
        for (id, gain) in reported.filter(|(id, _)| is_listed(id)) {
            match self.index.get(id) {
                Some(&speaker) => links.push((speaker, gain.clone())),
                None if gain.is_faint() => {}
                None => unheard.push(UnheardLink {
                    listener: self.index[&report.robot.id],
                    speaker: id.clone(),
                }),
            }
        }
        links
    }
}
