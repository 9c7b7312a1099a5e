//! The best plan for every leader budget, by exhaustive search. For one state a robot, and no roles.

use std::collections::HashMap;

use crate::support::sketch::Sketch;

/// By budget: the fewest links that any plan ignores, or `None` if no plan meets that budget.
pub fn fewest_ignored(sketch: &Sketch) -> Vec<Option<usize>> {
    let mut search = Search {
        listeners: vec![0; sketch.len()],
        known: HashMap::new(),
    };
    for link in &sketch.links {
        search.listeners[link.from] |= 1 << link.to;
    }
    let sets = 0..1u32 << sketch.len();
    let mut best = |budget: usize| {
        let fitting = sets.clone().filter(|set| set.count_ones() <= budget as u32);
        fitting.filter_map(|set| search.finish(set, set)).min()
    };
    (0..=sketch.len()).map(&mut best).collect()
}

/// Sets of robots have a bit for each.
struct Search {
    listeners: Vec<u32>,
    known: HashMap<(u32, u32), Option<usize>>,
}

impl Search {
    /// The fewest links to ignore from here on. `free` are the marked robots that have not forced.
    fn finish(&mut self, marked: u32, free: u32) -> Option<usize> {
        let robots = self.listeners.len();
        if marked.count_ones() as usize == robots {
            return Some(0);
        }
        if let Some(&known) = self.known.get(&(marked, free)) {
            return known;
        }
        let members = |set: u32| (0..robots).filter(move |robot| set >> robot & 1 == 1);
        let mut totals = Vec::new();
        for speaker in members(free) {
            let unmarked = self.listeners[speaker] & !marked;
            for forced in members(unmarked) {
                // Every other unmarked listener ignores the speaker, and the speaker ignores it too.
                let others = members(unmarked).filter(|&other| other != forced);
                let directions = |other: usize| 1 + (self.listeners[other] >> speaker & 1) as usize;
                let ignored: usize = others.map(directions).sum();
                let rest = self.finish(marked | 1 << forced, free ^ 1 << speaker | 1 << forced);
                totals.extend(rest.map(|rest| ignored + rest));
            }
        }
        let best = totals.into_iter().min();
        self.known.insert((marked, free), best);
        best
    }
}
