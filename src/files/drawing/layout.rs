//! Places the robots in the plane. The same network always gets the same places.

use std::collections::{HashSet, VecDeque};
use std::f64::consts::PI;

use fjadra::{Collide, Link, ManyBody, PositionX, PositionY, SimulationBuilder};
use itertools::Itertools;
use nalgebra::{DMatrix, Rotation2, Vector2};

use super::Edge;
use crate::network::{Network, RobotIndex};

pub type Point = Vector2<f64>;

const PIVOTS: usize = 40;
/// The free length of a link in a sparse network, between the outlines of its robots.
const GAP: f64 = 50.0;

/// `radii` are the circles that the robots need for themselves.
pub fn place(network: &Network, edges: &[Edge], radii: &[f64]) -> Vec<Point> {
    if radii.len() < 2 {
        return vec![Point::zeros(); radii.len()];
    }
    let count = radii.len() as f64;
    let crowding = (edges.len() as f64 / count / 2.0).clamp(1.0, 9.0).sqrt();
    let length = (GAP + 2.0 * radii.iter().sum::<f64>() / count) * crowding;
    let is_first = |edge: &&Edge| !edge.has_opposite || edge.ends[0] < edge.ends[1];
    let pairs = edges.iter().filter(is_first);
    let springs = pairs.map(|edge| edge.ends.map(RobotIndex::get).into());
    // Forces alone leave rings and lattices twisted, so they only refine a first layout.
    let start = by_hops(network).into_iter().enumerate();
    let start = start.map(|(index, point)| <[f64; 2]>::from(point * length + nudge(index)));
    let radii = radii.to_vec();
    let room = move |robot: usize| radii[robot] + 10.0 * crowding;
    // Nothing else keeps the parts of a split network from drifting apart.
    let is_split = hops_from(network, RobotIndex::new(0)).contains(&None);
    let gravity = if is_split { 0.02 } else { 0.0 };
    let mut simulation = SimulationBuilder::new()
        .with_alpha(0.5)
        .build(start)
        .add_force("links", Link::new(springs).distance(length).iterations(2))
        .add_force("charge", ManyBody::new().strength(-length * length / 40.0))
        .add_force("x", PositionX::new().strength(gravity))
        .add_force("y", PositionY::new().strength(gravity))
        .add_force("room", Collide::new().radius(room));
    simulation.step();
    turned_to_fit(simulation.positions().map(Point::from).collect())
}

/// The positions with x to the right and y up, at a scale that gives the robots room.
///
/// Only robots that would cover each other, such as drones at two heights, are pushed apart.
pub fn seen_from_above(positions: &[[f64; 3]], radii: &[f64]) -> Vec<Point> {
    let points = positions.iter().map(|&[x, y, _]| Point::new(x, -y));
    let points = points.collect_vec();
    let (low, high) = bounds(&points);
    let count = points.len() as f64;
    // Robots are taken to be evenly spread over their box, or along its longer side.
    let size = high - low;
    let spacing = (size.product() / count).sqrt().max(size.max() / count);
    let scale = (GAP + 2.0 * radii.iter().sum::<f64>() / count) / spacing;
    let scale = if scale.is_finite() { scale } else { 0.0 };
    let mut taken = HashSet::new();
    let start = points.iter().enumerate().map(|(index, point)| {
        let place = (point - low) * scale;
        let is_free = taken.insert([place.x.to_bits(), place.y.to_bits()]);
        <[f64; 2]>::from(if is_free { place } else { place + nudge(index) })
    });
    let radii = radii.to_vec();
    let collide = Collide::new().radius(move |robot: usize| radii[robot] + 7.0);
    let mut simulation = (SimulationBuilder::new().build(start)).add_force("room", collide);
    simulation.step();
    simulation.positions().map(Point::from).collect()
}

/// Places whose distances resemble the numbers of hops: pivot MDS, after Brandes and Pich.
fn by_hops(network: &Network) -> Vec<Point> {
    let mut squares = hops_from_pivots(network).map(|hops| hops * hops);
    let (rows, columns, all) = (squares.column_mean(), squares.row_mean(), squares.mean());
    squares = squares.map_with_location(|row, column, it| it - rows[row] - columns[column] + all);

    let axes = squares.tr_mul(&squares).symmetric_eigen();
    let mut order: Vec<_> = (0..axes.eigenvalues.len()).collect();
    order.sort_by(|&one, &other| axes.eigenvalues[other].total_cmp(&axes.eigenvalues[one]));
    let [xs, ys] = [order[0], order[1]].map(|axis| {
        let spread = axes.eigenvalues[axis].max(1e-6).powf(0.25);
        &squares * axes.eigenvectors.column(axis) / spread
    });
    let points = xs.iter().zip(&ys).map(|(&x, &y)| Point::new(x, y));
    let points = points.collect_vec();

    let links = network.links();
    let lengths = links.map(|link| (points[link.from.get()] - points[link.to.get()]).norm());
    let hop = lengths.sum::<f64>() / network.link_count().max(1) as f64;
    let (low, high) = bounds(&points);
    let unit = hop.max((high - low).max() / points.len() as f64).max(1e-6);
    points.into_iter().map(|point| point / unit).collect()
}

/// A column for each pivot, which is the robot farthest from all earlier ones.
fn hops_from_pivots(network: &Network) -> DMatrix<f64> {
    let count = network.robot_count();
    let mut table = DMatrix::zeros(count, count.min(PIVOTS));
    let mut nearest = vec![usize::MAX; count];
    for mut column in table.column_iter_mut() {
        let farthest = network.indices().rev().max_by_key(|it| nearest[it.get()]);
        let hops = hops_from(network, farthest.expect("there are robots"));
        // What cannot be reached counts as just beyond all that can.
        let beyond = hops.iter().flatten().max().map_or(1, |most| most + 1);
        for (robot, hops) in hops.into_iter().map(|it| it.unwrap_or(beyond)).enumerate() {
            nearest[robot] = nearest[robot].min(hops);
            column[robot] = hops as f64;
        }
    }
    table
}

/// Ignores the direction of links.
fn hops_from(network: &Network, start: RobotIndex) -> Vec<Option<usize>> {
    let mut hops = vec![None; network.robot_count()];
    hops[start.get()] = Some(0);
    let mut queue = VecDeque::from([(start, 1)]);
    while let Some((robot, next)) = queue.pop_front() {
        for neighbour in network.neighbours(robot) {
            if hops[neighbour.get()].is_none() {
                hops[neighbour.get()] = Some(next);
                queue.push_back((neighbour, next + 1));
            }
        }
    }
    hops
}

/// Separates robots that would start on one spot. Each turns by the golden angle from the last.
fn nudge(index: usize) -> Point {
    let angle = index as f64 * PI * (3.0 - 5.0_f64.sqrt());
    Rotation2::new(angle) * Point::new(4.0, 0.0)
}

/// Turns the picture to need the least of a page that is wider than it is high.
fn turned_to_fit(points: Vec<Point>) -> Vec<Point> {
    let turns = (0..180).map(|degrees| {
        let rotation = Rotation2::new(f64::from(degrees).to_radians());
        let turned: Vec<_> = points.iter().map(|point| rotation * point).collect();
        let (low, high) = bounds(&turned);
        (high.x - low.x + 2.0 * (high.y - low.y), turned)
    });
    let best = turns.min_by(|one, other| one.0.total_cmp(&other.0));
    best.map_or(points, |(_, turned)| turned)
}

/// The corners of the box around the points.
pub fn bounds(points: &[Point]) -> (Point, Point) {
    let first = points.first().copied().unwrap_or_default();
    points.iter().fold((first, first), |(low, high), point| {
        (low.inf(point), high.sup(point))
    })
}
