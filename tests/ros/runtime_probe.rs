//! A node that shows the runtime's clock, graph and publishers to test_runtime_probe.py.

use std::process::ExitCode;
use std::time::Duration;

use anyhow::Result;
use leader_selection::ros::runtime::{self, Node, Publisher, latched_with_lease};
use r2r::QosProfile;
use r2r::std_msgs::msg::{Empty, Float64};
use r2r::std_srvs::srv::Trigger;

struct Probe {
    latched: Option<Publisher<Empty>>,
}

fn main() -> ExitCode {
    runtime::run("runtime_probe", build)
}

fn build(node: &mut Node<Probe>) -> Result<Probe> {
    node.parameters(|_| Ok(()), |_, ()| {})?;
    let (clock, now) = (node.clock(), node.publisher("now", QosProfile::default())?);
    node.every(Duration::from_millis(20), move |_| {
        let data = clock.now().as_secs_f64();
        now.publish(&Float64 { data });
    });

    let graph = node.graph();
    node.serve::<Trigger::Service>("~/types", move |_, _| Trigger::Response {
        success: true,
        message: (graph.topics().unwrap().get("/zone")).map_or(String::new(), |it| it.join(" ")),
    })?;

    let graph = node.graph();
    node.serve::<Trigger::Service>("~/recreate", move |probe, _| {
        probe.latched = None;
        probe.latched = graph.publisher("latched", latched_with_lease()).ok();
        Trigger::Response {
            success: probe.latched.is_some(),
            message: String::new(),
        }
    })?;

    let latched = node.publisher("latched", latched_with_lease())?;
    latched.publish(&Empty::default());
    Ok(Probe {
        latched: Some(latched),
    })
}
