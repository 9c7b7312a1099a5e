//! Collects robots and links in any order, and checks each as it comes.

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::error::require_in_range;
use super::graph::Reported;
use super::{
    Coupling, Gain, Model, Network, NetworkError, Robot, RobotIndex, natural_order, validate_id,
};

/// Builds a [`Network`]. The order of the calls makes no difference to the result.
#[derive(Debug, Clone)]
pub struct NetworkBuilder {
    model: Model,
    /// Numbers each id in order of arrival. `build` renumbers the robots in natural order.
    arrivals: HashMap<String, RobotIndex>,
    /// The robots that were given to [`Self::robot`], and not only named by a link.
    described: HashMap<RobotIndex, Robot>,
    links: Vec<Reported>,
    /// By its two ends: a link's place in `links`.
    places: FxHashMap<(RobotIndex, RobotIndex), u32>,
}

impl NetworkBuilder {
    /// Starts a network with no robots.
    pub fn new(model: Model) -> Self {
        Self {
            model,
            arrivals: HashMap::new(),
            described: HashMap::new(),
            links: Vec::new(),
            places: FxHashMap::default(),
        }
    }

    /// The model that the links are resolved with.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// Adds a robot, or gives a role and a preference to one that a link has named.
    ///
    /// # Errors
    ///
    /// The id is refused, the preference is not finite, or an earlier call disagrees.
    pub fn robot(&mut self, robot: Robot) -> Result<(), NetworkError> {
        require_in_range("preference", &[f64::from(robot.preference)])?;
        let arrival = self.arrival(&robot.id)?;
        match self.described.entry(arrival) {
            Entry::Vacant(slot) => drop(slot.insert(robot)),
            Entry::Occupied(earlier) if *earlier.get() == robot => {}
            Entry::Occupied(_) => return Err(NetworkError::ConflictingRobot(robot.id)),
        }
        Ok(())
    }

    /// Makes `to` hear `from`, adding either if it is new. A zero weight adds only the robots.
    ///
    /// # Errors
    ///
    /// [`Model::resolve`] refuses the coupling, or [`Self::resolved_link`] the link.
    pub fn link(&mut self, from: &str, to: &str, coupling: &Coupling) -> Result<(), NetworkError> {
        self.resolved_link(from, to, self.model.resolve(coupling)?)
    }

    /// Like [`Self::link`], with a gain that this builder's model has already resolved.
    ///
    /// # Errors
    ///
    /// An id is refused, both are the same, or an earlier call gave the link another gain.
    pub fn resolved_link(&mut self, from: &str, to: &str, gain: Gain) -> Result<(), NetworkError> {
        if gain.layers().any(|layer| layer >= self.model.layer_count()) {
            return Err(NetworkError::ForeignGain);
        }
        let (speaker, listener) = (self.arrival(from)?, self.arrival(to)?);
        if from == to {
            return Err(NetworkError::SelfLink(from.to_owned()));
        }
        match self.places.entry((speaker, listener)) {
            Entry::Vacant(slot) => {
                slot.insert(self.links.len() as u32);
                self.links.push((speaker, listener, gain));
            }
            Entry::Occupied(place) => {
                if !self.links[*place.get() as usize].2.merge(gain) {
                    let (from, to) = (from.to_owned(), to.to_owned());
                    return Err(NetworkError::ConflictingLink { from, to });
                }
            }
        }
        Ok(())
    }

    /// Finishes the network, which may have no robots.
    pub fn build(mut self) -> Network {
        // Freeing this map before the network is assembled lowers the peak of memory.
        drop(self.places);
        let mut arrivals = Vec::from_iter(self.arrivals);
        // Ids are costly to compare, and tend to arrive in runs that are already in natural order.
        // The stable sort is quick on such runs, so the order of arrival is restored first.
        arrivals.sort_unstable_by_key(|&(_, arrival)| arrival);
        arrivals.sort_by(|(left, _), (right, _)| natural_order(left, right));

        let mut index_of = vec![RobotIndex::new(0); arrivals.len()];
        let robots = arrivals.into_iter().zip(0..).map(|((id, arrival), index)| {
            index_of[arrival.get()] = RobotIndex(index);
            let described = self.described.remove(&arrival);
            described.unwrap_or_else(|| Robot::new(id))
        });
        let (robots, links) = (robots.collect(), self.links.into_iter());
        let links = links.map(|(from, to, gain)| (index_of[from.get()], index_of[to.get()], gain));
        Network::assemble(self.model, robots, links)
    }

    fn arrival(&mut self, id: &str) -> Result<RobotIndex, NetworkError> {
        if let Some(&arrival) = self.arrivals.get(id) {
            return Ok(arrival);
        }
        validate_id(id)?;
        let arrival = RobotIndex::new(self.arrivals.len());
        self.arrivals.insert(id.to_owned(), arrival);
        Ok(arrival)
    }
}
