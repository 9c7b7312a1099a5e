//! Zhao's two phases, following the paper's pseudocode.

use std::cmp::Reverse;
use std::collections::HashMap;

use leader_selection::selection::Algorithm;
use num_bigint::BigUint;

use crate::support::sketch::{Sketch, SketchLink};

/// The robots that must lead, then Phase I's, then Phase II's, in the order chosen.
pub fn greedy(sketch: &Sketch, algorithm: Algorithm) -> Vec<usize> {
    break_symmetry(sketch, algorithm, roots(sketch))
}

pub fn roots(sketch: &Sketch) -> Vec<usize> {
    let (mut leaders, may_lead) = (sketch.must_lead(), sketch.may_lead());
    for source in source_components(sketch) {
        if !source.iter().any(|robot| leaders.contains(robot)) {
            let candidates = source.into_iter().filter(|robot| may_lead.contains(robot));
            leaders.extend(best(sketch, candidates, |robot| out_degree(sketch, robot)));
        }
    }
    leaders
}

pub fn break_symmetry(
    sketch: &Sketch,
    algorithm: Algorithm,
    mut leaders: Vec<usize>,
) -> Vec<usize> {
    let (refiner, may_lead) = (Refiner::new(sketch), sketch.may_lead());
    loop {
        let shared = refiner
            .cells(&leaders)
            .into_iter()
            .filter(|cell| cell.len() > 1);
        let mut open = shared.filter(|cell| cell.iter().any(|robot| may_lead.contains(robot)));
        let Some(first_cell) = open.next() else {
            return leaders;
        };
        let candidates = may_lead
            .iter()
            .copied()
            .filter(|robot| !leaders.contains(robot));
        let cells_with = |robot| refiner.cells(&[&leaders[..], &[robot]].concat());
        let next = match algorithm {
            Algorithm::Gwls => {
                let candidates = candidates.filter(|robot| first_cell.contains(robot));
                best(sketch, candidates, |robot| out_degree(sketch, robot))
            }
            Algorithm::Sbm => best(sketch, candidates, |robot| cells_with(robot).len()),
            Algorithm::Pem => best(sketch, candidates, |robot| {
                Reverse(order(&cells_with(robot)))
            }),
            other => panic!("{other} has no reference"),
        };
        leaders.push(next.unwrap());
    }
}

pub fn cells(sketch: &Sketch, leaders: &[usize]) -> Vec<Vec<usize>> {
    Refiner::new(sketch).cells(leaders)
}

pub fn has_no_symmetry(sketch: &Sketch, leaders: &[usize]) -> bool {
    let is_led = |source: &Vec<usize>| source.iter().any(|robot| leaders.contains(robot));
    source_components(sketch).iter().all(is_led) && cells(sketch, leaders).len() == sketch.len()
}

/// The product of s^s over the cell sizes, which falls exactly as the entropy rises.
fn order(cells: &[Vec<usize>]) -> BigUint {
    let shared = cells.iter().filter(|cell| cell.len() > 1);
    shared
        .map(|cell| BigUint::from(cell.len()).pow(cell.len() as u32))
        .product()
}

fn best<S: Ord>(
    sketch: &Sketch,
    robots: impl Iterator<Item = usize>,
    score: impl Fn(usize) -> S,
) -> Option<usize> {
    robots.max_by_key(|&robot| (score(robot), sketch.preferences[robot], Reverse(robot)))
}

fn out_degree(sketch: &Sketch, robot: usize) -> usize {
    sketch
        .links
        .iter()
        .filter(|link| link.from == robot)
        .map(|link| link.layers().count())
        .sum()
}

fn source_components(sketch: &Sketch) -> Vec<Vec<usize>> {
    let mut components = Vec::new();
    for layer in 0..sketch.basis.len() {
        let links: Vec<_> = sketch
            .links
            .iter()
            .filter(|link| link.coefficients[layer] != 0)
            .collect();
        let is_linked = |robot: usize| {
            links
                .iter()
                .any(|link| link.from == robot || link.to == robot)
        };
        components.extend(
            sources(sketch.len(), &links)
                .into_iter()
                .filter(|source| is_linked(source[0])),
        );
    }
    components.extend(sources(
        sketch.len(),
        &sketch.links.iter().collect::<Vec<_>>(),
    ));
    components
}

/// A robot is in a source when it reaches everyone who reaches it.
fn sources(robots: usize, links: &[&SketchLink]) -> Vec<Vec<usize>> {
    let mut reaches = vec![vec![false; robots]; robots];
    for (start, reached) in reaches.iter_mut().enumerate() {
        let mut frontier = vec![start];
        while let Some(robot) = frontier.pop() {
            if !std::mem::replace(&mut reached[robot], true) {
                frontier.extend(
                    links
                        .iter()
                        .filter(|link| link.from == robot)
                        .map(|link| link.to),
                );
            }
        }
    }
    let components = (0..robots).filter_map(|robot| {
        let upstream: Vec<usize> = (0..robots).filter(|&other| reaches[other][robot]).collect();
        (upstream[0] == robot && upstream.iter().all(|&other| reaches[robot][other]))
            .then_some(upstream)
    });
    components.collect()
}

/// Colour refinement in whole rounds.
struct Refiner {
    /// By robot: the (pattern, speaker) of each link into it.
    heard: Vec<Vec<(usize, usize)>>,
}

impl Refiner {
    fn new(sketch: &Sketch) -> Self {
        let patterns = number(
            sketch
                .links
                .iter()
                .map(|link| link.layers().collect::<Vec<_>>()),
        );
        let mut heard = vec![Vec::new(); sketch.len()];
        for (link, pattern) in sketch.links.iter().zip(patterns) {
            heard[link.to].push((pattern, link.from));
        }
        Self { heard }
    }

    /// In order of their first robot.
    fn cells(&self, leaders: &[usize]) -> Vec<Vec<usize>> {
        let mut own_colours = vec![None; self.heard.len()];
        leaders
            .iter()
            .for_each(|&leader| own_colours[leader] = Some(leader));
        let mut colours = number(own_colours.into_iter());
        loop {
            let refined = number(self.heard.iter().zip(&colours).map(|(links, &own)| {
                let mut multiset: Vec<_> = links
                    .iter()
                    .map(|&(pattern, from)| (pattern, colours[from]))
                    .collect();
                multiset.sort_unstable();
                (own, multiset)
            }));
            if refined == colours {
                break;
            }
            colours = refined;
        }
        let mut cells = vec![Vec::new(); colours.iter().max().map_or(0, |last| last + 1)];
        colours
            .iter()
            .enumerate()
            .for_each(|(robot, &colour)| cells[colour].push(robot));
        cells
    }
}

/// Gives equal keys equal numbers, in order of first appearance.
fn number<K: std::hash::Hash + Eq>(keys: impl Iterator<Item = K>) -> Vec<usize> {
    let mut numbers = HashMap::new();
    keys.map(|key| {
        let fresh = numbers.len();
        *numbers.entry(key).or_insert(fresh)
    })
    .collect()
}
