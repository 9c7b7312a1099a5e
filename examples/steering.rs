//! What controllability buys: one leader bends a line of six robots into a V.
//!
//! Each robot's state is its sideways displacement, and the followers only ever move towards
//! their neighbours. Run it with `cargo run --example steering`.

use std::error::Error;

use leader_selection::analysis::Guarantee;
use leader_selection::network::{Coupling, Model, Network, NetworkBuilder};
use leader_selection::selection::{Algorithm, Options, Reduce, select};
use nalgebra::{DMatrix, DVector};

/// The displacements to reach from a straight line, in metres.
const SHAPE: [f64; 6] = [1.0, 0.5, 0.0, 0.0, 0.5, 1.0];
const SECONDS: f64 = 10.0;
const STEPS: u32 = 5000;

/// A direction in which the Gramian is smaller than this is rounding, and cannot be steered.
const GRAMIAN_FLOOR: f64 = 1e-14;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

fn main() -> Result<()> {
    println!("{:<28}{SHAPE:7.3?}", "wanted");
    for (name, options) in [("strong", Options::default()), ("the paper's", paper())] {
        let (leaders, reached) = steer(&options)?;
        let label = format!("{name} leader, {}", leaders.join(" "));
        let shape = reached.as_slice();
        println!("{label:<28}{shape:7.3?}  off by {:.1e} m", error(&reached));
    }
    Ok(())
}

fn paper() -> Options {
    Options::default()
        .with_algorithm(Algorithm::Gwls)
        .with_guarantee(Guarantee::Symmetry)
        .with_reduce(Reduce::None)
}

fn error(reached: &DVector<f64>) -> f64 {
    (reached - DVector::from_row_slice(&SHAPE)).amax()
}

/// Selects leaders, and returns them with the shape that their best input leads to.
fn steer(options: &Options) -> Result<(Vec<String>, DVector<f64>)> {
    let network = line()?;
    let leaders = select(&network, options)?.robots();

    // dx/dt = a x + b u
    let mut a = DMatrix::zeros(SHAPE.len(), SHAPE.len());
    for link in network.links() {
        a[(link.to.get(), link.from.get())] += 1.0;
        a[(link.to.get(), link.to.get())] -= 1.0;
    }
    let b = DMatrix::from_fn(SHAPE.len(), leaders.len(), |robot, input| {
        f64::from(leaders[input].get() == robot)
    });

    let input = minimum_energy_input(&a, &b)?;
    let reached = integrate(|time, state| &a * state + &b * input(time));
    let names = leaders.iter().map(|&leader| network.id(leader).to_owned());
    Ok((names.collect(), reached))
}

fn line() -> Result<Network> {
    let mut builder = NetworkBuilder::new(Model::default());
    for index in 1..SHAPE.len() {
        let (left, right) = (format!("r{index}"), format!("r{}", index + 1));
        builder.link(&left, &right, &Coupling::default())?;
        builder.link(&right, &left, &Coupling::default())?;
    }
    Ok(builder.build())
}

/// u(t) = bᵀ exp(aᵀ (T - t)) W⁺ shape, where W is the controllability Gramian. Where the shape is
/// out of reach, the pseudo-inverse gives the input that comes closest.
fn minimum_energy_input(
    a: &DMatrix<f64>,
    b: &DMatrix<f64>,
) -> Result<impl Fn(f64) -> DVector<f64>> {
    // `a` is symmetric, so in its eigenbasis the exponential and the integral go entry by entry.
    let modes = a.clone().symmetric_eigen();
    let (rates, drive) = (modes.eigenvalues, modes.eigenvectors.tr_mul(b));
    let gramian =
        (&drive * drive.transpose()).map_with_location(|row, column, product| {
            match (rates[row] + rates[column]) * SECONDS {
                0.0 => product * SECONDS,
                exponent => product * SECONDS * exponent.exp_m1() / exponent,
            }
        });
    let target = modes.eigenvectors.tr_mul(&DVector::from_row_slice(&SHAPE));
    let costate = gramian.svd(true, true).solve(&target, GRAMIAN_FLOOR)?;
    Ok(move |time: f64| {
        let decay = rates.map(|rate| (rate * (SECONDS - time)).exp());
        drive.tr_mul(&decay.component_mul(&costate))
    })
}

/// Classical Runge-Kutta, from a straight line.
fn integrate(slope: impl Fn(f64, &DVector<f64>) -> DVector<f64>) -> DVector<f64> {
    let step = SECONDS / f64::from(STEPS);
    (0..STEPS).fold(DVector::zeros(SHAPE.len()), |state, index| {
        let time = f64::from(index) * step;
        let k1 = slope(time, &state);
        let k2 = slope(time + step / 2.0, &(&state + &k1 * (step / 2.0)));
        let k3 = slope(time + step / 2.0, &(&state + &k2 * (step / 2.0)));
        let k4 = slope(time + step, &(&state + &k3 * step));
        state + (k1 + k2 * 2.0 + k3 * 2.0 + k4) * (step / 6.0)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_strong_leader_reaches_the_shape_within_a_micrometre() {
        let (leaders, reached) = steer(&Options::default()).unwrap();
        assert_eq!(leaders.len(), 1);
        assert!(error(&reached) < 1e-6, "{reached}");
    }

    /// The V is a straight line plus the one mode that vanishes at r2.
    #[test]
    fn the_papers_leader_only_shifts_the_straight_line() {
        let (leaders, reached) = steer(&paper()).unwrap();
        assert_eq!(leaders, ["r2"]);
        assert!(reached.add_scalar(-0.5).amax() < 1e-6, "{reached}");
    }
}
