//! Writes a network as YAML. This is the only file that names serde_yaml, which is archived.

use std::collections::BTreeMap;

use itertools::Itertools;
use serde::ser::{Serialize, SerializeMap, Serializer};

use crate::network::{Coupling, Gain, Model, Network, Numbers, Robot, Weight};

/// The text of a YAML network file that reads back as an equal network.
///
/// ```
/// use leader_selection::files::{NetworkFile, ReadOptions, to_yaml};
///
/// let read = |text: &str| NetworkFile::from_reader(text.as_bytes(), "-", &ReadOptions::default());
/// let network = read("from,to,weight\n007,no,0.5\n")?.network;
///
/// assert_eq!(read(&to_yaml(&network))?.network, network);
/// # Ok::<(), leader_selection::files::ReadError>(())
/// ```
pub fn to_yaml(network: &Network) -> String {
    serde_yaml::to_string(&Document(network)).expect("YAML can hold any text and any number")
}

// Each of the three leaves out the keys that have their default value.
struct Document<'a>(&'a Network);
struct RobotEntry<'a>(&'a Robot);
struct LinkEntry<'a> {
    ends: [&'a str; 2],
    is_both_ways: bool,
    gain: &'a Gain,
    model: &'a Model,
}

impl Serialize for Document<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (network, model) = (self.0, self.0.model());
        let d = model.state_dimension();
        let rows = |matrix: &[f64]| matrix.chunks(d).map(<[f64]>::to_vec).collect_vec();
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("state_dimension", &d)?;
        if model.dynamics().iter().any(|&entry| entry != 0.0) {
            map.serialize_entry("dynamics", &rows(model.dynamics()))?;
        }
        if let Some(basis) = model.basis() {
            map.serialize_entry("basis", &basis.chunks(d * d).map(rows).collect_vec())?;
        }
        if model.zero_tolerance() != Model::default().zero_tolerance() {
            map.serialize_entry("zero_tolerance", &model.zero_tolerance())?;
        }
        let robots = network.robots().iter().map(RobotEntry);
        map.serialize_entry("robots", &robots.collect_vec())?;
        map.serialize_entry("links", &link_entries(network))?;
        map.end()
    }
}

impl Serialize for RobotEntry<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let robot = self.0;
        if *robot == Robot::new(&robot.id) {
            return serializer.serialize_str(&robot.id);
        }
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("id", &robot.id)?;
        map.serialize_entry("role", robot.role.name())?;
        map.serialize_entry("preference", &robot.preference)?;
        map.end()
    }
}

/// Two opposite links with equal gains share one entry.
fn link_entries(network: &Network) -> Vec<LinkEntry<'_>> {
    let mut gains = BTreeMap::new();
    for to in network.indices() {
        gains.extend(network.reported_by(to).map(|(from, it)| ((from, to), it)));
    }
    let entries = gains.iter().filter_map(|(&(from, to), &gain)| {
        let is_both_ways = gains.get(&(to, from)) == Some(&gain);
        (!is_both_ways || from < to).then(|| LinkEntry {
            ends: [network.id(from), network.id(to)],
            is_both_ways,
            gain,
            model: network.model(),
        })
    });
    entries.collect()
}

impl Serialize for LinkEntry<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (gain, model) = (self.gain, self.model);
        let mut map = serializer.serialize_map(None)?;
        if self.is_both_ways {
            map.serialize_entry("between", &self.ends)?;
        } else {
            map.serialize_entry("from", self.ends[0])?;
            map.serialize_entry("to", self.ends[1])?;
        }
        // The shortest form that gives exactly this gain. The identity needs none.
        let weight = gain.matrix(model)[0];
        let scalar = Coupling::new(Weight::Scalar(weight))
            .with_pattern_only(gain.is_pattern_only())
            .with_invertible(gain.is_promised_invertible());
        if model.resolve(&scalar).as_ref() != Ok(gain) {
            match gain.reported(model) {
                Numbers::Coefficients(numbers) => map.serialize_entry("coefficients", &numbers)?,
                Numbers::Matrix(numbers) => map.serialize_entry("matrix", &numbers)?,
            }
        } else if weight != 1.0 {
            map.serialize_entry("weight", &weight)?;
        }
        if gain.is_pattern_only() {
            map.serialize_entry("pattern_only", &true)?;
        }
        if gain.is_promised_invertible() {
            map.serialize_entry("invertible", &true)?;
        }
        map.end()
    }
}
