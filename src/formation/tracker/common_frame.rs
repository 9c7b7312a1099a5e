//! Chooses the frame in which robots are compared, and finds where each robot's frame lies in it.

use std::collections::BTreeMap;
use std::time::Duration;

use nalgebra::Isometry3;

use super::{Odometry, TrackerSettings};
use crate::formation::transforms::Chain;
use crate::formation::{Fault, Transforms};

type Placement = Result<Isometry3<f64>, Fault>;

/// The robots' frames at one instant.
pub(super) struct Frames<'a> {
    settings: &'a TrackerSettings,
    transforms: &'a Transforms,
    now: Duration,
    robots: Vec<RobotFrame<'a>>,
}

pub(super) struct RobotFrame<'a> {
    pub robot: &'a str,
    pub odometry: &'a Odometry,
    chain: Chain<'a>,
    /// The chain starts at the robot's body, and not at a fixed frame in which it gave a pose.
    is_on_tf: bool,
}

/// By REP 105, a frame called `odom` starts wherever its robot did. An unnamed frame may do so too.
fn is_odom(frame: &str) -> bool {
    frame.is_empty() || frame.contains("odom")
}

fn count<'a>(frames: impl Iterator<Item = &'a str>) -> BTreeMap<&'a str, usize> {
    let mut counts: BTreeMap<&str, usize> = BTreeMap::new();
    frames.for_each(|frame| *counts.entry(frame).or_default() += 1);
    counts
}

impl<'a> Frames<'a> {
    pub fn new(settings: &'a TrackerSettings, transforms: &'a Transforms, now: Duration) -> Self {
        Self {
            settings,
            transforms,
            now,
            robots: Vec::new(),
        }
    }

    /// `on_tf_since` is when the tracking on TF began, or `None` for a robot that publishes its pose.
    /// A robot that has been silent on TF for too long has gone, and is not added.
    pub fn add(&mut self, robot: &'a str, odometry: &'a Odometry, on_tf_since: Option<Duration>) {
        let mut chain = self.chain(robot, &odometry.frame);
        if let Some(since) = on_tf_since {
            if chain.frames.len() == 1 && chain.fault.is_none() {
                chain.fault = Some(Fault::MissingFrame(odometry.frame.clone()));
            }
            let is_static = chain.heard_at.is_none() && chain.fault.is_none();
            let silence = self.now.saturating_sub(chain.heard_at.unwrap_or(since));
            if !is_static && silence > self.settings.forget_after.max(self.settings.timeout) {
                return;
            }
        }
        self.robots.push(RobotFrame {
            robot,
            odometry,
            chain,
            is_on_tf: on_tf_since.is_some(),
        });
    }

    /// The first of these that exists:
    ///
    /// 1. the user's frame, if the user named it or gave origins in it;
    /// 2. a frame in which most robots give their poses;
    /// 3. the default frame, if TF connects a robot to it;
    /// 4. the root of most robots' chains. `previous` wins a tie.
    pub fn choose_common(&self, previous: &str) -> String {
        let preferred = self.settings.frame.as_str();
        let reaches_preferred =
            (self.robots.iter()).any(|it| self.through_tf(it, preferred).is_ok());
        // Robots that all give poses in one other frame can still be compared, whatever the user named.
        let can_use_preferred = reaches_preferred || self.robots.iter().any(|it| it.is_on_tf);
        if !self.settings.origins.is_empty() || (self.settings.is_frame_given && can_use_preferred)
        {
            return preferred.into();
        }
        let shareable = self.robots.iter().filter(|it| !self.is_in_own_frame(it));
        let mut given = count(shareable.map(|it| it.chain.first())).into_iter();
        if let Some((frame, _)) = given.find(|&(_, robots)| 2 * robots > self.robots.len()) {
            return frame.into();
        }
        if reaches_preferred {
            return preferred.into();
        }
        let faultless = self.robots.iter().filter(|it| it.chain.fault.is_none());
        let roots = count(faultless.map(|it| it.chain.last())).into_iter();
        let best = roots.max_by_key(|&(root, robots)| (!is_odom(root), robots, root == previous));
        best.map_or(previous, |(root, _)| root).into()
    }

    /// Where each robot's frame lies in `common`.
    pub fn place_in(&self, common: &str) -> Vec<(&RobotFrame<'a>, Placement)> {
        let odom_users = count(self.robots.iter().filter_map(|it| self.ambiguous_odom(it)));
        let origins = &self.settings.origins;
        let place = |it: &RobotFrame| match (origins.get(it.robot), self.ambiguous_odom(it)) {
            (Some(origin), _) if it.is_on_tf => Ok(origin * it.chain.placement_in_root()?),
            (Some(origin), _) => Ok(*origin),
            (None, Some(odom)) if odom_users[odom] > 1 => Err(Fault::SameOdomName(odom.into())),
            (None, _) => self.through_tf(it, common),
        };
        let mut placements: Vec<_> = self.robots.iter().map(|it| (it, place(it))).collect();

        // One robot's odom is a common frame only once TF ties another robot to it.
        let mut placed = placements.iter_mut().filter(|(_, it)| it.is_ok());
        if let (Some((_, only)), None) = (placed.next(), placed.next())
            && is_odom(common)
            && !self.settings.promises_shared(common)
        {
            *only = Err(Fault::OwnOdom(common.into()));
        }
        placements
    }

    fn chain(&self, robot: &str, frame: &'a str) -> Chain<'a> {
        let is_fresh = |heard_at| self.now.saturating_sub(heard_at) <= self.settings.timeout;
        self.transforms.chain(robot, frame, is_fresh)
    }

    fn through_tf(&self, it: &RobotFrame, common: &str) -> Placement {
        let target = self.chain(it.robot, common);
        if !it.is_on_tf && it.chain.first() == common {
            return Ok(Isometry3::identity());
        }
        it.chain.placement_in(&target).ok_or_else(|| {
            let root = it.chain.last().to_owned();
            match it.chain.fault.clone().or(target.fault) {
                Some(fault) => fault,
                None if is_odom(&root) => Fault::OwnOdom(root),
                None => Fault::Unconnected {
                    frame: root,
                    common: common.into(),
                },
            }
        })
    }

    fn is_in_own_frame(&self, it: &RobotFrame) -> bool {
        let frame = it.chain.first();
        it.is_on_tf
            || is_odom(frame)
            || frame.split('/').any(|part| part == it.robot)
            || self.transforms.own(it.robot, frame).is_some()
    }

    /// The robot's odom frame, unless the user or the robot's own TF tree says where it lies. If
    /// two robots give the same name here, the shared tree cannot place it for both.
    fn ambiguous_odom(&self, it: &RobotFrame<'a>) -> Option<&'a str> {
        let &(odom, _) = it.chain.frames.iter().find(|(frame, _)| is_odom(frame))?;
        let is_placed = self.settings.origins.contains_key(it.robot)
            || self.settings.promises_shared(odom)
            || self.transforms.own(it.robot, odom).is_some();
        (!is_placed).then_some(odom)
    }
}
