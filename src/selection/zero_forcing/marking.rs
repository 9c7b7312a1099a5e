//! Zero forcing that can be undone, and that knows how many leaders each move would take.

use fixedbitset::FixedBitSet;

use super::ForcingGraph;
use crate::network::Csr;

/// A speaker's unmarked members. When one is left, `xor` names it.
#[derive(Clone, Copy)]
struct Unmarked {
    count: u32,
    xor: u32,
}

/// Robots and speakers are numbered as in the [`ForcingGraph`].
pub struct Marking {
    /// By robot: the speakers that it is a member of.
    speakers_of: Csr<u32>,
    /// By speaker: its own number as a robot.
    owns: Vec<Option<u32>>,
    unmarked: Vec<Unmarked>,
    marked: FixedBitSet,
    trail: Vec<(usize, Option<usize>)>,
    work: u64,
}

impl Marking {
    pub fn new(graph: &ForcingGraph) -> Self {
        let speakers = graph.speakers.iter();
        let memberships = (speakers.clone().zip(0..))
            .flat_map(|(speaker, index)| speaker.members().map(move |member| (member, index)));
        let unmarked = speakers.clone().map(|speaker| Unmarked {
            count: speaker.members().count() as u32,
            xor: speaker.members().fold(0, |xor, member| xor ^ member as u32),
        });
        Self {
            speakers_of: Csr::collect(graph.unforced.len(), memberships),
            owns: speakers.map(|speaker| Some(speaker.own? as u32)).collect(),
            unmarked: unmarked.collect(),
            marked: FixedBitSet::with_capacity(graph.unforced.len()),
            trail: Vec::new(),
            work: 0,
        }
    }

    /// The marked set, as the words of a bit set.
    pub fn words(&self) -> &[usize] {
        self.marked.as_slice()
    }

    /// The marked robots in order, each with the speaker that forced it, if one did.
    pub fn trail(&self) -> &[(usize, Option<usize>)] {
        &self.trail
    }

    /// The speakers that `robot` is a member of.
    pub fn speakers_of(&self, robot: usize) -> impl Iterator<Item = usize> {
        self.speakers_of
            .of(robot)
            .iter()
            .map(|&speaker| speaker as usize)
    }

    pub fn is_marked(&self, robot: usize) -> bool {
        self.marked.contains(robot)
    }

    /// The leaders that the move of `speaker` takes. Zero if it has nobody left to force.
    pub fn price(&self, speaker: usize) -> usize {
        self.unmarked[speaker].count.saturating_sub(1) as usize
    }

    /// The work since the last call.
    pub fn take_work(&mut self) -> u64 {
        std::mem::take(&mut self.work)
    }

    /// Marks `robots`, and all that they force.
    pub fn force_from(&mut self, robots: impl Iterator<Item = usize>) {
        self.force_until(robots, |_| false);
    }

    /// The same, unless `is_done` ends it early. After that only [`Self::rollback`] is of use.
    pub fn force_until(
        &mut self,
        robots: impl Iterator<Item = usize>,
        mut is_done: impl FnMut(&Self) -> bool,
    ) {
        let mut next = self.trail.len();
        let newly_marked = robots.filter(|&robot| !self.marked.put(robot));
        self.trail.extend(newly_marked.map(|robot| (robot, None)));
        while let Some(&(robot, _)) = self.trail.get(next) {
            if is_done(self) {
                // These marks have not been counted, so a rollback must not see them.
                for (uncounted, _) in self.trail.drain(next..) {
                    self.marked.remove(uncounted);
                }
                return;
            }
            next += 1;
            let speakers = self.speakers_of.of(robot);
            self.work += speakers.len() as u64;
            for &speaker in speakers {
                let unmarked = &mut self.unmarked[speaker as usize];
                unmarked.count -= 1;
                unmarked.xor ^= robot as u32;
                let last = unmarked.xor;
                if unmarked.count == 1
                    && self.owns[speaker as usize] != Some(last)
                    && !self.marked.put(last as usize)
                {
                    self.trail.push((last as usize, Some(speaker as usize)));
                }
            }
        }
    }

    /// Keeps only the first `count` marks.
    pub fn rollback(&mut self, count: usize) {
        for (robot, _) in self.trail.drain(count..) {
            self.marked.remove(robot);
            for &speaker in self.speakers_of.of(robot) {
                let unmarked = &mut self.unmarked[speaker as usize];
                unmarked.count += 1;
                unmarked.xor ^= robot as u32;
            }
        }
    }
}
