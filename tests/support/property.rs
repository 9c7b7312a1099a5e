//! Runs a property on sketches with proptest, which shrinks a failing one before it shows it.

use std::cell::{Cell, RefCell};
use std::fmt;

use leader_selection::network::Role;
use proptest::strategy::{NewTree, Strategy, ValueTree};
use proptest::test_runner::{Config, RngSeed, TestRunner};
use rand::SeedableRng;
use rand_pcg::Pcg64Mcg;

use super::sketch::Sketch;

/// The same `cases` on every run, and no files left behind.
pub fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(0),
        failure_persistence: None,
        max_shrink_iters: 5000,
        ..Config::default()
    }
}

/// Runs `property` on what `draw` makes of each seed below `count`. The property gets the
/// generator too, for its own choices.
pub fn for_each_sketch(
    count: u64,
    draw: impl Fn(u64, &mut Pcg64Mcg) -> Sketch,
    property: impl FnMut(&Sketch, &mut Pcg64Mcg),
) {
    let sketches = Sketches {
        draw: &draw,
        next_seed: Cell::new(0),
    };
    let property = RefCell::new(property);
    let result = TestRunner::new(seeded(count as u32)).run(&sketches, |(sketch, mut random)| {
        property.borrow_mut()(&sketch, &mut random);
        Ok(())
    });
    result.unwrap_or_else(|failure| panic!("{failure}"));
}

struct Sketches<'a> {
    draw: &'a dyn Fn(u64, &mut Pcg64Mcg) -> Sketch,
    next_seed: Cell<u64>,
}

impl fmt::Debug for Sketches<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "sketches from seed {}", self.next_seed.get())
    }
}

impl Strategy for Sketches<'_> {
    type Tree = Shrinking;
    type Value = (Sketch, Pcg64Mcg);

    fn new_tree(&self, _: &mut TestRunner) -> NewTree<Self> {
        let seed = self.next_seed.replace(self.next_seed.get() + 1);
        let mut random = Pcg64Mcg::seed_from_u64(seed);
        Ok(Shrinking {
            failing: (self.draw)(seed, &mut random),
            random,
            candidates: Vec::new(),
        })
    }
}

/// Tries each smaller sketch in turn, and starts over from the first that still fails.
struct Shrinking {
    failing: Sketch,
    random: Pcg64Mcg,
    /// The last one is under test.
    candidates: Vec<Sketch>,
}

impl ValueTree for Shrinking {
    type Value = (Sketch, Pcg64Mcg);

    fn current(&self) -> Self::Value {
        let sketch = self.candidates.last().unwrap_or(&self.failing);
        (sketch.clone(), self.random.clone())
    }

    fn simplify(&mut self) -> bool {
        self.failing = self.current().0;
        self.candidates = smaller_sketches(&self.failing);
        !self.candidates.is_empty()
    }

    fn complicate(&mut self) -> bool {
        self.candidates.pop();
        !self.candidates.is_empty()
    }
}

/// The sketch without its roles, its preferences, one link or one robot.
fn smaller_sketches(sketch: &Sketch) -> Vec<Sketch> {
    let edited = |edit: &dyn Fn(&mut Sketch)| {
        let mut smaller = sketch.clone();
        edit(&mut smaller);
        smaller
    };
    let mut smaller = vec![
        edited(&|sketch| sketch.roles.fill(Role::Any)),
        edited(&|sketch| sketch.preferences.fill(0)),
    ];
    smaller.retain(|it| (&it.roles, &it.preferences) != (&sketch.roles, &sketch.preferences));
    for link in 0..sketch.links.len() {
        smaller.push(edited(&|sketch| drop(sketch.links.remove(link))));
    }
    for robot in (0..sketch.len()).filter(|_| sketch.len() > 2) {
        smaller.push(edited(&|sketch| remove_robot(sketch, robot)));
    }
    smaller
}

fn remove_robot(sketch: &mut Sketch, robot: usize) {
    sketch.roles.remove(robot);
    sketch.preferences.remove(robot);
    sketch
        .links
        .retain(|link| link.from != robot && link.to != robot);
    for link in &mut sketch.links {
        link.from -= usize::from(link.from > robot);
        link.to -= usize::from(link.to > robot);
    }
}
