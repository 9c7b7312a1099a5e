//! Writes a network as YAML. This is the only file that names serde_yaml, which is archived.

use std::collections::BTreeMap;

use serde::Serialize;

use crate::network::{Coupling, Gain, Model, Network, Numbers, Robot, RobotIndex, Weight};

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
    let model = network.model();
    let d = model.state_dimension();
    let rows = |matrix: &[f64]| matrix.chunks(d).map(<[f64]>::to_vec).collect();
    let reported = network.indices().flat_map(|to| {
        let heard = network.reported_by(to);
        heard.map(move |(from, gain)| ((from, to), gain))
    });
    let gains: Gains = reported.collect();
    let links = gains
        .keys()
        .filter_map(|&ends| link_entry(network, &gains, ends));
    let document = Document {
        state_dimension: d,
        dynamics: unless_default(model.dynamics(), &vec![0.0; d * d]).map(rows),
        basis: (model.basis()).map(|basis| basis.chunks(d * d).map(rows).collect()),
        zero_tolerance: unless_default(model.zero_tolerance(), Model::default().zero_tolerance()),
        robots: network.robots().iter().map(robot_entry).collect(),
        links: links.collect(),
    };
    serde_yaml::to_string(&document).expect("YAML can hold any text and any number")
}

/// By `(from, to)`.
type Gains<'a> = BTreeMap<(RobotIndex, RobotIndex), &'a Gain>;

#[derive(Serialize)]
struct Document<'a> {
    state_dimension: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    dynamics: Option<Vec<Vec<f64>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    basis: Option<Vec<Vec<Vec<f64>>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    zero_tolerance: Option<f64>,
    robots: Vec<RobotEntry<'a>>,
    links: Vec<LinkEntry<'a>>,
}

#[derive(Serialize)]
#[serde(untagged)]
enum RobotEntry<'a> {
    Id(&'a str),
    Described {
        id: &'a str,
        role: &'static str,
        preference: f32,
    },
}

#[derive(Serialize)]
struct LinkEntry<'a> {
    #[serde(flatten)]
    ends: Ends<'a>,
    #[serde(flatten)]
    weight: Option<WeightEntry>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pattern_only: bool,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    invertible: bool,
}

#[derive(Serialize)]
#[serde(untagged)]
enum Ends<'a> {
    OneWay { from: &'a str, to: &'a str },
    BothWays { between: [&'a str; 2] },
}

#[derive(Serialize)]
#[serde(untagged)]
enum WeightEntry {
    Scalar { weight: f64 },
    Layers { coefficients: Vec<f64> },
    Matrix { matrix: Vec<f64> },
}

fn unless_default<T: PartialEq>(value: T, default: T) -> Option<T> {
    (value != default).then_some(value)
}

fn robot_entry(robot: &Robot) -> RobotEntry<'_> {
    if *robot == Robot::new(&robot.id) {
        return RobotEntry::Id(&robot.id);
    }
    RobotEntry::Described {
        id: &robot.id,
        role: robot.role.name(),
        preference: robot.preference,
    }
}

/// Two opposite links with equal gains share one entry, so the later of them gives `None`.
fn link_entry<'a>(
    network: &'a Network,
    gains: &Gains,
    ends: (RobotIndex, RobotIndex),
) -> Option<LinkEntry<'a>> {
    let (from, to, gain) = (network.id(ends.0), network.id(ends.1), gains[&ends]);
    let ends = match gains.get(&(ends.1, ends.0)) == Some(&gain) {
        false => Ends::OneWay { from, to },
        true if ends.0 < ends.1 => Ends::BothWays {
            between: [from, to],
        },
        true => return None,
    };
    Some(LinkEntry {
        ends,
        weight: weight_entry(gain, network.model()),
        pattern_only: gain.is_pattern_only(),
        invertible: gain.is_promised_invertible(),
    })
}

/// The shortest form that gives exactly this gain. The identity needs none.
fn weight_entry(gain: &Gain, model: &Model) -> Option<WeightEntry> {
    let weight = gain.matrix(model)[0];
    let scalar = Coupling::new(Weight::Scalar(weight))
        .with_pattern_only(gain.is_pattern_only())
        .with_invertible(gain.is_promised_invertible());
    if model.resolve(&scalar).as_ref() == Ok(gain) {
        return (weight != 1.0).then_some(WeightEntry::Scalar { weight });
    }
    Some(match gain.reported(model) {
        Numbers::Coefficients(coefficients) => WeightEntry::Layers { coefficients },
        Numbers::Matrix(matrix) => WeightEntry::Matrix { matrix },
    })
}
