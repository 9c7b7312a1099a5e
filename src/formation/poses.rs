//! Where the robots are, and why that is unknown for some.

use std::collections::BTreeMap;

use nalgebra::{Point3, UnitQuaternion};

use crate::text::{clauses, list};

const MAX_LISTED_ROBOTS: usize = 12;
const MAX_LISTED_FAULTS: usize = 4;

/// Where a robot is in the common frame.
#[derive(Clone, Debug, PartialEq)]
pub struct Pose {
    /// In metres.
    pub position: Point3<f64>,
    /// `None` where the robot gives no usable one. Links need none.
    pub orientation: Option<UnitQuaternion<f64>>,
    /// The name of the frame that moves with the robot.
    pub body_frame: String,
    /// The name of the fixed frame in which the robot gave its pose.
    pub source_frame: String,
    /// How that frame is turned in the common one.
    pub source_rotation: UnitQuaternion<f64>,
}

/// The robots that are heard now.
#[derive(Clone, Debug, Default)]
pub struct Poses {
    /// The name of the common frame.
    pub frame: String,
    /// By robot id.
    pub robots: BTreeMap<String, Pose>,
    /// Robots that are there, but whose position is unknown.
    pub faults: BTreeMap<String, Fault>,
}

/// Why a robot's position is unknown.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, thiserror::Error)]
pub enum Fault {
    #[error("the position is not finite")]
    NotFinite,
    #[error("there is no satellite fix")]
    NoFix,
    #[error("a satellite fix needs the parameter `datum`, from which the goal is measured")]
    NoDatum,
    #[error("it coincides with {0}")]
    Coincides(String),
    #[error("each calls its frame {0:?}, which starts wherever that robot did")]
    SameOdomName(String),
    #[error("all started in one spot of frame {0:?}, so each may mean its own")]
    OneSpot(String),
    #[error("frame {0:?} starts wherever the robot did, and TF gives it no parent")]
    OwnOdom(String),
    #[error("TF does not connect frame {frame:?} to {common:?}")]
    Unconnected { frame: String, common: String },
    #[error("frame {0:?} is missing from TF")]
    MissingFrame(String),
    #[error("TF has a loop through frame {0:?}")]
    TransformLoop(String),
    #[error("the transform of frame {0:?} is old")]
    OldTransform(String),
    #[error("the transform of frame {0:?} is not finite, or its rotation is zero")]
    BadTransform(String),
}

/// Each cause, in order, with the robots that have it.
pub fn robots_by_cause<'a, C: Ord>(
    causes: impl Iterator<Item = (&'a String, C)>,
) -> impl Iterator<Item = (C, Vec<&'a String>)> {
    let mut groups: BTreeMap<C, Vec<_>> = BTreeMap::new();
    causes.for_each(|(robot, cause)| groups.entry(cause).or_default().push(robot));
    groups.into_iter()
}

impl Poses {
    pub(super) fn reject(&mut self, robot: String, fault: Fault) {
        self.robots.remove(&robot);
        self.faults.insert(robot, fault);
    }

    /// Names the robots with a fault and the causes. Where parameters would fix it, it ends with
    /// them, on one line of YAML for the node called `node`.
    pub fn describe_faults(&self, node: &str) -> Option<String> {
        let causes = robots_by_cause(self.faults.iter())
            .map(|(fault, robots)| format!("{} ({fault})", list(robots, MAX_LISTED_ROBOTS)));
        let causes = clauses(causes, MAX_LISTED_FAULTS);
        (!self.faults.is_empty()).then(|| format!("No position for {causes}{}", self.advice(node)))
    }

    fn advice(&self, node: &str) -> String {
        let (mut origins, mut shared_frame) = (Vec::new(), None);
        for (robot, fault) in &self.faults {
            match fault {
                Fault::SameOdomName(frame) | Fault::OneSpot(frame) => shared_frame = Some(frame),
                Fault::OwnOdom(_) | Fault::Unconnected { .. } => {}
                _ => continue,
            }
            origins.push(format!("{robot:?}: [X, Y, Z, YAW]"));
        }
        if origins.is_empty() {
            return String::new();
        }
        let file = |parameter: String| format!("{node}: {{ros__parameters: {{{parameter}}}}}");
        let origins = file(format!("origins: {{{}}}", origins.join(", ")));
        let if_shared = shared_frame.map(|frame| {
            let frame = file(format!("frame: {frame:?}"));
            format!(" If it is one frame for all, write instead `{frame}`.")
        });
        format!(
            ". Localise the robots on TF, or say in params_file where each one's frame lies: `{origins}`.{}",
            if_shared.unwrap_or_default()
        )
    }
}
