//! The latest TF transforms.
//!
//! The transform crates (`transforms`, `schiebung`, `tf_r2r`) look transforms up by their senders'
//! stamps, in one tree. A fleet's clocks need not agree, and Nav2 gives each robot a tree of its
//! own with the same frame names. So this keeps one transform per frame, aged from its arrival.

use std::collections::BTreeMap;
use std::time::Duration;

use nalgebra::{Isometry3, Quaternion, UnitQuaternion, Vector3};

use super::Fault;

/// Frames beyond this many in one tree are ignored, which bounds the memory.
const MAX_FRAMES: usize = 50_000;
/// A longer chain of parents counts as a loop.
const MAX_DEPTH: usize = 100;

/// Where a child frame lies in its parent.
#[derive(Clone, Debug)]
pub struct Transform {
    pub parent: String,
    pub child: String,
    /// In metres.
    pub translation: Vector3<f64>,
    /// Not necessarily of unit length.
    pub rotation: Quaternion<f64>,
    /// In nanoseconds, or 0 for none. It only tells a new transform from a repeated one.
    pub stamp: i64,
    /// When it arrived. `None` for a static transform, which never grows old.
    pub heard_at: Option<Duration>,
}

impl Transform {
    fn isometry(&self) -> Option<Isometry3<f64>> {
        let rotation = unit(self.rotation)?;
        let is_finite = self.translation.norm_squared().is_finite();
        is_finite.then(|| Isometry3::from_parts(self.translation.into(), rotation))
    }
}

/// The rotation that `quaternion` stands for, unless it is zero or not finite.
pub(super) fn unit(quaternion: Quaternion<f64>) -> Option<UnitQuaternion<f64>> {
    (quaternion.norm_squared().is_normal()).then(|| UnitQuaternion::new_normalize(quaternion))
}

/// Each frame's transform, by the frame's name.
type Tree = BTreeMap<String, Transform>;

/// The tree that all robots share, and the tree of each robot that has its own TF topic.
#[derive(Clone, Debug, Default)]
pub struct Transforms {
    shared: Tree,
    own: BTreeMap<String, Tree>,
}

/// A frame and its ancestors, up to the root or to the first transform with a fault.
#[derive(Debug)]
pub(super) struct Chain<'a> {
    /// Each frame, and where the first one lies in it. Never empty.
    pub frames: Vec<(&'a str, Isometry3<f64>)>,
    /// Why the chain ends before a root.
    pub fault: Option<Fault>,
    /// When its first transform that is not static arrived.
    pub heard_at: Option<Duration>,
}

impl Transforms {
    /// Stores a transform in the tree of `owner`, or with none, in the shared tree.
    pub fn insert(&mut self, owner: Option<&str>, mut transform: Transform) {
        let tree = match owner {
            Some(robot) => self.own.entry(robot.into()).or_default(),
            None => &mut self.shared,
        };
        match tree.get(&transform.child) {
            // A relay that repeats an old transform does not make it new.
            Some(old) if transform.stamp != 0 && transform.stamp == old.stamp => {
                transform.heard_at = transform.heard_at.map(|at| old.heard_at.unwrap_or(at));
            }
            None if tree.len() >= MAX_FRAMES => return,
            _ => {}
        }
        tree.insert(transform.child.clone(), transform);
    }

    /// The transform of `frame` in the robot's own tree.
    pub(super) fn own(&self, robot: &str, frame: &str) -> Option<&Transform> {
        self.own.get(robot)?.get(frame)
    }

    /// Walks up from `frame`. Each parent is looked up in the robot's own tree, then in the shared one.
    pub(super) fn chain<'a>(
        &'a self,
        robot: &str,
        mut frame: &'a str,
        is_fresh: impl Fn(Duration) -> bool,
    ) -> Chain<'a> {
        let mut placement = Isometry3::identity();
        let (mut frames, mut heard_at) = (vec![(frame, placement)], None);
        let fault = loop {
            let Some(transform) = self.own(robot, frame).or_else(|| self.shared.get(frame)) else {
                break None;
            };
            heard_at = heard_at.or(transform.heard_at);
            if frames.len() > MAX_DEPTH {
                break Some(Fault::TransformLoop(frame.into()));
            }
            if !transform.heard_at.is_none_or(&is_fresh) {
                break Some(Fault::OldTransform(frame.into()));
            }
            let Some(step) = transform.isometry() else {
                break Some(Fault::BadTransform(frame.into()));
            };
            (frame, placement) = (&transform.parent, step * placement);
            frames.push((frame, placement));
        };
        Chain {
            frames,
            fault,
            heard_at,
        }
    }
}

impl Chain<'_> {
    pub fn first(&self) -> &str {
        self.frames[0].0
    }

    pub fn last(&self) -> &str {
        self.frames[self.frames.len() - 1].0
    }

    pub fn placement_in_root(&self) -> Result<Isometry3<f64>, Fault> {
        let (_, placement) = self.frames[self.frames.len() - 1];
        self.fault.clone().map_or(Ok(placement), Err)
    }

    /// Where this chain's first frame lies in the first frame of `target`, if the two chains meet.
    /// With a loop, TF contradicts itself, so this is `None`.
    pub fn placement_in(&self, target: &Chain) -> Option<Isometry3<f64>> {
        if matches!(self.fault, Some(Fault::TransformLoop(_))) {
            return None;
        }
        self.frames.iter().find_map(|(frame, ours)| {
            let (_, theirs) = target.frames.iter().find(|(other, _)| other == frame)?;
            Some(theirs.inv_mul(ours))
        })
    }
}
