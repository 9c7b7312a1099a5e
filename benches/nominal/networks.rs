//! Networks at the size limit.

use leader_selection::network::{Model, Network, Weight};
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;

use crate::support::families;
use crate::support::formations::{Drones, reweighted};
use crate::support::sketch::Sketch;

const DOUBLE_INTEGRATOR: [f64; 4] = [0.0, 1.0, 0.0, 0.0];

type Family = (&'static str, fn() -> Network);

const FAMILIES: [Family; 8] = [
    ("500 drones, shared bearings", || {
        Drones::new(500, 0).bearings(0.0)
    }),
    ("500 drones, own bearings", || {
        Drones::new(500, 0).bearings(0.02)
    }),
    ("swarm, equal gains", || swarm(1500).network()),
    ("swarm, a gain for each direction", || {
        let mut random = Pcg64Mcg::seed_from_u64(0);
        let gain = || Weight::Scalar(random.random_range(0.5..1.5));
        reweighted(&swarm(1500), Model::default(), gain)
    }),
    ("swarm, identity weights and dynamics", || {
        reweighted(&swarm(1500), double_integrators(), Weight::default)
    }),
    ("lattice", || families::lattice(30, 50).network()),
    ("binary tree", || families::tree(1500, 2).network()),
    ("double integrators, PD control", || {
        reweighted(&swarm(750), double_integrators(), || {
            Weight::Matrix(vec![0.0, 0.0, 1.0, 1.0])
        })
    }),
];

/// Those whose name contains `part`.
pub fn large(part: &str) -> impl Iterator<Item = (&'static str, Network)> {
    let named = FAMILIES
        .into_iter()
        .filter(move |(name, _)| name.contains(part));
    named.map(|(name, build)| (name, build()))
}

fn swarm(robots: usize) -> Sketch {
    families::swarm(robots, 7, &mut Pcg64Mcg::seed_from_u64(0))
}

fn double_integrators() -> Model {
    Model::new(2, Some(&DOUBLE_INTEGRATOR), None).unwrap()
}
