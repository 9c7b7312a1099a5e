//! What is left to force, in the form that the zero forcing methods work on.

use super::Marking;
use crate::network::{Network, RobotIndex};
use crate::selection::search::Search;

/// A robot that can still force another. Its numbers are positions in [`ForcingGraph::unforced`].
pub struct Speaker {
    pub robot: RobotIndex,
    /// Its own position, unless it is forced already.
    pub own: Option<usize>,
    /// Never empty.
    pub listeners: Vec<usize>,
}

impl Speaker {
    /// The speaker and its listeners. It forces a listener once all its other members are forced.
    pub fn members(&self) -> impl Iterator<Item = usize> + Clone {
        self.listeners.iter().copied().chain(self.own)
    }
}

/// The robots that the present leaders of a search do not force, and those that they hear.
pub struct ForcingGraph {
    pub unforced: Vec<RobotIndex>,
    pub speakers: Vec<Speaker>,
    /// By robot: its position in `unforced`.
    positions: Vec<Option<usize>>,
}

impl ForcingGraph {
    /// None unless [`Search::is_zero_forcing`].
    pub fn new(search: &mut Search) -> Option<Self> {
        if !search.is_zero_forcing() {
            return None;
        }
        let network = search.network;
        let mut unforced = Vec::from_iter(network.indices());
        unforced.retain(|&robot| search.criterion.is_wanted(robot));
        let mut positions = vec![None; network.robot_count()];
        for (position, robot) in unforced.iter().enumerate() {
            positions[robot.get()] = Some(position);
        }
        let speakers = network.indices().map(|robot| {
            let links = network.links_from(robot);
            Speaker {
                robot,
                own: positions[robot.get()],
                listeners: links.filter_map(|link| positions[link.to.get()]).collect(),
            }
        });
        Some(Self {
            speakers: Vec::from_iter(speakers.filter(|speaker| !speaker.listeners.is_empty())),
            unforced,
            positions,
        })
    }

    /// The positions of those `robots` that are unforced.
    pub fn positions(&self, robots: &[RobotIndex]) -> impl Iterator<Item = usize> {
        robots
            .iter()
            .filter_map(|robot| self.positions[robot.get()])
    }

    pub fn robots(&self, positions: &[usize]) -> Vec<RobotIndex> {
        positions.iter().map(|&at| self.unforced[at]).collect()
    }

    /// The leaders of a *move*, which lets `speaker` force: all its unmarked members but one
    /// listener. None if one of them may not lead.
    pub fn leaders_of_move(
        &self,
        network: &Network,
        marking: &Marking,
        speaker: usize,
    ) -> Option<impl Iterator<Item = usize>> {
        let speaker = &self.speakers[speaker];
        let is_unmarked = move |&member: &usize| !marking.is_marked(member);
        let may_lead = |member: usize| network.may_lead(self.unforced[member]);
        let listeners = speaker.listeners.iter().copied().filter(is_unmarked);
        let forced = listeners.min_by_key(|&listener| may_lead(listener));
        let members = speaker.members().filter(is_unmarked);
        let leaders = members.filter(move |&member| Some(member) != forced);
        leaders.clone().all(may_lead).then_some(leaders)
    }
}
