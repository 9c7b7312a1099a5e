//! Formations with real-valued weights, which a `Sketch` of integers cannot hold.

use leader_selection::network::{Coupling, Model, Network, NetworkBuilder, Robot, Weight};
use nalgebra::{Matrix3, Vector3};
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;

use super::sketch::{Sketch, id};

/// Drones at random in a cube, each within range of about nine others.
pub struct Drones {
    places: Vec<Vector3<f64>>,
    links: Vec<(usize, usize)>,
    random: Pcg64Mcg,
}

impl Drones {
    pub fn new(count: usize, seed: u64) -> Self {
        let mut random = Pcg64Mcg::seed_from_u64(seed);
        let side = (count as f64 / 60.0).cbrt() * 10.0;
        let place = |_| Vector3::from_fn(|_, _| random.random_range(0.0..side));
        let places: Vec<_> = (0..count).map(place).collect();
        let pairs = (0..count).flat_map(|i| (0..count).map(move |j| (i, j)));
        let links = pairs.filter(|&(i, j)| i != j && (places[i] - places[j]).norm() < 3.8);
        Self {
            links: links.collect(),
            places,
            random,
        }
    }

    /// Bearing weights I - g g^T after each drone has drifted by up to 2 cm. Each end of a link
    /// then errs by up to `noise` metres on its own, so with any noise the matrix is not symmetric.
    pub fn bearings(&mut self, noise: f64) -> Network {
        let mut shift = |size: f64| Vector3::from_fn(|_, _| self.random.random_range(-size..=size));
        let now: Vec<_> = self
            .places
            .iter()
            .map(|place| place + shift(0.02))
            .collect();
        let weights = self.links.iter().map(|&(from, to)| {
            let bearing = (now[from] - now[to] + shift(noise)).normalize();
            let projection = Matrix3::identity() - bearing * bearing.transpose();
            (from, to, Weight::Matrix(projection.as_slice().to_vec()))
        });
        assemble(Model::new(3, None, None).unwrap(), now.len(), weights)
    }
}

/// The links of `sketch` under another model, each with the next of `weight`.
pub fn reweighted(sketch: &Sketch, model: Model, mut weight: impl FnMut() -> Weight) -> Network {
    let links = sketch.links.iter();
    assemble(
        model,
        sketch.len(),
        links.map(|link| (link.from, link.to, weight())),
    )
}

fn assemble(
    model: Model,
    robots: usize,
    links: impl Iterator<Item = (usize, usize, Weight)>,
) -> Network {
    let mut builder = NetworkBuilder::new(model);
    for robot in 0..robots {
        builder.robot(Robot::new(id(robot))).unwrap();
    }
    for (from, to, weight) in links {
        builder
            .link(&id(from), &id(to), &Coupling::new(weight))
            .unwrap();
    }
    builder.build()
}

/// The system matrix, from the public description of the network.
pub fn system_matrix(network: &Network) -> nalgebra::DMatrix<f64> {
    let (model, size) = (network.model(), network.state_count());
    let d = model.state_dimension();
    let mut system = nalgebra::DMatrix::zeros(size, size);
    let mut add = |to: usize, from: usize, block: &[f64], sign: f64| {
        for (at, entry) in block.iter().enumerate() {
            system[(to * d + at / d, from * d + at % d)] += sign * entry;
        }
    };
    (0..network.robot_count()).for_each(|robot| add(robot, robot, model.dynamics(), 1.0));
    for link in network.links() {
        let weight = link.gain.matrix(model);
        add(link.to.get(), link.from.get(), &weight, 1.0);
        add(link.to.get(), link.to.get(), &weight, -1.0);
    }
    system
}
