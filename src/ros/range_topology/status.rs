//! What `range_topology` tells the operator.

use crate::formation::{Estimate, Radio};
use crate::ros::odometry::OdometryFeed;
use crate::ros::robots::listing;
use crate::ros::runtime::{Level, Status};

pub fn links(feed: &OdometryFeed, estimate: Option<&Estimate>, radio: &Radio) -> Status {
    let nothing = Estimate::default();
    let estimate = estimate.unwrap_or(&nothing);
    let (heard, frame) = (&estimate.poses.robots, &estimate.poses.frame);
    let silent: Vec<_> = feed
        .robots
        .keys()
        .filter(|id| !heard.contains_key(*id))
        .collect();
    let links: usize = estimate
        .reports
        .iter()
        .map(|report| report.neighbors.len())
        .sum();

    let (level, message) = if let Some(error) = &estimate.error {
        (Level::Error, error.to_string())
    } else if let Some(refusal) = feed.refusal() {
        (Level::Warn, refusal)
    } else if heard.is_empty() {
        (Level::Warn, format!("No odometry on {}", feed.topics))
    } else if !silent.is_empty() {
        (Level::Warn, format!("No odometry from {}", listing(silent)))
    } else if heard.len() > 1 && feed.tracker.may_be_per_robot(frame) {
        let advice = format!("set origins, or frame: {frame} if they truly share it");
        (
            Level::Warn,
            format!("All robots call their frame {frame}: {advice}"),
        )
    } else {
        (
            Level::Ok,
            format!("{} robots, {links} directed links", heard.len()),
        )
    };
    Status::new("links", level, message)
        .with("Robots reported", listing(heard.keys()))
        .with("Directed links", links)
        .with("Links form within (m)", radio.range)
        .with("Hysteresis (m)", radio.hysteresis)
        .with("Odometry topics", &feed.topics)
        .with("Frame", frame)
}

pub fn log_changes(before: Option<&Estimate>, now: &Estimate) {
    if let Some(error) = &now.error {
        if before.is_none_or(|before| before.error.is_none()) {
            tracing::error!("reporting no links: {error}");
        }
        return;
    }
    if !now.leaving.is_empty() {
        tracing::warn!("odometry stopped: {}", listing(&now.leaving));
    }
    let is_new = |robot: &&String| before.is_none_or(|it| !it.poses.robots.contains_key(*robot));
    let joined: Vec<_> = now.poses.robots.keys().filter(is_new).collect();
    if !joined.is_empty() {
        tracing::info!("reporting {}", listing(joined));
    }
}
