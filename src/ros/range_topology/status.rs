//! What `range_topology` tells the operator.

use crate::formation::{Estimate, Radio};
use crate::ros::odometry::OdometryFeed;
use crate::ros::robots::listing;
use crate::ros::runtime::{Level, Status};

pub fn links(feed: &OdometryFeed, estimate: &Estimate, radio: &Radio) -> Status {
    let poses = &estimate.poses;
    let links: usize = estimate.reports.iter().map(|it| it.neighbors.len()).sum();
    let (level, message) = (feed.complaint(poses))
        .or_else(|| Some((Level::Warn, feed.silence(poses)?)))
        .unwrap_or_else(|| {
            (
                Level::Ok,
                format!("{} robots, {links} directed links", poses.robots.len()),
            )
        });
    Status::new("links", level, message)
        .with("Robots reported", listing(poses.robots.keys()))
        .with("Directed links", links)
        .with("Links form within (m)", radio.range)
        .with("Hysteresis (m)", radio.hysteresis)
        .with("Odometry topics", &feed.source)
        .with("Frame", &poses.frame)
}

pub fn log_changes(feed: &OdometryFeed, before: &Estimate, now: &Estimate) {
    if !now.poses.faults.keys().eq(before.poses.faults.keys()) {
        match feed.complaint(&now.poses) {
            Some((Level::Error, faults)) => tracing::error!("nothing can be claimed. {faults}"),
            _ => tracing::info!("no robot lacks a position any more"),
        }
    }
    if !now.leaving.is_empty() {
        tracing::warn!("odometry stopped: {}", listing(&now.leaving));
    }
    let is_new = |robot: &&String| !before.poses.robots.contains_key(*robot);
    let joined: Vec<_> = now.poses.robots.keys().filter(is_new).collect();
    if !joined.is_empty() {
        tracing::info!("reporting {}", listing(joined));
    }
}
