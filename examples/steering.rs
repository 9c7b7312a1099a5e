//! What controllability buys, and what it costs. One leader bends a line of six robots into a V.
//! Then the leaders of several budgets drive 20 robots to random targets.
//!
//! Each robot's state is its sideways displacement, and the followers only ever move towards
//! their neighbours. Run it with `cargo run --release --example steering`.

use std::error::Error;

use leader_selection::analysis::Guarantee;
use leader_selection::network::{Coupling, Model, Network, NetworkBuilder, RobotIndex};
use leader_selection::selection::{Algorithm, Options, Reduce, budget, select};
use nalgebra::{DMatrix, DVector};
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;

/// The displacements to reach from a straight line, in metres.
const V: [f64; 6] = [1.0, 0.5, 0.0, 0.0, 0.5, 1.0];
const BUDGETS: [usize; 7] = [8, 6, 5, 4, 3, 2, 1];

const SECONDS: f64 = 10.0;
/// The leaders change their input this many times.
const COMMANDS: usize = 200;
const PERIOD: f64 = SECONDS / COMMANDS as f64;
/// The simulation takes this many steps for each command.
const STEPS: u32 = 100;
/// A direction that the inputs move less than this is rounding, and cannot be steered.
const LEAST_EFFECT: f64 = 1e-13;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// The outcome of one simulated manoeuvre.
struct Manoeuvre {
    reached: DVector<f64>,
    /// The greatest distance of a robot from its target, in metres.
    error: f64,
    /// The integral of the leaders' squared inputs, in m²/s.
    energy: f64,
}

fn main() -> Result<()> {
    let line = grid(1, V.len())?;
    println!("{:<28}{V:7.3?}", "wanted");
    for (name, options) in [("strong", Options::default()), ("the paper's", paper())] {
        let leaders = select(&line, &options)?.robots();
        let Manoeuvre { reached, error, .. } = steer(&line, &leaders, &V)?;
        let label = format!("{name} leader, {}", line.id(leaders[0]));
        println!(
            "{label:<28}{:7.3?}  off by {error:.1e} m",
            reached.as_slice()
        );
    }

    let fleet = grid(4, 5)?;
    println!("\n20 robots to random targets within 1 m, in {SECONDS} s");
    println!("budget  links kept  settling rate    energy  off by (m)");
    for most in BUDGETS {
        let plan = budget::plan(&fleet, most);
        let used = plan.network(&fleet);
        let Manoeuvre { error, energy, .. } = steer(&used, &plan.leaders, &targets(0))?;
        let kept = 100 * used.link_count() / fleet.link_count();
        let rate = budget::settling_rate(&used, &plan.leaders).ok_or("no followers")?;
        println!("{most:6}  {kept:9}%  {rate:13.4}  {energy:8.1e}  {error:10.1e}");
    }
    Ok(())
}

fn paper() -> Options {
    Options::default()
        .with_algorithm(Algorithm::Gwls)
        .with_guarantee(Guarantee::Symmetry)
        .with_reduce(Reduce::None)
}

/// Each robot follows those beside it, diagonals included.
fn grid(rows: usize, columns: usize) -> Result<Network> {
    let mut builder = NetworkBuilder::new(Model::default());
    let id = |robot: usize| format!("r{}", robot + 1);
    for a in 0..rows * columns {
        for b in 0..rows * columns {
            let (down, across) = (
                (a / columns).abs_diff(b / columns),
                (a % columns).abs_diff(b % columns),
            );
            if down.max(across) == 1 {
                builder.link(&id(a), &id(b), &Coupling::default())?;
            }
        }
    }
    Ok(builder.build())
}

fn targets(seed: u64) -> [f64; 20] {
    let mut random = Pcg64Mcg::seed_from_u64(seed);
    std::array::from_fn(|_| random.random_range(-1.0..1.0))
}

/// Simulates dx/dt = a x + b u from rest, under the cheapest input that reaches `targets`.
fn steer(network: &Network, leaders: &[RobotIndex], targets: &[f64]) -> Result<Manoeuvre> {
    let robots = network.robot_count();
    let mut a = DMatrix::zeros(robots, robots);
    for link in network.links() {
        a[(link.to.get(), link.from.get())] += 1.0;
        a[(link.to.get(), link.to.get())] -= 1.0;
    }
    let b = DMatrix::from_fn(robots, leaders.len(), |robot, input| {
        f64::from(leaders[input].get() == robot)
    });
    let targets = DVector::from_row_slice(targets);
    let commands = cheapest_commands(&a, &b, &targets)?;

    let mut reached = DVector::zeros(robots);
    for command in commands.as_slice().chunks(leaders.len()) {
        let push = &b * DVector::from_row_slice(command);
        for _ in 0..STEPS {
            reached = runge_kutta(|state| &a * state + &push, &reached);
        }
    }
    Ok(Manoeuvre {
        error: (&reached - targets).amax(),
        energy: commands.norm_squared() * PERIOD,
        reached,
    })
}

/// Each leader's input for the first period, then for the second, and so on. Where the targets are
/// out of reach, these are the inputs that come closest.
///
/// This solves for the inputs directly. The controllability Gramian would square the condition
/// number, and lose twice as many digits.
fn cheapest_commands(
    a: &DMatrix<f64>,
    b: &DMatrix<f64>,
    targets: &DVector<f64>,
) -> Result<DVector<f64>> {
    // `a` is symmetric, so in its eigenbasis each mode decays by itself.
    let modes = a.clone().symmetric_eigen();
    let drive = modes.eigenvectors.tr_mul(b);
    let effects = DMatrix::from_fn(a.nrows(), COMMANDS * b.ncols(), |mode, column| {
        let (command, leader) = (column / b.ncols(), column % b.ncols());
        let exponent = modes.eigenvalues[mode] * PERIOD;
        let gained = if exponent == 0.0 {
            1.0
        } else {
            exponent.exp_m1() / exponent
        };
        let left_at_the_end = (exponent * (COMMANDS - 1 - command) as f64).exp();
        drive[(mode, leader)] * PERIOD * gained * left_at_the_end
    });
    let wanted = modes.eigenvectors.tr_mul(targets);
    Ok(effects.svd(true, true).solve(&wanted, LEAST_EFFECT)?)
}

/// One step of the classical method.
fn runge_kutta(
    slope: impl Fn(&DVector<f64>) -> DVector<f64>,
    state: &DVector<f64>,
) -> DVector<f64> {
    let step = PERIOD / f64::from(STEPS);
    let k1 = slope(state);
    let k2 = slope(&(state + &k1 * (step / 2.0)));
    let k3 = slope(&(state + &k2 * (step / 2.0)));
    let k4 = slope(&(state + &k3 * step));
    state + (k1 + k2 * 2.0 + k3 * 2.0 + k4) * (step / 6.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn bend_the_line(options: &Options) -> (Vec<String>, Manoeuvre) {
        let line = grid(1, V.len()).unwrap();
        let leaders = select(&line, options).unwrap().robots();
        let ids = leaders.iter().map(|&leader| line.id(leader).to_owned());
        (ids.collect(), steer(&line, &leaders, &V).unwrap())
    }

    #[test]
    fn one_strong_leader_reaches_the_shape_within_a_micrometre() {
        let (leaders, Manoeuvre { reached, error, .. }) = bend_the_line(&Options::default());
        assert_eq!(leaders.len(), 1);
        assert!(error < 1e-6, "{reached}");
    }

    /// The V is a straight line plus the one mode that vanishes at r2.
    #[test]
    fn the_papers_leader_only_shifts_the_straight_line() {
        let (leaders, Manoeuvre { reached, .. }) = bend_the_line(&paper());
        assert_eq!(leaders, ["r2"]);
        assert!(reached.add_scalar(-0.5).amax() < 1e-6, "{reached}");
    }

    #[test]
    fn a_small_budget_reaches_any_targets_but_with_more_energy() {
        let fleet = grid(4, 5).unwrap();
        let [few, many] = [3, 8].map(|most| budget::plan(&fleet, most));
        for seed in 0..3 {
            let [few, many] = [&few, &many]
                .map(|plan| steer(&plan.network(&fleet), &plan.leaders, &targets(seed)).unwrap());
            assert!(few.error.max(many.error) < 1e-3, "{} m", few.error);
            assert!(few.energy > 10.0 * many.energy);
        }
    }
}
