//! The baselines: bare r2r nodes that do no work of their own.

use std::time::Duration;

use anyhow::Result;
use futures::{FutureExt, StreamExt};
use leader_selection::fleet::MAX_ROBOTS;
use r2r::QosProfile;
use r2r::leader_selection::msg::{LeaderAssignment, Topology};

/// The arguments that make the benchmark's executable one of these nodes.
pub const ECHO: &str = "echo";
pub const SINK: &str = "sink";

/// Sends each `ping` straight back. Answers each `ask` with the last assignment on `canned`, which
/// shows what a message of that size costs with no solve at all.
pub fn echo() -> Result<()> {
    let mut node = r2r::Node::create(r2r::Context::create()?, ECHO, "")?;
    let mut pings = node.subscribe::<Topology>("ping", QosProfile::default().best_effort())?;
    let mut asks = node.subscribe::<Topology>("ask", QosProfile::default().best_effort())?;
    let mut canned = node.subscribe("canned", QosProfile::default().transient_local())?;
    let pongs = node.create_publisher("pong", QosProfile::default())?;
    let answers = node.create_publisher("answer", QosProfile::default())?;
    let mut assignment = LeaderAssignment::default();
    loop {
        node.spin_once(Duration::from_secs(1));
        while let Some(Some(message)) = pings.next().now_or_never() {
            pongs.publish(&message)?;
        }
        while let Some(Some(_)) = asks.next().now_or_never() {
            answers.publish(&assignment)?;
        }
        if let Some(Some(message)) = canned.next().now_or_never() {
            assignment = message;
        }
    }
}

/// Receives the reports as the selector does, and drops them.
pub fn sink() -> Result<()> {
    let mut node = r2r::Node::create(r2r::Context::create()?, SINK, "")?;
    let qos = QosProfile::default().keep_last(MAX_ROBOTS).best_effort();
    let mut reports = node.subscribe::<Topology>("topology", qos)?;
    loop {
        node.spin_once(Duration::from_secs(1));
        while let Some(Some(_)) = reports.next().now_or_never() {}
    }
}
