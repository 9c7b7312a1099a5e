//! A greedy set for large networks, built so that pruning it is fast.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{ForcingGraph, Marking};
use crate::network::{Network, RobotIndex};
use crate::selection::search::Search;

/// Moves of the lowest price that are tried in each round.
const TRIALS: usize = 16;

/// Leaders that force as much as `sufficient` does. They need not be minimal, nor fewer.
///
/// Each round makes one of the cheapest [moves](ForcingGraph::leaders_of_move). The *depth* of a
/// move is the longest sequence of forces that it waits for, and the deepest are tried. That gives
/// the proof one long critical path, which [`super::prune_in_order_of_need`] relies on for its speed.
/// The cost is O(m log m) for m links of bounded degree.
pub fn greedy_deepest_first(
    search: &mut Search,
    graph: &ForcingGraph,
    sufficient: &[RobotIndex],
) -> Vec<RobotIndex> {
    let mut greedy = Greedy {
        network: search.network,
        graph,
        marking: Marking::new(graph),
        depths: vec![0; graph.speakers.len()],
        queue: BinaryHeap::new(),
    };
    (0..graph.speakers.len()).for_each(|speaker| greedy.enqueue(speaker));
    let mut leaders = Vec::new();
    while !search.should_stop()
        && let Some(of_move) = greedy.best_move()
    {
        leaders.extend(&of_move);
        greedy.lead(&of_move);
    }
    // No move leads a robot that hears nobody and is heard by nobody, and roles can forbid moves.
    let unmarked = |&robot: &usize| !greedy.marking.is_marked(robot);
    leaders.extend(graph.positions(sufficient).filter(unmarked));
    graph.robots(&leaders)
}

/// The greatest is the cheapest, and then the deepest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Move {
    price: Reverse<u32>,
    depth: u32,
    speaker: u32,
}

struct Greedy<'a> {
    network: &'a Network,
    graph: &'a ForcingGraph,
    marking: Marking,
    /// By speaker: the greatest depth among its marked members. A leader's depth is zero.
    depths: Vec<u32>,
    /// A move is added again whenever it changes, and outdated entries are skipped.
    queue: BinaryHeap<Move>,
}

impl Greedy<'_> {
    fn current_move(&self, speaker: usize) -> Move {
        Move {
            price: Reverse(self.marking.price(speaker) as u32),
            depth: self.depths[speaker],
            speaker: speaker as u32,
        }
    }

    fn enqueue(&mut self, speaker: usize) {
        if self.marking.price(speaker) > 0 {
            self.queue.push(self.current_move(speaker));
        }
    }

    /// The leaders of the tried move whose newly marked robots have the most links.
    fn best_move(&mut self) -> Option<Vec<usize>> {
        let mut tried: Vec<(u64, Move)> = Vec::new();
        let marked = self.marking.trail().len();
        while tried.len() < TRIALS
            && let Some(&next) = self.queue.peek()
            && tried
                .last()
                .is_none_or(|(_, last)| last.price == next.price)
        {
            self.queue.pop();
            let speaker = next.speaker as usize;
            if next == self.current_move(speaker)
                && tried.last().is_none_or(|&(_, last)| last != next)
                && self.leaders_of(next).is_some()
            {
                self.marking.take_work();
                self.marking
                    .force_from(self.graph.speakers[speaker].members());
                tried.push((self.marking.take_work(), next));
                self.marking.rollback(marked);
            }
        }
        self.queue.extend(tried.iter().map(|&(_, tried)| tried));
        Some(self.leaders_of(tried.iter().max()?.1)?.collect())
    }

    fn leaders_of(&self, next: Move) -> Option<impl Iterator<Item = usize>> {
        (self.graph).leaders_of_move(self.network, &self.marking, next.speaker as usize)
    }

    fn lead(&mut self, leaders: &[usize]) {
        let marked = self.marking.trail().len();
        self.marking.force_from(leaders.iter().copied());
        let mut changed = Vec::new();
        for &(robot, forcer) in &self.marking.trail()[marked..] {
            let depth = forcer.map_or(0, |forcer| self.depths[forcer] + 1);
            for speaker in self.marking.speakers_of(robot) {
                self.depths[speaker] = self.depths[speaker].max(depth);
                changed.push(speaker);
            }
        }
        changed
            .into_iter()
            .for_each(|speaker| self.enqueue(speaker));
    }
}
