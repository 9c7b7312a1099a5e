//! The two forcing rules, read straight off the system matrix.

use leader_selection::analysis::ForcingStep;

use crate::support::random::is_invertible;
use crate::support::sketch::{Sketch, SketchLink};

/// Applies the rules until nothing changes.
pub fn forced_states(sketch: &Sketch, leaders: &[usize]) -> usize {
    let mut marking = Marking::new(sketch, leaders);
    loop {
        let before = marking.count();
        for state in 0..marking.is_marked.len() {
            if let Some(target) = marking.state_rule(state) {
                marking.is_marked[target] = true;
            }
            if let Some(robot) = marking.robot_rule(state / sketch.d) {
                marking.mark_robot(robot);
            }
        }
        if marking.count() == before {
            return before;
        }
    }
}

/// Checks each step of a certificate, and returns the number of states marked at its end.
pub fn replay(sketch: &Sketch, leaders: &[usize], steps: &[ForcingStep]) -> usize {
    let mut marking = Marking::new(sketch, leaders);
    for &step in steps {
        match step {
            ForcingStep::State {
                from,
                from_state,
                to,
                to_state,
            } => {
                let target = to.get() * sketch.d + to_state;
                assert_eq!(
                    marking.state_rule(from.get() * sketch.d + from_state),
                    Some(target),
                    "{step:?}"
                );
                marking.is_marked[target] = true;
            }
            ForcingStep::Robot { from, to, .. } => {
                assert_eq!(marking.robot_rule(from.get()), Some(to.get()), "{step:?}");
                marking.mark_robot(to.get());
            }
            _ => panic!("unknown rule in {step:?}"),
        }
    }
    marking.count()
}

struct Marking<'a> {
    sketch: &'a Sketch,
    /// `terms[from][to]`, over all states.
    terms: Vec<Vec<usize>>,
    is_marked: Vec<bool>,
}

impl<'a> Marking<'a> {
    fn new(sketch: &'a Sketch, leaders: &[usize]) -> Self {
        let (d, states) = (sketch.d, sketch.d * sketch.len());
        let mut terms = vec![vec![0; states]; states];
        for (at, a, b) in (0..d * d).map(|at| (at, at / d, at % d)) {
            for robot in 0..sketch.len() {
                terms[robot * d + b][robot * d + a] += usize::from(sketch.dynamics[at] != 0);
            }
            for link in &sketch.links {
                let count = link
                    .layers()
                    .filter(|&layer| sketch.basis[layer][at] != 0)
                    .count();
                terms[link.from * d + b][link.to * d + a] += count;
                terms[link.to * d + b][link.to * d + a] += count;
            }
        }
        let is_marked = (0..states)
            .map(|state| leaders.contains(&(state / d)))
            .collect();
        Self {
            sketch,
            terms,
            is_marked,
        }
    }

    fn count(&self) -> usize {
        self.is_marked.iter().filter(|&&marked| marked).count()
    }

    fn mark_robot(&mut self, robot: usize) {
        self.is_marked[robot * self.sketch.d..][..self.sketch.d].fill(true);
    }

    fn unmarked_targets(&self, from: usize) -> Vec<usize> {
        (0..self.is_marked.len())
            .filter(|&to| !self.is_marked[to] && self.terms[from][to] > 0)
            .collect()
    }

    fn state_rule(&self, from: usize) -> Option<usize> {
        match self.unmarked_targets(from)[..] {
            [to] if self.is_marked[from] && self.terms[from][to] == 1 => Some(to),
            _ => None,
        }
    }

    fn robot_rule(&self, from: usize) -> Option<usize> {
        let d = self.sketch.d;
        let mut states = from * d..(from + 1) * d;
        let targets = states
            .clone()
            .flat_map(|state| self.unmarked_targets(state));
        let robots: Vec<usize> = targets.map(|state| state / d).collect();
        let to = *robots.first()?;
        let link = self
            .sketch
            .links
            .iter()
            .find(|link| (link.from, link.to) == (from, to))?;
        let applies = states.all(|state| self.is_marked[state])
            && robots.iter().all(|&robot| robot == to)
            && self.is_known_invertible(link);
        applies.then_some(to)
    }

    fn is_known_invertible(&self, link: &SketchLink) -> bool {
        let d = self.sketch.d;
        let layers: Vec<&Vec<i64>> = link
            .layers()
            .map(|layer| &self.sketch.basis[layer])
            .collect();
        let is_identity =
            |matrix: &[i64]| (0..d * d).all(|at| matrix[at] == i64::from(at / d == at % d));
        let is_skew =
            |matrix: &[i64]| (0..d * d).all(|at| matrix[at] == -matrix[at % d * d + at / d]);
        link.promised
            || layers.len() == 1 && is_invertible(d, layers[0])
            || layers.iter().any(|matrix| is_identity(matrix))
                && layers
                    .iter()
                    .all(|matrix| is_identity(matrix) || is_skew(matrix))
    }
}
