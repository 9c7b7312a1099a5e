//! The baseline: a bare r2r node that sends each message straight back.

use std::time::Duration;

use anyhow::Result;
use futures::{FutureExt, StreamExt};
use r2r::QosProfile;
use r2r::leader_selection::msg::Topology;

/// The argument that makes the benchmark's executable this node.
pub const COMMAND: &str = "echo";

pub fn run() -> Result<()> {
    let mut node = r2r::Node::create(r2r::Context::create()?, "echo", "")?;
    let mut pings = node.subscribe::<Topology>("ping", QosProfile::default().best_effort())?;
    let pongs = node.create_publisher("pong", QosProfile::default())?;
    loop {
        node.spin_once(Duration::from_secs(1));
        while let Some(Some(message)) = pings.next().now_or_never() {
            pongs.publish(&message)?;
        }
    }
}
