//! How fast the followers settle while the leaders hold still.

use faer::Mat;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;

use crate::analysis::breadth_first_order;
use crate::network::{Link, Network, RobotIndex};

/// The most states in a group of followers whose eigenvalues are computed from a full matrix.
const MAX_DENSE_STATES: usize = 600;
/// The most multiplications in one elimination, of the thirty or so that a rate takes.
const MAX_ELIMINATION_OPS: usize = 400_000_000;
/// The relative precision of a rate that is found by bisection.
const PRECISION: f64 = 1e-9;

/// The slowest decay rate of the followers' errors while the leaders hold still, per unit of time.
///
/// An error shrinks by a factor of e in `1 / rate`. With no dynamics of their own, this is the
/// least real part of an eigenvalue of the Laplacian without the leaders' rows and columns. It is
/// zero or negative if some error does not decay.
///
/// Returns `None` if there are no followers, if one of their links is `pattern_only`, or if the
/// network is too large: beyond 600 states with matrix or negative weights, and otherwise beyond
/// 1,000 robots unless links are local, as those of a swarm are.
pub fn settling_rate(network: &Network, leaders: &[RobotIndex]) -> Option<f64> {
    let followers = followers(network, leaders);
    let mut links = followers.iter().flat_map(|&it| network.links_into(it));
    if followers.is_empty() || links.clone().any(|link| link.gain.is_pattern_only()) {
        return None;
    }
    let model = network.model();
    let d = model.state_dimension();
    let is_scalar = |link: &Link| {
        let weight = link.gain.matrix(model);
        let expected = |at: usize| if at / d == at % d { weight[0] } else { 0.0 };
        weight[0] > 0.0 && (0..d * d).all(|at| weight[at] == expected(at))
    };
    if !links.all(is_scalar) {
        return dense_rate(network, &followers);
    }
    // Each eigenvalue of the whole is then one of the Laplacian's minus one of the dynamics'.
    let own = Mat::from_fn(d, d, |row, column| -model.dynamics()[row * d + column]);
    Some(GroundedLaplacian::new(network, leaders)?.least_eigenvalue() + least_real_part(&own)?)
}

/// The Laplacian without the leaders' rows and columns. Each weight counts as its largest entry.
///
/// This needs only addition, subtraction, multiplication and division, which round alike on every
/// machine. So choosing a plan by it keeps the plan the same everywhere.
pub(super) struct GroundedLaplacian {
    /// Each row from the first column that elimination can fill, to the last.
    rows: Vec<(usize, Vec<f64>)>,
}

impl GroundedLaplacian {
    /// `None` if elimination would take too long.
    pub fn new(network: &Network, leaders: &[RobotIndex]) -> Option<Self> {
        // This order keeps the entries near the diagonal.
        let followers = followers(network, leaders);
        let position = positions(network, &followers);
        let mut spans = Vec::with_capacity(followers.len());
        let (mut last, mut ops) = (0, 0);
        for (row, &robot) in followers.iter().enumerate() {
            let speakers = network.links_into(robot);
            let columns = speakers.filter_map(|link| position[link.from.get()]);
            let first = columns.clone().fold(row, usize::min);
            last = columns.fold(last.max(row), usize::max);
            ops += (row - first + 1) * (last - first + 1);
            spans.push((first, last));
        }
        if ops > 2 * MAX_ELIMINATION_OPS {
            return None;
        }
        let rows = followers.iter().zip(spans).enumerate();
        let rows = rows.map(|(row, (&robot, (first, last)))| {
            let mut entries = vec![0.0; last + 1 - first];
            for link in network.links_into(robot) {
                let weight = link.gain.matrix(network.model()).into_iter();
                let gain = match link.gain.is_pattern_only() {
                    true => 1.0,
                    false => weight.map(f64::abs).fold(0.0, f64::max),
                };
                entries[row - first] += gain;
                if let Some(column) = position[link.from.get()] {
                    entries[column - first] -= gain;
                }
            }
            (first, entries)
        });
        let rows = rows.collect();
        Some(Self { rows })
    }

    /// Bisects between zero and the least diagonal entry.
    pub fn least_eigenvalue(&self) -> f64 {
        let rows = self.rows.iter().enumerate();
        let diagonal = rows.map(|(row, (first, entries))| entries[row - first]);
        let (mut low, mut high) = (0.0, diagonal.fold(f64::MAX, f64::min));
        let rounding = high * f64::EPSILON * self.rows.len() as f64;
        while high - low > PRECISION * high && high > rounding {
            let middle = low + (high - low) / 2.0;
            match self.decays_faster_than(middle) {
                true => low = middle,
                false => high = middle,
            }
        }
        if high > rounding { high } else { 0.0 }
    }

    /// No entry off the diagonal is positive. So every eigenvalue has a real part above `rate`
    /// exactly if, with `rate` taken off the diagonal, Gaussian elimination has positive pivots.
    pub fn decays_faster_than(&self, rate: f64) -> bool {
        // Each finished row, from its diagonal on.
        let mut upper: Vec<Vec<f64>> = Vec::with_capacity(self.rows.len());
        for (row, (first, entries)) in self.rows.iter().enumerate() {
            let mut entries = entries.clone();
            entries[row - first] -= rate;
            for (at, above) in upper[*first..].iter().enumerate() {
                let factor = entries[at] / above[0];
                if factor != 0.0 {
                    let pairs = entries[at..].iter_mut().zip(above);
                    pairs.for_each(|(entry, above)| *entry -= factor * above);
                }
            }
            let finished = entries.split_off(row - first);
            if finished[0].is_nan() || finished[0] <= 0.0 {
                return false;
            }
            upper.push(finished);
        }
        true
    }
}

/// Solves each strongly connected group of followers separately. Together they have the eigenvalues
/// of the whole. Solved as a whole, a one-way chain has repeated eigenvalues that rounding scatters.
fn dense_rate(network: &Network, followers: &[RobotIndex]) -> Option<f64> {
    let (model, position) = (network.model(), positions(network, followers));
    let d = model.state_dimension();
    let mut graph = DiGraph::<RobotIndex, (), usize>::default();
    let nodes = Vec::from_iter(followers.iter().map(|&robot| graph.add_node(robot)));
    for link in network.links() {
        if let (Some(from), Some(to)) = (position[link.from.get()], position[link.to.get()]) {
            graph.add_edge(nodes[from], nodes[to], ());
        }
    }
    let mut rate = f64::INFINITY;
    for group in kosaraju_scc(&graph) {
        let states = group.len() * d;
        if states > MAX_DENSE_STATES {
            return None;
        }
        let group: Vec<RobotIndex> = group.into_iter().map(|node| graph[node]).collect();
        let mut system = Mat::zeros(states, states);
        let mut add = |row: usize, column: usize, matrix: &[f64], sign: f64| {
            for (at, entry) in matrix.iter().enumerate() {
                system[(row * d + at / d, column * d + at % d)] += sign * entry;
            }
        };
        for (row, &robot) in group.iter().enumerate() {
            add(row, row, model.dynamics(), -1.0);
            for link in network.links_into(robot) {
                let weight = link.gain.matrix(model);
                add(row, row, &weight, 1.0);
                if let Some(column) = group.iter().position(|&other| other == link.from) {
                    add(row, column, &weight, -1.0);
                }
            }
        }
        rate = rate.min(least_real_part(&system)?);
    }
    Some(rate)
}

fn least_real_part(matrix: &Mat<f64>) -> Option<f64> {
    let eigenvalues = matrix.eigenvalues().ok()?;
    eigenvalues.iter().map(|value| value.re).reduce(f64::min)
}

/// In breadth-first order.
fn followers(network: &Network, leaders: &[RobotIndex]) -> Vec<RobotIndex> {
    let leads = positions(network, leaders);
    let mut robots = breadth_first_order(network);
    robots.retain(|robot| leads[robot.get()].is_none());
    robots
}

/// By robot: its place among `robots`.
fn positions(network: &Network, robots: &[RobotIndex]) -> Vec<Option<usize>> {
    let mut positions = vec![None; network.robot_count()];
    for (position, robot) in robots.iter().enumerate() {
        positions[robot.get()] = Some(position);
    }
    positions
}
