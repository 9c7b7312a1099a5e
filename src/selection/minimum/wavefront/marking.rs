//! Zero forcing that can be taken back, and that knows what each move would cost.

use crate::network::Csr;
use crate::selection::minimum::forcing_graph::ForcingGraph;

/// A speaker's unmarked members. When one is left, `xor` names it.
#[derive(Clone, Copy)]
struct Unmarked {
    count: u32,
    xor: u32,
}

pub(super) struct Marking {
    /// By robot: the speakers that it is a member of.
    speakers_of: Csr<u32>,
    /// By speaker.
    owns: Vec<Option<usize>>,
    unmarked: Vec<Unmarked>,
    /// A bit for each robot.
    words: Vec<u64>,
    /// The marked robots, in order.
    trail: Vec<usize>,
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
            owns: speakers.map(|speaker| speaker.own).collect(),
            unmarked: unmarked.collect(),
            words: vec![0; graph.unforced.len().div_ceil(64)],
            trail: Vec::new(),
            work: 0,
        }
    }

    pub fn words(&self) -> &[u64] {
        &self.words
    }

    pub fn count(&self) -> usize {
        self.trail.len()
    }

    pub fn is_marked(&self, robot: usize) -> bool {
        self.words[robot / 64] >> (robot % 64) & 1 == 1
    }

    pub fn unmarked_members(&self, speaker: usize) -> usize {
        self.unmarked[speaker].count as usize
    }

    /// The work since the last call.
    pub fn take_work(&mut self) -> u64 {
        std::mem::take(&mut self.work)
    }

    /// Marks `robots`, and all that they force.
    pub fn force_from(&mut self, robots: impl Iterator<Item = usize>) {
        let mut next = self.trail.len();
        for robot in robots {
            mark(&mut self.words, &mut self.trail, robot);
        }
        while let Some(&robot) = self.trail.get(next) {
            next += 1;
            let speakers = self.speakers_of.of(robot);
            self.work += speakers.len() as u64;
            for &speaker in speakers {
                let unmarked = &mut self.unmarked[speaker as usize];
                unmarked.count -= 1;
                unmarked.xor ^= robot as u32;
                let last = unmarked.xor as usize;
                if unmarked.count == 1 && self.owns[speaker as usize] != Some(last) {
                    mark(&mut self.words, &mut self.trail, last);
                }
            }
        }
    }

    /// Keeps only the first `count` marks.
    pub fn rollback(&mut self, count: usize) {
        for robot in self.trail.drain(count..) {
            self.words[robot / 64] &= !(1 << (robot % 64));
            for &speaker in self.speakers_of.of(robot) {
                let unmarked = &mut self.unmarked[speaker as usize];
                unmarked.count += 1;
                unmarked.xor ^= robot as u32;
            }
        }
    }
}

fn mark(words: &mut [u64], trail: &mut Vec<usize>, robot: usize) {
    let (word, bit) = (&mut words[robot / 64], 1 << (robot % 64));
    if *word & bit == 0 {
        *word |= bit;
        trail.push(robot);
    }
}
