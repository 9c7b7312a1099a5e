//! A network as plain numbers, which the references read without the library's help.

use leader_selection::network::{
    Coupling, Model, Network, NetworkBuilder, Robot, RobotIndex, Role, Weight,
};
use rand::Rng;
use rand::seq::SliceRandom;

/// Robot `i` is called `r{i + 1}`, so its number is its index in the built network.
#[derive(Debug, Clone)]
pub struct Sketch {
    pub d: usize,
    pub dynamics: Vec<i64>,
    pub basis: Vec<Vec<i64>>,
    pub roles: Vec<Role>,
    pub preferences: Vec<i8>,
    pub links: Vec<SketchLink>,
}

#[derive(Debug, Clone)]
pub struct SketchLink {
    pub from: usize,
    pub to: usize,
    pub coefficients: Vec<i64>,
    pub promised: bool,
}

impl SketchLink {
    pub fn layers(&self) -> impl Iterator<Item = usize> {
        (0..self.coefficients.len()).filter(|&layer| self.coefficients[layer] != 0)
    }
}

impl Sketch {
    /// One state a robot, and a gain of one for each `(from, to)`.
    pub fn directed(robots: usize, links: impl IntoIterator<Item = (usize, usize)>) -> Self {
        let links = links.into_iter().map(|(from, to)| SketchLink {
            from,
            to,
            coefficients: vec![1],
            promised: false,
        });
        Self {
            d: 1,
            dynamics: vec![0],
            basis: vec![vec![1]],
            roles: vec![Role::Any; robots],
            preferences: vec![0; robots],
            links: links.collect(),
        }
    }

    pub fn undirected(robots: usize, pairs: impl IntoIterator<Item = (usize, usize)>) -> Self {
        let mut links: Vec<_> = pairs
            .into_iter()
            .flat_map(|(a, b)| [(a, b), (b, a)])
            .collect();
        links.sort_unstable();
        links.dedup();
        Self::directed(robots, links)
    }

    pub fn len(&self) -> usize {
        self.roles.len()
    }

    pub fn may_lead(&self) -> Vec<usize> {
        (0..self.len())
            .filter(|&robot| self.roles[robot] != Role::Follower)
            .collect()
    }

    pub fn must_lead(&self) -> Vec<usize> {
        (0..self.len())
            .filter(|&robot| self.roles[robot] == Role::Leader)
            .collect()
    }

    /// The link's d x d weight, row-major.
    pub fn weight(&self, link: &SketchLink) -> Vec<i64> {
        let entry = |at: usize| {
            link.layers()
                .map(|layer| link.coefficients[layer] * self.basis[layer][at])
                .sum()
        };
        (0..self.d * self.d).map(entry).collect()
    }

    pub fn network(&self) -> Network {
        self.build((0..self.len()).collect(), self.links.iter().collect())
    }

    /// The same links with the identity as every weight, under the default basis.
    pub fn with_identity_weights(&self, dimension: usize) -> Network {
        let mut builder = NetworkBuilder::new(Model::new(dimension, None, None).unwrap());
        for robot in 0..self.len() {
            builder.robot(Robot::new(id(robot))).unwrap();
        }
        for link in &self.links {
            builder
                .link(&id(link.from), &id(link.to), &Coupling::default())
                .unwrap();
        }
        builder.build()
    }

    /// The same network, given to the builder in another order.
    pub fn shuffled_network(&self, random: &mut impl Rng) -> Network {
        let mut robots: Vec<usize> = (0..self.len()).collect();
        let mut links: Vec<&SketchLink> = self.links.iter().collect();
        robots.shuffle(random);
        links.shuffle(random);
        self.build(robots, links)
    }

    fn build(&self, robots: Vec<usize>, links: Vec<&SketchLink>) -> Network {
        let (dynamics, basis) = (floats(&self.dynamics), floats(&self.basis.concat()));
        let mut builder =
            NetworkBuilder::new(Model::new(self.d, Some(&dynamics), Some(&basis)).unwrap());
        for link in links {
            let weight = Weight::Coefficients(floats(&link.coefficients));
            let coupling = Coupling::new(weight).with_invertible(link.promised);
            builder
                .link(&id(link.from), &id(link.to), &coupling)
                .unwrap();
        }
        for robot in robots {
            let described = Robot::new(id(robot)).with_role(self.roles[robot]);
            builder
                .robot(described.with_preference(self.preferences[robot].into()))
                .unwrap();
        }
        builder.build()
    }
}

pub fn id(robot: usize) -> String {
    format!("r{}", robot + 1)
}

pub fn indices(network: &Network, robots: &[usize]) -> Vec<RobotIndex> {
    robots
        .iter()
        .map(|&robot| network.indices().nth(robot).unwrap())
        .collect()
}

pub fn numbers(robots: &[RobotIndex]) -> Vec<usize> {
    robots.iter().map(|robot| robot.get()).collect()
}

fn floats(integers: &[i64]) -> Vec<f64> {
    integers.iter().map(|&integer| integer as f64).collect()
}
